"""What Open CASCADE has for each tool, at its best. Each gives the kernel's own curves or surface."""

from typing import Any

import numpy as np
from measure import Array
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge, BRepBuilderAPI_MakeFace, BRepBuilderAPI_MakeWire
from OCP.BRepFilletAPI import BRepFilletAPI_MakeFillet2d
from OCP.BRepOffsetAPI import BRepOffsetAPI_MakeOffset, BRepOffsetAPI_NormalProjection
from OCP.collections import Array1_gp_Pnt
from OCP.Geom import Geom_OffsetSurface, Geom_Plane, Geom_TrimmedCurve
from OCP.Geom2dAdaptor import Geom2dAdaptor_Curve
from OCP.Geom2dConvert import Geom2dConvert_ApproxArcsSegments
from OCP.GeomAbs import GeomAbs_Arc, GeomAbs_C1, GeomAbs_C2, GeomAbs_Circle, GeomAbs_Line
from OCP.GeomAPI import GeomAPI, GeomAPI_IntSS, GeomAPI_PointsToBSpline
from OCP.GeomConvert import GeomConvert, GeomConvert_ApproxCurve, GeomConvert_ApproxSurface
from OCP.gp import gp_Dir, gp_Pln, gp_Pnt
from OCP.TopAbs import TopAbs_EDGE, TopAbs_VERTEX
from OCP.TopoDS import TopoDS

from kernel import parts

MOST_DEGREE, MOST_SPANS = 9, 500


def wire(curves: list[Any]) -> Any:
    made = BRepBuilderAPI_MakeWire()
    for curve in curves:
        made.Add(BRepBuilderAPI_MakeEdge(curve).Edge())
    return made.Wire()


def curves_of(shape: Any, tolerance: float | None = None) -> list[Any]:
    """As B-splines. With a tolerance, those that are no lines or arcs are approximated."""
    found = []
    for edge in map(TopoDS.Edge, parts(shape, TopAbs_EDGE)):
        own = BRepAdaptor_Curve(edge)
        curve = Geom_TrimmedCurve(
            BRep_Tool.Curve_s(edge, 0.0, 0.0), own.FirstParameter(), own.LastParameter()
        )
        if tolerance is None or own.GetType() in (GeomAbs_Line, GeomAbs_Circle):
            found.append(GeomConvert.CurveToBSplineCurve_s(curve))
        else:
            found += refit(curve, tolerance)
    return found


def refit(curve: Any, tolerance: float) -> list[Any]:
    tried = [
        GeomConvert_ApproxCurve(curve, tolerance, GeomAbs_C1, MOST_SPANS, degree)
        for degree in (5, MOST_DEGREE)
    ]
    return [min((own.Curve() for own in tried if own.HasResult()), key=lambda own: own.NbPoles())]


def offset(outline: list[Any], distance: float, tolerance: float) -> list[Any]:
    made = BRepOffsetAPI_MakeOffset(BRepBuilderAPI_MakeFace(wire(outline), True).Face(), GeomAbs_Arc)
    made.Perform(distance)
    return curves_of(made.Shape(), tolerance)


def offset_surface(surface: Any, distance: float, tolerance: float) -> Any:
    exact, degrees = Geom_OffsetSurface(surface, distance), [MOST_DEGREE] * 2
    return GeomConvert_ApproxSurface(
        exact, tolerance, GeomAbs_C1, GeomAbs_C1, *degrees, MOST_SPANS, 1
    ).Surface()


def project(curve: Any, surface: Any, tolerance: float) -> list[Any]:
    made = BRepOffsetAPI_NormalProjection(BRepBuilderAPI_MakeFace(surface, 1e-7).Face())
    made.Add(wire([curve]))
    made.SetParams(tolerance, tolerance / 100, GeomAbs_C1, MOST_DEGREE, MOST_SPANS)
    made.Build()
    return curves_of(made.Projection())


def section(surface: Any, origin: Array, normal: Array, tolerance: float) -> list[Any]:
    made = GeomAPI_IntSS(surface, Geom_Plane(gp_Pnt(*origin), gp_Dir(*normal)), tolerance)
    return [GeomConvert.CurveToBSplineCurve_s(made.Line(k + 1)) for k in range(made.NbLines())]


def fillet(outline: list[Any], radius: float) -> list[Any]:
    face = BRepBuilderAPI_MakeFace(wire(outline), True).Face()
    made = BRepFilletAPI_MakeFillet2d(face)
    vertices = map(TopoDS.Vertex, parts(face, TopAbs_VERTEX))
    for vertex in {BRep_Tool.Pnt_s(own).Coord(): own for own in vertices}.values():
        made.AddFillet(vertex, radius)
    return curves_of(made.Shape())


def smooth(points: Array, tolerance: float) -> list[Any]:
    """Its variational fit, which weighs length, curvature and torsion."""
    array = Array1_gp_Pnt(1, len(points))
    for index, point in enumerate(np.c_[points, np.zeros(len(points))]):
        array.SetValue(index + 1, gp_Pnt(*point))
    return [GeomAPI_PointsToBSpline(array, 1.0, 1.0, 1.0, MOST_DEGREE, GeomAbs_C2, tolerance).Curve()]


def arcs(outline: list[Any], tolerance: float) -> list[Any]:
    plane, found = gp_Pln(), []
    for curve in outline:
        made = Geom2dConvert_ApproxArcsSegments(
            Geom2dAdaptor_Curve(GeomAPI.To2d_s(curve, plane)), tolerance, 0.01
        )
        found += [GeomConvert.CurveToBSplineCurve_s(GeomAPI.To3d_s(own, plane)) for own in made.GetResult()]
    return found
