// Between proxcurve and Open CASCADE. Copy this file into your host; it needs C++14, proxcurve.h, and the
// toolkits TKernel, TKMath, TKG3d and TKGeomBase. A failure throws Standard_Failure, as the kernel does.
#ifndef PROXCURVE_OCCT_HPP
#define PROXCURVE_OCCT_HPP

#include <proxcurve.h>

#include <GeomConvert.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Standard_Failure.hxx>
#include <algorithm>
#include <memory>
#include <vector>

namespace prox_occt {

struct Free {
    void operator()(ProxCurve *curve) const { prox_curve_free(curve); }
    void operator()(ProxSurface *surface) const { prox_surface_free(surface); }
};
using Curve = std::unique_ptr<ProxCurve, Free>;
using Surface = std::unique_ptr<ProxSurface, Free>;

// call(prox_curve_set_gamma, curve, 0.5) adds the last argument, and throws on a failure.
template <class Function, class... Arguments>
void call(Function function, Arguments... arguments) {
    ProxError error;
    if (function(arguments..., &error) != PROX_OK) throw Standard_Failure(error.message);
}

// A zeroed struct with its struct_size set.
template <class Struct>
Struct sized() {
    Struct value{};
    value.struct_size = sizeof value;
    return value;
}

namespace detail {

// Above this, the kernel's evaluator loses digits, and on a surface whole millimetres.
constexpr uint32_t MAX_DEGREE = 12;

inline ProxBsplineOptions export_options(double tolerance, uint32_t own_degree) {
    auto options = sized<ProxBsplineOptions>();
    if (own_degree > MAX_DEGREE) options.max_degree = MAX_DEGREE;
    options.tolerance = tolerance;
    options.flags = PROX_BSPLINE_KEEP_PERIODIC;
    return options;
}

// Distinct knots and their multiplicities, from `read(values, multiplicities, capacity, count)`.
struct Knots {
    TColStd_Array1OfReal values;
    TColStd_Array1OfInteger multiplicities;

    template <class Read>
    explicit Knots(Read read) {
        size_t count = 0;
        read(nullptr, nullptr, 0, &count);
        values.Resize(1, static_cast<int>(count), false);
        multiplicities.Resize(1, static_cast<int>(count), false);
        read(&values.ChangeFirst(), &multiplicities.ChangeFirst(), count, &count);
    }
};

// Both libraries let the first degree + 1 points act on a periodic curve's first span, so only the knots
// differ: proxcurve repeats the seam's knot at the end of the period alone.
inline std::vector<double> flat_knots(const TColStd_Array1OfReal &values,
                                      const TColStd_Array1OfInteger &multiplicities, bool is_periodic) {
    std::vector<double> flat;
    for (int i = values.Lower(); i <= values.Upper(); i++) {
        flat.insert(flat.end(), is_periodic && i == values.Lower() ? 1 : multiplicities(i), values(i));
    }
    return flat;
}

inline ProxAxis axis(const std::vector<double> &knots, int point_count, int degree, bool is_periodic) {
    const ProxBase base = is_periodic ? PROX_BASE_PERIODIC : PROX_BASE_BSPLINE;
    return {knots.data(), knots.size(), static_cast<uint32_t>(point_count), static_cast<uint32_t>(degree), base, 0};
}

inline void append(std::vector<double> &points, const gp_Pnt &point) {
    points.insert(points.end(), {point.X(), point.Y(), point.Z()});
}

}  // namespace detail

// Any curve, or a range of it, with the same parameters. It is exact where degree 12 can hold it, and
// otherwise C2 and within `tolerance` (0: 1e-7 of its size). A plane curve lies in z = 0.
inline Handle(Geom_BSplineCurve) to_occt(const ProxCurve *curve, double tolerance, const ProxRange *range = nullptr) {
    auto info = sized<ProxCurveInfo>();
    call(prox_curve_info, curve, &info);
    const ProxBsplineOptions options = detail::export_options(tolerance, info.degree);
    ProxCurve *spline = nullptr;
    call(prox_curve_to_bspline, curve, range, &options, &spline, nullptr);
    const Curve owner(spline);
    call(prox_curve_info, spline, &info);

    const int count = static_cast<int>(info.point_count), dimension = static_cast<int>(info.dimension);
    std::vector<double> points(info.point_count * info.dimension);
    TColStd_Array1OfReal weights(1, count);
    call(prox_curve_points, spline, points.data(), points.size());
    call(prox_curve_weights, spline, &weights.ChangeFirst(), info.point_count);
    TColgp_Array1OfPnt poles(1, count);
    for (int i = 0; i < count * dimension; i++) poles(i / dimension + 1).SetCoord(i % dimension + 1, points[i]);
    const detail::Knots knots([&](auto... outputs) { call(prox_curve_distinct_knots, spline, outputs...); });
    return new Geom_BSplineCurve(poles, weights, knots.values, knots.multiplicities, static_cast<int>(info.degree),
                                 info.base == PROX_BASE_PERIODIC);
}

// Likewise for a surface.
inline Handle(Geom_BSplineSurface) to_occt(const ProxSurface *surface, double tolerance) {
    auto info = sized<ProxSurfaceInfo>();
    call(prox_surface_info, surface, &info);
    const ProxBsplineOptions options = detail::export_options(tolerance, std::max(info.degree[0], info.degree[1]));
    ProxSurface *spline = nullptr;
    call(prox_surface_to_bspline, surface, &options, &spline, nullptr);
    const Surface owner(spline);
    call(prox_surface_info, spline, &info);

    std::vector<double> points(3 * info.total_point_count), flat_weights(info.total_point_count);
    call(prox_surface_points, spline, points.data(), points.size());
    call(prox_surface_weights, spline, flat_weights.data(), flat_weights.size());
    const int rows = static_cast<int>(info.point_count[0]), columns = static_cast<int>(info.point_count[1]);
    TColgp_Array2OfPnt poles(1, rows, 1, columns);
    TColStd_Array2OfReal weights(1, rows, 1, columns);
    for (int i = 0; i < rows * columns; i++) {
        poles(i / columns + 1, i % columns + 1) = gp_Pnt(points[3 * i], points[3 * i + 1], points[3 * i + 2]);
        weights(i / columns + 1, i % columns + 1) = flat_weights[i];
    }
    const auto along = [&](ProxDirection direction) {
        return [=](auto... outputs) { call(prox_surface_distinct_knots, spline, direction, outputs...); };
    };
    const detail::Knots u(along(PROX_DIRECTION_U)), v(along(PROX_DIRECTION_V));
    return new Geom_BSplineSurface(poles, weights, u.values, v.values, u.multiplicities, v.multiplicities,
                                   static_cast<int>(info.degree[0]), static_cast<int>(info.degree[1]),
                                   info.base[0] == PROX_BASE_PERIODIC, info.base[1] == PROX_BASE_PERIODIC);
}

// A B-spline exactly, with its parameters. Any other bounded curve, or a circle or an ellipse, as GeomConvert
// makes a B-spline of it, which keeps a conic's shape but not its parameters. A periodic B-spline needs more
// poles than its degree.
inline Curve from_occt(const Handle(Geom_Curve) &curve) {
    if (curve.IsNull()) throw Standard_Failure("curve is null");
    auto spline = Handle(Geom_BSplineCurve)::DownCast(curve);
    if (spline.IsNull()) spline = GeomConvert::CurveToBSplineCurve(curve);
    std::vector<double> points, weights;
    for (int i = 1; i <= spline->NbPoles(); i++) {
        detail::append(points, spline->Pole(i));
        weights.push_back(spline->Weight(i));
    }
    const auto knots = detail::flat_knots(spline->Knots(), spline->Multiplicities(), spline->IsPeriodic());
    ProxCurve *made = nullptr;
    call(spline->IsPeriodic() ? prox_curve_new_periodic : prox_curve_new_bspline, points.data(), weights.size(), 3u,
         static_cast<uint32_t>(spline->Degree()), knots.data(), knots.size(), &made);
    Curve result(made);
    call(prox_curve_set_weights, made, weights.data(), weights.size());
    return result;
}

// Likewise for a bounded surface, a sphere or a torus.
inline Surface from_occt(const Handle(Geom_Surface) &surface) {
    if (surface.IsNull()) throw Standard_Failure("surface is null");
    auto spline = Handle(Geom_BSplineSurface)::DownCast(surface);
    if (spline.IsNull()) spline = GeomConvert::SurfaceToBSplineSurface(surface);
    std::vector<double> points, weights;
    for (int i = 1; i <= spline->NbUPoles(); i++) {
        for (int j = 1; j <= spline->NbVPoles(); j++) {
            detail::append(points, spline->Pole(i, j));
            weights.push_back(spline->Weight(i, j));
        }
    }
    const auto knots_u = detail::flat_knots(spline->UKnots(), spline->UMultiplicities(), spline->IsUPeriodic());
    const auto knots_v = detail::flat_knots(spline->VKnots(), spline->VMultiplicities(), spline->IsVPeriodic());
    const ProxAxis u = detail::axis(knots_u, spline->NbUPoles(), spline->UDegree(), spline->IsUPeriodic());
    const ProxAxis v = detail::axis(knots_v, spline->NbVPoles(), spline->VDegree(), spline->IsVPeriodic());
    ProxSurface *made = nullptr;
    call(prox_surface_new_bspline, points.data(), &u, &v, &made);
    Surface result(made);
    call(prox_surface_set_weights, made, weights.data(), weights.size());
    return result;
}

}  // namespace prox_occt

#endif
