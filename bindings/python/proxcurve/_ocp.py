"""To and from Open CASCADE's Python binding, OCP 7.8 or later, on which CadQuery and build123d stand."""

import io
from importlib import import_module
from typing import Any

import numpy as np

from ._curve import Curve
from ._errors import ArgumentError, Error, UnsupportedError
from ._surface import Surface


def _occ(name: str) -> Any:
    """A class, from the module that the start of its name names."""
    try:
        return getattr(import_module(f"OCP.{name.partition('_')[0]}"), name)
    except ModuleNotFoundError as missing:
        raise ModuleNotFoundError("this needs OCP: install cadquery, build123d or cadquery-ocp") from missing


def _as(kind: str, shape: Any) -> Any:
    # OCP 8 dropped the suffix.
    casts = _occ("TopoDS")
    return (getattr(casts, f"{kind}_s", None) or getattr(casts, kind))(shape)


def _parts(kind: str, shape: Any) -> list[Any]:
    explorer = _occ("TopExp_Explorer")(shape, getattr(_occ("TopAbs_ShapeEnum"), f"TopAbs_{kind.upper()}"))
    parts = []
    while explorer.More():
        parts.append(_as(kind, explorer.Current()))
        explorer.Next()
    return parts


def to_ocp(shape: Curve | Surface, tolerance: float | None = None, *, solid: bool = False) -> Any:
    """A `TopoDS_Shape`, for `cadquery.Shape.cast` or for the class of the same name in build123d.

    A curve gives an edge, or a wire if it has corners. A surface gives a face with its trim, or a shell if
    it has creases. A plain B-spline is exact, and any other shape is within the tolerance.

    Args:
        solid: Caps the open ends of a tube, and gives a solid.
    """
    if not isinstance(shape, Curve | Surface):
        held = [name for name in ("curve", "curves", "surface", "bspline") if hasattr(shape, name)]
        advice = f": see its `{held[0]}`" if held else ""
        raise TypeError(f"expected a curve or a surface, not {type(shape).__name__}{advice}")
    # STEP already has the seams, trims, creases and caps as this kernel wants them.
    content, reader = (
        shape.encode("step", tolerance=tolerance, solid=solid).bytes,
        _occ("STEPControl_Reader")(),
    )
    reader.ReadStream("shape.step", io.BytesIO(content))
    reader.SetSystemLengthUnit(1.0)
    if not reader.TransferRoots():
        raise Error("Open CASCADE does not take this shape")
    whole = reader.OneShape()
    if isinstance(shape, Surface):
        faces = _parts("Face", whole)
        return (
            _parts("Solid", whole)[0] if solid else faces[0] if len(faces) == 1 else _parts("Shell", whole)[0]
        )
    edges, wire = _parts("Edge", whole), _occ("BRepBuilderAPI_MakeWire")()
    for edge in edges:
        wire.Add(edge)
    return edges[0] if len(edges) == 1 else wire.Wire()


def from_ocp(shape: Any) -> Curve | Surface:
    """An edge or a wire as a curve, or a face as a surface with its trim.

    It takes OCP's shapes, those of CadQuery and build123d, and a Workplane with one of them. Lines, conics
    and splines are exact, and keep their direction or normal.
    """
    if hasattr(shape, "vals"):
        if len(shape.vals()) != 1:
            raise ArgumentError(f"the workplane holds {len(shape.vals())} objects: select one")
        shape = shape.val()
    shape = getattr(shape, "wrapped", shape)
    if not isinstance(shape, _occ("TopoDS_Shape")):
        raise TypeError(f"expected an edge, a wire or a face, not {type(shape).__name__}")
    if faces := _parts("Face", shape):
        return _surface(_only("faces", faces))
    if wires := _parts("Wire", shape):
        edges = _edges(_only("wires", wires))
    else:
        edges = [_only("edges", _parts("Edge", shape))]
    return _joined(edges, None)


def _only(what: str, parts: list[Any]) -> Any:
    if len(parts) != 1:
        raise ArgumentError(f"the shape has {len(parts)} {what}: select one")
    return parts[0]


def _edges(wire: Any, *face: Any) -> list[Any]:
    """In their order along it."""
    explorer, edges = _occ("BRepTools_WireExplorer")(wire, *face), []
    while explorer.More():
        edges.append(explorer.Current())
        explorer.Next()
    return edges


def _is_reversed(shape: Any) -> bool:
    return bool(shape.Orientation() == _occ("TopAbs_Orientation").TopAbs_REVERSED)


def _knots(spline: Any, axis: str = "") -> list[float]:
    count, knot, times = (
        getattr(spline, name) for name in (f"Nb{axis}Knots", f"{axis}Knot", f"{axis}Multiplicity")
    )
    # A periodic base has the seam's multiplicity at its end alone.
    is_periodic = getattr(spline, f"Is{axis}Periodic")()
    return [knot(i) for i in range(1, count() + 1) for _ in range(1 if is_periodic and i == 1 else times(i))]


def _joined(edges: list[Any], face: Any) -> Curve:
    """In space, or in the parameters of a `face`."""
    tool, family = _occ("BRep_Tool"), "Geom" if face is None else "Geom2d"
    pieces = []
    for edge in edges:
        whole = tool.Curve_s(edge, 0.0, 0.0) if face is None else tool.CurveOnSurface_s(edge, face, 0.0, 0.0)
        if whole is not None:
            part = _occ(f"{family}_TrimmedCurve")(
                whole, *tool.Range_s(edge, *([] if face is None else [face]))
            )
            pieces.append(_occ(f"{family}Convert").CurveToBSplineCurve_s(part))
            if _is_reversed(edge):
                pieces[-1].Reverse()
    if not pieces:
        raise UnsupportedError("the edge has no curve")
    if len(pieces) == 1:
        return _curve(pieces[0])
    return _concatenated([_curve(piece).to_bspline().bspline for piece in pieces])


def _curve(spline: Any) -> Curve:
    indices = range(1, spline.NbPoles() + 1)
    return Curve(
        [spline.Pole(i).Coord() for i in indices],
        weights=[spline.Weight(i) for i in indices],
        degree=spline.Degree(),
        knots=_knots(spline),
        periodic=spline.IsPeriodic(),
    )


def _concatenated(pieces: list[Curve]) -> Curve:
    """Clamped curves end to end. The kernel's own join may turn a piece of a closed wire round."""
    degree = max(piece.degree for piece in pieces)
    points, weights, knots = [pieces[0].points[0]], [1.0], [0.0] * (degree + 1)
    for piece in pieces:
        piece.elevate(degree)
        points += list(piece.points[1:])
        weights += list(piece.weights[1:] * (weights[-1] / piece.weights[0]))
        knots += list(piece.knots[degree + 1 : -1] - piece.knots[0] + knots[-1])
    return Curve(points, weights=weights, degree=degree, knots=[*knots, knots[-1]])


def _surface(given: Any) -> Surface:
    face = _parts("Face", _occ("BRepBuilderAPI_NurbsConvert")(given, True).Shape())[0]
    is_flipped = _is_reversed(face)
    face = _as("Face", face.Oriented(_occ("TopAbs_Orientation").TopAbs_FORWARD))
    outer = _occ("BRepTools").OuterWire_s(face)
    wires = [outer, *(wire for wire in _parts("Wire", face) if not wire.IsSame(outer))]
    loops = [_joined(_edges(wire, face), face) for wire in wires]
    box = loops[0].bounds()
    low, high = box.min, box.max

    spline = _occ("GeomConvert").SurfaceToBSplineSurface_s(_occ("BRep_Tool").Surface_s(face))
    ends = np.reshape(spline.Bounds(), (2, 2))
    for axis, is_periodic in enumerate((spline.IsUPeriodic(), spline.IsVPeriodic())):
        own = (low[axis], high[axis])
        ends[axis] = (
            (own[0], min(own[1], own[0] + np.ptp(ends[axis]))) if is_periodic else np.clip(own, *ends[axis])
        )
    if not np.allclose(ends.ravel(), spline.Bounds(), rtol=0, atol=1e-9):
        spline.Segment(*ends.ravel())
    if is_flipped:
        spline.UReverse()
    rows, columns = (range(1, count + 1) for count in (spline.NbUPoles(), spline.NbVPoles()))
    surface = Surface(
        [[spline.Pole(i, j).Coord() for j in columns] for i in rows],
        weights=[[spline.Weight(i, j) for j in columns] for i in rows],
        degree=(spline.UDegree(), spline.VDegree()),
        knots=(_knots(spline, "U"), _knots(spline, "V")),
        periodic=(spline.IsUPeriodic(), spline.IsVPeriodic()),
    )
    # The outer loop may miss the domain's sides by the kernel's tolerance, so it is scaled to touch them.
    start, end = np.transpose(surface.domain)
    if is_flipped:
        start[0], end[0] = end[0], start[0]
    for loop in loops:
        points = start + (loop.points - low) * ((end - start) / (high - low))
        loop.points = points if loop.base == "periodic" else [*points[:-1], points[0]]
    # The whole rectangle has every leg along a side, as a circle may, and goes into the corners.
    places = (loops[0].points - start) / (end - start)
    is_on_side = np.abs(np.abs(places - 0.5) - 0.5) < 1e-9
    is_whole = (
        len(loops) == 1
        and np.isclose(loops[0].length(), 2 * np.abs(end - start).sum(), rtol=1e-9, atol=0)
        and (is_on_side[1:] & is_on_side[:-1] & (np.abs(np.diff(places, axis=0)) < 1e-9)).any(axis=1).all()
    )
    surface.trim = None if is_whole else loops
    return surface
