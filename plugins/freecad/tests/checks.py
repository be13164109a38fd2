"""Run by freecadcmd for each STEP in turn. It exits 0 even after an exception, hence the closing line."""

import math
import os
import traceback
from pathlib import Path

import FreeCAD
import Mesh
import numpy as np
import Part
from FreeCAD import Vector

import proxcurve
import proxcurve_freecad as workbench

ROOT = Path(os.environ["ROOT"])
AIRFOIL = ROOT / "examples-c/naca4412.dat"
SECTION = 100 * np.loadtxt(AIRFOIL, skiprows=1)
NET = [[(20 * u, 20 * v, 15 * (u % 2) * (v % 2)) for v in range(4)] for u in range(5)]


def distance(shape, points):
    """By Open CASCADE."""
    return max(shape.distToShape(Part.Vertex(Vector(*point)))[0] for point in points)


def recompute(document):
    document.recompute()
    for feature in document.Objects:
        assert feature.isValid(), f"{feature.Name}: {feature.getStatusString()}"
        assert not hasattr(feature, "Shape") or feature.Shape.isValid(), feature.Name


def follows_its_properties(feature):
    t = np.linspace(0, 1, 9)
    if hasattr(feature, "RowLength"):
        points = feature.Proxy.surface(feature)(t, t**2)
    else:
        points = feature.Proxy.curve(feature)(t)
    placed = [feature.Placement.multVec(Vector(*point)) for point in points]
    return distance(feature.Shape, placed) <= feature.Tolerance


def create():
    document = FreeCAD.newDocument("wing")
    np.savetxt("section é.csv", SECTION, delimiter=";", header="x;y", comments="")
    root = workbench.fit_file("section é.csv", 0.02)
    tip = workbench.fit_points(SECTION / 2, point_count=9)
    tip.Placement.Base = Vector(20, 0, 200)
    wing = document.addObject("Part::Extrusion", "Wing")
    wing.Base, wing.Dir, wing.LengthFwd = root, Vector(0, 0, -1), 50
    loft = document.addObject("Part::Loft", "Loft")
    loft.Sections, loft.Solid = [root, tip], False
    ring = workbench.make_curve(
        proxcurve.Curve([(0, 50), (40, 50), (40, 80), (0, 90)], degree=3, periodic=True)
    )
    block = document.addObject("Part::Extrusion", "Block")
    block.Base, block.Dir, block.LengthFwd, block.Solid = ring, Vector(0, 0, 1), 10, True
    sheet = workbench.make_surface(proxcurve.Surface(NET, gamma=(0.4, 0.7), mu=(1, 2)))
    recompute(document)
    assert distance(root.Shape, SECTION) <= 0.02
    assert abs(wing.Shape.Area / (50 * root.Shape.Length) - 1) < 1e-3

    area, ring.Gamma, root.Gamma = wing.Shape.Area, 0.0, 0.2
    recompute(document)
    assert wing.Shape.Area > 1.001 * area and abs(block.Shape.Volume - 14000) < 1e-3
    ring.Gamma = 0.3
    recompute(document)
    assert all(map(follows_its_properties, (root, tip, ring, sheet)))
    document.saveAs(str(Path("wing.FCStd").absolute()))


def edit(path):
    """Works on any document that `create` has ever saved."""
    document = FreeCAD.openDocument(str(path))
    ours = [feature for feature in document.Objects if hasattr(feature, "FormatVersion")]
    assert len(ours) == 4
    for feature in ours:
        assert follows_its_properties(feature), feature.Name
        feature.touch()
    areas = [feature.Shape.Area for feature in document.Objects]
    recompute(document)
    assert np.allclose(areas, [feature.Shape.Area for feature in document.Objects], rtol=1e-3)

    root, sheet, area = document.ProximityCurve, document.ProximitySurface, document.Wing.Shape.Area
    assert (root.Gamma, sheet.GammaV, sheet.MuV) == (0.2, 0.7, 2)
    root.Gamma, root.Mu, sheet.GammaU = 7.0, 2, 0.1
    sheet.Points = [Vector(0, 0, -20), *sheet.Points[1:]]
    recompute(document)
    assert root.Gamma == 1 and document.Wing.Shape.Area != area and all(map(follows_its_properties, ours))
    for feature in document.Wing, document.Loft, document.Block, sheet:
        Part.export([feature], "out.step")
        read = Part.read("out.step")
        assert read.isValid() and abs(read.Area / feature.Shape.Area - 1) < 1e-3, feature.Name


def reopen():
    edit(Path("wing.FCStd").absolute())


def fixtures():
    saved = sorted((ROOT / "plugins/freecad/tests").glob("version-*.FCStd"))
    assert saved
    for path in saved:
        edit(path)
    edit_derived(ROOT / "plugins/freecad/tests/derived-1.FCStd")


def derived():
    document = FreeCAD.newDocument("derived")
    rings = [document.addObject("Part::Circle", "Ring") for _ in range(3)]
    for k, ring in enumerate(rings):
        ring.Radius, ring.Placement.Base = 10 - 2 * k, Vector(0, 0, 10 * k)
    square = document.addObject("Part::Feature", "Square")
    square.Shape = Part.makePolygon([Vector(*p) for p in [(0, 0), (20, 0), (20, 20), (0, 20), (0, 0)]])
    square.Placement = FreeCAD.Placement(Vector(40, 0, 0), FreeCAD.Rotation(Vector(1, 0, 0), 30))
    scan = document.addObject("Mesh::Feature", "Scan")
    dome = proxcurve.Surface([[(20 * u, 20 * v, 12 * (u == v == 1)) for v in range(3)] for u in range(3)])
    mesh = dome.tessellate(0.02)
    scan.Mesh = Mesh.Mesh(mesh.points[mesh.triangles].tolist())
    scan.Placement.Base = Vector(0, 50, 0)
    sheet = workbench.make_surface(dome)
    sheet.Placement.Base = Vector(0, 0, -30)
    workbench.make_loft(rings, 0.002, solid=True)
    workbench.fit_scan(scan, 0.05)
    workbench.make_offset(square, 2)
    workbench.make_offset(sheet, 1)
    recompute(document)
    document.saveAs(str(Path("derived.FCStd").absolute()))

    sketch = document.addObject("Sketcher::SketchObject", "Sketch")
    sketch.addGeometry(Part.LineSegment(Vector(0, 0), Vector(10, 0)))
    sketch.Placement.Rotation = FreeCAD.Rotation(Vector(1, 0, 0), 90)
    beside = workbench.make_offset(sketch, 2)
    recompute(document)
    assert distance(beside.Shape, [(0, 0, 2), (10, 0, 2)]) < 1e-6


def edit_derived(path):
    document = FreeCAD.openDocument(str(path))
    loft, face, outline, skin = document.Loft, document.ScanFit, document.Offset, document.Offset001
    for _ in range(2):
        assert math.isclose(loft.Shape.Volume, 20 * math.pi * (100 + 60 + 36) / 3, rel_tol=2e-3)
        assert distance(face.Shape, [tuple(point) for point in document.Scan.Mesh.Topology[0][::7]]) <= 0.05
        assert math.isclose(outline.Shape.Length, 80 + 4 * math.pi, rel_tol=1e-4)
        assert math.isclose(outline.Shape.distToShape(document.Square.Shape)[0], 2, abs_tol=1e-3)
        assert distance(skin.Shape, [(20, 20, -26)]) <= 1e-3
        for feature in loft, face, outline, skin:
            feature.touch()
        recompute(document)

    document.Ring001.Radius, document.Scan.Placement.Base, outline.Sharp = 12, Vector(0, 0, 100), True
    recompute(document)
    assert distance(loft.Shape.Shells[0], [(12, 0, 10)]) <= 0.002 and face.Shape.BoundBox.ZMin > 99
    assert math.isclose(outline.Shape.Length, 96, rel_tol=1e-4)
    volumes = []
    for loft.Kind, loft.Gamma in ("Proximity", 1), ("Proximity", 0.2), ("Ruled", 1), ("Smooth", 1):
        recompute(document)
        volumes.append(loft.Shape.Volume)
    assert volumes == sorted(volumes) and math.isclose(
        volumes[2], 10 * math.pi * (364 + 252) / 3, rel_tol=2e-3
    )

    outline.Distance = -11
    document.recompute()
    assert "nothing is 11 mm from Square" in outline.getStatusString() and outline.Shape.Length > 95


def reopen_derived():
    edit_derived(Path("derived.FCStd").absolute())


def wires():
    document = FreeCAD.newDocument()
    arc = Part.Arc(Vector(20, 0), Vector(30, 10), Vector(20, 20)).toShape()
    lines = [
        Part.makeLine(*ends)
        for ends in [((20, 0, 0), (0, 0, 0)), ((20, 20, 0), (0, 20, 0)), ((0, 0, 0), (0, 20, 0))]
    ]
    for shape, edge_count, is_closed in [
        (Part.Compound([lines[0], lines[1], arc]), 1, False),
        (Part.Compound([*lines, arc]), 2, True),
        (Part.Compound([Part.makeLine((-1000, 0, 0), (20, 0, 0)), arc]), 1, False),
        (Part.makePolygon([Vector(0, 0), Vector(50, 1), Vector(100, 0)]), 2, False),
        (Part.makeCircle(5), 1, True),
        (Part.makeHelix(5, 10, 4), 1, False),
    ]:
        fitted = workbench.fit_wire(shape, 0.01)
        recompute(document)
        assert (len(fitted.Shape.Edges), fitted.Shape.isClosed()) == (edge_count, is_closed), (
            fitted.Shape.Edges
        )
        assert (
            distance(fitted.Shape, [point for edge in shape.Edges for point in edge.discretize(13)]) <= 0.01
        )
        assert distance(shape, fitted.Shape.discretize(100)) <= 0.01
        assert math.isclose(fitted.Shape.Length, shape.Length, rel_tol=2e-3)


def refusals():
    document = FreeCAD.newDocument()
    Path("words.txt").write_text("no points here\n")
    apart = Part.Compound([Part.makeCircle(1), Part.makeCircle(2)])
    weighted = proxcurve.Curve(SECTION[:3], weights=[1, 2, 1])
    trimmed = proxcurve.Surface([[(0, 0, 0), (0, 1, 0)], [(1, 0, 0), (1, 1, 1)]])
    trimmed.trim = [proxcurve.Curve([(0, 0), (1, 0), (0, 1)], degree=1, periodic=True)]
    for action, given, words in [
        (workbench.make_surface, trimmed, "no trim"),
        (workbench.fit_file, "words.txt", "words.txt"),
        (workbench.fit_wire, apart, "2 chains"),
        (workbench.make_curve, weighted, "no other setting"),
    ]:
        try:
            action(given)
        except ValueError as refusal:
            assert words in str(refusal) and not document.Objects
        else:
            raise AssertionError(words)
    curve = workbench.make_curve(proxcurve.Curve(SECTION[:5]))
    recompute(document)
    length, curve.Points = curve.Shape.Length, curve.Points[:1]
    document.recompute()
    assert not curve.isValid() and curve.Shape.Length == length


def degrees():
    document = FreeCAD.newDocument("degrees")
    heights = np.random.default_rng(1).uniform(-20, 20, (24, 24))
    exact = proxcurve.Surface(np.dstack([*np.mgrid[:24, :24] * 4.0, heights]))
    sheet, edge = workbench.make_surface(exact), workbench.make_curve(proxcurve.Curve(exact.points[0]))
    recompute(document)
    face = sheet.Shape.Surface
    assert max(face.UDegree, face.VDegree, edge.Shape.Edges[0].Curve.Degree) <= 12
    assert distance(sheet.Shape, [Vector(*exact(u, v)) for u in (0.1, 0.97) for v in (0.5, 0.97)]) <= 1e-4


def manual():
    exec((ROOT / "docs/freecad.md").read_text(encoding="utf-8").split("```python")[1].split("```")[0], {})


try:
    globals()[os.environ["STEP"]]()
    print(f"{os.environ['STEP']} passed", flush=True)
except Exception:
    print(traceback.format_exc(), flush=True)
