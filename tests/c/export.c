/* Export of curves as plain B-splines. */
#include "check.h"

static ProxBsplineOptions defaults(void) {
    ProxBsplineOptions options;
    memset(&options, 0, sizeof options);
    options.struct_size = sizeof options;
    return options;
}

/* Exports, checks the result against the deviation reported, and describes it. */
static ProxCurveInfo exported(const ProxCurve *curve, const ProxRange *range, const ProxBsplineOptions *options) {
    ProxCurveInfo info;
    ProxCurve *bspline;
    double deviation = -1, ours[2], theirs[2];
    int i;
    CHECK_OK(prox_curve_to_bspline(curve, range, options, &bspline, &deviation, &error));
    CHECK(deviation >= 0 && deviation <= (options && options->tolerance ? options->tolerance : 5e-7));
    info.struct_size = sizeof info;
    CHECK_OK(prox_curve_info(bspline, &info, &error));
    CHECK(info.is_plain);
    for (i = 0; i <= 1000; ++i) {
        const double t = info.t_min + (info.t_max - info.t_min) * i / 1000;
        CHECK_OK(prox_curve_evaluate(curve, t, 0, theirs, 2, &error));
        CHECK_OK(prox_curve_evaluate(bspline, t, 0, ours, 2, &error));
        CHECK(hypot(ours[0] - theirs[0], ours[1] - theirs[1]) <= deviation + 1e-15);
    }
    prox_curve_free(bspline);
    return info;
}

static void refusals(ProxCurve *curve) {
    ProxBsplineOptions options = defaults();
    ProxCurve *bspline = curve;
    CHECK_FAILS(prox_curve_to_bspline(NULL, NULL, NULL, &bspline, NULL, &error), PROX_ERROR_NULL, "curve");
    CHECK(bspline == NULL);
    CHECK_FAILS(prox_curve_to_bspline(curve, NULL, NULL, NULL, NULL, &error), PROX_ERROR_NULL, "bspline");
#define REFUSES(field, value, status, words) \
    options = defaults();                    \
    options.field = value;                   \
    CHECK_FAILS(prox_curve_to_bspline(curve, NULL, &options, &bspline, NULL, &error), status, words)
    REFUSES(struct_size, 8, PROX_ERROR_ARGUMENT, "struct_size");
    REFUSES(flags, 4, PROX_ERROR_UNSUPPORTED, "flags has bit 2 set, which is no PROX_BSPLINE_*");
    REFUSES(flags, 1u << 31 | PROX_BSPLINE_NO_WEIGHTS, PROX_ERROR_UNSUPPORTED, "flags has bit 31 set");
    REFUSES(reserved, 1, PROX_ERROR_UNSUPPORTED, "reserved");
    REFUSES(keep_count, 1, PROX_ERROR_NULL, "keep");
    REFUSES(keep_count, SIZE_MAX, PROX_ERROR_LIMIT, "keep_count");
    REFUSES(tolerance, -1, PROX_ERROR_ARGUMENT, "tolerance is -1");
    REFUSES(tolerance, 1e-300, PROX_ERROR_TOLERANCE, "can be reached");
    REFUSES(max_points, 30, PROX_ERROR_TOLERANCE, "more than 30 control points");
}

int main(void) {
    const double points[] = {0, 0, 4, 0, 4, 3, 2, 1, 0, 3}, weights[] = {1, 2, 1, 3, 1}, keep[] = {0.9};
    const ProxRange across_seam = {0.75, 1.25};
    ProxBsplineOptions options = defaults();
    ProxCurveInfo info;
    ProxCurve *curve;
    CHECK_OK(prox_curve_new_periodic(points, 5, 2, 3, NULL, 0, &curve, &error));
    CHECK_OK(prox_curve_set_weights(curve, weights, 5, &error));

    info = exported(curve, NULL, NULL);
    CHECK(info.base == PROX_BASE_BSPLINE && info.degree == 3 && info.point_count == 8 && info.is_rational);
    options.flags = PROX_BSPLINE_KEEP_PERIODIC | PROX_BSPLINE_NO_WEIGHTS;
    info = exported(curve, NULL, &options);
    CHECK(info.base == PROX_BASE_PERIODIC && info.continuity >= 2 && !info.is_rational);

    CHECK_OK(prox_curve_set_gamma(curve, 0.2, &error));
    options.tolerance = 1e-4;
    options.max_degree = 5;
    options.max_multiplicity = 1;
    options.keep = keep;
    options.keep_count = 1;
    info = exported(curve, &across_seam, &options);
    CHECK(info.t_min == 0.75 && info.t_max == 1.25 && info.degree == 5 && info.continuity == 4);

    refusals(curve);
    prox_curve_free(curve);
    return 0;
}
