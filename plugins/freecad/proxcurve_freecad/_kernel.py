"""Between FreeCAD's shapes and proxcurve's."""

import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import FreeCAD
import Part

import proxcurve

# Above this, Open CASCADE's evaluator loses digits, and on a face whole millimetres.
_MAX_DEGREE = 12


def vectors(points: Iterable[Sequence[float]]) -> list[Any]:
    """Points of two or three coordinates as FreeCAD's."""
    return [FreeCAD.Vector(*map(float, point)) for point in points]


def exported(shape: proxcurve.Curve | proxcurve.Surface, tolerance: float) -> Any:
    plain = shape.to_bspline(tolerance or None).bspline
    # Not from the start, since the limit would also raise the degree of an approximation.
    if max(plain.degree if isinstance(plain.degree, tuple) else [plain.degree]) > _MAX_DEGREE:
        plain = shape.to_bspline(tolerance or None, max_degree=_MAX_DEGREE).bspline
    return plain


def wire_of(curve: proxcurve.Curve, tolerance: float) -> Any:
    plain = exported(curve, tolerance)
    knots, multiplicities = plain.distinct_knots()
    spline = Part.BSplineCurve()
    spline.buildFromPolesMultsKnots(
        vectors(plain.points),
        multiplicities.tolist(),
        knots.tolist(),
        False,
        plain.degree,
        plain.weights.tolist(),
    )
    # An edge for each smooth stretch: offsets and fillets fail on a corner inside an edge.
    corners = plain.breaks(1).tolist()
    return Part.Wire([spline.toShape(*ends) for ends in zip(corners, corners[1:], strict=False)])


def face_of(surface: proxcurve.Surface, tolerance: float, is_solid: bool) -> Any:
    """A face, a shell or a solid."""
    # STEP already has the trim, seams, creases and caps as the kernel wants them.
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "shape.step"
        surface.write(path, tolerance=tolerance or None, solid=is_solid)
        whole = Part.read(str(path))
    return whole.Solids[0] if is_solid else whole.Faces[0] if len(whole.Faces) == 1 else whole.Shells[0]


def _knots(values: list[float], multiplicities: list[int], is_periodic: bool) -> list[float]:
    """A periodic base has the seam's multiplicity at its end alone."""
    flat = [knot for knot, times in zip(values, multiplicities, strict=True) for _ in range(times)]
    return flat[multiplicities[0] - 1 :] if is_periodic else flat


def _curve_of(edge: Any) -> proxcurve.Curve:
    (converted,) = edge.toNurbs().Edges
    spline, (start, end) = converted.Curve, converted.ParameterRange
    curve = proxcurve.Curve(
        [tuple(pole) for pole in spline.getPoles()],
        weights=spline.getWeights(),
        degree=spline.Degree,
        knots=_knots(spline.getKnots(), spline.getMultiplicities(), spline.isPeriodic()),
        periodic=spline.isPeriodic(),
    )
    return curve.to_bspline(range=(start, end), keep_periodic=True).bspline


def curve_of(feature: Any, tolerance: float) -> proxcurve.Curve:
    """An object's one chain of edges, where it is placed: exactly if that is one edge."""
    shape = Part.getShape(feature)
    chains = Part.sortEdges(shape.Edges) if shape.Edges else []
    if not chains:
        raise ValueError(f"{feature.Label} has no edges")
    if len(chains) != 1:
        raise ValueError(f"the edges of {feature.Label} form {len(chains)} chains, and not one")
    # Sorting may turn an open chain round, and with it the side of an offset.
    edges = shape.Wires[0].OrderedEdges if len(shape.Wires) == 1 else chains[0]
    curves = [_curve_of(edge) for edge in edges]
    if len(curves) == 1:
        return curves[0]

    def gap(curve: proxcurve.Curve, end: int, other: proxcurve.Curve) -> float:
        point = FreeCAD.Vector(*curve(curve.domain[end]))
        return float(min(map(point.distanceToPoint, vectors(other(other.domain)))))

    if gap(curves[0], 0, curves[1]) < gap(curves[0], 1, curves[1]) - 1e-7:
        curves[0].reverse()
    for before, curve in zip(curves, curves[1:], strict=False):
        start, end = map(
            FreeCAD.Vector(*before(before.domain[1])).distanceToPoint, vectors(curve(curve.domain))
        )
        if end < start:
            curve.reverse()
    return proxcurve.refit(curves, tolerance=tolerance).curves[0]
