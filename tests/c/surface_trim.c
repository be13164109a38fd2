/* A periodic tube: its trim, and the solid that caps make of it. */
#include "check.h"

/* A square tube of side 2 and height 4, periodic in v. */
static ProxSurface *tube(void) {
    const double net[] = {1, 1, 0, -1, 1, 0, -1, -1, 0, 1, -1, 0, 1, 1, 4, -1, 1, 4, -1, -1, 4, 1, -1, 4};
    const ProxAxis u = {NULL, 0, 2, 0, PROX_BASE_BEZIER, 0}, v = {NULL, 0, 4, 3, PROX_BASE_PERIODIC, 0};
    ProxSurface *surface;
    CHECK_OK(prox_surface_new_bspline(net, &u, &v, &surface, &error));
    CHECK_OK(prox_surface_set_gamma(surface, 1, 0.5, &error));
    return surface;
}

static ProxCurve *rectangle(double u0, double u1, double v0, double v1) {
    const double corners[] = {u0, v0, u0, v1, u1, v1, u1, v0};
    ProxCurve *curve;
    CHECK_OK(prox_curve_new_periodic(corners, 4, 2, 1, NULL, 0, &curve, &error));
    return curve;
}

static int holds(const ProxFile *file, const char *words) {
    ProxFileView view = {sizeof view, NULL, 0, 0, 0};
    size_t at;
    CHECK_OK(prox_file_view(file, &view, &error));
    for (at = 0; at + strlen(words) <= view.length; ++at)
        if (memcmp(view.bytes + at, words, strlen(words)) == 0) return 1;
    return 0;
}

int main(void) {
    ProxSurface *surface = tube(), *copy;
    ProxCurve *outer = rectangle(0, 0.75, 0, 1), *hole = rectangle(0.25, 0.5, 0.25, 0.5), *loop;
    const ProxCurve *loops[] = {outer, hole, NULL};
    const uint32_t stray[] = {0, 1, 2};
    ProxWriteOptions options = {0};
    ProxFile *file;
    ProxBox box;
    double point[2];
    uint32_t is_inside;
    size_t count;

    CHECK_OK(prox_surface_set_trim(surface, loops, 2, &error));
    CHECK_FAILS(prox_surface_set_trim(surface, loops, 3, &error), PROX_ERROR_NULL, "loops");
    CHECK_FAILS(prox_surface_set_trim(surface, loops, SIZE_MAX, &error), PROX_ERROR_LIMIT, "loop_count");
    loops[2] = hole;
    CHECK_FAILS(prox_surface_set_trim(surface, loops, 3, &error), PROX_ERROR_ARGUMENT, "touches loop 1");
    CHECK(error.index == 2);

    CHECK_OK(prox_surface_clone(surface, &copy, &error));
    CHECK_OK(prox_surface_trim_count(copy, &count, &error));
    CHECK(count == 2);
    CHECK_OK(prox_surface_trim_loop(copy, 1, &loop, &error));
    CHECK_OK(prox_curve_evaluate(loop, 0.25, 0, point, 2, &error));
    CHECK(point[0] == 0.25 && point[1] == 0.5);
    prox_curve_free(loop);
    CHECK_FAILS(prox_surface_trim_loop(copy, 2, &loop, &error), PROX_ERROR_ARGUMENT, "index is 2");
    CHECK_OK(prox_surface_contains(copy, 0.3, 1.3, &is_inside, &error));
    CHECK(is_inside == 0);
    CHECK_OK(prox_surface_contains(copy, 0.3, -0.3, &is_inside, &error));
    CHECK(is_inside == 1);
    CHECK_OK(prox_surface_bounds(copy, &box, &error));
    CHECK_NEAR(box.max[2], 3, 1e-14);

    options.struct_size = sizeof options;
    options.solid = 1;
    CHECK_FAILS(prox_surface_encode(copy, PROX_FORMAT_STEP, &options, &file, &error), PROX_ERROR_UNSUPPORTED, "1 hole");
    CHECK_FAILS(prox_curve_encode(hole, PROX_FORMAT_STEP, &options, &file, &error), PROX_ERROR_UNSUPPORTED, "curve");
    CHECK_OK(prox_surface_set_trim(copy, NULL, 0, &error));
    CHECK_OK(prox_surface_encode(copy, PROX_FORMAT_STEP, &options, &file, &error));
    CHECK(holds(file, "MANIFOLD_SOLID_BREP") && holds(file, "PLANE("));
    prox_file_free(file);
    options.triangles = stray;
    options.triangle_count = 1;
    CHECK_FAILS(prox_surface_encode(copy, PROX_FORMAT_SVG, &options, &file, &error), PROX_ERROR_ARGUMENT, "triangles[0]");

    prox_curve_free(outer);
    prox_curve_free(hole);
    prox_surface_free(copy);
    prox_surface_free(surface);
    return 0;
}
