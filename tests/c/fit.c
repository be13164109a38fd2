/* Curve fitting: every field of the options reaches the fit, and every field of the report comes back. */
#include "check.h"

enum { ROWS = 60 };
static double data[2 * ROWS], parameters[ROWS];
static ProxFitReport report = {.struct_size = sizeof report};
static ProxCurve *curve;

#define OPTIONS(...) (&(ProxFitOptions){.struct_size = sizeof(ProxFitOptions), __VA_ARGS__})

/* Fits `data`, in place of the last fit. */
static ProxStatus fit(const ProxFitOptions *options) {
    prox_curve_free(curve);
    return prox_curve_fit(data, ROWS, 2, options, &curve, parameters, &report, &error);
}

static ProxCurveInfo info(void) {
    ProxCurveInfo info = {.struct_size = sizeof info};
    CHECK_OK(prox_curve_info(curve, &info, &error));
    return info;
}

static double miss(size_t index) {
    double point[2];
    CHECK_OK(prox_curve_evaluate(curve, parameters[index], 0, point, 2, &error));
    return hypot(point[0] - data[2 * index], point[1] - data[2 * index + 1]);
}

static void the_report(void) {
    ProxConditioning conditioning;
    double squares = 0;
    CHECK_OK(fit(NULL));
    for (size_t i = 0; i < ROWS; ++i) squares += miss(i) * miss(i);
    CHECK_NEAR(report.rms_error, sqrt(squares / ROWS), 1e-14);
    CHECK_NEAR(report.max_error, miss(report.worst_index), 1e-14);
    CHECK(report.max_error < 5e-3 && report.max_excursion > 0 && report.max_excursion < 1e-2);
    CHECK(report.iterations > 0 && report.converged == 1);
    CHECK_OK(prox_curve_conditioning(curve, parameters, ROWS, &conditioning, &error));
    CHECK_NEAR(report.condition / conditioning.condition, 1, 1e-6);
    CHECK_NEAR(report.inverse_norm / conditioning.inverse_norm, 1, 1e-6);
    prox_curve_free(curve);
    CHECK_OK(prox_curve_fit(data, ROWS, 2, NULL, &curve, NULL, NULL, &error));
    CHECK_NEAR(miss(report.worst_index), report.max_error, 1e-14);
}

static void bases_and_methods(void) {
    double errors[3], gammas[6];
    for (ProxFitMethod method = 0; method < 3; ++method) {
        CHECK_OK(fit(OPTIONS(.point_count = 6, .method = method)));
        CHECK(info().point_count == 6 && info().base == PROX_BASE_BEZIER);
        errors[method] = report.rms_error;
    }
    CHECK(errors[PROX_FIT_METHOD_JOINT] < errors[PROX_FIT_METHOD_ALTERNATING]);
    CHECK(errors[PROX_FIT_METHOD_ALTERNATING] < errors[PROX_FIT_METHOD_LINEAR]);
    CHECK_OK(fit(OPTIONS(.point_count = 6, .mu = 2, .gamma = 0.75)));
    CHECK(info().mu == 2 && info().gamma == 0.75);
    CHECK_OK(fit(OPTIONS(.point_count = 6, .degree = 2)));
    CHECK(info().base == PROX_BASE_BSPLINE && info().degree == 2);
    CHECK_OK(fit(OPTIONS(.point_count = 6, .smoothing = 1)));
    CHECK(report.rms_error > 10 * errors[PROX_FIT_METHOD_JOINT]);
    CHECK_OK(fit(OPTIONS(.point_count = 6, .max_iterations = 1)));
    CHECK(report.iterations == 1 && report.converged == 0);
    CHECK_OK(fit(OPTIONS(.point_count = 5, .flags = PROX_FIT_FLAG_LOCAL_GAMMA)));
    CHECK_OK(prox_curve_gammas(curve, gammas, 6, &error));
    CHECK(gammas[1] != gammas[2] || gammas[2] != gammas[3]);
    CHECK_OK(fit(OPTIONS(.point_count = 4, .flags = PROX_FIT_FLAG_FREE_ENDS)));
    CHECK(miss(0) > 1e-6);
    CHECK_OK(fit(OPTIONS(.tolerance = 0.01, .corner_angle = 0.5, .flags = PROX_FIT_FLAG_CLOSED)));
    CHECK(info().base == PROX_BASE_PERIODIC && info().continuity == 0 && report.max_error <= 0.01);
}

static void arrays(void) {
    double given[ROWS], weights[ROWS], second[4];
    for (int i = 0; i < ROWS; ++i) {
        given[i] = sqrt(i / (ROWS - 1.0));
        weights[i] = i == 20 ? 1e6 : 1;
    }
    CHECK_OK(fit(OPTIONS(.point_count = 4, .parameters = given, .weights = weights,
                         .flags = PROX_FIT_FLAG_HOLD_PARAMETERS)));
    CHECK(memcmp(given, parameters, sizeof given) == 0 && miss(20) < 1e-3 * report.max_error);
    for (ProxSpacing spacing = 0; spacing < 4; ++spacing) {
        CHECK_OK(fit(OPTIONS(.point_count = 4, .method = PROX_FIT_METHOD_LINEAR, .spacing = spacing)));
        second[spacing] = parameters[1];
    }
    /* The first chord is a long one. */
    CHECK(second[PROX_SPACING_CHORD] > second[PROX_SPACING_CENTRIPETAL]);
    CHECK(second[PROX_SPACING_CENTRIPETAL] > second[PROX_SPACING_UNIFORM]);
    CHECK_NEAR(second[PROX_SPACING_UNIFORM], 1 / (ROWS - 1.0), 1e-16);
}

static void constraints(void) {
    ProxConstraint demands[] = {{{0}, {-0.0}, 5, PROX_CONSTRAINT_POINT},
                                {{2, 0, 0}, {0}, 13, PROX_CONSTRAINT_TANGENT},
                                {{1, 0, 0}, {0, 3, 0}, 40, PROX_CONSTRAINT_CURVATURE},
                                {{0}, {0}, 27, PROX_CONSTRAINT_CORNER}};
    const ProxFitOptions *options = OPTIONS(.point_count = 14, .constraints = demands, .constraint_count = 4);
    double jet[6];
    CHECK_OK(fit(options));
    CHECK(info().continuity == 0);
    for (size_t i = 0; i < COUNT(demands); ++i) CHECK(miss(demands[i].index) < 1e-12);
    CHECK_OK(prox_curve_evaluate(curve, parameters[13], 1, jet, 4, &error));
    CHECK(fabs(jet[3]) < 1e-11 * jet[2]);
    CHECK_OK(prox_curve_evaluate(curve, parameters[40], 2, jet, 6, &error));
    CHECK_NEAR(jet[5] / (jet[2] * jet[2]), 3, 1e-9);

    demands[3].index = 13;
    CHECK_FAILS(fit(options), PROX_ERROR_ARGUMENT, "constraints[1] and constraints[3]");
    demands[2].kind = 4;
    CHECK_FAILS(fit(options), PROX_ERROR_UNSUPPORTED, "constraints[2].kind");
    CHECK(error.index == 2);
}

static void vectors_that_the_kind_does_not_use(void) {
    const struct {
        ProxConstraint demand;
        const char *words;
    } cases[] = {{{{1, 0, 0}, {0}, 13, PROX_CONSTRAINT_POINT}, "set kind to PROX_CONSTRAINT_TANGENT"},
                 {{{0, 0, NAN}, {0}, 13, PROX_CONSTRAINT_POINT}, "constraints[1].tangent is not zero"},
                 {{{1, 0, 0}, {0, 3, 0}, 13, PROX_CONSTRAINT_POINT}, "set kind to PROX_CONSTRAINT_CURVATURE"},
                 {{{1, 0, 0}, {0, 3, 0}, 13, PROX_CONSTRAINT_TANGENT}, "set kind to PROX_CONSTRAINT_CURVATURE"},
                 {{{0, 1, 0}, {0}, 13, PROX_CONSTRAINT_CORNER}, "set kind to PROX_CONSTRAINT_TANGENT"},
                 {{{0}, {0, 3, 0}, 13, PROX_CONSTRAINT_CORNER}, "constraints[1].curvature is not zero"}};
    for (size_t i = 0; i < COUNT(cases); ++i) {
        const ProxConstraint demands[] = {{.index = 5}, cases[i].demand};
        CHECK_FAILS(fit(OPTIONS(.constraints = demands, .constraint_count = 2)), PROX_ERROR_ARGUMENT, cases[i].words);
        CHECK(error.index == 1);
    }
}

/* The structs as a program built on the first header has them. */
static void the_first_sizes(void) {
    ProxPointKind kinds[ROWS] = {9};
    ProxFitOptions options = {.struct_size = offsetof(ProxFitOptions, point_kinds), .point_kinds = kinds};
    report = (ProxFitReport){.struct_size = offsetof(ProxFitReport, min_radius), .min_radius = -1};
    CHECK_OK(fit(&options));
    CHECK(report.converged == 1 && report.min_radius == -1 && kinds[0] == 9);
    options.struct_size += 1;
    CHECK_FAILS(fit(&options), PROX_ERROR_ARGUMENT, "struct_size");
    options.struct_size = sizeof options, report.struct_size = sizeof report;
    CHECK_OK(fit(&options));
    CHECK(report.min_radius >= 0 && kinds[0] == PROX_POINT_ORDINARY);
}

static int32_t count_down(void *user_data, double fraction, double rms_error) {
    int *left = user_data;
    CHECK(fraction >= 0 && fraction <= 1 && rms_error >= 0);
    return --*left == 0;
}

static void failures(void) {
    int left = 3;
    CHECK_FAILS(fit(OPTIONS(.progress = count_down, .user_data = &left)), PROX_ERROR_CANCELLED, "cancelled");
    CHECK(left == 0 && curve == NULL);

    report.max_error = 0;
    parameters[1] = -1;
    CHECK_FAILS(fit(OPTIONS(.point_count = 3, .tolerance = 1e-3)), PROX_ERROR_TOLERANCE, "tolerance");
    CHECK(curve == NULL && parameters[1] == -1 && report.max_error > 1e-3 && report.converged == 0);
    CHECK_FAILS(prox_curve_fit(data, ROWS, 2, OPTIONS(.point_count = 3, .tolerance = 1e-3), &curve, NULL, NULL, &error),
                PROX_ERROR_TOLERANCE, "tolerance");
    CHECK_OK(fit(OPTIONS(.point_count = 3, .tolerance = 1e-3, .flags = PROX_FIT_FLAG_BEST_EFFORT)));
    CHECK(curve != NULL && report.converged == 0);

    CHECK_FAILS(fit(OPTIONS(.method = 3)), PROX_ERROR_UNSUPPORTED, "method");
    CHECK_FAILS(fit(OPTIONS(.spacing = 4)), PROX_ERROR_UNSUPPORTED, "spacing");
    CHECK_FAILS(fit(OPTIONS(.flags = 1u << 30)), PROX_ERROR_UNSUPPORTED, "flags has bit 30 set");
    CHECK_FAILS(fit(OPTIONS(.flags = PROX_FIT_FLAG_UNTRIMMED)), PROX_ERROR_UNSUPPORTED, "UNTRIMMED");
    CHECK_FAILS(fit(OPTIONS(.reserved = 1)), PROX_ERROR_UNSUPPORTED, "reserved");
    CHECK_FAILS(fit(OPTIONS(.constraint_count = 1)), PROX_ERROR_NULL, "constraints");
    CHECK_FAILS(fit(OPTIONS(.constraint_count = SIZE_MAX)), PROX_ERROR_LIMIT, "constraint_count");
    CHECK_FAILS(fit(&(ProxFitOptions){.struct_size = 0}), PROX_ERROR_ARGUMENT, "struct_size");
    CHECK_FAILS(prox_curve_fit(NULL, ROWS, 2, NULL, &curve, NULL, NULL, &error), PROX_ERROR_NULL, "data");
    CHECK_FAILS(prox_curve_fit(data, ROWS, 2, NULL, NULL, NULL, NULL, &error), PROX_ERROR_NULL, "curve");
    CHECK_FAILS(prox_curve_fit(data, SIZE_MAX, 2, NULL, &curve, NULL, NULL, &error), PROX_ERROR_LIMIT, "limit");
    data[9] = NAN;
    CHECK_FAILS(fit(NULL), PROX_ERROR_ARGUMENT, "data[4]");
    CHECK(error.index == 4);
}

int main(void) {
    for (int i = 0; i < ROWS; ++i) {
        data[2 * i] = 4.0 * i / (ROWS - 1);
        data[2 * i + 1] = sin(7.0 * i / (ROWS - 1));
    }
    the_report();
    bases_and_methods();
    arrays();
    constraints();
    vectors_that_the_kind_does_not_use();
    the_first_sizes();
    failures();
    return 0;
}
