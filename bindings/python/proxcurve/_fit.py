"""Fitting curves and surfaces to measured points."""

import ctypes
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays as arrays
from ._arrays import pair, shaped_or_none
from ._curve import Curve
from ._errors import ArgumentError, ToleranceError
from ._header import CONSTANTS, TYPES
from ._native import call, choice, fields, flags, optional, struct
from ._progress import Progress, watching
from ._results import Array, FitReport
from ._shape import ShapeT
from ._surface import Surface

Method = Literal["joint", "alternating", "linear"]


@dataclass(frozen=True)
class Constraint:
    """Makes a fit pass through the data point `index`, which counts from the end if it is negative.

    There it may also head along `tangent`, have the `curvature` vector as well, or turn a `corner`.
    """

    index: int
    _: KW_ONLY
    tangent: ArrayLike | None = None
    curvature: ArrayLike | None = None
    corner: bool = False

    def _to_c(self, count: int, dimension: int) -> Any:
        given = {"tangent": self.tangent, "curvature": self.curvature}
        vectors = {
            name: np.pad(arrays.shaped(name, vector, dimension), (0, 3))[:3]
            for name, vector in given.items()
            if vector is not None
        }
        if self.corner and vectors:
            raise ArgumentError(f"the corner at {self.index} cannot have a tangent or a curvature")
        kind = next(reversed(vectors), "corner" if self.corner else "point")
        index = self.index + count if -count <= self.index < 0 else self.index
        return struct("ProxConstraint", index=index, kind=choice("kind", "CONSTRAINT", kind), **vectors)


@dataclass(frozen=True)
class CurveFit:
    """A fitted curve on [0, 1], where on it each data point belongs, and how good it is.

    `corners` are the data points at which it has a corner, and `outliers` those that were left out.
    """

    curve: Curve
    parameters: Array
    report: FitReport
    corners: list[int] = field(default_factory=list)
    outliers: list[int] = field(default_factory=list)


@dataclass(frozen=True)
class SurfaceFit:
    """A fitted surface on the unit square, the u and v of each data point, and how good it is.

    `outliers` are the data points that were left out, counted row by row.
    """

    surface: Surface
    parameters: Array
    report: FitReport
    outliers: list[int] = field(default_factory=list)


def _run(
    kind: type[ShapeT], data: tuple[Any, ...], options: Any, parameters: Array, progress: Progress | None
) -> tuple[ShapeT, Array, FitReport]:
    handle, report = ctypes.c_void_p(), struct("ProxFitReport")

    def read_report() -> FitReport:
        truths = {"converged": bool(report.converged), "reordered": bool(report.reordered)}
        return FitReport(**fields(report) | truths)

    with watching(progress) as callback:
        options.progress = callback
        try:
            call(f"{kind._noun}_fit", *data, options, handle, parameters, report)
        except ToleranceError as missed:
            missed.report = read_report()
            raise
        return kind._adopt(handle), parameters, read_report()


def fit(
    data: ArrayLike,
    *,
    tolerance: float | None = None,
    point_count: int | None = None,
    gamma: float | None = None,
    mu: int | None = None,
    degree: int | None = None,
    closed: bool = False,
    corner_angle: float | None = None,
    constraints: Sequence[Constraint] = (),
    free_ends: bool = False,
    local_gamma: bool = False,
    smoothing: float = 0.0,
    weights: ArrayLike | None = None,
    parameters: ArrayLike | None = None,
    hold_parameters: bool = False,
    spacing: Literal["auto", "chord", "centripetal", "uniform"] = "auto",
    method: Method = "joint",
    max_iterations: int | None = None,
    best_effort: bool = False,
    light: bool = False,
    polyline: bool = False,
    open: bool = False,
    keep_order: bool = False,
    no_corners: bool = False,
    no_lines: bool = False,
    allow_loops: bool = False,
    allow_inflections: bool = False,
    allow_outliers: bool = False,
    no_outliers: bool = False,
    progress: Progress | None = None,
) -> CurveFit:
    """Fits a curve to points along a shape, one to a row.

    With no options, control points are added until the error is a thousandth of the data's size, or only
    noise is left. Points in no order are ordered, corners are found, and without a tolerance isolated
    outliers are left out. Ctrl-C stops the fit.

    Args:
        tolerance: The largest error allowed. The fit looks for the fewest control points that meet it.
        point_count: Exactly this many control points; with a tolerance, at most this many.
        gamma: Holds the proximity, which is otherwise optimised.
        mu: The multiplicity. For a pure mu-Bézier fit, hold gamma at 1.
        degree: A B-spline base of this degree.
        closed: A periodic curve. Data whose last point repeats the first gives one by itself.
        corner_angle: Data that turns by more than this many radians at a point gets a corner there.
        constraints: Points, tangents, curvatures and corners that are met to rounding.
        free_ends: The curve need not start and end on the data's ends.
        local_gamma: Optimises one gamma for each control point.
        smoothing: The weight of the control points' second differences against the error. It has no unit.
        weights: One for each data point; zero ignores it.
        parameters: To start from: one for each data point, not decreasing, within 0 to 1.
        hold_parameters: The parameters stay as they start.
        spacing: Of the starting parameters, unless they are given.
        method: "linear" is one least-squares solve, and "alternating" the published iteration.
        max_iterations: The most steps at one count of control points.
        best_effort: A missed tolerance, or a curve that is not the data's shape, gives the best fit, which
            has not converged, and no ToleranceError.
        light: Fits the plain B-spline that is lightest in a CAD kernel, and exports exactly.
        polyline: The segments between the points are the shape, and a tolerance holds both ways.
        open: The curve stays open although the last point repeats the first.
        keep_order: Takes the points in their given order, whatever it is.
        no_corners: Finds no corners. Those in `constraints` stay.
        no_lines: Takes no chord for a straight line, and holds straight runs no closer than the rest.
        allow_loops: Does not look for loops, cusps, reversals and crossings that the data lacks.
        allow_inflections: The curve may have more inflections than the data.
        allow_outliers: Leaves out isolated outliers although there is a tolerance.
        no_outliers: Counts every point although there is no tolerance.
        progress: Called with the fraction that is done and the RMS error. An exception from it stops the fit.
    """
    points = arrays.rows("data", data)
    count = len(points)
    if not all(isinstance(constraint, Constraint) for constraint in constraints):
        raise TypeError("constraints must be a list of Constraint, such as [Constraint(20)]")
    demands = [constraint._to_c(*points.shape) for constraint in constraints]
    kinds = np.empty(count, np.uint8)
    options = struct(
        "ProxFitOptions",
        point_count=optional("point_count", point_count),
        tolerance=optional("tolerance", tolerance),
        gamma=optional("gamma", gamma),
        smoothing=smoothing,
        corner_angle=optional("corner_angle", corner_angle),
        parameters=shaped_or_none("parameters", parameters, count),
        weights=shaped_or_none("weights", weights, count),
        constraints=(TYPES["ProxConstraint"] * len(demands))(*demands),
        constraint_count=len(demands),
        degree=optional("degree", degree),
        mu=optional("mu", mu),
        method=choice("method", "FIT_METHOD", method),
        spacing=choice("spacing", "SPACING", spacing),
        flags=flags(
            "FIT_FLAG",
            free_ends=free_ends,
            closed=closed,
            local_gamma=local_gamma,
            hold_parameters=hold_parameters,
            best_effort=best_effort,
            light=light,
            polyline=polyline,
            open=open,
            keep_order=keep_order,
            no_corners=no_corners,
            no_lines=no_lines,
            allow_loops=allow_loops,
            allow_inflections=allow_inflections,
            allow_outliers=allow_outliers,
            no_outliers=no_outliers,
        ),
        max_iterations=optional("max_iterations", max_iterations),
        point_kinds=kinds,
    )
    return CurveFit(
        *_run(Curve, (points, *points.shape), options, np.empty(count), progress),
        corners=np.flatnonzero(kinds == CONSTANTS["POINT_CORNER"]).tolist(),
        outliers=np.flatnonzero(kinds == CONSTANTS["POINT_OUTLIER"]).tolist(),
    )


def fit_surface(
    data: ArrayLike,
    *,
    triangles: ArrayLike | None = None,
    tolerance: float | None = None,
    point_count: int | None | tuple[int | None, int | None] = None,
    gamma: float | None | tuple[float | None, float | None] = None,
    degree: int | None | tuple[int | None, int | None] = None,
    smoothing: float = 0.0,
    weights: ArrayLike | None = None,
    parameters: ArrayLike | None = None,
    hold_parameters: bool = False,
    method: Method = "joint",
    max_iterations: int | None = None,
    best_effort: bool = False,
    closed: bool | tuple[bool, bool] = False,
    open: bool = False,
    untrimmed: bool = False,
    light: bool = False,
    allow_outliers: bool = False,
    no_outliers: bool = False,
    progress: Progress | None = None,
) -> SurfaceFit:
    """Fits a surface to a grid of shape (rows, columns, 3), or to a cloud or a mesh of shape (n, 3).

    A cloud or a mesh is a disc, which may have holes, or a tube, which may be closed at its ends. The surface
    is periodic where the data closes, and is trimmed at the data's outline and its real holes.

    The other options are as for `fit`, with one value for both directions or a pair. A weight of zero marks a
    hole, and so does a NaN in a grid without weights.

    Args:
        triangles: Three indices of points for each triangle of a mesh.
        closed: Makes a grid periodic. One that closes on itself is so anyway, unless `open` is set.
        untrimmed: The surface spans the holes, and reaches past the data's outline.
    """
    points = arrays.vectors("data", data, 3)
    layout = points.shape[:-1]
    if len(layout) not in (1, 2):
        raise ArgumentError(f"data has shape {points.shape}, and needs (rows, columns, 3) or (n, 3)")
    if weights is None and len(layout) == 2 and (holes := np.isnan(points).any(axis=-1)).any():
        weights = ~holes
    corners = None if triangles is None or np.size(triangles) == 0 else arrays.corners("triangles", triangles)
    (closed_u, closed_v), kinds = pair("closed", closed), np.empty(points.size // 3, np.uint8)
    options = struct(
        "ProxSurfaceFitOptions",
        point_count=[optional("point_count", value) for value in pair("point_count", point_count)],
        row_length=layout[1] if len(layout) == 2 else 0,
        tolerance=optional("tolerance", tolerance),
        gamma=[optional("gamma", value) for value in pair("gamma", gamma)],
        smoothing=smoothing,
        parameters=shaped_or_none("parameters", parameters, *layout, 2),
        weights=shaped_or_none("weights", weights, *layout),
        degree=[optional("degree", value) for value in pair("degree", degree)],
        method=choice("method", "FIT_METHOD", method),
        flags=flags(
            "FIT_FLAG",
            hold_parameters=hold_parameters,
            best_effort=best_effort,
            closed_u=closed_u,
            closed_v=closed_v,
            open=open,
            untrimmed=untrimmed,
            light=light,
            allow_outliers=allow_outliers,
            no_outliers=no_outliers,
        ),
        max_iterations=optional("max_iterations", max_iterations),
        triangles=corners,
        triangle_count=0 if corners is None else len(corners),
        point_kinds=kinds,
    )
    return SurfaceFit(
        *_run(Surface, (points, len(kinds)), options, np.empty((*layout, 2)), progress),
        outliers=np.flatnonzero(kinds == CONSTANTS["POINT_OUTLIER"]).tolist(),
    )
