// A Surface as a face of Open CASCADE 7.6 or later, with its trim: header only, C++17. MIT OR Apache-2.0.
//
// Beside those of proxcurve_occt.hpp it needs the toolkits TKG2d, TKBRep and TKTopAlgo.
#ifndef PROXCURVE_OCCT_FACE_HPP
#define PROXCURVE_OCCT_FACE_HPP

#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_Sewing.hxx>
#include <BRepLib.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Vertex.hxx>
#include <TopoDS_Wire.hxx>

#include "proxcurve_occt.hpp"

namespace prox_occt {

namespace detail {

// A loop's stretches between corners, in order.
inline std::vector<proxcurve::Curve<2>> stretches(const proxcurve::Curve<2> &loop) {
    const auto open = loop.to_bspline().bspline;
    const std::vector<double> corners = open.breaks(1);
    std::vector<proxcurve::Curve<2>> parts;
    for (size_t i = 1; i < corners.size(); i++) {
        auto part = open.trim(corners[i - 1], corners[i]);
        const auto points = part.points();
        // A repeated control point can make one of no length.
        if (std::count(points.begin(), points.end(), points[0]) < static_cast<std::ptrdiff_t>(points.size()))
            parts.push_back(std::move(part));
    }
    return parts;
}

inline Handle(Geom2d_BSplineCurve) path(const proxcurve::Curve<2> &stretch) {
    std::vector<gp_Pnt2d> poles;
    for (const auto &uv : stretch.points()) poles.emplace_back(uv[0], uv[1]);
    const proxcurve::DistinctKnots distinct = stretch.distinct_knots();
    return new Geom2d_BSplineCurve(array(poles), array(stretch.weights()), array(distinct.knots),
                                   array(distinct.multiplicities), static_cast<int>(stretch.info().degree));
}

// Whether a path runs along a side that is one point.
inline bool is_collapsed(const Geom2d_BSplineCurve &path, const Geom_Surface &surface) {
    const auto at = [&](double share) {
        const gp_Pnt2d uv = path.Value(path.FirstParameter() * (1 - share) + path.LastParameter() * share);
        return surface.Value(uv.X(), uv.Y());
    };
    for (const double share : {0.21, 0.47, 0.83, 1.0})
        if (at(share).Distance(at(0)) > Precision::Confusion()) return false;
    return true;
}

// Its edges have no curves in space yet.
inline TopoDS_Wire wire(const proxcurve::Curve<2> &loop, const Handle(Geom_BSplineSurface) &surface) {
    const BRep_Builder builder;
    std::vector<Handle(Geom2d_BSplineCurve)> paths;
    for (const auto &stretch : stretches(loop)) paths.push_back(path(stretch));
    // A pole ends at the vertex where it starts, so it cannot be the edge that closes the loop.
    std::vector<TopoDS_Vertex> corners(paths.size());
    const auto collapses = [&](const auto &each) { return is_collapsed(*each, *surface); };
    const auto real = std::find_if_not(paths.rbegin(), paths.rend(), collapses);
    if (real == paths.rend()) throw Standard_Failure("a loop of the trim is one point in space");
    std::rotate(paths.begin(), real.base(), paths.end());
    for (size_t i = 0; i < paths.size(); i++) {
        const gp_Pnt2d uv = paths[i]->StartPoint();
        if (i > 0 && collapses(paths[i - 1]))
            corners[i] = corners[i - 1];
        else
            builder.MakeVertex(corners[i], surface->Value(uv.X(), uv.Y()), Precision::Confusion());
    }
    TopoDS_Wire result;
    builder.MakeWire(result);
    for (size_t i = 0; i < paths.size(); i++) {
        TopoDS_Edge edge;
        builder.MakeEdge(edge);
        builder.UpdateEdge(edge, paths[i], surface, TopLoc_Location(), Precision::Confusion());
        builder.Add(edge, corners[i].Oriented(TopAbs_FORWARD));
        builder.Add(edge, corners[(i + 1) % paths.size()].Oriented(TopAbs_REVERSED));
        builder.Range(edge, paths[i]->FirstParameter(), paths[i]->LastParameter());
        builder.Degenerated(edge, collapses(paths[i]));
        builder.Add(result, edge);
    }
    result.Closed(true);
    return result;
}

}  // namespace detail

// The face on to_occt(surface, tolerance), with an edge for each stretch of the trim between corners. The
// edges aim at the same tolerance (0: 1e-7 of the size), and the two sides of a seam share theirs.
inline TopoDS_Face to_face(const proxcurve::Surface &surface, double tolerance) {
    const Handle(Geom_BSplineSurface) spline = to_occt(surface, tolerance);
    return detail::as_kernel([&]() -> TopoDS_Face {
        const auto loops = surface.trim();
        if (loops.empty()) return BRepBuilderAPI_MakeFace(spline, Precision::Confusion()).Face();
        const ProxBox box = surface.bounds();
        const double size = std::hypot(box.max[0] - box.min[0], box.max[1] - box.min[1], box.max[2] - box.min[2]);
        const double gap = std::max(tolerance > 0 ? tolerance : 1e-7 * size, Precision::Confusion());
        const BRep_Builder builder;
        TopoDS_Face face;
        builder.MakeFace(face, spline, Precision::Confusion());
        for (const auto &loop : loops) builder.Add(face, detail::wire(loop, spline));
        for (TopExp_Explorer edges(face, TopAbs_EDGE); edges.More(); edges.Next()) {
            const TopoDS_Edge &edge = TopoDS::Edge(edges.Current());
            if (!BRep_Tool::Degenerated(edge) && !BRepLib::BuildCurve3d(edge, gap, GeomAbs_C1, 8, 2000))
                throw Standard_Failure("the kernel finds no curve in space for an edge of the trim");
        }
        BRepLib::UpdateTolerances(face);
        if (!spline->IsUClosed() && !spline->IsVClosed()) return face;
        BRepBuilderAPI_Sewing sewing(gap);
        sewing.Add(face);
        sewing.Perform();
        const TopExp_Explorer sewn(sewing.SewedShape(), TopAbs_FACE);
        if (!sewn.More()) throw Standard_Failure("the kernel cannot sew the face's seam");
        return TopoDS::Face(sewn.Current());
    });
}

// The same for a host that keeps C handles.
inline TopoDS_Face to_face(const ProxSurface *surface, double tolerance) {
    return detail::as_kernel(
        [&] { return to_face(proxcurve::Surface::adopt(detail::copy(prox_surface_clone, surface)), tolerance); });
}

}  // namespace prox_occt

#endif
