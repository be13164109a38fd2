// Curves. Part of proxcurve.hpp.
#ifndef PROXCURVE_CURVE_HPP
#define PROXCURVE_CURVE_HPP

#include "options.hpp"

namespace proxcurve {

template <size_t N> class Curve {
    static_assert(N >= 1 && N <= 3, "a curve has 1 to 3 dimensions");
    static constexpr uint32_t dimension = N;
    using Owner = detail::Owner<ProxCurve>;
    using Points = Span<Point<N>>;

public:
    // A Bézier curve.
    explicit Curve(Points points)
        : handle_(Owner::make(prox_curve_new, detail::flat(points.data()), points.size(), dimension)) {}
    Curve(std::initializer_list<Point<N>> points) : Curve(Points(points)) {}
    static Curve bspline(Points points, uint32_t degree, Span<double> knots = {}) {
        return from(prox_curve_new_bspline, points, degree, knots.data(), knots.size());
    }
    static Curve periodic(Points points, uint32_t degree, Span<double> knots = {}) {
        return from(prox_curve_new_periodic, points, degree, knots.data(), knots.size());
    }
    static Curve line(const Point<N> &start, const Point<N> &end) {
        const Point<N> points[] = {start, end};
        return make(prox_curve_new_line, detail::flat(points), dimension);
    }
    static Curve arc(const Point<N> &start, const Point<N> &middle, const Point<N> &end) {
        const Point<N> points[] = {start, middle, end};
        return make(prox_curve_new_arc, detail::flat(points), dimension);
    }
    static Curve circle(const Point<N> &centre, double radius, const Point<3> &normal = {0, 0, 1}) {
        return make(prox_curve_new_circle, centre.data(), dimension, radius, normal.data());
    }
    static Curve from_json(std::string_view text) {
        return adopt(Owner::make(prox_curve_from_json, text.data(), text.size()));
    }

    // Takes over a C handle, and frees it even if its dimension is not N.
    static Curve adopt(ProxCurve *raw) {
        Curve curve{Owner(raw)};
        if (uint32_t found = curve.info().dimension; found != N)
            throw Error(PROX_ERROR_ARGUMENT,
                        "the curve has dimension " + std::to_string(found) + ", not " + std::to_string(N));
        return curve;
    }
    // The C handle, lent or handed over.
    const ProxCurve *get() const noexcept { return handle_.get(); }
    ProxCurve *get() noexcept { return handle_.get(); }
    ProxCurve *release() noexcept { return handle_.release(); }

    // Fitting and interpolation
    static CurveFit<N> fit(Points data, const FitOptions &options = {});
    static Curve interpolate(Points points, double gamma = 1, Span<double> parameters = {}) {
        return from(prox_curve_interpolate, points,
                    detail::all_or_none("parameters", parameters, points.size()), gamma);
    }
    static Curve interpolate_spline(Points points, ProxSplineKind kind = PROX_SPLINE_NATURAL,
                                    Points derivatives = {}, Span<double> parameters = {}) {
        return from(prox_curve_interpolate_spline, points,
                    detail::all_or_none("parameters", parameters, points.size()), kind,
                    detail::flat(derivatives.data()), derivatives.size());
    }
    static Curve interpolate_cubic(Points points, double t1, double t2) {
        detail::require_size("points", points.size(), 4);
        return make(prox_curve_interpolate_cubic, detail::flat(points.data()), dimension, t1, t2);
    }
    static Curve interpolate_chain(Points points) { return from(prox_curve_interpolate_chain, points); }
    Curve displace(const Curve &target, uint32_t to_degree, uint32_t steps = 5,
                   DisplaceFlags flags = {}) const {
        return make(prox_curve_displace, get(), target.get(), to_degree, steps, uint32_t{flags});
    }

    // Settings
    void set_gamma(double gamma) { detail::call(prox_curve_set_gamma, get(), gamma); }
    void set_mu(uint32_t mu) { detail::call(prox_curve_set_mu, get(), mu); }
    void set_gammas(Span<double> values) { set(prox_curve_set_gammas, values); }
    void set_mus(Span<uint32_t> values) { set(prox_curve_set_mus, values); }
    void set_weights(Span<double> values) { set(prox_curve_set_weights, values); }
    void set_footpoints(Span<double> values) { set(prox_curve_set_footpoints, values); }
    void set_refinement(double alpha, uint32_t iterations) {
        detail::call(prox_curve_set_refinement, get(), alpha, iterations);
    }
    void set_toric_weights(double base) { detail::call(prox_curve_set_toric_weights, get(), base); }

    // Editing
    void set_points(size_t first, Points moved) {
        detail::call(prox_curve_set_points, get(), first, detail::flat(moved.data()), moved.size());
    }
    void splice_points(size_t first, size_t remove_count, Points added = {}) {
        detail::call(prox_curve_splice_points, get(), first, remove_count, detail::flat(added.data()),
                     added.size());
    }
    size_t insert_on_chord(double t) {
        size_t index;
        detail::call(prox_curve_insert_on_chord, get(), t, &index);
        return index;
    }
    void reverse() { detail::call(prox_curve_reverse, get()); }
    void transform(Span<double> matrix) { set(prox_curve_transform, matrix); }
    void expand() { detail::call(prox_curve_expand, get()); }
    // The point and as many derivatives as are to match, as `evaluate` gives them.
    void set_end(ProxEnd end, Points derivatives) {
        uint32_t order = derivatives.size() ? static_cast<uint32_t>(derivatives.size() - 1) : 0;
        detail::call(prox_curve_set_end, get(), end, order, detail::flat(derivatives.data()),
                     derivatives.size() * N);
    }
    void elevate(uint32_t to_degree) { detail::call(prox_curve_elevate, get(), to_degree); }
    void insert_knot(double t, uint32_t times = 1) { detail::call(prox_curve_insert_knot, get(), t, times); }
    Curve trim(double start, double end) const { return make(prox_curve_trim, get(), start, end); }
    std::pair<Curve, Curve> split(double t) const {
        ProxCurve *before, *after;
        detail::call(prox_curve_split, get(), t, &before, &after);
        return {Curve(Owner(before)), Curve(Owner(after))};
    }

    // Reading
    ProxCurveInfo info() const {
        auto value = detail::sized<ProxCurveInfo>();
        detail::call(prox_curve_info, get(), &value);
        return value;
    }
    std::vector<Point<N>> points() const { return per_point<Point<N>>(prox_curve_points); }
    std::vector<double> weights() const { return per_point<double>(prox_curve_weights); }
    std::vector<double> gammas() const { return per_point<double>(prox_curve_gammas); }
    std::vector<uint32_t> mus() const { return per_point<uint32_t>(prox_curve_mus); }
    std::vector<double> footpoints() const { return per_point<double>(prox_curve_footpoints); }
    std::vector<double> knots() const {
        return detail::fill<double>(info().knot_count, prox_curve_knots, get());
    }
    DistinctKnots distinct_knots() const { return detail::distinct_knots(prox_curve_distinct_knots, get()); }
    std::vector<double> breaks(uint32_t continuity) const {
        return detail::collect<double>(prox_curve_breaks, get(), continuity);
    }
    std::string to_json() const { return detail::json(prox_curve_to_json, get()); }

    // Evaluation. The call operator gives the point alone, and allocates nothing.
    Point<N> operator()(double t) const {
        Point<N> point;
        detail::call(prox_curve_evaluate, get(), t, 0u, point.data(), N);
        return point;
    }
    std::vector<Point<N>> evaluate(double t, uint32_t order) const {
        return detail::fill<Point<N>>(detail::jet_size(order), prox_curve_evaluate, get(), t, order);
    }
    std::vector<Point<N>> evaluate_left(double t, uint32_t order) const {
        return detail::fill<Point<N>>(detail::jet_size(order), prox_curve_evaluate_left, get(), t, order);
    }
    std::vector<Point<N>> evaluate_many(Span<double> t, uint32_t order = 0) const {
        size_t size = detail::result_size(t.size(), detail::jet_size(order));
        return detail::fill<Point<N>>(size, prox_curve_evaluate_many, get(), t.data(), t.size(), order);
    }
    std::vector<double> basis(Span<double> t, uint32_t order = 0) const {
        size_t size = detail::result_size(t.size(), detail::jet_size(order) * info().point_count);
        return detail::fill<double>(size, prox_curve_basis, get(), t.data(), t.size(), order);
    }
    ProxFrame frame(double t) const { return ask<ProxFrame>(prox_curve_frame, t); }
    ProxConditioning conditioning(Span<double> t) const {
        return ask<ProxConditioning>(prox_curve_conditioning, t.data(), t.size());
    }

    // Queries and export
    ProxBox bounds(Range range = {}) const { return ask<ProxBox>(prox_curve_bounds, detail::pointer(range)); }
    Closest<double> closest(const Point<N> &point, Range range = {}) const {
        Closest<double> found;
        detail::call(prox_curve_closest, get(), detail::pointer(range), point.data(), size_t{1},
                     &found.parameter, &found.distance);
        return found;
    }
    std::vector<Closest<double>> closest_many(Points targets, Range range = {}) const {
        return detail::closest<double>(targets, prox_curve_closest, get(), detail::pointer(range));
    }
    double length(double tolerance = 0, Range range = {}) const {
        return ask<double>(prox_curve_length, detail::pointer(range), tolerance);
    }
    std::vector<double> parameters_at_lengths(Span<double> lengths, double tolerance = 0) const {
        std::vector<double> t(detail::result_size(lengths.size(), 1));
        detail::call(prox_curve_parameters_at_lengths, get(), lengths.data(), lengths.size(), tolerance,
                     t.data());
        return t;
    }
    std::vector<ProxIntersection> intersect(const Curve &other, double tolerance = 0) const {
        return detail::collect<ProxIntersection>(prox_curve_intersect, get(), other.get(), tolerance);
    }
    std::vector<ProxIntersection> intersect_self(double tolerance = 0) const {
        return detail::collect<ProxIntersection>(prox_curve_intersect_self, get(), tolerance);
    }
    std::vector<ProxIntersection> intersect_plane(const Point<N> &origin, const Point<N> &normal,
                                                  double tolerance = 0) const {
        return detail::collect<ProxIntersection>(prox_curve_intersect_plane, get(), origin.data(),
                                                 normal.data(), tolerance);
    }
    Polyline<N> tessellate(double tolerance, double max_angle = 0, Range range = {}) const {
        detail::MeshView view(prox_curve_tessellate, get(), detail::pointer(range), tolerance, max_angle);
        return {view.copy<Point<N>>(view->points, view->vertex_count),
                view.copy<double>(view->parameters, view->vertex_count)};
    }
    Exported<Curve> to_bspline(const BsplineOptions &options = {}, Range range = {}) const {
        ProxBsplineOptions raw = detail::to_c(options);
        ProxCurve *result;
        double deviation;
        detail::call(prox_curve_to_bspline, get(), detail::pointer(range), &raw, &result, &deviation);
        return {Curve(Owner(result)), deviation};
    }

    // Files. `write` gives the deviation.
    double write(const std::string &path, const WriteOptions<N> &options = {}) const {
        return detail::write(prox_curve_write, get(), path, detail::to_c(options));
    }
    Encoded encode(ProxFormat format, const WriteOptions<N> &options = {}) const {
        return detail::encode(prox_curve_encode, get(), format, detail::to_c(options));
    }

private:
    explicit Curve(Owner handle) noexcept : handle_(std::move(handle)) {}
    template <class Function, class... Arguments>
    static Curve make(Function function, Arguments... arguments) {
        return Curve(Owner(Owner::make(function, arguments...)));
    }
    template <class Function, class... Arguments>
    static Curve from(Function function, Points points, Arguments... arguments) {
        return make(function, detail::flat(points.data()), points.size(), dimension, arguments...);
    }
    template <class Function, class T> void set(Function function, Span<T> values) {
        detail::call(function, get(), values.data(), values.size());
    }
    template <class T, class Function> std::vector<T> per_point(Function function) const {
        return detail::fill<T>(info().point_count, function, get());
    }
    template <class T, class Function, class... Arguments>
    T ask(Function function, Arguments... arguments) const {
        T answer;
        detail::call(function, get(), arguments..., &answer);
        return answer;
    }
    Owner handle_;
};

template <size_t N> struct CurveFit {
    Curve<N> curve;
    std::vector<double> parameters;
    ProxFitReport report;
    // The data points at which the curve has a corner, and those that were left out. Both rise.
    std::vector<size_t> corners = {}, outliers = {};
};

template <size_t N> CurveFit<N> Curve<N>::fit(Points data, const FitOptions &options) {
    auto raw = detail::sized<ProxFitOptions>();
    raw.point_count = options.point_count;
    raw.gamma = options.gamma;
    raw.corner_angle = options.corner_angle;
    raw.constraints = Span<ProxConstraint>(options.constraints).data();
    raw.constraint_count = options.constraints.size();
    raw.degree = options.degree;
    raw.mu = options.mu;
    raw.spacing = options.spacing;
    CurveFit<N> result{Curve(Owner(nullptr)), std::vector<double>(detail::result_size(data.size(), 1)),
                       detail::sized<ProxFitReport>()};
    std::vector<ProxPointKind> kinds(result.parameters.size());
    raw.point_kinds = kinds.data();
    detail::run_fit(options, data.size(), raw, [&] {
        ProxCurve *curve;
        detail::call(prox_curve_fit, detail::flat(data.data()), data.size(), dimension, &raw, &curve,
                     result.parameters.data(), &result.report);
        result.curve = Curve(Owner(curve));
    });
    for (size_t i = 0; i < kinds.size(); i++) {
        if (kinds[i] == PROX_POINT_CORNER) result.corners.push_back(i);
        if (kinds[i] == PROX_POINT_OUTLIER) result.outliers.push_back(i);
    }
    return result;
}

inline double gamma_for_mu(uint32_t degree, uint32_t mu) {
    double gamma;
    detail::call(prox_gamma_for_mu, degree, mu, &gamma);
    return gamma;
}

}  // namespace proxcurve

#endif
