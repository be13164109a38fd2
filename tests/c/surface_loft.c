/* prox_surface_loft: points and curves, ends, guides, and what is refused. */
#include "check.h"

enum { RING = 33 };

static void fill_circle(double (*points)[3], double radius, double z) {
    for (int k = 0; k < RING; k++) {
        const double angle = 8 * atan(1) * k / (RING - 1);
        points[k][0] = radius * cos(angle);
        points[k][1] = radius * sin(angle);
        points[k][2] = z;
    }
}

static double distance_to(const ProxSurface *surface, double x, double y, double z) {
    const double point[] = {x, y, z};
    double uv[2], distance = -1;
    CHECK_OK(prox_surface_closest(surface, point, 1, uv, &distance, &error));
    return distance;
}

int main(void) {
    const double corners[] = {20, 0, 0, 0, 20, 0, -20, 0, 0, 0, -20, 0}, tip[] = {0, 0, 90};
    double circle[RING][3], u[3];
    ProxCurve *square;
    ProxSurface *surface;
    ProxLoftOptions options = {.struct_size = sizeof options, .tolerance = 0.01};
    ProxLoftReport report = {.struct_size = sizeof report};
    fill_circle(circle, 15, 50);
    CHECK_OK(prox_curve_new_periodic(corners, 4, 3, 1, NULL, 0, &square, &error));
    ProxSection sections[] = {{square, NULL, 0}, {NULL, circle[0], RING}, {NULL, tip, 1}};

    CHECK_OK(prox_surface_loft(sections, 3, &options, &surface, u, &report, &error));
    CHECK(report.converged && report.max_error <= 0.01 && u[0] == 0 && u[1] > 0 && u[2] == 1);
    CHECK(distance_to(surface, 10, 10, 0) <= 0.01 && distance_to(surface, 0, 15, 50) <= 0.01);
    prox_surface_free(surface);

    const double rail[] = {20, 0, 0, 24, 0, 25, 15, 0, 50};
    const ProxSection guide = {NULL, rail, 3};
    options.guides = &guide;
    options.guide_count = 1;
    CHECK_OK(prox_surface_loft(sections, 2, &options, &surface, NULL, &report, &error));
    CHECK(distance_to(surface, 24, 0, 25) <= 0.02 && report.guide_error <= 0.02);
    prox_surface_free(surface);

    options.guide_count = 0;
    options.end_direction[2] = 1;
    CHECK_FAILS(prox_surface_loft(sections, 2, &options, &surface, NULL, NULL, &error), PROX_ERROR_ARGUMENT, "end_direction");
    options.end = PROX_LOFT_END_DIRECTION;
    CHECK_OK(prox_surface_loft(sections, 2, &options, &surface, NULL, NULL, &error));
    CHECK(distance_to(surface, 15, 0, 49) <= 0.02);
    prox_surface_free(surface);

    sections[2] = sections[1];
    CHECK_FAILS(prox_surface_loft(sections, 3, NULL, &surface, NULL, NULL, &error), PROX_ERROR_DEGENERATE, "sections[2] lies on");
    CHECK(error.index == 2 && surface == NULL);
    prox_curve_free(square);
    return 0;
}
