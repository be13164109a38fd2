/* prox_surface_fit: a grid with a hole, scattered points, the report, and each way to fail. */
#include "check.h"

enum { ROWS = 14, COLUMNS = 12, POINTS = ROWS * COLUMNS, HOLE = 5 * COLUMNS + 6 };

static double data[3 * POINTS], weights[POINTS], parameters[2 * POINTS];

static double height(double x, double y) { return 0.3 * sin(2 * x) * cos(y); }

static int32_t cancel_at_third_call(void *calls, double fraction, double rms_error) {
    CHECK(fraction >= 0 && fraction <= 1 && rms_error >= 0);
    return ++*(int *)calls == 3;
}

int main(void) {
    ProxSurfaceFitOptions options = {0}, changed;
    ProxFitReport report = {0};
    ProxSurfaceInfo info = {0};
    ProxSurface *surface;
    double point[3];
    int calls = 0;

    options.struct_size = sizeof options;
    report.struct_size = sizeof report;
    info.struct_size = sizeof info;
    for (int i = 0; i < POINTS; i++) {
        data[3 * i] = (i / COLUMNS) / 8.0;
        data[3 * i + 1] = (i % COLUMNS) / 8.0;
        data[3 * i + 2] = height(data[3 * i], data[3 * i + 1]);
        weights[i] = i != HOLE;
    }

    /* Without options the points are scattered. */
    CHECK_OK(prox_surface_fit(data, POINTS, NULL, &surface, NULL, NULL, &error));
    CHECK_OK(prox_surface_evaluate(surface, 0.4, 0.7, 0, point, 3, &error));
    CHECK_NEAR(point[2], height(point[0], point[1]), 3e-3);
    prox_surface_free(surface);

    data[3 * HOLE + 2] = NAN;
    options.row_length = COLUMNS;
    CHECK_FAILS(prox_surface_fit(data, POINTS, &options, &surface, NULL, NULL, &error), PROX_ERROR_ARGUMENT, "z of data");
    CHECK(surface == NULL && error.index == HOLE);

    options.weights = weights;
    options.tolerance = 1e-4;
    options.degree[1] = 3;
    options.gamma[1] = 1;
    CHECK_OK(prox_surface_fit(data, POINTS, &options, &surface, parameters, &report, &error));
    CHECK(report.converged && report.max_error <= 1e-4 && report.struct_size == sizeof report);
    CHECK_OK(prox_surface_info(surface, &info, &error));
    CHECK(info.base[0] == PROX_BASE_BEZIER && info.base[1] == PROX_BASE_BSPLINE && info.gamma[1] == 1);
    for (int i = 0; i < POINTS; i++) {
        CHECK_OK(prox_surface_evaluate(surface, parameters[2 * i], parameters[2 * i + 1], 0, point, 3, &error));
        CHECK_NEAR(point[2], i == HOLE ? height(point[0], point[1]) : data[3 * i + 2], i == HOLE ? 1e-3 : 1e-4);
    }
    prox_surface_free(surface);

    /* A missed tolerance fills the report. */
    changed = options;
    changed.point_count[0] = 3;
    CHECK_FAILS(prox_surface_fit(data, POINTS, &changed, &surface, NULL, &report, &error), PROX_ERROR_TOLERANCE, "best fit");
    CHECK(surface == NULL && !report.converged && report.max_error > 1e-4);
    changed.flags = PROX_FIT_FLAG_BEST_EFFORT | PROX_FIT_FLAG_HOLD_PARAMETERS;
    changed.parameters = parameters;
    CHECK_OK(prox_surface_fit(data, POINTS, &changed, &surface, NULL, &report, &error));
    CHECK(!report.converged);
    prox_surface_free(surface);

    changed = options;
    changed.progress = cancel_at_third_call;
    changed.user_data = &calls;
    CHECK_FAILS(prox_surface_fit(data, POINTS, &changed, &surface, NULL, NULL, &error), PROX_ERROR_CANCELLED, "cancelled");
    CHECK(surface == NULL && calls == 3);

    changed = options;
    changed.flags = PROX_FIT_FLAG_CLOSED;
    CHECK_FAILS(prox_surface_fit(data, POINTS, &changed, &surface, NULL, NULL, &error), PROX_ERROR_UNSUPPORTED,
                "flags has PROX_FIT_FLAG_CLOSED, which this call does not take");
    changed = options;
    changed.reserved = 1;
    CHECK_FAILS(prox_surface_fit(data, POINTS, &changed, &surface, NULL, NULL, &error), PROX_ERROR_UNSUPPORTED, "reserved");
    changed = options;
    changed.method = 3;
    CHECK_FAILS(prox_surface_fit(data, POINTS, &changed, &surface, NULL, NULL, &error), PROX_ERROR_UNSUPPORTED, "method");
    CHECK_FAILS(prox_surface_fit(NULL, POINTS, &options, &surface, NULL, NULL, &error), PROX_ERROR_NULL, "data");
    CHECK_FAILS(prox_surface_fit(data, POINTS, &options, NULL, NULL, NULL, &error), PROX_ERROR_NULL, "surface");
    CHECK_FAILS(prox_surface_fit(data, (size_t)-1, &options, &surface, NULL, NULL, &error), PROX_ERROR_LIMIT, "limit");
    return 0;
}
