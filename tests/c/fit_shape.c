/* A curve fit keeps the data's shape, says what it found, and has a flag to switch off each part of that. */
#include <float.h>

#include "check.h"

enum { ROWS = 101 };
static double data[ROWS][2], parameters[ROWS];
static ProxPointKind kinds[ROWS];
static ProxFitReport report = {.struct_size = sizeof report};
static ProxCurve *curve;

/* Fits `data` with these options, in place of the last fit. */
#define FIT(...) fit((ProxFitOptions){.struct_size = sizeof(ProxFitOptions), .point_kinds = kinds, __VA_ARGS__})

static ProxStatus fit(ProxFitOptions options) {
    prox_curve_free(curve);
    memset(kinds, 9, sizeof kinds);
    return prox_curve_fit(data[0], ROWS, 2, &options, &curve, parameters, &report, &error);
}

static ProxCurveInfo info(void) {
    ProxCurveInfo info = {.struct_size = sizeof info};
    CHECK_OK(prox_curve_info(curve, &info, &error));
    return info;
}

static int count_of(ProxPointKind kind) {
    int count = 0;
    for (int i = 0; i < ROWS; ++i) count += kinds[i] == kind;
    return count;
}

/* One inflection, and a least radius of 1. A stride that is not 1 jumbles the points. */
static void sine(int stride) {
    for (int i = 0; i < ROWS; ++i) data[i][0] = 0.5 + i * stride % ROWS / 20.0, data[i][1] = sin(data[i][0]);
}

static void fairness(void) {
    sine(1);
    CHECK_OK(FIT(.tolerance = 1e-5));
    CHECK_NEAR(report.min_radius, 1, 0.05);
    CHECK(report.inflection_count == 1 && report.corner_count == 0 && report.outlier_count == 0);
    CHECK(report.reordered == 0 && count_of(PROX_POINT_ORDINARY) == ROWS);
    CHECK_OK(FIT(.tolerance = 1e-5, .flags = PROX_FIT_FLAG_LIGHT));
    CHECK(info().is_plain && info().degree <= 7 && report.max_error <= 1e-5);
}

static void corners(void) {
    for (int i = 0; i < ROWS; ++i) data[i][0] = i, data[i][1] = abs(i - 40);
    CHECK_OK(FIT(.tolerance = 1e-3));
    CHECK(report.corner_count == 1 && kinds[40] == PROX_POINT_CORNER && count_of(PROX_POINT_ORDINARY) == ROWS - 1);
    CHECK(report.min_radius == DBL_MAX && report.inflection_count == 0);
    CHECK_OK(FIT(.tolerance = 0.1, .flags = PROX_FIT_FLAG_NO_CORNERS | PROX_FIT_FLAG_BEST_EFFORT));
    CHECK(report.corner_count == 0 && count_of(PROX_POINT_ORDINARY) == ROWS && info().continuity != 0);
    CHECK(FIT(.corner_angle = 1, .flags = PROX_FIT_FLAG_NO_CORNERS) == PROX_ERROR_ARGUMENT);
}

static void outliers(void) {
    sine(1);
    data[30][1] += 2;
    CHECK_OK(FIT(.flags = 0));
    CHECK(report.outlier_count == 1 && kinds[30] == PROX_POINT_OUTLIER && report.max_error < 0.02);
    CHECK_OK(FIT(.tolerance = 0.01, .flags = PROX_FIT_FLAG_ALLOW_OUTLIERS));
    CHECK(report.outlier_count == 1 && count_of(PROX_POINT_OUTLIER) == 1 && report.converged == 1);
    CHECK_OK(FIT(.flags = PROX_FIT_FLAG_NO_OUTLIERS | PROX_FIT_FLAG_BEST_EFFORT));
    CHECK(report.outlier_count == 0 && count_of(PROX_POINT_OUTLIER) == 0);
    CHECK(FIT(.flags = PROX_FIT_FLAG_ALLOW_OUTLIERS | PROX_FIT_FLAG_NO_OUTLIERS) == PROX_ERROR_ARGUMENT);

    /* The kinds need no report. */
    const ProxFitOptions options = {.struct_size = sizeof options, .point_kinds = kinds};
    CHECK_OK(prox_curve_fit(data[0], ROWS, 2, &options, &curve, NULL, NULL, &error));
    CHECK(kinds[30] == PROX_POINT_OUTLIER);
}

static void order(void) {
    sine(37);
    CHECK_OK(FIT(.tolerance = 1e-3));
    CHECK(report.reordered == 1 && report.inflection_count == 1);
    for (int i = 0; i < ROWS; ++i) {
        double point[2];
        CHECK_OK(prox_curve_evaluate(curve, parameters[i], 0, point, 2, &error));
        CHECK(hypot(point[0] - data[i][0], point[1] - data[i][1]) <= 1e-3);
    }
    CHECK_OK(FIT(.point_count = 8, .flags = PROX_FIT_FLAG_KEEP_ORDER | PROX_FIT_FLAG_BEST_EFFORT));
    CHECK(report.reordered == 0 && report.rms_error > 0.1);
}

static void closure(void) {
    for (int i = 0; i < ROWS; ++i) {
        const double angle = i % (ROWS - 1) * 2 * acos(-1) / (ROWS - 1);
        data[i][0] = cos(angle), data[i][1] = sin(angle);
    }
    CHECK_OK(FIT(.tolerance = 1e-4));
    CHECK(info().base == PROX_BASE_PERIODIC && report.corner_count == 0 && report.max_excursion > 3e-4);
    CHECK_OK(FIT(.tolerance = 1e-4, .flags = PROX_FIT_FLAG_POLYLINE));
    CHECK(report.max_excursion <= 1e-4);
    CHECK_OK(FIT(.tolerance = 1e-4, .flags = PROX_FIT_FLAG_OPEN));
    CHECK(info().base != PROX_BASE_PERIODIC);
    CHECK(FIT(.flags = PROX_FIT_FLAG_OPEN | PROX_FIT_FLAG_CLOSED) == PROX_ERROR_ARGUMENT);
}

/* One polynomial through all the points of a vee swings far out near its ends. */
static void a_wrong_shape(void) {
    ProxFitOptions options = {.struct_size = sizeof options, .point_count = 25, .method = PROX_FIT_METHOD_LINEAR};
    for (int i = 0; i < 25; ++i) data[i][0] = i, data[i][1] = abs(i - 12);
    options.flags = PROX_FIT_FLAG_NO_CORNERS, report.converged = 1;
    CHECK(prox_curve_fit(data[0], 25, 2, &options, &curve, NULL, &report, &error) == PROX_ERROR_TOLERANCE);
    CHECK(curve == NULL && report.converged == 0 && error.index >= 0 && error.index < 25);
    CHECK(prox_curve_fit(data[0], 25, 2, &options, &curve, NULL, NULL, &error) == PROX_ERROR_TOLERANCE);
    options.flags |= PROX_FIT_FLAG_BEST_EFFORT;
    CHECK_OK(prox_curve_fit(data[0], 25, 2, &options, &curve, NULL, &report, &error));
    CHECK(report.converged == 0);
}

int main(void) {
    fairness();
    corners();
    outliers();
    order();
    closure();
    a_wrong_shape();
    prox_curve_free(curve);
    return 0;
}
