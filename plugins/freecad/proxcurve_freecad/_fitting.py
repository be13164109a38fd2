"""Fitting a curve object to points, to a wire, or to a point file."""

import itertools
import math
import warnings
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import FreeCAD
import Part

import proxcurve

from .objects import make_curve

# A wire's edges that meet at more than this many radians keep their corner.
_CORNER_ANGLE = 0.01
_SAMPLES_PER_EDGE = (32, 128, 512, 2048, 8192)
_MILLIMETRES = {"mm": 1, "cm": 10, "m": 1e3, "km": 1e6, "um": 1e-3, "in": 25.4, "ft": 304.8, "mil": 0.0254}


def _add(curve: proxcurve.Curve, tolerance: float | None, document: Any) -> Any:
    feature = make_curve(curve, document)
    if tolerance:
        feature.Tolerance = min(feature.Tolerance, tolerance / 100)
    return feature


def fit_points(
    points: Iterable[Sequence[float]], tolerance: float | None = None, document: Any = None, **options: Any
) -> Any:
    """Adds a curve through points. The other options are those of `proxcurve.fit`."""
    # A hundredth is left for the export.
    aim = None if tolerance is None else 0.99 * tolerance
    fit = proxcurve.fit([tuple(point) for point in points], tolerance=aim, **options)
    return _add(fit.curve, tolerance, document)


class _Leg:
    """An edge in the direction in which its chain runs."""

    def __init__(self, edge: Any) -> None:
        self.edge, (self.start, self.end) = edge, edge.ParameterRange

    def gap(self, t: float, other: "_Leg") -> float:
        """From the point at t to the nearer end of the other leg."""
        ends = (other.edge.valueAt(end) for end in (other.start, other.end))
        return float(min(map(self.edge.valueAt(t).distanceToPoint, ends)))

    def reverse(self) -> None:
        self.start, self.end = self.end, self.start

    def heading(self, t: float) -> Any:
        return self.edge.tangentAt(t) * math.copysign(1, self.end - self.start)

    def points(self, count: int) -> list[Any]:
        """All but the end. They crowd towards both ends, where the next edge may bend quite differently."""
        shares = ((1 - math.cos(math.pi * i / count)) / 2 for i in range(count))
        return [self.edge.valueAt(self.start + share * (self.end - self.start)) for share in shares]


def _legs(edges: list[Any]) -> list[_Leg]:
    legs = [_Leg(edge) for edge in edges]
    if len(legs) > 1 and legs[0].gap(legs[0].start, legs[1]) < legs[0].gap(legs[0].end, legs[1]):
        legs[0].reverse()
    for before, leg in itertools.pairwise(legs):
        joint = before.edge.valueAt(before.end)
        if joint.distanceToPoint(leg.edge.valueAt(leg.end)) < joint.distanceToPoint(
            leg.edge.valueAt(leg.start)
        ):
            leg.reverse()
    return legs


def fit_wire(shape: Any, tolerance: float | None = None, document: Any = None) -> Any:
    """Adds a curve along a shape's one chain of edges, with its corners, and closed if that is."""
    chains = Part.sortEdges(shape.Edges) if shape.Edges else []
    if len(chains) != 1:
        raise ValueError(f"the edges form {len(chains)} chains, and a curve follows one")
    tolerance = tolerance or 1e-3 * shape.BoundBox.DiagonalLength
    legs, closed = _legs(chains[0]), bool(Part.Wire(chains[0]).isClosed())

    def corners() -> list[int]:
        turns = (
            legs[i - 1].heading(legs[i - 1].end).getAngle(leg.heading(leg.start))
            for i, leg in enumerate(legs)
        )
        return [i for i, turn in enumerate(turns) if turn > _CORNER_ANGLE and (closed or i > 0)]

    def points(count: int) -> list[tuple[float, ...]]:
        last = [] if closed else [legs[-1].edge.valueAt(legs[-1].end)]
        return [tuple(point) for point in [point for leg in legs for point in leg.points(count)] + last]

    if closed and corners():
        # Starting on a corner spares the result a vertex at its seam.
        first = corners()[0]
        legs = legs[first:] + legs[:first]
    # A fit answers only for its points, so sample more densely until it also holds between them.
    for count in _SAMPLES_PER_EDGE:
        constraints = [proxcurve.Constraint(count * corner, corner=True) for corner in corners()]
        curve = proxcurve.fit(
            points(count),
            tolerance=0.9 * tolerance,
            closed=closed,
            open=not closed,
            keep_order=True,
            constraints=constraints,
        ).curve
        if curve.closest(points(8 * count)).distance.max() <= 0.98 * tolerance:
            return _add(curve, tolerance, document)
    raise ValueError(f"{count} points on each edge do not describe it to {tolerance}: raise the tolerance")


def fit_file(path: str | Path, tolerance: float | None = None, document: Any = None) -> Any:
    """Adds a curve through the points of a file, in millimetres if the file names another unit."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        data = proxcurve.read(path, arrangement="curve")
    for warning in data.warnings:
        FreeCAD.Console.PrintWarning(f"{Path(path).name}: {warning}\n")
    if data.curves or data.surface:
        raise ValueError(f"{Path(path).name} holds shapes and not points: import it, and fit its edges")
    feature = fit_points(data.points * _MILLIMETRES[data.units or "mm"], tolerance, document)
    feature.Label = Path(path).stem
    return feature
