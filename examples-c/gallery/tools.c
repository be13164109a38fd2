/* The tools, each on a small shape of its own. */
#include "gallery.h"

static const double PATH[] = {0, 0, 8, 0, 8, 0.6, 9, 0.6, 9, 5, 5.5, 5, 5.5, 2, 3, 4.5, 0, 3};
static const double BONE[] = {0, 0, 3, -1, 5, 2.2, 7, -1, 10, 0, 10, 5, 7, 6, 5, 2.8, 3, 6, 0, 5};
static const double HOOK[] = {0, 0, 1, 5, 4, 0, 6, 5, 9, 4, 9, 0};
static const Box FRAME = {{-1, -1.5}, {11, 6.5}};

static ProxToolOptions within(double tolerance) {
    return (ProxToolOptions){.struct_size = sizeof(ProxToolOptions), .tolerance = tolerance};
}

static ProxCurvesView view_of(const ProxCurves *curves) {
    ProxCurvesView view = {.struct_size = sizeof view};
    REQUIRE(prox_curves_view, curves, &view);
    return view;
}

/* A curve in space is seen from the front and above. It frees the curve. */
static void draw(const Panel *panel, ProxCurve *curve, const char *style, const char *colour) {
    if (curve_info(curve).dimension == 2) {
        panel_curve(panel, curve, style, colour);
    } else {
        enum { COUNT = 200 };
        const ProxCurveInfo info = curve_info(curve);
        double seen[2 * COUNT], point[3];
        for (int k = 0; k < COUNT; k++) {
            const double t = info.t_min + (info.t_max - info.t_min) * k / (COUNT - 1);
            REQUIRE(prox_curve_evaluate, curve, fmin(t, info.t_max), 0, point, 3);
            seen[2 * k] = point[0] + 0.4 * point[1];
            seen[2 * k + 1] = 0.5 * point[1] + point[2];
        }
        panel_line(panel, seen, COUNT, style, colour);
    }
    prox_curve_free(curve);
}

/* It frees the list. */
static void draw_all(const Panel *panel, ProxCurves *curves, const char *colour) {
    for (size_t i = 0; i < view_of(curves).curve_count; i++) {
        ProxCurve *curve;
        REQUIRE(prox_curves_get, curves, i, &curve);
        draw(panel, curve, "curve", colour);
    }
    prox_curves_free(curves);
}

static ProxCurve *hook(double gamma) {
    ProxCurve *curve = bezier(HOOK, COUNT_OF(HOOK) / 2);
    REQUIRE(prox_curve_set_gamma, curve, gamma);
    return curve;
}

static Panel next_panel(Sheet *sheet, const char *heading) {
    return panel_open(sheet->svg, sheet_cell(sheet, "%s", heading), FRAME, TO_SCALE);
}

static void draw_round(Sheet *sheet) {
    Panel panel = next_panel(sheet, "Round, within 0.1 and 0.4");
    panel_line(&panel, PATH, COUNT_OF(PATH) / 2, "thin", GREY);
    for (int k = 0; k < 2; k++) {
        const ProxToolOptions options = within(k ? 0.4 : 0.1);
        ProxCurve *curve;
        REQUIRE(prox_curve_round, PATH, COUNT_OF(PATH) / 2, 2, 0, PROX_ROUNDING_EACH_CORNER, &options, &curve, NULL);
        draw(&panel, curve, "curve", k ? ORANGE : BLUE);
    }
    panel_close(&panel);
}

static void draw_refit(Sheet *sheet) {
    const ProxToolOptions options = within(0.01);
    const ProxBsplineOptions export = {.struct_size = sizeof export, .tolerance = 0.01};
    ProxCurve *curve = hook(0.2), *heavy, *light;
    ProxCurves *list;
    REQUIRE(prox_curve_to_bspline, curve, NULL, &export, &heavy, NULL);
    REQUIRE(prox_curve_refit, (const ProxCurve *[]){curve}, 1, &options, &list);
    REQUIRE(prox_curves_get, list, 0, &light);
    const Area cell = sheet_cell(sheet, "Refit: %zu poles, and %zu exported", curve_info(light).point_count,
                                 curve_info(heavy).point_count);
    Panel panel = draw_curve(sheet, cell, FRAME, light, BLUE);
    panel_close(&panel);
    prox_curves_free(list);
    prox_curve_free(curve);
    prox_curve_free(heavy);
    prox_curve_free(light);
}

static void draw_offset(Sheet *sheet) {
    Panel panel = next_panel(sheet, "Offset, outwards and inwards");
    const ProxToolOptions options = within(0.002);
    const double distances[] = {0.9, -0.4, -1.3};
    ProxCurve *curve;
    REQUIRE(prox_curve_new_periodic, BONE, COUNT_OF(BONE) / 2, 2, 2, NULL, 0, &curve);
    for (size_t i = 0; i < COUNT_OF(distances); i++) {
        ProxCurves *list;
        REQUIRE(prox_curve_offset, curve, distances[i], &options, &list);
        draw_all(&panel, list, palette(2 + i));
    }
    draw(&panel, curve, "thin", INK);
    panel_close(&panel);
}

static void draw_blend(Sheet *sheet) {
    Panel panel = next_panel(sheet, "Blend, with G1, G2 and G3");
    ProxCurve *line, *arc, *blend;
    REQUIRE(prox_curve_new_line, ((double[]){0, 0, 2, 3}), 2, &line);
    REQUIRE(prox_curve_new_arc, ((double[]){7, 1, 9.5, 2, 9, 5}), 2, &arc);
    for (uint32_t order = 1; order <= 3; order++) {
        REQUIRE(prox_curve_blend, line, PROX_END_FINISH, arc, PROX_END_START, order, 1, &blend);
        draw(&panel, blend, "curve", palette(1 + order));
    }
    draw(&panel, line, "thin", INK);
    draw(&panel, arc, "thin", INK);
    panel_close(&panel);
}

static void draw_extend(Sheet *sheet) {
    Panel panel = next_panel(sheet, "Trim, then extend");
    ProxCurve *curve = hook(0.5), *part, *longer;
    REQUIRE(prox_curve_part, curve, 0.3, 0.7, NULL, &part, NULL);
    draw(&panel, curve, "dashed", GREY);
    for (ProxContinuation how = PROX_CONTINUATION_STRAIGHT; how <= PROX_CONTINUATION_ARC; how++) {
        REQUIRE(prox_curve_extend, part, 3, 3, how, NULL, &longer, NULL);
        draw(&panel, longer, "thin", how ? ORANGE : GREEN);
    }
    draw(&panel, part, "curve", BLUE);
    panel_close(&panel);
}

static void draw_fair(Sheet *sheet) {
    enum { COUNT = 30 };
    Panel panel = next_panel(sheet, "Fair, within 0.2");
    const ProxToolOptions options = within(0.2);
    double points[2 * COUNT];
    for (int k = 0; k < COUNT; k++) {
        points[2 * k] = 10.0 * k / (COUNT - 1);
        points[2 * k + 1] = 4.5 * sin(PI * k / (COUNT - 1)) + 0.25 * sin(k * k);
    }
    ProxCurve *curve, *fair;
    REQUIRE(prox_curve_new_bspline, points, COUNT, 2, 3, NULL, 0, &curve);
    REQUIRE(prox_curve_fair, curve, &options, &fair, NULL);
    draw(&panel, fair, "curve", BLUE);
    draw(&panel, curve, "thin", RED);
    panel_close(&panel);
}

static void draw_arcs(Sheet *sheet) {
    Panel panel = next_panel(sheet, "Lines and arcs, within 0.02");
    const ProxToolOptions options = within(0.02);
    ProxCurve *curve = hook(0.2);
    ProxCurves *list;
    REQUIRE(prox_curve_to_arcs, curve, &options, &list);
    const ProxCurvesView view = view_of(list);
    for (size_t i = 1; i < view.segment_count; i++) panel_dots(&panel, view.segments[i].start, 1, 3, INK, INK);
    draw_all(&panel, list, BLUE);
    prox_curve_free(curve);
    panel_close(&panel);
}

static void draw_lines_of(const Panel *panel, const ProxSurface *surface, const char *colour) {
    for (int k = 0; k < 14; k++) {
        ProxCurve *line;
        REQUIRE(prox_surface_isocurve, surface, k % 2 ? PROX_DIRECTION_V : PROX_DIRECTION_U, k / 2 / 6.0, &line);
        draw(panel, line, "faint", colour);
    }
}

static void draw_surface_tools(Sheet *sheet) {
    const double heights[4][4] = {{0, 1, 1, 0}, {0.5, 5, 4, 1}, {0, 0, 1, 2}, {0, 1, 2, 2}};
    double net[4][4][3];
    for (int k = 0; k < 16; k++) {
        net[k / 4][k % 4][0] = 2.6 * (k / 4);
        net[k / 4][k % 4][1] = 2.0 * (k % 4);
        net[k / 4][k % 4][2] = heights[k / 4][k % 4] - 1;
    }
    const ProxToolOptions options = within(0.002);
    ProxSurface *hill, *lid;
    ProxCurve *circle;
    ProxCurves *list;
    REQUIRE(prox_surface_new, net[0][0], 4, 4, &hill);

    Panel panel = next_panel(sheet, "Project");
    draw_lines_of(&panel, hill, GREY);
    REQUIRE(prox_curve_new_circle, ((double[]){3.9, 3, 3}), 3, 2.2, NULL, &circle);
    REQUIRE(prox_surface_project, hill, circle, &options, &list);
    draw(&panel, circle, "thin", INK);
    draw_all(&panel, list, BLUE);
    panel_close(&panel);

    panel = next_panel(sheet, "Section");
    draw_lines_of(&panel, hill, GREY);
    for (int k = 0; k < 5; k++) {
        REQUIRE(prox_surface_section, hill, ((double[]){0, 0, 0.4 * k - 0.6}), ((double[]){0, 0, 1}), &options, &list);
        draw_all(&panel, list, BLUE);
    }
    panel_close(&panel);

    panel = next_panel(sheet, "Offset of a surface");
    draw_lines_of(&panel, hill, GREY);
    REQUIRE(prox_surface_offset, hill, 1, &options, &lid, NULL);
    draw_lines_of(&panel, lid, BLUE);
    panel_close(&panel);
    prox_surface_free(hill);
    prox_surface_free(lid);
}

static int32_t cycloid(void *user_data, double t, double *point) {
    (void)user_data;
    point[0] = 0.53 * t - 0.53 * sin(t);
    point[1] = 2 - 2 * cos(t);
    return 0;
}

static void draw_approximation(Sheet *sheet) {
    const ProxToolOptions options = within(0.01);
    const ProxSource source = {sizeof source, cycloid, NULL, (double[]){0, 6 * PI}, 2, 2, 0};
    ProxCurves *list;
    ProxCurve *curve;
    REQUIRE(prox_curve_approximate, &source, &options, &list);
    REQUIRE(prox_curves_get, list, 0, &curve);
    Panel panel = draw_curve(sheet, sheet_cell(sheet, "A host's own curve"), FRAME, curve, BLUE);
    panel_close(&panel);
    prox_curve_free(curve);
    prox_curves_free(list);
}

void draw_tools(const char *folder) {
    void (*const cells[])(Sheet *) = {draw_round,  draw_refit, draw_approximation, draw_offset,       draw_blend,
                                      draw_extend, draw_fair,  draw_arcs,          draw_surface_tools};
    Sheet sheet = sheet_open(folder, "tools", 3, 4, 190);
    for (size_t i = 0; i < COUNT_OF(cells); i++) cells[i](&sheet);
    svg_close(sheet.svg);
}
