/* Joins, the edits that keep the shape, and frames. */
#include <float.h>

#include "check.h"

static const double ARCH[] = {0, 0, 1, 3, 3, 3, 4, 0};

static void check_same_point(const ProxCurve *a, double s, const ProxCurve *b, double t) {
    double p[2], q[2];
    CHECK_OK(prox_curve_evaluate(a, s, 0, p, 2, &error));
    CHECK_OK(prox_curve_evaluate(b, t, 0, q, 2, &error));
    CHECK(hypot(p[0] - q[0], p[1] - q[1]) < 1e-14);
}

static void keeping_the_shape(const ProxCurve *arch) {
    ProxCurve *curve, *before, *after;
    ProxCurveInfo info = {0};
    info.struct_size = sizeof info;
    CHECK_OK(prox_curve_trim(arch, -1, 1, &curve, &error));
    check_same_point(curve, 0.75, arch, 0.5);
    CHECK_FAILS(prox_curve_elevate(curve, 2, &error), PROX_ERROR_ARGUMENT, "to_degree is 2");
    CHECK_FAILS(prox_curve_elevate(curve, UINT32_MAX, &error), PROX_ERROR_LIMIT, "2000");
    CHECK_OK(prox_curve_elevate(curve, 5, &error));
    CHECK_FAILS(prox_curve_insert_knot(curve, 0.6, 6, &error), PROX_ERROR_ARGUMENT, "times is 6");
    CHECK_OK(prox_curve_insert_knot(curve, 0.6, 2, &error));
    CHECK_OK(prox_curve_info(curve, &info, &error));
    CHECK(info.base == PROX_BASE_BSPLINE && info.degree == 5 && info.point_count == 8);

    CHECK_OK(prox_curve_split(curve, 0.7, &before, &after, &error));
    check_same_point(before, 0.6, arch, 0.2);
    check_same_point(after, 0.9, arch, 0.8);
    prox_curve_free(before);
    prox_curve_free(after);
    CHECK_FAILS(prox_curve_split(curve, 1, &before, &after, &error), PROX_ERROR_ARGUMENT, "strictly inside");
    CHECK(before == NULL && after == NULL);
    before = after = curve;
    CHECK_FAILS(prox_curve_split(curve, 0.5, &before, NULL, &error), PROX_ERROR_NULL, "after");
    CHECK_FAILS(prox_curve_split(curve, 0.5, NULL, &after, &error), PROX_ERROR_NULL, "before");
    CHECK(before == NULL && after == NULL);

    CHECK_OK(prox_curve_set_gamma(curve, 0.5, &error));
    CHECK_FAILS(prox_curve_trim(curve, 0, 1, &before, &error), PROX_ERROR_UNSUPPORTED, "to_bspline");
    prox_curve_free(curve);
}

static void joining(const ProxCurve *arch) {
    ProxCurve *next;
    double wanted[6], reached[6];
    CHECK_OK(prox_curve_clone(arch, &next, &error));
    CHECK_OK(prox_curve_set_gamma(next, 0.4, &error));
    CHECK_OK(prox_curve_evaluate(arch, 1, 2, wanted, 6, &error));
    CHECK_OK(prox_curve_set_end(next, PROX_END_START, 2, wanted, 6, &error));
    CHECK_OK(prox_curve_evaluate(next, 0, 2, reached, 6, &error));
    for (size_t i = 0; i < 6; i++) CHECK_NEAR(reached[i], wanted[i], 1e-12);
    CHECK_OK(prox_curve_set_end(next, PROX_END_FINISH, 2, wanted, 6, &error));
    CHECK_OK(prox_curve_evaluate(next, 0, 2, reached, 6, &error));
    for (size_t i = 0; i < 6; i++) CHECK_NEAR(reached[i], wanted[i], 1e-12);
    CHECK_FAILS(prox_curve_set_end(next, PROX_END_FINISH, 1, wanted, 6, &error), PROX_ERROR_ARGUMENT, "needs 4");
    CHECK_FAILS(prox_curve_set_end(next, 2, 2, wanted, 6, &error), PROX_ERROR_UNSUPPORTED, "end is 2");
    prox_curve_free(next);
}

static void frames(const ProxCurve *arch) {
    const double doubled[] = {0, 0, 0, 0, 0, 1, 1, 1};
    ProxCurve *curve;
    ProxFrame frame;
    CHECK_OK(prox_curve_frame(arch, 0.5, &frame, &error));
    CHECK(frame.point[1] == 2.25 && frame.tangent[0] == 1 && frame.normal[1] == 1 && frame.binormal[2] == 1);
    CHECK_NEAR(frame.curvature, -18 / (4.5 * 4.5), 1e-14);
    CHECK_FAILS(prox_curve_frame(arch, 2, &frame, &error), PROX_ERROR_ARGUMENT, "outside the domain");
    CHECK_FAILS(prox_curve_frame(arch, 0, NULL, &error), PROX_ERROR_NULL, "frame");
    CHECK_OK(prox_curve_new(doubled, 4, 2, &curve, &error));
    CHECK_OK(prox_curve_frame(curve, 0, &frame, &error));
    CHECK(frame.tangent[1] == 1 && frame.curvature == -DBL_MAX);
    prox_curve_free(curve);
}

int main(void) {
    ProxCurve *arch;
    CHECK_OK(prox_curve_new(ARCH, 4, 2, &arch, &error));
    keeping_the_shape(arch);
    joining(arch);
    frames(arch);
    prox_curve_free(arch);
    return 0;
}
