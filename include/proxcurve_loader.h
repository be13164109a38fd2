/* proxcurve, loaded at run time. C99 and C++. MIT OR Apache-2.0.
 *
 * Generated with proxcurve.h. To change it, edit generate/loader.txt and run include/regenerate.
 *
 * A host that includes this does not link the library (only -ldl, on older systems). It calls
 * api.prox_curve_new(...) where it would call prox_curve_new(...).
 */
#ifndef PROXCURVE_LOADER_H
#define PROXCURVE_LOADER_H

#include <stdio.h>
#include <string.h>

#ifdef _WIN32
#include <windows.h>
#else
#include <dlfcn.h>
#endif

#include "proxcurve.h"

#ifdef __cplusplus
extern "C" {
#endif

/* X(result, name, parameters) for each function of proxcurve.h. */
#define PROX_FUNCTIONS(X) \
    X(uint32_t, prox_abi_version, (void)) \
    X(uint32_t, prox_api_level, (void)) \
    X(const char *, prox_version, (void)) \
    X(const char *, prox_simd_level, (void)) \
    X(const char *, prox_status_name, (ProxStatus status)) \
    X(ProxStatus, prox_set_host, (const ProxHost *host, ProxHost *previous, ProxError *error)) \
    X(ProxStatus, prox_curve_new, (const double *points, size_t point_count, uint32_t dimension, ProxCurve **curve, ProxError *error)) \
    X(ProxStatus, prox_curve_new_bspline, (const double *points, size_t point_count, uint32_t dimension, uint32_t degree, const double *knots, size_t knot_count, ProxCurve **curve, ProxError *error)) \
    X(ProxStatus, prox_curve_new_periodic, (const double *points, size_t point_count, uint32_t dimension, uint32_t degree, const double *knots, size_t knot_count, ProxCurve **curve, ProxError *error)) \
    X(ProxStatus, prox_curve_clone, (const ProxCurve *curve, ProxCurve **copy, ProxError *error)) \
    X(void, prox_curve_free, (ProxCurve *curve)) \
    X(ProxStatus, prox_curve_set_gamma, (ProxCurve *curve, double gamma, ProxError *error)) \
    X(ProxStatus, prox_curve_set_mu, (ProxCurve *curve, uint32_t mu, ProxError *error)) \
    X(ProxStatus, prox_curve_set_gammas, (ProxCurve *curve, const double *gammas, size_t count, ProxError *error)) \
    X(ProxStatus, prox_curve_set_mus, (ProxCurve *curve, const uint32_t *mus, size_t count, ProxError *error)) \
    X(ProxStatus, prox_curve_set_refinement, (ProxCurve *curve, double alpha, uint32_t iterations, ProxError *error)) \
    X(ProxStatus, prox_curve_set_weights, (ProxCurve *curve, const double *weights, size_t count, ProxError *error)) \
    X(ProxStatus, prox_curve_set_footpoints, (ProxCurve *curve, const double *footpoints, size_t count, ProxError *error)) \
    X(ProxStatus, prox_curve_set_toric_weights, (ProxCurve *curve, double base, ProxError *error)) \
    X(ProxStatus, prox_curve_set_points, (ProxCurve *curve, size_t first, const double *points, size_t point_count, ProxError *error)) \
    X(ProxStatus, prox_curve_splice_points, (ProxCurve *curve, size_t first, size_t remove_count, const double *points, size_t point_count, ProxError *error)) \
    X(ProxStatus, prox_curve_insert_on_chord, (ProxCurve *curve, double t, size_t *index, ProxError *error)) \
    X(ProxStatus, prox_curve_reverse, (ProxCurve *curve, ProxError *error)) \
    X(ProxStatus, prox_curve_transform, (ProxCurve *curve, const double *matrix, size_t value_count, ProxError *error)) \
    X(ProxStatus, prox_curve_expand, (ProxCurve *curve, ProxError *error)) \
    X(ProxStatus, prox_curve_set_end, (ProxCurve *curve, ProxEnd end, uint32_t order, const double *derivatives, size_t value_count, ProxError *error)) \
    X(ProxStatus, prox_curve_elevate, (ProxCurve *curve, uint32_t to_degree, ProxError *error)) \
    X(ProxStatus, prox_curve_insert_knot, (ProxCurve *curve, double t, uint32_t times, ProxError *error)) \
    X(ProxStatus, prox_curve_trim, (const ProxCurve *curve, double start, double end, ProxCurve **part, ProxError *error)) \
    X(ProxStatus, prox_curve_split, (const ProxCurve *curve, double t, ProxCurve **before, ProxCurve **after, ProxError *error)) \
    X(ProxStatus, prox_curve_info, (const ProxCurve *curve, ProxCurveInfo *info, ProxError *error)) \
    X(ProxStatus, prox_curve_points, (const ProxCurve *curve, double *points, size_t capacity, ProxError *error)) \
    X(ProxStatus, prox_curve_weights, (const ProxCurve *curve, double *weights, size_t capacity, ProxError *error)) \
    X(ProxStatus, prox_curve_gammas, (const ProxCurve *curve, double *gammas, size_t capacity, ProxError *error)) \
    X(ProxStatus, prox_curve_mus, (const ProxCurve *curve, uint32_t *mus, size_t capacity, ProxError *error)) \
    X(ProxStatus, prox_curve_footpoints, (const ProxCurve *curve, double *footpoints, size_t capacity, ProxError *error)) \
    X(ProxStatus, prox_curve_knots, (const ProxCurve *curve, double *knots, size_t capacity, ProxError *error)) \
    X(ProxStatus, prox_curve_distinct_knots, (const ProxCurve *curve, double *knots, int32_t *multiplicities, size_t capacity, size_t *count, ProxError *error)) \
    X(ProxStatus, prox_curve_breaks, (const ProxCurve *curve, uint32_t continuity, double *t, size_t capacity, size_t *count, ProxError *error)) \
    X(ProxStatus, prox_curve_evaluate, (const ProxCurve *curve, double t, uint32_t order, double *values, size_t capacity, ProxError *error)) \
    X(ProxStatus, prox_curve_evaluate_left, (const ProxCurve *curve, double t, uint32_t order, double *values, size_t capacity, ProxError *error)) \
    X(ProxStatus, prox_curve_evaluate_many, (const ProxCurve *curve, const double *t, size_t count, uint32_t order, double *values, size_t capacity, ProxError *error)) \
    X(ProxStatus, prox_curve_basis, (const ProxCurve *curve, const double *t, size_t count, uint32_t order, double *values, size_t capacity, ProxError *error)) \
    X(ProxStatus, prox_curve_conditioning, (const ProxCurve *curve, const double *t, size_t count, ProxConditioning *conditioning, ProxError *error)) \
    X(ProxStatus, prox_curve_frame, (const ProxCurve *curve, double t, ProxFrame *frame, ProxError *error)) \
    X(ProxStatus, prox_gamma_for_mu, (uint32_t degree, uint32_t mu, double *gamma, ProxError *error)) \
    X(ProxStatus, prox_curve_interpolate, (const double *points, size_t point_count, uint32_t dimension, const double *parameters, double gamma, ProxCurve **curve, ProxError *error)) \
    X(ProxStatus, prox_curve_interpolate_spline, (const double *points, size_t point_count, uint32_t dimension, const double *parameters, ProxSplineKind kind, const double *derivatives, size_t derivative_count, ProxCurve **curve, ProxError *error)) \
    X(ProxStatus, prox_curve_interpolate_cubic, (const double *points, uint32_t dimension, double t1, double t2, ProxCurve **curve, ProxError *error)) \
    X(ProxStatus, prox_curve_interpolate_chain, (const double *points, size_t point_count, uint32_t dimension, ProxCurve **curve, ProxError *error)) \
    X(ProxStatus, prox_curve_displace, (const ProxCurve *curve, const ProxCurve *target, uint32_t to_degree, uint32_t steps, uint32_t flags, ProxCurve **result, ProxError *error)) \
    X(ProxStatus, prox_curve_new_line, (const double *points, uint32_t dimension, ProxCurve **curve, ProxError *error)) \
    X(ProxStatus, prox_curve_new_arc, (const double *points, uint32_t dimension, ProxCurve **curve, ProxError *error)) \
    X(ProxStatus, prox_curve_new_circle, (const double *centre, uint32_t dimension, double radius, const double *normal, ProxCurve **curve, ProxError *error)) \
    X(ProxStatus, prox_curve_fit, (const double *data, size_t point_count, uint32_t dimension, const ProxFitOptions *options, ProxCurve **curve, double *parameters, ProxFitReport *report, ProxError *error)) \
    X(ProxStatus, prox_mesh_view, (const ProxMesh *mesh, ProxMeshView *view, ProxError *error)) \
    X(void, prox_mesh_free, (ProxMesh *mesh)) \
    X(ProxStatus, prox_curve_bounds, (const ProxCurve *curve, const ProxRange *range, ProxBox *box, ProxError *error)) \
    X(ProxStatus, prox_curve_closest, (const ProxCurve *curve, const ProxRange *range, const double *points, size_t point_count, double *parameters, double *distances, ProxError *error)) \
    X(ProxStatus, prox_curve_length, (const ProxCurve *curve, const ProxRange *range, double tolerance, double *length, ProxError *error)) \
    X(ProxStatus, prox_curve_parameters_at_lengths, (const ProxCurve *curve, const double *lengths, size_t count, double tolerance, double *parameters, ProxError *error)) \
    X(ProxStatus, prox_curve_tessellate, (const ProxCurve *curve, const ProxRange *range, double tolerance, double max_angle, ProxMesh **polyline, ProxError *error)) \
    X(ProxStatus, prox_curve_intersect, (const ProxCurve *curve, const ProxCurve *other, double tolerance, ProxIntersection *hits, size_t capacity, size_t *count, ProxError *error)) \
    X(ProxStatus, prox_curve_intersect_self, (const ProxCurve *curve, double tolerance, ProxIntersection *hits, size_t capacity, size_t *count, ProxError *error)) \
    X(ProxStatus, prox_curve_intersect_plane, (const ProxCurve *curve, const double *origin, const double *normal, double tolerance, ProxIntersection *hits, size_t capacity, size_t *count, ProxError *error)) \
    X(ProxStatus, prox_curve_to_bspline, (const ProxCurve *curve, const ProxRange *range, const ProxBsplineOptions *options, ProxCurve **bspline, double *deviation, ProxError *error)) \
    X(ProxStatus, prox_surface_new, (const double *points, size_t count_u, size_t count_v, ProxSurface **surface, ProxError *error)) \
    X(ProxStatus, prox_surface_new_bspline, (const double *points, const ProxAxis *u, const ProxAxis *v, ProxSurface **surface, ProxError *error)) \
    X(ProxStatus, prox_surface_clone, (const ProxSurface *surface, ProxSurface **copy, ProxError *error)) \
    X(void, prox_surface_free, (ProxSurface *surface)) \
    X(ProxStatus, prox_surface_set_gamma, (ProxSurface *surface, double gamma_u, double gamma_v, ProxError *error)) \
    X(ProxStatus, prox_surface_set_mu, (ProxSurface *surface, uint32_t mu_u, uint32_t mu_v, ProxError *error)) \
    X(ProxStatus, prox_surface_set_weights, (ProxSurface *surface, const double *weights, size_t count, ProxError *error)) \
    X(ProxStatus, prox_surface_set_points, (ProxSurface *surface, size_t first, const double *points, size_t point_count, ProxError *error)) \
    X(ProxStatus, prox_surface_transform, (ProxSurface *surface, const double *matrix, size_t value_count, ProxError *error)) \
    X(ProxStatus, prox_surface_info, (const ProxSurface *surface, ProxSurfaceInfo *info, ProxError *error)) \
    X(ProxStatus, prox_surface_points, (const ProxSurface *surface, double *points, size_t capacity, ProxError *error)) \
    X(ProxStatus, prox_surface_weights, (const ProxSurface *surface, double *weights, size_t capacity, ProxError *error)) \
    X(ProxStatus, prox_surface_knots, (const ProxSurface *surface, ProxDirection direction, double *knots, size_t capacity, ProxError *error)) \
    X(ProxStatus, prox_surface_distinct_knots, (const ProxSurface *surface, ProxDirection direction, double *knots, int32_t *multiplicities, size_t capacity, size_t *count, ProxError *error)) \
    X(ProxStatus, prox_surface_set_trim, (ProxSurface *surface, const ProxCurve *const *loops, size_t loop_count, ProxError *error)) \
    X(ProxStatus, prox_surface_trim_count, (const ProxSurface *surface, size_t *count, ProxError *error)) \
    X(ProxStatus, prox_surface_trim_loop, (const ProxSurface *surface, size_t index, ProxCurve **curve, ProxError *error)) \
    X(ProxStatus, prox_surface_contains, (const ProxSurface *surface, double u, double v, uint32_t *is_inside, ProxError *error)) \
    X(ProxStatus, prox_surface_evaluate, (const ProxSurface *surface, double u, double v, uint32_t order, double *values, size_t capacity, ProxError *error)) \
    X(ProxStatus, prox_surface_evaluate_many, (const ProxSurface *surface, const double *uv, size_t count, uint32_t order, double *values, size_t capacity, ProxError *error)) \
    X(ProxStatus, prox_surface_evaluate_grid, (const ProxSurface *surface, const double *u, size_t count_u, const double *v, size_t count_v, uint32_t order, double *values, size_t capacity, ProxError *error)) \
    X(ProxStatus, prox_surface_frame, (const ProxSurface *surface, double u, double v, ProxSurfaceFrame *frame, ProxError *error)) \
    X(ProxStatus, prox_surface_isocurve, (const ProxSurface *surface, ProxDirection direction, double held, ProxCurve **curve, ProxError *error)) \
    X(ProxStatus, prox_surface_interpolate_bicubic, (const double *points, const double *shape_u, const double *shape_v, size_t pair_count_v, ProxSurface **surface, ProxError *error)) \
    X(ProxStatus, prox_surface_fit, (const double *data, size_t point_count, const ProxSurfaceFitOptions *options, ProxSurface **surface, double *parameters, ProxFitReport *report, ProxError *error)) \
    X(ProxStatus, prox_surface_loft, (const ProxSection *sections, size_t section_count, const ProxLoftOptions *options, ProxSurface **surface, double *parameters, ProxLoftReport *report, ProxError *error)) \
    X(ProxStatus, prox_surface_bounds, (const ProxSurface *surface, ProxBox *box, ProxError *error)) \
    X(ProxStatus, prox_surface_closest, (const ProxSurface *surface, const double *points, size_t point_count, double *parameters, double *distances, ProxError *error)) \
    X(ProxStatus, prox_surface_tessellate, (const ProxSurface *surface, double tolerance, double max_angle, ProxMesh **mesh, ProxError *error)) \
    X(ProxStatus, prox_surface_to_bspline, (const ProxSurface *surface, const ProxBsplineOptions *options, ProxSurface **bspline, double *deviation, ProxError *error)) \
    X(ProxStatus, prox_curves_new, (const ProxCurve *const *chain, size_t curve_count, ProxCurves **curves, ProxError *error)) \
    X(ProxStatus, prox_curves_view, (const ProxCurves *curves, ProxCurvesView *view, ProxError *error)) \
    X(ProxStatus, prox_curves_get, (const ProxCurves *curves, size_t index, ProxCurve **curve, ProxError *error)) \
    X(ProxStatus, prox_curves_get_uv, (const ProxCurves *curves, size_t index, ProxCurve **curve, ProxError *error)) \
    X(void, prox_curves_free, (ProxCurves *curves)) \
    X(ProxStatus, prox_curve_round, (const double *points, size_t point_count, uint32_t dimension, double radius, ProxRounding rounding, const ProxToolOptions *options, ProxCurve **curve, ProxRoundReport *report, ProxError *error)) \
    X(ProxStatus, prox_curve_refit, (const ProxCurve *const *chain, size_t curve_count, const ProxToolOptions *options, ProxCurves **curves, ProxError *error)) \
    X(ProxStatus, prox_curve_approximate, (const ProxSource *source, const ProxToolOptions *options, ProxCurves **curves, ProxError *error)) \
    X(ProxStatus, prox_curve_offset, (const ProxCurve *curve, double distance, const ProxToolOptions *options, ProxCurves **curves, ProxError *error)) \
    X(ProxStatus, prox_curve_to_arcs, (const ProxCurve *curve, const ProxToolOptions *options, ProxCurves **curves, ProxError *error)) \
    X(ProxStatus, prox_curve_fair, (const ProxCurve *curve, const ProxToolOptions *options, ProxCurve **result, double *deviation, ProxError *error)) \
    X(ProxStatus, prox_curve_part, (const ProxCurve *curve, double start, double end, const ProxToolOptions *options, ProxCurve **result, double *deviation, ProxError *error)) \
    X(ProxStatus, prox_curve_extend, (const ProxCurve *curve, double start_length, double finish_length, ProxContinuation continuation, const ProxToolOptions *options, ProxCurve **result, double *deviation, ProxError *error)) \
    X(ProxStatus, prox_curve_blend, (const ProxCurve *curve, ProxEnd end, const ProxCurve *other, ProxEnd other_end, uint32_t order, double fullness, ProxCurve **result, ProxError *error)) \
    X(ProxStatus, prox_surface_offset, (const ProxSurface *surface, double distance, const ProxToolOptions *options, ProxSurface **result, double *deviation, ProxError *error)) \
    X(ProxStatus, prox_surface_project, (const ProxSurface *surface, const ProxCurve *curve, const ProxToolOptions *options, ProxCurves **curves, ProxError *error)) \
    X(ProxStatus, prox_surface_section, (const ProxSurface *surface, const double *origin, const double *normal, const ProxToolOptions *options, ProxCurves **curves, ProxError *error)) \
    X(ProxStatus, prox_section_of_mesh, (const double *points, size_t point_count, const uint32_t *triangles, size_t triangle_count, const double *origin, const double *normal, const ProxToolOptions *options, ProxCurves **curves, ProxError *error)) \
    X(ProxStatus, prox_curve_to_json, (const ProxCurve *curve, char *text, size_t capacity, size_t *length, ProxError *error)) \
    X(ProxStatus, prox_curve_from_json, (const char *text, size_t length, ProxCurve **curve, ProxError *error)) \
    X(ProxStatus, prox_surface_to_json, (const ProxSurface *surface, char *text, size_t capacity, size_t *length, ProxError *error)) \
    X(ProxStatus, prox_surface_from_json, (const char *text, size_t length, ProxSurface **surface, ProxError *error)) \
    X(ProxStatus, prox_data_read, (const char *path, const ProxReadOptions *options, ProxData **data, ProxError *error)) \
    X(ProxStatus, prox_data_parse, (const void *bytes, size_t length, const ProxReadOptions *options, ProxData **data, ProxError *error)) \
    X(ProxStatus, prox_data_view, (const ProxData *data, ProxDataView *view, ProxError *error)) \
    X(ProxStatus, prox_data_curve, (const ProxData *data, size_t index, ProxCurve **curve, ProxError *error)) \
    X(ProxStatus, prox_data_surface, (const ProxData *data, ProxSurface **surface, ProxError *error)) \
    X(void, prox_data_free, (ProxData *data)) \
    X(ProxStatus, prox_curve_write, (const ProxCurve *curve, const char *path, const ProxWriteOptions *options, double *deviation, ProxError *error)) \
    X(ProxStatus, prox_curve_encode, (const ProxCurve *curve, ProxFormat format, const ProxWriteOptions *options, ProxFile **file, ProxError *error)) \
    X(ProxStatus, prox_curves_write, (const ProxCurves *curves, const char *path, const ProxWriteOptions *options, double *deviation, ProxError *error)) \
    X(ProxStatus, prox_curves_encode, (const ProxCurves *curves, ProxFormat format, const ProxWriteOptions *options, ProxFile **file, ProxError *error)) \
    X(ProxStatus, prox_surface_write, (const ProxSurface *surface, const char *path, const ProxWriteOptions *options, double *deviation, ProxError *error)) \
    X(ProxStatus, prox_surface_encode, (const ProxSurface *surface, ProxFormat format, const ProxWriteOptions *options, ProxFile **file, ProxError *error)) \
    X(ProxStatus, prox_file_view, (const ProxFile *file, ProxFileView *view, ProxError *error)) \
    X(void, prox_file_free, (ProxFile *file))

/* A loaded library. */
typedef struct ProxApi {
    /* What dlopen or LoadLibrary gave. */
    void *library;
#define PROX_LOADER_FIELD(result, name, parameters) result(*name) parameters;
    PROX_FUNCTIONS(PROX_LOADER_FIELD)
#undef PROX_LOADER_FIELD
} ProxApi;

/* Lets the library leave the process, and zeroes `api`. Free every handle first: each belongs to the
 * load that made it. NULL, and an `api` that failed to load, are allowed. */
static inline void prox_api_unload(ProxApi *api) {
    if (!api) return;
#ifdef _WIN32
    if (api->library) FreeLibrary((HMODULE)api->library);
#else
    if (api->library) dlclose(api->library);
#endif
    memset(api, 0, sizeof *api);
}

/* This and the next are not for hosts. It opens the library, or says why not. */
static inline void *prox_loader_open(const char *path, char *message, size_t capacity) {
#ifdef _WIN32
    wchar_t wide[4096];
    void *library = NULL;
    if (MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, path, -1, wide, (int)(sizeof wide / sizeof *wide)))
        library = (void *)LoadLibraryW(wide);
    if (!library) snprintf(message, capacity, "cannot load %.190s: Windows error %lu", path, GetLastError());
#else
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!library) snprintf(message, capacity, "cannot load %.240s", dlerror());
#endif
    return library;
}

/* Stores a function's address, and tells whether there is one. ISO C has no cast for this. */
static inline int prox_loader_find(void *library, const char *name, void *field) {
#ifdef _WIN32
    FARPROC address = GetProcAddress((HMODULE)library, name);
#else
    void *address = dlsym(library, name);
#endif
    memcpy(field, &address, sizeof address);
    return address != NULL;
}

/* Loads the library at `path` (UTF-8), and fills all of `api`, or zeroes it and says what is missing.
 *
 * PROX_ERROR_ARGUMENT: the file cannot be loaded. PROX_ERROR_UNSUPPORTED: it has another ABI version, an
 * API level below this header's, or lacks a function. `error` may be NULL. */
static inline ProxStatus prox_api_load(ProxApi *api, const char *path, ProxError *error) {
    ProxError outcome = {PROX_ERROR_UNSUPPORTED, -1, ""};
    const size_t capacity = sizeof outcome.message;
    const char *missing = NULL;
    if (api) memset(api, 0, sizeof *api);
    if (!api || !path) {
        outcome.status = PROX_ERROR_NULL;
        snprintf(outcome.message, capacity, "%s is NULL", api ? "path" : "api");
    } else if ((api->library = prox_loader_open(path, outcome.message, capacity)) == NULL) {
        outcome.status = PROX_ERROR_ARGUMENT;
    } else {
#define PROX_LOADER_FIND(result, name, parameters) \
    if (!prox_loader_find(api->library, #name, &api->name) && !missing) missing = #name;
        PROX_FUNCTIONS(PROX_LOADER_FIND)
#undef PROX_LOADER_FIND
        if (api->prox_abi_version && api->prox_abi_version() != PROX_ABI_VERSION)
            snprintf(outcome.message, capacity, "%.160s has ABI version %lu, and this program needs %d", path,
                     (unsigned long)api->prox_abi_version(), PROX_ABI_VERSION);
        else if (api->prox_api_level && api->prox_api_level() < PROX_API_LEVEL)
            snprintf(outcome.message, capacity, "%.160s has API level %lu, and this program needs %d or later", path,
                     (unsigned long)api->prox_api_level(), PROX_API_LEVEL);
        else if (missing)
            snprintf(outcome.message, capacity, "%.160s has no function %.60s", path, missing);
        else
            outcome.status = PROX_OK;
    }
    if (outcome.status != PROX_OK) prox_api_unload(api);
    if (error) *error = outcome;
    return outcome.status;
}

#ifdef __cplusplus
}
#endif

#endif /* PROXCURVE_LOADER_H */
