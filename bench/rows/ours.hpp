// The benchmark's inputs, and proxcurve's C interface with ownership and errors taken care of.
#pragma once

#include <proxcurve.h>

#include <cstring>
#include <memory>
#include <random>
#include <stdexcept>

#include "harness.hpp"

using Values = std::vector<double>;
using Curve = std::shared_ptr<ProxCurve>;
using Surface = std::shared_ptr<ProxSurface>;
using Mesh = std::unique_ptr<ProxMesh, void (*)(ProxMesh *)>;

struct Kind {
    std::string name;
    double gamma;
    bool is_plain() const { return gamma == 1; }
};
inline const Kind BEZIER{"Bézier", 1}, PROXIMITY{"P-Bézier", 0.5};

inline std::string of_degree(const Kind &kind, int degree) {
    return kind.name + " " + std::to_string(degree);
}

// Values in [0, 1), the same on every machine.
inline Values random_values(size_t count, unsigned seed) {
    std::mt19937_64 generator(seed);
    Values values(count);
    for (double &value : values) value = (generator() >> 11) * 0x1p-53;
    return values;
}

inline Values even_values(size_t count) {
    Values values(count);
    for (size_t i = 0; i < count; i++) values[i] = double(i) / (count - 1);
    return values;
}

// Every call is given one, as a careful host would.
inline thread_local ProxError error;

inline void ok(ProxStatus status) {
    if (status != PROX_OK) throw std::runtime_error(error.message);
}

// A Bézier base, or with a `degree` a B-spline, which without `knots` is uniform and clamped.
inline Curve make_curve(const Values &points, uint32_t dimension, double gamma, uint32_t degree = 0,
                        const Values &knots = {}) {
    ProxCurve *curve = nullptr;
    const size_t count = points.size() / dimension;
    ok(degree ? prox_curve_new_bspline(points.data(), count, dimension, degree, knots.data(), knots.size(),
                                       &curve, &error)
              : prox_curve_new(points.data(), count, dimension, &curve, &error));
    ok(prox_curve_set_gamma(curve, gamma, &error));
    return Curve(curve, [](ProxCurve *owned) { prox_curve_free(owned); });
}

// From a square net.
inline Surface make_surface(const Values &points, size_t side, double gamma) {
    ProxSurface *surface = nullptr;
    ok(prox_surface_new(points.data(), side, side, &surface, &error));
    ok(prox_surface_set_gamma(surface, gamma, gamma, &error));
    return Surface(surface, [](ProxSurface *owned) { prox_surface_free(owned); });
}

// Moves the second control point to and fro by a hair, so that nothing derived is left.
inline void edit(const Curve &curve, Values &points, size_t dimension) {
    uint64_t bits;
    std::memcpy(&bits, &points[dimension], sizeof bits);
    bits ^= 64;
    std::memcpy(&points[dimension], &bits, sizeof bits);
    ok(prox_curve_set_points(curve.get(), 1, &points[dimension], 1, &error));
}

inline void evaluate(const Curve &curve, const Values &t, uint32_t order, Values &values) {
    ok(prox_curve_evaluate_many(curve.get(), t.data(), t.size(), order, values.data(), values.size(),
                                &error));
}

inline Values points_at(const Curve &curve, const Values &t, size_t dimension) {
    Values points(t.size() * dimension);
    evaluate(curve, t, 0, points);
    return points;
}

inline double distance_to(const Curve &curve, const double *point) {
    double t, distance;
    ok(prox_curve_closest(curve.get(), nullptr, point, 1, &t, &distance, &error));
    return distance;
}

inline double length_of(const Curve &curve, double tolerance) {
    double length;
    ok(prox_curve_length(curve.get(), nullptr, tolerance, &length, &error));
    return length;
}

inline Mesh owned(ProxMesh *mesh) {
    return Mesh(mesh, [](ProxMesh *held) { prox_mesh_free(held); });
}

inline Mesh tessellate(const Curve &curve, double tolerance, double max_angle = 0) {
    ProxMesh *mesh = nullptr;
    ok(prox_curve_tessellate(curve.get(), nullptr, tolerance, max_angle, &mesh, &error));
    return owned(mesh);
}

inline ProxMeshView view_of(const Mesh &mesh) {
    ProxMeshView view{};
    view.struct_size = sizeof view;
    ok(prox_mesh_view(mesh.get(), &view, &error));
    return view;
}

inline size_t point_count(const Curve &curve) {
    ProxCurveInfo info{};
    info.struct_size = sizeof info;
    ok(prox_curve_info(curve.get(), &info, &error));
    return info.point_count;
}

inline Curve to_bspline(const Curve &curve, double tolerance) {
    ProxBsplineOptions options{};
    options.struct_size = sizeof options;
    options.tolerance = tolerance;
    ProxCurve *spline = nullptr;
    ok(prox_curve_to_bspline(curve.get(), nullptr, &options, &spline, nullptr, &error));
    return Curve(spline, [](ProxCurve *held) { prox_curve_free(held); });
}
