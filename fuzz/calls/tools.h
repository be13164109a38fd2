/* The tools, lofts, scans, trims and files. */
#ifndef TOOLS_H
#define TOOLS_H

#include "rules.h"

static ProxToolOptions tool_options(double tolerance) {
    ProxToolOptions options = {.struct_size = sizeof options, .tolerance = tolerance};
    options.corner_angle = below(4) == 1 ? number() : 0;
    options.max_degree = below(2) ? whole(10) : 0;
    options.flags = below(2) ? below(8) : 0;
    return options;
}

static ProxWriteOptions write_options(double tolerance) {
    ProxWriteOptions options = {.struct_size = sizeof options, .tolerance = tolerance};
    options.units = below(4) == 1 ? whole(8) : 0;
    options.solid = below(4) == 1;
    options.arcs = below(4) == 1;
    options.feed = below(4) == 1 ? number() : 0;
    return options;
}

/* Reads a file back, whole or cut off, and frees it. */
static void read_back(ProxFile *file, ProxCurve **curve) {
    ProxFileView view = {.struct_size = sizeof view};
    ProxData *data = NULL;
    if (!file) return;
    require(CALL(prox_file_view, file, &view), "a file has no view");
    if (CALL(prox_data_parse, view.bytes, view.length * (256 - byte()) / 256, NULL, &data)) {
        ProxDataView contents = {.struct_size = sizeof contents};
        ProxSurface *surface = NULL;
        require(CALL(prox_data_view, data, &contents), "data has no view");
        require(are_finite(contents.points, contents.point_count * contents.dimension), "wild data");
        CALL(prox_data_surface, data, &surface);
        prox_surface_free(surface);
        if (!*curve) CALL(prox_data_curve, data, below(2), curve);
    }
    prox_data_free(data);
    prox_file_free(file);
}

/* Takes one of a tool's curves, writes them all, and frees them. */
static void take_one(ProxCurves *found, double tolerance, ProxCurve **made) {
    ProxCurvesView view = {.struct_size = sizeof view};
    const ProxWriteOptions options = write_options(tolerance);
    ProxFile *file = NULL;
    if (!found) return;
    require(CALL(prox_curves_view, found, &view), "curves have no view");
    require(view.deviation >= 0 && isfinite(view.deviation), "a deviation is no length");
    below(4) ? CALL(prox_curves_get, found, below(2), made) : CALL(prox_curves_get_uv, found, 0, made);
    if (below(4) == 1) CALL(prox_curves_encode, found, below(16), &options, &file);
    read_back(file, made);
    prox_curves_free(found);
}

/* A host's curve: a parabola and a wave, from drawn numbers. */
static int32_t source_point(void *terms, double t, double *point) {
    const double *a = terms;
    point[0] = a[0] + t * (a[1] + t * a[2]), point[1] = a[3] * fabs(sin(9 * a[4] * t));
    return t > 4 * a[5] + 0.5;
}

static void make_with_tool(const double *p, size_t n, uint32_t dimension, ProxCurve **made) {
    const double tolerance = tolerance_for(p, n * dimension, dimension);
    const ProxToolOptions options = tool_options(tolerance);
    ProxRoundReport report = {.struct_size = sizeof report};
    ProxCurves *found = NULL;
    uint32_t corners[30];
    switch (below(6)) {
        case 0: CALL(prox_curve_new_line, p, dimension, made); break;
        case 1: CALL(prox_curve_new_arc, p, dimension, made); break;
        case 2: CALL(prox_curve_new_circle, p, dimension, number(), maybe_numbers(), made); break;
        case 3:
            CALL(prox_curve_round, p, n, dimension, below(2) * number(), below(3), &options, made, &report);
            break;
        case 4: {
            const ProxSource source = {sizeof source, source_point, (void *)p, rising(n, 1), n, 2, 0};
            CALL(prox_curve_approximate, &source, &options, &found);
            break;
        }
        default:
            for (size_t i = 0; i < COUNT(corners); i++) corners[i] = whole((uint32_t)n);
            CALL(prox_section_of_mesh, p, n, corners, below(11), numbers(), numbers(), &options, &found);
    }
    take_one(found, tolerance, made);
}

static void use_curve_tool(ProxCurve *c, const ProxCurve *other, ProxRange range, double tolerance,
                           ProxCurve **made) {
    const ProxToolOptions options = tool_options(tolerance);
    const ProxCurve *const chain[] = {c, other};
    ProxCurves *found = NULL;
    ProxFile *file = NULL;
    switch (below(9)) {
        case 0: CALL(prox_curve_refit, chain, 1 + below(2), &options, &found); break;
        case 1: ON_CURVE(prox_curve_offset, number() - 0.5, &options, &found); break;
        case 2: ON_CURVE(prox_curve_to_arcs, &options, &found); break;
        case 3: ON_CURVE(prox_curve_fair, &options, made, out); break;
        case 4: ON_CURVE(prox_curve_part, range.start, range.end, &options, made, out); break;
        case 5: ON_CURVE(prox_curve_extend, number(), number(), below(3), &options, made, out); break;
        case 6: ON_CURVE(prox_curve_blend, below(2), other, below(2), whole(4), number(), made); break;
        case 7: CALL(prox_curves_new, chain, below(3), &found); break;
        default: {
            const ProxWriteOptions writing = write_options(tolerance);
            ON_CURVE(prox_curve_encode, below(16), &writing, &file);
        }
    }
    read_back(file, made);
    take_one(found, tolerance, made);
}

static void use_surface_tool(ProxSurface *s, ProxCurve *const pair[2], double tolerance, ProxSurface **made,
                             ProxCurve **curve) {
    const ProxToolOptions options = tool_options(tolerance);
    ProxCurves *found = NULL;
    ProxFile *file = NULL;
    uint32_t is_inside;
    if (!pair[0] && below(2)) {
        /* Drawn curves seldom make a loop in the domain. */
        ProxCurve *loop = NULL;
        const double centre[] = {0.5, 0.5};
        if (CALL(prox_curve_new_circle, centre, 2, number() / 2, NULL, &loop))
            ON_SURFACE(prox_surface_set_trim, (const ProxCurve *const *)&loop, 1);
        prox_curve_free(loop);
    }
    switch (below(8)) {
        case 0: ON_SURFACE(prox_surface_offset, number() - 0.5, &options, made, out); break;
        case 1: CALL(prox_surface_project, s, pair[0], &options, &found); break;
        case 2: ON_SURFACE(prox_surface_section, numbers(), numbers(), &options, &found); break;
        case 3: ON_SURFACE(prox_surface_set_trim, (const ProxCurve *const *)pair, below(3)); break;
        case 4: ON_SURFACE(prox_surface_trim_count, &count_out); break;
        case 5: ON_SURFACE(prox_surface_trim_loop, below(2), curve); break;
        case 6: ON_SURFACE(prox_surface_contains, number(), number(), &is_inside); break;
        default: {
            const ProxWriteOptions writing = write_options(tolerance);
            ON_SURFACE(prox_surface_encode, below(16), &writing, &file);
        }
    }
    read_back(file, curve);
    take_one(found, tolerance, curve);
}

/* Rings one above the other, which the drawn numbers `p` bend out of shape. */
static const double *rings(const double *p, size_t count, size_t length) {
    double *points = spare_array();
    const double wildness = number(), turn = below(2) ? 6.283185307179586 / (double)length : 0.3;
    for (size_t i = 0; i < count * length; i++) {
        const double angle = turn * (double)(i % length), on[] = {cos(angle), sin(angle), (double)(i / length)};
        for (size_t k = 0; k < 3; k++) points[3 * i + k] = on[k] + wildness * p[3 * i + k];
    }
    return points;
}

static void loft(const double *p, ProxCurve *const pair[2], ProxSurface **made) {
    const size_t count = below(6), length = 1 + below(12);
    const double *points = rings(p, count, length);
    ProxSection sections[6], guide = {pair[1], NULL, 0};
    ProxLoftOptions options = {.struct_size = sizeof options, .guides = &guide};
    ProxLoftReport report = {.struct_size = sizeof report};
    for (size_t i = 0; i < count; i++) {
        const ProxSection drawn = {NULL, points + 3 * i * length, length - below((uint32_t)length) / 4};
        sections[i] = pair[0] && below(4) == 1 ? (ProxSection){pair[0], NULL, 0} : drawn;
    }
    options.tolerance = tolerance_for(points, 3 * count * length, 3);
    options.kind = below(3);
    options.gamma = options.kind == PROX_LOFT_KIND_PROXIMITY ? number() : 0;
    options.guide_count = pair[1] && below(2);
    options.flags = below(2) ? below(32) : 0;
    options.start = below(4) == 1 ? below(4) : 0;
    if (options.start == PROX_LOFT_END_DIRECTION) memcpy(options.start_direction, p, 3 * sizeof *p);
    if (CALL(prox_surface_loft, sections, count, &options, made, out, &report))
        require(are_finite(&report.max_error, 2), "a report is not finite");
}

/* A mesh with some corners rewired, or its vertices as a cloud. */
static void fit_scan(const double *p, ProxSurface **made) {
    const uint32_t count = 2 + below(10), length = 3 + below(10), columns = length - below(2);
    const double *points = rings(p, count, length);
    uint32_t corners[6 * 12 * 12], *next = corners;
    ProxSurfaceFitOptions options = {.struct_size = sizeof options};
    for (uint32_t cell = 0; cell < (count - 1) * columns; cell++) {
        const uint32_t row = cell / columns * length, a = row + cell % columns;
        const uint32_t b = row + (cell % columns + 1) % length;
        const uint32_t own[] = {a, b, b + length, a, b + length, a + length};
        next = (uint32_t *)memcpy(next, own, sizeof own) + 6;
    }
    for (uint32_t i = below(6); i > 0; i--) corners[below((uint32_t)(next - corners))] = whole(count * length);
    if (below(4)) options.triangles = corners, options.triangle_count = (size_t)(next - corners) / 3;
    options.tolerance = tolerance_for(points, 3 * count * length, 3);
    options.flags = below(2) * PROX_FIT_FLAG_BEST_EFFORT;
    options.flags |= below(2) ? below(32) * PROX_FIT_FLAG_ALLOW_OUTLIERS : 0;
    CALL(prox_surface_fit, points, count * length, &options, made, out, NULL);
}

#endif
