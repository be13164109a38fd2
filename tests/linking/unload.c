/* After real work, a failure and a second thread, unloading takes the library out of the address space. A
 * thread that has used it and ends later must find no destructor of the library's to call. */
#include <assert.h>
#include <proxcurve_loader.h>
#include <pthread.h>

static int is_mapped(void) {
    char line[8192];
    int found = 0;
    FILE *maps = fopen("/proc/self/maps", "r");
    assert(maps);
    while (fgets(line, sizeof line, maps)) found |= strstr(line, "libproxcurve.so") != NULL;
    fclose(maps);
    return found;
}

static void *work(void *loaded) {
    const ProxApi *api = loaded;
    const double points[] = {0, 0, 0, 3, 3, 0, 0, 3, 0, 3, 0, 0, 4, 1, 1, 5, 3, 2};
    ProxCurve *curve, *bspline, *copy;
    ProxSurface *surface;
    const char *files[] = {"<svg><path d='M0 0h1'/></svg>", "[{\"x\": 0, \"y\": 1}]",
                           "ply\nformat ascii 1.0\nelement vertex 1\nproperty int x\nproperty int y\nend_header\n0 1"};
    ProxData *data;
    ProxMesh *mesh;
    ProxError error;
    char text[4096];
    size_t size;
    assert(api->prox_curve_fit(points, 6, 3, NULL, &curve, NULL, NULL, &error) == PROX_OK);
    assert(api->prox_curve_set_gamma(curve, 2, &error) == PROX_ERROR_ARGUMENT);
    assert(api->prox_curve_to_bspline(curve, NULL, NULL, &bspline, NULL, &error) == PROX_OK);
    assert(api->prox_curve_intersect_self(curve, 0, NULL, 0, &size, &error) == PROX_OK);
    assert(api->prox_curve_to_json(curve, text, sizeof text, &size, &error) == PROX_OK);
    assert(api->prox_curve_from_json(text, size, &copy, &error) == PROX_OK);
    assert(api->prox_surface_new(points, 2, 3, &surface, &error) == PROX_OK);
    assert(api->prox_surface_tessellate(surface, 0.1, 0, &mesh, &error) == PROX_OK);
    assert(api->prox_surface_write(surface, "unload.stl", NULL, NULL, &error) == PROX_OK);
    assert(api->prox_data_read("unload.stl", NULL, &data, &error) == PROX_OK);
    api->prox_data_free(data);
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        assert(api->prox_data_parse(files[i], strlen(files[i]), NULL, &data, &error) == PROX_OK);
        api->prox_data_free(data);
    }
    api->prox_mesh_free(mesh);
    api->prox_surface_free(surface);
    api->prox_curve_free(copy);
    api->prox_curve_free(bspline);
    api->prox_curve_free(curve);
    return NULL;
}

static void *load_and_work(void *path) {
    ProxApi api;
    pthread_t thread;
    assert(!is_mapped());
    assert(prox_api_load(&api, NULL, NULL) == PROX_ERROR_NULL);
    assert(prox_api_load(&api, path, NULL) == PROX_OK && is_mapped());
    assert(pthread_create(&thread, NULL, work, &api) == 0);
    work(&api);
    assert(pthread_join(thread, NULL) == 0);
    prox_api_unload(&api);
    assert(!is_mapped() && !api.prox_curve_new);
    return NULL;
}

int main(int argc, char **argv) {
    assert(argc == 2);
    pthread_t thread;
    load_and_work(argv[1]);
    assert(pthread_create(&thread, NULL, load_and_work, argv[1]) == 0 && pthread_join(thread, NULL) == 0);
    return 0;
}
