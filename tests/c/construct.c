/* Interpolation, displacement, and the gamma of a multiplicity. */
#include "check.h"

static const double LOOP[] = {2, 0, 1, 2, -1, 2, -2, 0, -1, -2, 1, -2, 2, 0};

/* The curve is at point `index` of LOOP at t. Frees it. */
static void check_passes(ProxCurve *curve, double t, size_t index) {
    double point[2];
    CHECK_OK(prox_curve_evaluate(curve, t, 0, point, 2, &error));
    CHECK(hypot(point[0] - LOOP[2 * index], point[1] - LOOP[2 * index + 1]) < 1e-12);
    prox_curve_free(curve);
}

static void interpolation(void) {
    const double t[] = {0, 1, 2, 4, 5, 6, 9};
    ProxCurve *curve;
    CHECK_OK(prox_curve_interpolate(LOOP, 7, 2, NULL, 0.5, &curve, &error));
    check_passes(curve, 2.0 / 6, 2);
    CHECK_FAILS(prox_curve_interpolate(LOOP, 7, 2, t, 0.5, &curve, &error), PROX_ERROR_ARGUMENT, "parameters[6]");
    CHECK(curve == NULL);
    CHECK_FAILS(prox_curve_interpolate(LOOP, 5000, 2, NULL, 0.5, &curve, &error), PROX_ERROR_LIMIT, "point_count");

    for (ProxSplineKind kind = PROX_SPLINE_NATURAL; kind <= PROX_SPLINE_PERIODIC; kind++) {
        const size_t counts[] = {0, 2, 7, 0};
        CHECK_OK(prox_curve_interpolate_spline(LOOP, 7, 2, t, kind, LOOP, counts[kind], &curve, &error));
        check_passes(curve, 4, 3);
    }
    CHECK_FAILS(prox_curve_interpolate_spline(LOOP, 7, 2, t, 4, NULL, 0, &curve, &error), PROX_ERROR_UNSUPPORTED, "kind");
    CHECK_FAILS(prox_curve_interpolate_spline(LOOP, 7, 2, t, PROX_SPLINE_CLAMPED, NULL, 2, &curve, &error),
                PROX_ERROR_NULL, "derivatives");

    CHECK_OK(prox_curve_interpolate_cubic(LOOP, 2, 0.2, 0.7, &curve, &error));
    check_passes(curve, 0.7, 2);
    CHECK_FAILS(prox_curve_interpolate_cubic(LOOP, 2, 0.7, 0.2, &curve, &error), PROX_ERROR_ARGUMENT, "t1 is 0.7");
    CHECK_OK(prox_curve_interpolate_chain(LOOP, 7, 2, &curve, &error));
    check_passes(curve, 0.5, 3);
    CHECK_FAILS(prox_curve_interpolate_chain(LOOP, 6, 2, &curve, &error), PROX_ERROR_ARGUMENT, "3k + 1");
}

static void bicubic(void) {
    const double shape_u[] = {0.2, 0.7}, shape_v[] = {0.1, 0.5, 0.3, 0.6, 0.4, 0.9, 0.8, 0.2};
    double grid[48], point[3];
    ProxSurface *surface;
    for (size_t i = 0; i < 48; i++) grid[i] = (double)(i * i % 7);
    CHECK_OK(prox_surface_interpolate_bicubic(grid, shape_u, shape_v, 1, &surface, &error));
    CHECK_OK(prox_surface_evaluate(surface, 0.7, 0.1, 0, point, 3, &error));
    for (size_t i = 0; i < 3; i++) CHECK_NEAR(point[i], grid[3 * (2 * 4 + 1) + i], 1e-12);
    prox_surface_free(surface);
    CHECK_FAILS(prox_surface_interpolate_bicubic(grid, shape_u, shape_v, 2, &surface, &error), PROX_ERROR_ARGUMENT, "pair_count_v");
    CHECK_FAILS(prox_surface_interpolate_bicubic(grid, shape_u, shape_v, 4, &surface, &error), PROX_ERROR_ARGUMENT, "pair 3");
    CHECK(surface == NULL && error.index == 3);
}

static void displacement(void) {
    ProxCurve *curve, *target, *result;
    double gamma, plain[2], pulled[2];
    CHECK_OK(prox_gamma_for_mu(5, 2, &gamma, &error));
    CHECK_NEAR(gamma, 0.382124, 1e-6);
    CHECK_FAILS(prox_gamma_for_mu(5, 0, &gamma, &error), PROX_ERROR_ARGUMENT, "mu is 0");

    CHECK_OK(prox_curve_new(LOOP, 7, 2, &curve, &error));
    CHECK_OK(prox_curve_clone(curve, &target, &error));
    CHECK_OK(prox_curve_set_gamma(target, 0.3, &error));
    CHECK_OK(prox_curve_displace(curve, target, 12, 5, PROX_DISPLACE_IN_HULL | PROX_DISPLACE_KEEP_TANGENTS, &result, &error));
    CHECK_OK(prox_curve_evaluate(curve, 0.5, 0, plain, 2, &error));
    CHECK_OK(prox_curve_evaluate(result, 0.5, 0, pulled, 2, &error));
    CHECK(pulled[0] < plain[0] - 0.2 && pulled[0] > -2);
    prox_curve_free(result);
    CHECK_FAILS(prox_curve_displace(curve, target, 12, 5, 4, &result, &error), PROX_ERROR_UNSUPPORTED,
                "flags has bit 2 set, which is no PROX_DISPLACE_*");
    CHECK_FAILS(prox_curve_displace(curve, target, 12, UINT32_MAX, 0, &result, &error), PROX_ERROR_LIMIT, "steps");
    CHECK_FAILS(prox_curve_displace(curve, NULL, 12, 5, 0, &result, &error), PROX_ERROR_NULL, "target");
    prox_curve_free(curve);
    prox_curve_free(target);
}

int main(void) {
    interpolation();
    bicubic();
    displacement();
    return 0;
}
