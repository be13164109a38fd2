/* The tools: what each gives through C, the list that holds it, and a host's own curve. */
#include "check.h"

static ProxCurvesView view_of(const ProxCurves *curves) {
    ProxCurvesView view = {.struct_size = sizeof view};
    CHECK_OK(prox_curves_view(curves, &view, &error));
    return view;
}

/* Frees the curve. */
static double length_of(ProxCurve *curve) {
    double length = -1;
    CHECK_OK(prox_curve_length(curve, NULL, 0, &length, &error));
    prox_curve_free(curve);
    return length;
}

/* That of the only curve of a list, which it frees. */
static double length_of_only(ProxCurves *curves) {
    ProxCurve *curve;
    CHECK(view_of(curves).curve_count == 1);
    CHECK_FAILS(prox_curves_get(curves, 1, &curve, &error), PROX_ERROR_ARGUMENT, "index");
    CHECK_OK(prox_curves_get(curves, 0, &curve, &error));
    prox_curves_free(curves);
    return length_of(curve);
}

/* Fails beyond the parameter in `user_data`. */
static int32_t helix(void *user_data, double t, double *point) {
    point[0] = 3 * cos(t);
    point[1] = 3 * sin(t);
    point[2] = 4 * t;
    return t > *(const double *)user_data ? 7 : 0;
}

static void check_plane_curves(const ProxToolOptions *options) {
    const double pi = 4 * atan(1), centre[] = {1, 2}, path[] = {0, 0, 10, 0, 10, 10}, three[] = {5, 0, 3, 4, 0, 5};
    ProxCurve *circle, *line, *arc, *made;
    ProxCurves *list;
    double deviation = -1;
    CHECK_OK(prox_curve_new_circle(centre, 2, 5, NULL, &circle, &error));
    CHECK_OK(prox_curve_new_line(path, 2, &line, &error));
    CHECK_OK(prox_curve_new_arc(three, 2, &arc, &error));

    CHECK_OK(prox_curve_offset(circle, 2, options, &list, &error));
    CHECK_NEAR(length_of_only(list), 14 * pi, 1e-7);
    CHECK_OK(prox_curve_to_arcs(arc, options, &list, &error));
    CHECK(view_of(list).segment_count == 1 && view_of(list).normal[2] == 1);
    CHECK_NEAR(view_of(list).segments[0].bulge, tan(pi / 8), 1e-12);
    prox_curves_free(list);

    ProxRoundReport report = {.struct_size = sizeof report};
    CHECK_OK(prox_curve_round(path, 3, 2, 2, PROX_ROUNDING_EACH_CORNER, NULL, &made, &report, &error));
    CHECK(report.tightest == 1 && report.min_radius >= 2 && length_of(made) < 20);
    CHECK_FAILS(prox_curve_round(path, 3, 2, 2, 0, options, &made, NULL, &error), PROX_ERROR_TOLERANCE, "points[1]");
    CHECK(error.index == 1 && !made);

    CHECK_OK(prox_curve_part(line, 0.25, 0.5, NULL, &made, NULL, &error));
    CHECK_NEAR(length_of(made), 2.5, 1e-9);
    CHECK_OK(prox_curve_extend(arc, 1, 2, PROX_CONTINUATION_ARC, NULL, &made, &deviation, &error));
    CHECK_NEAR(length_of(made), 2.5 * pi + 3, 1e-7);
    CHECK_OK(prox_curve_fair(arc, options, &made, &deviation, &error));
    CHECK(deviation <= options->tolerance && fabs(length_of(made) - 2.5 * pi) < 1e-3);
    CHECK_OK(prox_curve_blend(line, PROX_END_START, arc, PROX_END_FINISH, 3, 0, &made, &error));

    const ProxCurve *chain[] = {line, made, arc};
    CHECK_OK(prox_curve_refit(chain, 3, options, &list, &error));
    CHECK_NEAR(length_of_only(list), 10 + length_of(made) + 2.5 * pi, 1e-2);
    prox_curve_free(circle);
    prox_curve_free(line);
    prox_curve_free(arc);
}

static void check_surfaces(const ProxToolOptions *options) {
    const double corners[] = {0, 0, 0, 0, 4, 0, 3, 0, 0, 3, 4, 0}, above[] = {0, 0, 1, 3, 4, 2};
    const double origin[] = {1, 0, 0}, normal[] = {1, 0, 0};
    const uint32_t triangles[] = {0, 2, 1, 1, 2, 3};
    ProxSurface *plate, *lid;
    ProxCurve *curve;
    ProxCurves *list;
    double point[3];
    CHECK_OK(prox_surface_new(corners, 2, 2, &plate, &error));
    CHECK_OK(prox_surface_offset(plate, 2, options, &lid, NULL, &error));
    CHECK_OK(prox_surface_evaluate(lid, 0.5, 0.5, 0, point, 3, &error));
    CHECK_NEAR(point[2], 2, 1e-12);

    CHECK_OK(prox_curve_new_line(above, 3, &curve, &error));
    CHECK_OK(prox_surface_project(plate, curve, options, &list, &error));
    prox_curve_free(curve);
    CHECK_OK(prox_curves_get_uv(list, 0, &curve, &error));
    CHECK_NEAR(length_of(curve), sqrt(2), 1e-6);
    CHECK_NEAR(length_of_only(list), 5, 1e-6);

    CHECK_OK(prox_surface_section(plate, origin, normal, options, &list, &error));
    CHECK_NEAR(length_of_only(list), 4, 1e-9);
    CHECK_OK(prox_section_of_mesh(corners, 4, triangles, 2, origin, normal, NULL, &list, &error));
    CHECK_NEAR(length_of_only(list), 4, 1e-9);
    prox_surface_free(plate);
    prox_surface_free(lid);
}

int main(void) {
    const ProxToolOptions options = {.struct_size = sizeof options, .tolerance = 1e-4};
    check_plane_curves(&options);
    check_surfaces(&options);

    const double breaks[] = {0, 10};
    double last = 10;
    const ProxSource source = {sizeof source, helix, &last, breaks, 2, 3, 0};
    ProxCurves *list;
    CHECK_OK(prox_curve_approximate(&source, &options, &list, &error));
    CHECK(view_of(list).deviation <= 1e-4);
    CHECK_NEAR(length_of_only(list), 50, 1e-3);
    last = 5;
    CHECK_FAILS(prox_curve_approximate(&source, &options, &list, &error), PROX_ERROR_ARGUMENT, "fails at t = 5.");
    return 0;
}
