// Between proxcurve and Open CASCADE 7.6 or later: header only, C++17. MIT OR Apache-2.0.
//
// It needs the toolkits TKernel, TKMath, TKG3d and TKGeomBase. A failure here throws Standard_Failure, as the
// kernel does; the methods of a Curve<N> or a Surface throw proxcurve::Error.
#ifndef PROXCURVE_OCCT_HPP
#define PROXCURVE_OCCT_HPP

#include <GeomConvert.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <NCollection_Array1.hxx>
#include <NCollection_Array2.hxx>
#include <Precision.hxx>
#include <Standard_Failure.hxx>
#include <algorithm>
#include <cmath>

#include "proxcurve.hpp"

namespace prox_occt {

namespace detail {

// Above this, the kernel's evaluator loses digits, and on a surface whole millimetres.
constexpr uint32_t MAX_DEGREE = 12;

// Gives what `job` does, and fails as the kernel would.
template <class Job> auto as_kernel(Job job) {
    try {
        return job();
    } catch (const proxcurve::Error &error) {
        throw Standard_Failure(error.what());
    }
}

inline proxcurve::BsplineOptions export_options(double tolerance, uint32_t own_degree) {
    proxcurve::BsplineOptions options;
    if (own_degree > MAX_DEGREE) options.max_degree = MAX_DEGREE;
    options.tolerance = tolerance;
    options.flags = PROX_BSPLINE_KEEP_PERIODIC;
    return options;
}

template <class T> NCollection_Array1<T> array(const std::vector<T> &values) {
    NCollection_Array1<T> result(1, static_cast<int>(values.size()));
    std::copy(values.begin(), values.end(), result.begin());
    return result;
}

template <size_t N> gp_Pnt pole(const proxcurve::Point<N> &point) {
    gp_Pnt result;
    for (size_t axis = 0; axis < N; axis++) result.SetCoord(static_cast<int>(axis + 1), point[axis]);
    return result;
}

template <size_t N> proxcurve::Point<N> point(const gp_Pnt &pole) {
    proxcurve::Point<N> result;
    for (size_t axis = 0; axis < 3; axis++) {
        const double value = pole.Coord(static_cast<int>(axis + 1));
        if (axis < N)
            result[axis] = value;
        else if (!(std::abs(value) <= Precision::Confusion()))
            throw Standard_Failure(axis == 1 ? "curve does not lie in y = 0" : "curve does not lie in z = 0");
    }
    return result;
}

// Both libraries let the first degree + 1 points act on a periodic curve's first span, so only the knots
// differ: proxcurve repeats the seam's knot at the end of the period alone.
inline proxcurve::Axis axis(const NCollection_Array1<double> &knots,
                            const NCollection_Array1<int> &multiplicities, int point_count, int degree,
                            bool is_periodic) {
    proxcurve::Axis result;
    result.base = is_periodic ? PROX_BASE_PERIODIC : PROX_BASE_BSPLINE;
    result.point_count = static_cast<uint32_t>(point_count);
    result.degree = static_cast<uint32_t>(degree);
    for (int i = knots.Lower(); i <= knots.Upper(); i++) {
        const int times = is_periodic && i == knots.Lower() ? 1 : multiplicities(i);
        result.knots.insert(result.knots.end(), static_cast<size_t>(times), knots(i));
    }
    return result;
}

// A C handle stays its owner's, so the classes get a copy.
template <class Raw> Raw *copy(ProxStatus (*clone)(const Raw *, Raw **, ProxError *), const Raw *shape) {
    Raw *result = nullptr;
    proxcurve::detail::call(clone, shape, &result);
    return result;
}

}  // namespace detail

// Any curve, or a range of it, with the same parameters. It is exact where degree 12 can hold it, and
// otherwise C2 and within `tolerance` (0: 1e-7 of its size). The coordinates that it lacks are 0.
template <size_t N>
Handle(Geom_BSplineCurve) to_occt(const proxcurve::Curve<N> &curve, double tolerance,
                                  proxcurve::Range range = {}) {
    return detail::as_kernel([&] {
        const auto spline =
            curve.to_bspline(detail::export_options(tolerance, curve.info().degree), range).bspline;
        const ProxCurveInfo info = spline.info();
        const auto points = spline.points();
        NCollection_Array1<gp_Pnt> poles(1, static_cast<int>(points.size()));
        std::transform(points.begin(), points.end(), poles.begin(), detail::pole<N>);
        const proxcurve::DistinctKnots distinct = spline.distinct_knots();
        return new Geom_BSplineCurve(poles, detail::array(spline.weights()), detail::array(distinct.knots),
                                     detail::array(distinct.multiplicities), static_cast<int>(info.degree),
                                     info.base == PROX_BASE_PERIODIC);
    });
}

// Likewise for a surface, all of it: to_face in proxcurve_occt_face.hpp also takes its trim.
inline Handle(Geom_BSplineSurface) to_occt(const proxcurve::Surface &surface, double tolerance) {
    return detail::as_kernel([&] {
        const ProxSurfaceInfo own = surface.info();
        const uint32_t degree = std::max(own.degree[0], own.degree[1]);
        const auto spline = surface.to_bspline(detail::export_options(tolerance, degree)).bspline;
        const ProxSurfaceInfo info = spline.info();
        const auto points = spline.points();
        const auto flat_weights = spline.weights();
        const int rows = static_cast<int>(info.point_count[0]);
        const int columns = static_cast<int>(info.point_count[1]);
        NCollection_Array2<gp_Pnt> poles(1, rows, 1, columns);
        NCollection_Array2<double> weights(1, rows, 1, columns);
        for (int i = 0; i < rows * columns; i++) {
            poles(i / columns + 1, i % columns + 1) = detail::pole(points[i]);
            weights(i / columns + 1, i % columns + 1) = flat_weights[i];
        }
        const auto u = spline.distinct_knots(PROX_DIRECTION_U), v = spline.distinct_knots(PROX_DIRECTION_V);
        return new Geom_BSplineSurface(poles, weights, detail::array(u.knots), detail::array(v.knots),
                                       detail::array(u.multiplicities), detail::array(v.multiplicities),
                                       static_cast<int>(info.degree[0]), static_cast<int>(info.degree[1]),
                                       info.base[0] == PROX_BASE_PERIODIC,
                                       info.base[1] == PROX_BASE_PERIODIC);
    });
}

// Both again, for a host that keeps C handles.
inline Handle(Geom_BSplineCurve) to_occt(const ProxCurve *curve, double tolerance,
                                         const ProxRange *range = nullptr) {
    return detail::as_kernel([&] {
        auto info = proxcurve::detail::sized<ProxCurveInfo>();
        proxcurve::detail::call(prox_curve_info, curve, &info);
        const proxcurve::Range part = range ? proxcurve::Range(*range) : std::nullopt;
        ProxCurve *copy = detail::copy(prox_curve_clone, curve);
        if (info.dimension == 1) return to_occt(proxcurve::Curve<1>::adopt(copy), tolerance, part);
        if (info.dimension == 2) return to_occt(proxcurve::Curve<2>::adopt(copy), tolerance, part);
        return to_occt(proxcurve::Curve<3>::adopt(copy), tolerance, part);
    });
}

inline Handle(Geom_BSplineSurface) to_occt(const ProxSurface *surface, double tolerance) {
    return detail::as_kernel([&] {
        return to_occt(proxcurve::Surface::adopt(detail::copy(prox_surface_clone, surface)), tolerance);
    });
}

// A B-spline exactly, with its parameters. Any other bounded curve, or a circle or an ellipse, as GeomConvert
// makes a B-spline of it, which keeps a conic's shape but not its parameters. A periodic B-spline needs more
// poles than its degree. The coordinates past the first N must be 0, to the kernel's precision.
template <size_t N = 3> proxcurve::Curve<N> from_occt(const Handle(Geom_Curve) &curve) {
    if (curve.IsNull()) throw Standard_Failure("curve is null");
    auto spline = Handle(Geom_BSplineCurve)::DownCast(curve);
    if (spline.IsNull()) spline = GeomConvert::CurveToBSplineCurve(curve);
    std::vector<proxcurve::Point<N>> points;
    std::vector<double> weights;
    for (int i = 1; i <= spline->NbPoles(); i++) {
        points.push_back(detail::point<N>(spline->Pole(i)));
        weights.push_back(spline->Weight(i));
    }
    const auto along = detail::axis(spline->Knots(), spline->Multiplicities(), spline->NbPoles(),
                                    spline->Degree(), spline->IsPeriodic());
    return detail::as_kernel([&] {
        auto result = spline->IsPeriodic() ? proxcurve::Curve<N>::periodic(points, along.degree, along.knots)
                                           : proxcurve::Curve<N>::bspline(points, along.degree, along.knots);
        result.set_weights(weights);
        return result;
    });
}

// Likewise for a bounded surface, a sphere or a torus.
inline proxcurve::Surface from_occt(const Handle(Geom_Surface) &surface) {
    if (surface.IsNull()) throw Standard_Failure("surface is null");
    auto spline = Handle(Geom_BSplineSurface)::DownCast(surface);
    if (spline.IsNull()) spline = GeomConvert::SurfaceToBSplineSurface(surface);
    std::vector<proxcurve::Point<3>> points;
    std::vector<double> weights;
    for (int i = 1; i <= spline->NbUPoles(); i++) {
        for (int j = 1; j <= spline->NbVPoles(); j++) {
            points.push_back(detail::point<3>(spline->Pole(i, j)));
            weights.push_back(spline->Weight(i, j));
        }
    }
    const auto u = detail::axis(spline->UKnots(), spline->UMultiplicities(), spline->NbUPoles(),
                                spline->UDegree(), spline->IsUPeriodic());
    const auto v = detail::axis(spline->VKnots(), spline->VMultiplicities(), spline->NbVPoles(),
                                spline->VDegree(), spline->IsVPeriodic());
    return detail::as_kernel([&] {
        auto result = proxcurve::Surface::bspline(points, u, v);
        result.set_weights(weights);
        return result;
    });
}

}  // namespace prox_occt

#endif
