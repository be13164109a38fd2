// Surfaces. Nets and grids are [u][v], v fastest. Part of proxcurve.hpp.
#ifndef PROXCURVE_SURFACE_HPP
#define PROXCURVE_SURFACE_HPP

#include "curve.hpp"

namespace proxcurve {

class Surface {
    using Owner = detail::Owner<ProxSurface>;
    using Points = Span<Point<3>>;

public:
    // A Bézier surface.
    Surface(Points points, size_t count_u, size_t count_v)
        : handle_(Owner::make(prox_surface_new, net(points, count_u, count_v), count_u, count_v)) {}
    static Surface bspline(Points points, const Axis &u, const Axis &v) {
        ProxAxis along_u = detail::to_c(u), along_v = detail::to_c(v);
        return make(prox_surface_new_bspline, net(points, u.point_count, v.point_count), &along_u, &along_v);
    }
    static Surface from_json(std::string_view text) {
        return make(prox_surface_from_json, text.data(), text.size());
    }
    static Surface adopt(ProxSurface *raw) noexcept { return Surface(Owner(raw)); }
    const ProxSurface *get() const noexcept { return handle_.get(); }
    ProxSurface *get() noexcept { return handle_.get(); }
    ProxSurface *release() noexcept { return handle_.release(); }

    static SurfaceFit fit(Points data, const SurfaceFitOptions &options = {});
    // `shape_v` is t1, t2 once, or once for each of the four rows.
    static Surface interpolate_bicubic(Points points, const Point<2> &shape_u, Span<Point<2>> shape_v) {
        return make(prox_surface_interpolate_bicubic, net(points, 4, 4), shape_u.data(),
                    detail::flat(shape_v.data()), shape_v.size());
    }

    // Settings and editing
    void set_gamma(double gamma_u, double gamma_v) {
        detail::call(prox_surface_set_gamma, get(), gamma_u, gamma_v);
    }
    void set_mu(uint32_t mu_u, uint32_t mu_v) { detail::call(prox_surface_set_mu, get(), mu_u, mu_v); }
    void set_weights(Span<double> values) {
        detail::call(prox_surface_set_weights, get(), values.data(), values.size());
    }
    void set_points(size_t first, Points moved) {
        detail::call(prox_surface_set_points, get(), first, detail::flat(moved.data()), moved.size());
    }
    void transform(Span<double> matrix) {
        detail::call(prox_surface_transform, get(), matrix.data(), matrix.size());
    }
    // The outer loop and then the holes, in u and v. An empty list clears the trim.
    void set_trim(Span<Curve<2>> loops) {
        std::vector<const ProxCurve *> raw;
        for (const Curve<2> &loop : loops) raw.push_back(loop.get());
        detail::call(prox_surface_set_trim, get(), raw.data(), raw.size());
    }

    // Reading
    ProxSurfaceInfo info() const {
        auto value = detail::sized<ProxSurfaceInfo>();
        detail::call(prox_surface_info, get(), &value);
        return value;
    }
    std::vector<Point<3>> points() const {
        return detail::fill<Point<3>>(info().total_point_count, prox_surface_points, get());
    }
    std::vector<double> weights() const {
        return detail::fill<double>(info().total_point_count, prox_surface_weights, get());
    }
    std::vector<double> knots(ProxDirection direction) const {
        return detail::fill<double>(info().knot_count[direction != PROX_DIRECTION_U], prox_surface_knots,
                                    get(), direction);
    }
    DistinctKnots distinct_knots(ProxDirection direction) const {
        return detail::distinct_knots(prox_surface_distinct_knots, get(), direction);
    }
    std::vector<Curve<2>> trim() const {
        size_t count;
        detail::call(prox_surface_trim_count, get(), &count);
        std::vector<Curve<2>> loops;
        for (size_t i = 0; i < count; i++)
            loops.push_back(Curve<2>::adopt(detail::Owner<ProxCurve>::make(prox_surface_trim_loop, get(), i)));
        return loops;
    }
    std::string to_json() const { return detail::json(prox_surface_to_json, get()); }

    // Evaluation
    Point<3> operator()(double u, double v) const {
        Point<3> point;
        detail::call(prox_surface_evaluate, get(), u, v, 0u, point.data(), point.size());
        return point;
    }
    std::vector<Point<3>> evaluate(double u, double v, uint32_t order) const {
        return detail::fill<Point<3>>(detail::partials_size(order), prox_surface_evaluate, get(), u, v,
                                      order);
    }
    std::vector<Point<3>> evaluate_many(Span<Point<2>> uv, uint32_t order = 0) const {
        size_t size = detail::result_size(uv.size(), detail::partials_size(order));
        return detail::fill<Point<3>>(size, prox_surface_evaluate_many, get(), detail::flat(uv.data()),
                                      uv.size(), order);
    }
    std::vector<Point<3>> evaluate_grid(Span<double> u, Span<double> v, uint32_t order = 0) const {
        size_t size =
            detail::result_size(detail::result_size(u.size(), v.size()), detail::partials_size(order));
        return detail::fill<Point<3>>(size, prox_surface_evaluate_grid, get(), u.data(), u.size(), v.data(),
                                      v.size(), order);
    }
    ProxSurfaceFrame frame(double u, double v) const {
        ProxSurfaceFrame value;
        detail::call(prox_surface_frame, get(), u, v, &value);
        return value;
    }
    Curve<3> isocurve(ProxDirection direction, double held) const {
        return Curve<3>::adopt(
            detail::Owner<ProxCurve>::make(prox_surface_isocurve, get(), direction, held));
    }

    // Queries and export
    bool contains(double u, double v) const {
        uint32_t is_inside;
        detail::call(prox_surface_contains, get(), u, v, &is_inside);
        return is_inside != 0;
    }
    ProxBox bounds() const {
        ProxBox box;
        detail::call(prox_surface_bounds, get(), &box);
        return box;
    }
    Closest<Point<2>> closest(const Point<3> &point) const { return closest_many({&point, 1})[0]; }
    std::vector<Closest<Point<2>>> closest_many(Points targets) const {
        return detail::closest<Point<2>>(targets, prox_surface_closest, get());
    }
    Mesh tessellate(double tolerance, double max_angle = 0) const {
        detail::MeshView view(prox_surface_tessellate, get(), tolerance, max_angle);
        return {view.copy<Point<3>>(view->points, view->vertex_count),
                view.copy<Point<3>>(view->normals, view->vertex_count),
                view.copy<Point<2>>(view->parameters, view->vertex_count),
                view.copy<std::array<uint32_t, 3>>(view->triangles, view->triangle_count)};
    }
    Exported<Surface> to_bspline(const BsplineOptions &options = {}) const {
        ProxBsplineOptions raw = detail::to_c(options);
        ProxSurface *result;
        double deviation;
        detail::call(prox_surface_to_bspline, get(), &raw, &result, &deviation);
        return {adopt(result), deviation};
    }

    // Files. `write` gives the deviation.
    double write(const std::string &path, const WriteOptions<3> &options = {}) const {
        return detail::write(prox_surface_write, get(), path, detail::to_c(options));
    }
    Encoded encode(ProxFormat format, const WriteOptions<3> &options = {}) const {
        return detail::encode(prox_surface_encode, get(), format, detail::to_c(options));
    }

private:
    explicit Surface(Owner handle) noexcept : handle_(std::move(handle)) {}
    template <class Function, class... Arguments>
    static Surface make(Function function, Arguments... arguments) {
        return adopt(Owner::make(function, arguments...));
    }
    static const double *net(Points points, size_t count_u, size_t count_v) {
        detail::require_size("points", points.size(), detail::result_size(count_u, count_v));
        return detail::flat(points.data());
    }
    Owner handle_;
};

struct SurfaceFit {
    Surface surface;
    std::vector<Point<2>> parameters;
    ProxFitReport report;
    // The rising data points that were left out.
    std::vector<size_t> outliers = {};
};

inline SurfaceFit Surface::fit(Points data, const SurfaceFitOptions &options) {
    auto raw = detail::sized<ProxSurfaceFitOptions>();
    raw.row_length = options.row_length;
    for (size_t direction = 0; direction < 2; direction++) {
        raw.point_count[direction] = options.point_count[direction];
        raw.gamma[direction] = options.gamma[direction];
        raw.degree[direction] = options.degree[direction];
    }
    SurfaceFit result{adopt(nullptr), std::vector<Point<2>>(detail::result_size(data.size(), 1)),
                      detail::sized<ProxFitReport>()};
    std::vector<ProxPointKind> kinds(result.parameters.size());
    raw.point_kinds = kinds.data();
    raw.triangles = options.triangles.empty() ? nullptr : options.triangles.front().data();
    raw.triangle_count = options.triangles.size();
    detail::run_fit(options, data.size(), raw, [&] {
        ProxSurface *surface;
        detail::call(prox_surface_fit, detail::flat(data.data()), data.size(), &raw, &surface,
                     detail::flat(result.parameters.data()), &result.report);
        result.surface = adopt(surface);
    });
    for (size_t i = 0; i < kinds.size(); i++) {
        if (kinds[i] == PROX_POINT_OUTLIER) result.outliers.push_back(i);
    }
    return result;
}

}  // namespace proxcurve

#endif
