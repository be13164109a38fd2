/* Runs a sequence of calls on two curves and two surfaces, and aborts when the header's rules are broken. */
#include "tools.h"

enum { MOST_CALLS = 12 };

static ProxCurve *curves[2];
static ProxSurface *surfaces[2];

static void check_and_free(ProxMesh *mesh) {
    ProxMeshView view = {.struct_size = sizeof view};
    if (!mesh) return;
    require(CALL(prox_mesh_view, mesh, &view), "a mesh has no view");
    require(are_finite(view.points, view.vertex_count * view.dimension), "a vertex is not finite");
    require(are_finite(view.parameters, view.vertex_count * (view.normals ? 2 : 1)),
            "a parameter is not finite");
    require(!view.normals || are_finite(view.normals, 3 * view.vertex_count), "a normal is not finite");
    for (size_t i = 0; i < 3 * view.triangle_count; i++) {
        require(view.triangles[i] < view.vertex_count, "a triangle has no vertex");
    }
    prox_mesh_free(mesh);
}

static ProxBsplineOptions export_options(double tolerance) {
    ProxBsplineOptions options = {.struct_size = sizeof options, .tolerance = tolerance};
    options.max_points = 200 - below(200);
    options.max_degree = whole(12);
    options.max_multiplicity = whole(4);
    options.flags = below(4);
    options.keep = maybe_numbers();
    options.keep_count = options.keep ? below(5) : 0;
    return options;
}

static ProxAxis axis(uint32_t most_points) {
    ProxAxis drawn = {.point_count = 2 + below(most_points - 1)};
    drawn.base = below(3);
    drawn.degree = drawn.base == PROX_BASE_BEZIER ? 0 : 1 + below(drawn.point_count - 1);
    if (drawn.base != PROX_BASE_BEZIER && below(2)) {
        drawn.knot_count = drawn.point_count + 1 + (drawn.base == PROX_BASE_BSPLINE ? drawn.degree : 0);
        drawn.knots = rising(drawn.knot_count, below(4) ? 1 : number());
    }
    return drawn;
}

static void fit_curve(const double *data, size_t count, uint32_t dimension, ProxCurve **made) {
    int calls = 0;
    ProxConstraint pins[3];
    ProxPointKind kinds[MOST_POINTS];
    ProxFitOptions options = {.struct_size = sizeof options, .progress = progress, .user_data = &calls};
    ProxFitReport report = {.struct_size = sizeof report};
    options.point_count = whole(12);
    options.tolerance = below(2) ? tolerance_for(data, count * dimension, dimension) : 0;
    options.gamma = below(2) ? number() : 0;
    options.smoothing = below(4) == 1 ? number() : 0;
    options.corner_angle = below(4) == 1 ? number() : 0;
    options.parameters = below(4) == 1 ? rising(count, 1) : NULL;
    options.weights = maybe_numbers();
    options.degree = whole(5);
    options.mu = below(4) == 1 ? whole(4) : 0;
    options.method = below(3);
    options.spacing = below(4);
    options.flags = below(256);
    options.flags |= below(128) * PROX_FIT_FLAG_KEEP_ORDER;
    options.point_kinds = below(2) ? kinds : NULL;
    options.max_iterations = 1 + below(8);
    options.constraints = pins;
    options.constraint_count = below(COUNT(pins) + 1);
    for (size_t i = 0; i < options.constraint_count; i++) {
        const double x = number(), y = number(), bend = number();
        pins[i] = (ProxConstraint){{x, y, 0}, {-bend * y, bend * x, 0}, below((uint32_t)count), 0};
        pins[i].kind = below(4);
        /* A vector that the kind does not use would stop the call before the fit. */
        if (pins[i].kind != PROX_CONSTRAINT_CURVATURE) {
            pins[i].curvature[0] = pins[i].curvature[1] = 0;
            if (pins[i].kind != PROX_CONSTRAINT_TANGENT) pins[i].tangent[0] = pins[i].tangent[1] = 0;
        }
    }
    if (CALL(prox_curve_fit, data, count, dimension, &options, made, out, &report)) {
        require(are_finite(&report.rms_error, 5), "a report is not finite");
        require(isfinite(report.min_radius) && report.min_radius >= 0, "the least radius is no length");
        size_t outliers = 0;
        for (size_t i = 0; options.point_kinds && i < count; i++) outliers += kinds[i] == PROX_POINT_OUTLIER;
        require(!options.point_kinds || outliers == report.outlier_count, "the outliers are miscounted");
    }
}

static void fit_surface(const double *data, ProxSurface **made) {
    int calls = 0;
    const size_t rows = 2 + below(6), columns = 2 + below(6);
    ProxSurfaceFitOptions options = {
        .struct_size = sizeof options, .progress = progress, .user_data = &calls};
    ProxFitReport report = {.struct_size = sizeof report};
    for (int i = 0; i < 2; i++) {
        options.point_count[i] = whole(7);
        options.degree[i] = whole(4);
        options.gamma[i] = below(2) ? number() : 0;
    }
    options.row_length = below(2) ? columns : 0;
    options.tolerance = below(2) ? tolerance_for(data, 3 * rows * columns, 3) : 0;
    options.smoothing = below(4) == 1 ? number() : 0;
    options.parameters = maybe_numbers();
    options.weights = maybe_numbers();
    options.method = below(3);
    options.flags = below(4) * PROX_FIT_FLAG_HOLD_PARAMETERS;
    options.max_iterations = 1 + below(4);
    if (CALL(prox_surface_fit, data, rows * columns, &options, made, out, &report)) {
        require(are_finite(&report.rms_error, 5), "a report is not finite");
    }
}

static void make_curve(ProxCurve **made) {
    const uint32_t how = below(11), dimension = 1 + (1 + byte()) % 3;
    const ProxAxis a = axis(how == 8 ? 40 : 12);
    const size_t n = a.point_count;
    const double *p = numbers();
    switch (how) {
        case 0: CALL(prox_curve_new, p, n, dimension, made); break;
        case 1: CALL(prox_curve_new_bspline, p, n, dimension, a.degree, a.knots, a.knot_count, made); break;
        case 2: CALL(prox_curve_new_periodic, p, n, dimension, a.degree, a.knots, a.knot_count, made); break;
        case 3:
            CALL(prox_curve_interpolate, p, n, dimension, below(2) ? rising(n, 1) : NULL, number(), made);
            break;
        case 4: {
            const ProxSplineKind kind = below(4);
            const size_t count = kind == PROX_SPLINE_CLAMPED ? 2 : kind == PROX_SPLINE_HERMITE ? n : 0;
            const double *t = below(2) ? rising(n, number()) : NULL;
            CALL(prox_curve_interpolate_spline, p, n, dimension, t, kind, numbers(), count, made);
            break;
        }
        case 5: CALL(prox_curve_interpolate_cubic, p, dimension, number(), number(), made); break;
        case 6: CALL(prox_curve_interpolate_chain, p, n, dimension, made); break;
        case 7: CALL(prox_gamma_for_mu, below(8), below(4), out); break;
        case 8: fit_curve(p, n, dimension, made); break;
        default: make_with_tool(p, n, dimension, made);
    }
}

static void make_surface(ProxSurface **made) {
    const uint32_t how = below(6);
    const ProxAxis u = axis(6), v = axis(6);
    const double *p = numbers();
    switch (how) {
        case 0: CALL(prox_surface_new, p, u.point_count, v.point_count, made); break;
        case 1: CALL(prox_surface_new_bspline, p, &u, &v, made); break;
        case 2: CALL(prox_surface_interpolate_bicubic, p, numbers(), numbers(), below(5), made); break;
        case 3: fit_surface(p, made); break;
        case 4: fit_scan(p, made); break;
        default: loft(p, curves, made);
    }
}

static void use_curve(ProxCurve *c, const ProxCurve *other, ProxCurve **made) {
    ProxCurveInfo info = {.struct_size = sizeof info};
    require(CALL(prox_curve_info, c, &info), "a curve has no info");
    if (info.point_count > MOST_POINTS || info.degree > 100) return;
    const size_t n = info.point_count, d = info.dimension;
    const uint32_t how = below(56), order = whole(4);
    const double span = info.t_max - info.t_min, t = info.t_min + span * number();
    const ProxRange drawn = {t, t + span * number()}, *range = below(2) ? &drawn : NULL;
    double *points = spare_array();
    require(CALL(prox_curve_points, c, points, n * d), "a curve has no points");
    const double tolerance = tolerance_for(points, n * d, d);
    const ProxBsplineOptions options = how == 40 ? export_options(tolerance) : (ProxBsplineOptions){0};
    ProxIntersection *hits = (ProxIntersection *)out;
    ProxCurve *spare = NULL;
    ProxMesh *mesh = NULL;
    uint32_t mus[MOST_POINTS];
    int32_t multiplicities[MOST_POINTS];
    for (size_t i = 0; i < n; i++) mus[i] = how == 3 ? 1 + whole(3) : 1;
    switch (how) {
        case 0: ON_CURVE(prox_curve_set_gamma, number()); break;
        case 1: ON_CURVE(prox_curve_set_mu, whole(5)); break;
        case 2: ON_CURVE(prox_curve_set_gammas, numbers(), n); break;
        case 3: ON_CURVE(prox_curve_set_mus, mus, n); break;
        case 4: ON_CURVE(prox_curve_set_refinement, number(), order); break;
        case 5: ON_CURVE(prox_curve_set_weights, numbers(), n); break;
        case 6: ON_CURVE(prox_curve_set_footpoints, rising(n, 1), n); break;
        case 7: ON_CURVE(prox_curve_set_toric_weights, number()); break;
        case 8: ON_CURVE(prox_curve_set_points, whole(8), numbers(), below(8)); break;
        case 9: ON_CURVE(prox_curve_splice_points, whole(8), whole(8), numbers(), below(8)); break;
        case 10: ON_CURVE(prox_curve_insert_on_chord, t, &count_out); break;
        case 11: EDIT(curve, ProxCurve, c, CALL(prox_curve_reverse, c)); break;
        case 12: ON_CURVE(prox_curve_transform, numbers(), d * (d + 1)); break;
        case 13: EDIT(curve, ProxCurve, c, CALL(prox_curve_expand, c)); break;
        case 14: ON_CURVE(prox_curve_set_end, below(2), order, numbers(), (order % 9 + 1) * d); break;
        case 15: ON_CURVE(prox_curve_elevate, info.degree + order); break;
        case 16: ON_CURVE(prox_curve_insert_knot, t, order); break;
        case 17: ON_CURVE(prox_curve_trim, drawn.start, drawn.end, made); break;
        case 18: ON_CURVE(prox_curve_split, t, made, &spare); break;
        case 19: ON_CURVE(prox_curve_clone, made); break;
        case 20: ON_CURVE(prox_curve_weights, out, ROOM); break;
        case 21: ON_CURVE(prox_curve_gammas, out, ROOM); break;
        case 22: ON_CURVE(prox_curve_mus, mus, n); break;
        case 23: ON_CURVE(prox_curve_footpoints, out, ROOM); break;
        case 24: ON_CURVE(prox_curve_knots, out, ROOM); break;
        case 25: ON_CURVE(prox_curve_distinct_knots, out, multiplicities, n, &count_out); break;
        case 26: ON_CURVE(prox_curve_breaks, order, out, ROOM, &count_out); break;
        case 27: ON_CURVE(prox_curve_evaluate, t, whole(9), out, ROOM); break;
        case 28: ON_CURVE(prox_curve_evaluate_left, t, whole(9), out, ROOM); break;
        case 29: ON_CURVE(prox_curve_evaluate_many, numbers(), below(40), whole(9), out, ROOM); break;
        case 30: ON_CURVE(prox_curve_basis, numbers(), below(10), whole(9), out, ROOM); break;
        case 31:
            ON_CURVE(prox_curve_conditioning, rising(n + 2, info.t_max), n + below(3),
                     (ProxConditioning *)out);
            break;
        case 32: ON_CURVE(prox_curve_frame, t, (ProxFrame *)out); break;
        case 33:
            ON_CURVE(prox_curve_displace, other, info.degree + order % 9, below(6), below(4), made);
            break;
        case 34: ON_CURVE(prox_curve_bounds, range, (ProxBox *)out); break;
        case 35: ON_CURVE(prox_curve_closest, range, numbers(), below(10), out, out + 10); break;
        case 36: ON_CURVE(prox_curve_length, range, tolerance, out); break;
        case 37: ON_CURVE(prox_curve_parameters_at_lengths, numbers(), below(10), tolerance, out); break;
        case 38: ON_CURVE(prox_curve_tessellate, range, tolerance, below(16) / 8.0, &mesh); break;
        case 39: ON_CURVE(prox_curve_intersect, other, tolerance, hits, 100, &count_out); break;
        case 40: ON_CURVE(prox_curve_to_bspline, range, &options, made, out); break;
        case 41: ON_CURVE(prox_curve_intersect_self, tolerance, hits, 100, &count_out); break;
        case 42:
            ON_CURVE(prox_curve_intersect_plane, numbers(), numbers(), tolerance, hits, 100, &count_out);
            break;
        case 43: ON_CURVE(prox_curve_set_weights, NULL, 0); break;
        default: use_curve_tool(c, other, drawn, tolerance, made);
    }
    prox_curve_free(spare);
    check_and_free(mesh);
}

static void use_surface(ProxSurface *s, ProxSurface **made, ProxCurve **curve) {
    ProxSurfaceInfo info = {.struct_size = sizeof info};
    require(CALL(prox_surface_info, s, &info), "a surface has no info");
    if (info.total_point_count > MOST_POINTS || info.degree[0] > 30 || info.degree[1] > 30) return;
    const size_t n = info.total_point_count;
    const uint32_t how = below(26);
    const double u = info.t_min[0] + (info.t_max[0] - info.t_min[0]) * number();
    const double v = info.t_min[1] + (info.t_max[1] - info.t_min[1]) * number();
    double *points = spare_array();
    require(CALL(prox_surface_points, s, points, 3 * n), "a surface has no points");
    const double tolerance = tolerance_for(points, 3 * n, 3);
    const ProxBsplineOptions options = how == 17 ? export_options(tolerance) : (ProxBsplineOptions){0};
    ProxMesh *mesh = NULL;
    int32_t multiplicities[MOST_POINTS];
    switch (how) {
        case 0: ON_SURFACE(prox_surface_set_gamma, number(), number()); break;
        case 1: ON_SURFACE(prox_surface_set_mu, whole(4), whole(4)); break;
        case 2: ON_SURFACE(prox_surface_set_weights, numbers(), n); break;
        case 3: ON_SURFACE(prox_surface_set_points, whole(30), numbers(), below(8)); break;
        case 4: ON_SURFACE(prox_surface_transform, numbers(), 12); break;
        case 5: ON_SURFACE(prox_surface_clone, made); break;
        case 6: ON_SURFACE(prox_surface_weights, out, ROOM); break;
        case 7: ON_SURFACE(prox_surface_knots, below(2), out, ROOM); break;
        case 8: ON_SURFACE(prox_surface_distinct_knots, below(2), out, multiplicities, n, &count_out); break;
        case 9: ON_SURFACE(prox_surface_evaluate, u, v, whole(9), out, ROOM); break;
        case 10: ON_SURFACE(prox_surface_evaluate_many, numbers(), below(20), whole(9), out, ROOM); break;
        case 11:
            ON_SURFACE(prox_surface_evaluate_grid, numbers(), below(10), numbers(), below(10), whole(9), out,
                       ROOM);
            break;
        case 12: ON_SURFACE(prox_surface_frame, u, v, (ProxSurfaceFrame *)out); break;
        case 13: ON_SURFACE(prox_surface_isocurve, below(2), u, curve); break;
        case 14: ON_SURFACE(prox_surface_bounds, (ProxBox *)out); break;
        case 15: ON_SURFACE(prox_surface_closest, numbers(), below(4), out, out + 10); break;
        case 16: {
            /* With an angle, a crumpled surface rightly takes a hundred times the vertices. */
            const double angle = below(4) / 2.0;
            ON_SURFACE(prox_surface_tessellate, angle > 0 ? 10 * tolerance : tolerance, angle, &mesh);
            break;
        }
        case 17: ON_SURFACE(prox_surface_to_bspline, &options, made, out); break;
        default: use_surface_tool(s, curves, tolerance, made, curve);
    }
    check_and_free(mesh);
}

static void backwards(void *user_data, size_t count, ProxTask task, void *task_data) {
    (void)user_data;
    while (count > 0) task(task_data, --count);
}

void run_calls(const uint8_t *bytes, size_t length) {
    next_byte = bytes, last_byte = bytes + length;
    const ProxHost host = {sizeof host, progress, below(2) ? backwards : NULL, &reports};
    require(CALL(prox_set_host, &host, NULL), "the host was refused");
    for (int call = 0; call < MOST_CALLS && next_byte < last_byte; call++) {
        const uint32_t drawn = byte(), slot = drawn & 1, is_surface = drawn & 2, is_new = drawn > 240;
        ProxCurve *curve = NULL;
        ProxSurface *surface = NULL;
        /* Any call may be cancelled, and each time at another place. */
        reports = (int)below(40);
        if (is_surface && (is_new || !surfaces[slot])) {
            make_surface(&surface);
        } else if (is_surface) {
            use_surface(surfaces[slot], &surface, &curve);
        } else if (is_new || !curves[slot]) {
            make_curve(&curve);
        } else {
            use_curve(curves[slot], curves[!slot] ? curves[!slot] : curves[slot], &curve);
        }
        if (curve) prox_curve_free(curves[slot]), curves[slot] = curve;
        if (surface) prox_surface_free(surfaces[slot]), surfaces[slot] = surface;
    }
    for (int slot = 0; slot < 2; slot++) {
        prox_curve_free(curves[slot]), curves[slot] = NULL;
        prox_surface_free(surfaces[slot]), surfaces[slot] = NULL;
    }
}
