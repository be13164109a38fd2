"""Shapes go to and from CadQuery or build123d, whichever is installed. Open CASCADE is the judge."""

import importlib.util
import math

import numpy as np
import pytest
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeVertex
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepExtrema import BRepExtrema_DistShapeShape
from OCP.BRepGProp import BRepGProp
from OCP.gp import gp_Pnt
from OCP.GProp import GProp_GProps

import proxcurve
from proxcurve import Curve, Surface, from_ocp, to_ocp

if importlib.util.find_spec("cadquery"):
    import cadquery as cq

    BLOCK = cq.Workplane().box(20, 12, 6).edges("|Z").fillet(2).faces(">Z").workplane().hole(4).val()
    PIPE = cq.Workplane().cylinder(20, 5).cut(cq.Workplane("XZ").cylinder(30, 2)).val().translate((3, 4, 5))
    SOLIDS = [
        BLOCK,
        PIPE,
        cq.Workplane().sphere(4).val(),
        cq.Workplane().sphere(5).cut(cq.Workplane().box(10, 10, 10).translate((8, 0, 0))).val(),
        cq.Workplane().sphere(5).cut(cq.Workplane("YZ").cylinder(20, 2)).val(),
        cq.Solid.makeTorus(8, 2),
        cq.Solid.makeCone(4, 0, 5),
    ]
    FACES, WIRES = (
        [part for solid in SOLIDS for part in getattr(solid, name)()] for name in ("Faces", "Wires")
    )
    EDGES, volume_of = BLOCK.Edges(), lambda solid: cq.Shape.cast(solid).Volume()
    normal_of = lambda face, point: face.normalAt(tuple(point)).toTuple()  # noqa: E731
else:
    import build123d as bd

    BLOCK = bd.extrude(bd.RectangleRounded(20, 12, 2) - bd.Circle(2), 6)
    PIPE = bd.Pos(3, 4, 5) * (bd.Cylinder(5, 20) - bd.Cylinder(2, 30, rotation=(90, 0, 0)))
    SOLIDS = [BLOCK, PIPE, bd.Sphere(4), bd.Torus(8, 2), bd.Cone(4, 0, 5)]
    # These are cut across the seam.
    SOLIDS += [
        bd.Sphere(5) - bd.Pos(8, 0, 0) * bd.Box(10, 10, 10),
        bd.Sphere(5) - bd.Rot(0, 90, 0) * bd.Cylinder(2, 20),
    ]
    FACES, WIRES = (
        [part for solid in SOLIDS for part in getattr(solid, name)()] for name in ("faces", "wires")
    )
    EDGES, volume_of = BLOCK.edges(), lambda solid: bd.Solid(solid).volume
    normal_of = lambda face, point: tuple(face.normal_at(tuple(point)))  # noqa: E731


def measure(shape, kind):
    properties = GProp_GProps()
    getattr(BRepGProp, f"{kind}Properties_s")(shape, properties, *([1e-7] if kind == "Surface" else []))
    return properties.Mass()


def distance(shape, points):
    vertices = (BRepBuilderAPI_MakeVertex(gp_Pnt(*point)).Vertex() for point in points)
    return max(BRepExtrema_DistShapeShape(shape, vertex).Value() for vertex in vertices)


@pytest.mark.parametrize("given", [*EDGES, *WIRES[:14]])
def test_an_edge_or_a_wire_is_the_same_curve(given):
    curve = from_ocp(given)
    assert curve.length() == pytest.approx(measure(given.wrapped, "Linear"), rel=1e-4)
    assert distance(given.wrapped, curve(np.linspace(*curve.domain, 17))) < 1e-5


@pytest.mark.parametrize("face", FACES)
def test_a_face_keeps_its_trim_and_its_side(face):
    surface = from_ocp(face)
    mesh = surface.tessellate(0.01)
    assert distance(face.wrapped, mesh.points[:: len(mesh.points) // 12 + 1]) < 1e-4
    middle = mesh.triangles[len(mesh.triangles) // 2]
    uv = mesh.parameters[middle].mean(axis=0)
    assert np.dot(surface.frame(*uv).normal, normal_of(face, surface(*uv))) > 0.999
    back = to_ocp(surface)
    assert BRepCheck_Analyzer(back).IsValid()
    assert measure(back, "Surface") == pytest.approx(measure(face.wrapped, "Surface"), rel=1e-3)


def test_proximity_shapes_go_over_within_the_tolerance():
    points = np.random.default_rng(1).random((5, 5, 3)) + np.dstack([*np.mgrid[:5, :5] * 3, np.zeros((5, 5))])
    curve, surface, t = Curve(points[0], gamma=0.2), Surface(points, gamma=0.3), np.linspace(0, 1, 20)
    edge, face, wire = to_ocp(curve, 1e-5), to_ocp(surface, 1e-5), to_ocp(Curve(points[0], gamma=0))
    assert [type(shape).__name__ for shape in (edge, face, wire)] == [
        "TopoDS_Edge",
        "TopoDS_Face",
        "TopoDS_Wire",
    ]
    assert distance(edge, curve(t)) <= 1e-5 and distance(wire, points[0]) < 1e-9
    assert np.allclose(
        BRepAdaptor_Surface(face).Value(0.3, 0.6).Coord(), surface(0.3, 0.6), rtol=0, atol=1e-5
    )


def test_a_loft_is_a_solid():
    sections = [proxcurve.circle((0, 0, z), radius) for z, radius in [(0, 10), (10, 8), (20, 6)]]
    solid = to_ocp(proxcurve.loft(sections, tolerance=1e-3).surface, solid=True)
    assert BRepCheck_Analyzer(solid).IsValid()
    assert volume_of(solid) == pytest.approx(20 * math.pi * (100 + 60 + 36) / 3, rel=2e-3)


def test_what_is_no_single_shape_is_refused():
    with pytest.raises(proxcurve.ArgumentError, match="11 faces"):
        from_ocp(BLOCK)
    with pytest.raises(TypeError, match="not list"):
        from_ocp([])
