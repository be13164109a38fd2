"""The tools, which make the next shape from a curve or a surface.

Each takes these keywords where they apply:
    tolerance: The largest distance between the result and the true shape, by default 1e-5 of the size.
    corner_angle: A joint that turns by more than this many radians stays a corner; by default 0.02.
    max_degree: The highest degree of a result that is fitted, from 3; by default 9.
    progress: As for a fit.
"""

import ctypes
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, Literal, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays as arrays
from ._curve import Curve
from ._header import TYPES
from ._lists import Arcs, CurveList, Curves, Projection, Rounded, copy_of, handles
from ._native import call, choice, flags, optional, struct
from ._progress import Progress, watching
from ._results import Exported
from ._shape import copied
from ._surface import Surface

End = Literal["start", "finish"]
ShapeT = TypeVar("ShapeT", Curve, Surface)


@contextmanager
def _options(
    tolerance: float | None,
    progress: Progress | None,
    corner_angle: float | None = None,
    max_degree: int | None = None,
    **switches: bool,
) -> Iterator[Any]:
    options = struct(
        "ProxToolOptions",
        tolerance=optional("tolerance", tolerance),
        corner_angle=optional("corner_angle", corner_angle),
        max_degree=optional("max_degree", max_degree),
        flags=flags("TOOL_FLAG", **switches),
    )
    with watching(progress) as callback:
        options.progress = callback
        yield options


def _list(name: str, *arguments: Any) -> CurveList:
    handle = ctypes.c_void_p()
    call(name, *arguments, handle)
    return CurveList._adopt(handle)


def _curves(name: str, *arguments: Any) -> Curves:
    found = _list(name, *arguments)
    return Curves(found.copies(), found.view().deviation)


def _one(shape: ShapeT, name: str, *arguments: Any) -> Exported[ShapeT]:
    handle, deviation = ctypes.c_void_p(), ctypes.c_double()
    shape._call(name, *arguments, handle, deviation)
    return Exported(shape._adopt(handle), deviation.value)


def line(start: ArrayLike, end: ArrayLike) -> Curve:
    """The line between two points."""
    points = arrays.shaped("the points", [start, end], 2, None)  # type: ignore[arg-type]
    return Curve._make("new_line", points, points.shape[1])


def arc(start: ArrayLike, middle: ArrayLike, end: ArrayLike) -> Curve:
    """The exact circular arc through three points."""
    points = arrays.shaped("the points", [start, middle, end], 3, None)  # type: ignore[arg-type]
    return Curve._make("new_arc", points, points.shape[1])


def circle(centre: ArrayLike, radius: float, normal: ArrayLike | None = None) -> Curve:
    """An exact circle, which runs anticlockwise about `normal`, by default z."""
    point = arrays.shaped("centre", centre, None)
    return Curve._make("new_circle", point, point.size, radius, arrays.shaped_or_none("normal", normal, 3))


def round_path(
    points: ArrayLike,
    *,
    tolerance: float | None = None,
    radius: float | None = None,
    rounding: Literal["each_corner", "global", "light"] = "each_corner",
    progress: Progress | None = None,
) -> Rounded:
    """Rounds the corners of a path, which is closed if its last point repeats the first.

    With a tolerance alone the curve is as smooth as that allows, and with a least `radius` as close as that
    allows. Where both cannot hold, a ToleranceError has the corner as its index. `rounding` chooses a gamma
    for each corner, one for all, or a plain B-spline with straight legs.
    """
    path, handle, report = arrays.rows("points", points), ctypes.c_void_p(), struct("ProxRoundReport")
    with _options(tolerance, progress) as options:
        how = choice("rounding", "ROUNDING", rounding)
        call("curve_round", path, *path.shape, optional("radius", radius), how, options, handle, report)
        return Rounded(Curve._adopt(handle), report.deviation, report.min_radius, report.tightest)


def refit(
    curves: Curve | Iterable[Curve],
    *,
    tolerance: float | None = None,
    proximity: bool = False,
    corner_angle: float | None = None,
    max_degree: int | None = None,
    progress: Progress | None = None,
) -> Curves:
    """A curve, or a chain of curves that meet end to end, as one light B-spline.

    It keeps the corners, the ends and the tangents there, but not the parameters. With `proximity` there is
    a P-Bézier curve for each stretch between corners.
    """
    chain = handles([curves] if isinstance(curves, Curve) else curves)
    with _options(tolerance, progress, corner_angle, max_degree, proximity=proximity) as options:
        return _curves("curve_refit", *chain, options)


def approximate(
    point: Callable[[float], ArrayLike],
    breaks: ArrayLike,
    *,
    tolerance: float | None = None,
    proximity: bool = False,
    corner_angle: float | None = None,
    max_degree: int | None = None,
    progress: Progress | None = None,
) -> Curves:
    """What `refit` makes of any function from a parameter to a point. What that raises is raised on.

    `breaks` are the first parameter, any at which the curve may not be smooth, and the last.
    """
    places, raised = arrays.shaped("breaks", breaks, None), list[BaseException]()
    dimension = arrays.shaped("the point", point(float(places[0])), None).size if places.size else 2

    def evaluate(_: int | None, t: float, address: int) -> bool:
        try:
            values = arrays.shaped("the point", point(t), dimension)
            ctypes.memmove(address, values.ctypes.data, values.nbytes)
        except BaseException as exception:
            raised.append(exception)
        return bool(raised)

    source = struct("ProxSource", breaks=places, break_count=places.size, dimension=dimension)
    source.evaluate = TYPES["ProxEvaluate"](evaluate)
    try:
        with _options(tolerance, progress, corner_angle, max_degree, proximity=proximity) as options:
            return _curves("curve_approximate", source, options)
    finally:
        if raised:
            raise raised[0] from None


@overload
def offset(shape: Curve, distance: float, **options: Any) -> Curves: ...
@overload
def offset(shape: Surface, distance: float, **options: Any) -> Exported[Surface]: ...
def offset(  # type: ignore[misc]
    shape: Curve | Surface,
    distance: float,
    *,
    tolerance: float | None = None,
    sharp: bool = False,
    corner_angle: float | None = None,
    max_degree: int | None = None,
    progress: Progress | None = None,
) -> Curves | Exported[Surface]:
    """What lies at `distance`: outside a closed curve, left of an open one, or along a surface's normal.

    A curve's loops and cusps are cut away, so there may be several curves or none, and its corners are joined
    by arcs unless they are to be `sharp`. A distance past a surface's least radius is a DegenerateError.
    """
    with _options(tolerance, progress, corner_angle, max_degree, sharp=sharp) as options:
        if isinstance(shape, Surface):
            return _one(shape, "offset", distance, options)
        own = copy_of(shape)
        return _curves("curve_offset", own._address, distance, options)


def project(
    curve: Curve,
    surface: Surface,
    *,
    tolerance: float | None = None,
    max_degree: int | None = None,
    progress: Progress | None = None,
) -> Projection:
    """Projects a curve on a face along the normals of that, and cuts it where it leaves the face or jumps."""
    own = copy_of(curve)
    with _options(tolerance, progress, None, max_degree) as options, _locked(surface) as address:
        found = _list("surface_project", address, own._address, options)
    return Projection(found.copies(), found.view().deviation, found.copies("get_uv"))


@contextmanager
def _locked(surface: Surface) -> Iterator[int | None]:
    if not isinstance(surface, Surface):
        raise TypeError(f"expected a surface, not {type(surface).__name__}")
    with surface._lock:
        yield surface._address


def section(
    shape: Surface | tuple[ArrayLike, ArrayLike],
    origin: ArrayLike,
    normal: ArrayLike,
    *,
    tolerance: float | None = None,
    corner_angle: float | None = None,
    max_degree: int | None = None,
    progress: Progress | None = None,
) -> Curves:
    """The curves in which a plane cuts a surface, or a mesh that is given as (points, triangles).

    Without a tolerance, those of a mesh are its polylines.
    """
    plane = arrays.shaped("origin", origin, 3), arrays.shaped("normal", normal, 3)
    with _options(tolerance, progress, corner_angle, max_degree) as options:
        if isinstance(shape, Surface):
            with _locked(shape) as address:
                return _curves("surface_section", address, *plane, options)
        points, triangles = arrays.rows("points", shape[0], 3), arrays.corners("triangles", shape[1])
        return _curves("section_of_mesh", points, len(points), triangles, len(triangles), *plane, options)


def blend(
    first: Curve,
    second: Curve,
    *,
    order: int = 2,
    ends: tuple[End, End] = ("finish", "start"),
    fullness: float = 1.0,
) -> Curve:
    """The Bézier curve that joins these `ends` of two curves with G1, G2 or G3 continuity.

    A `fullness` above 1 follows the two curves further, and one below 1 less far.
    """
    own, other = copy_of(first), copy_of(second)
    start, end = (choice("ends", "END", word) for word in ends)
    return Curve._make(
        "blend", own._address, start, other._address, end, order, optional("fullness", fullness)
    )


def part(
    curve: Curve, start: float, end: float, *, tolerance: float | None = None, max_degree: int | None = None
) -> Exported[Curve]:
    """Trims any curve to a B-spline with the same parameters, which is exact unless it has gamma."""
    with _options(tolerance, None, None, max_degree) as options:
        return _one(curve, "part", start, end, options)


def extend(
    curve: Curve,
    *,
    start: float = 0.0,
    finish: float = 0.0,
    continuation: Literal["straight", "arc"] = "straight",
    tolerance: float | None = None,
    max_degree: int | None = None,
) -> Exported[Curve]:
    """The whole of an open curve as `part` gives it, longer by these lengths at its `start` and `finish`."""
    with _options(tolerance, None, None, max_degree) as options:
        how = choice("continuation", "CONTINUATION", continuation)
        return _one(curve, "extend", start, finish, how, options)


def fair(
    curve: Curve,
    *,
    tolerance: float | None = None,
    keep_tangents: bool = False,
    corner_angle: float | None = None,
    progress: Progress | None = None,
) -> Exported[Curve]:
    """A cubic whose curvature varies less, and in a plane without the inflections that it can lose.

    The ends and the corners stay, and with `keep_tangents` so do the tangents there.
    """
    with _options(tolerance, progress, corner_angle, keep_tangents=keep_tangents) as options:
        return _one(curve, "fair", options)


def to_arcs(
    curve: Curve,
    *,
    tolerance: float | None = None,
    corner_angle: float | None = None,
    progress: Progress | None = None,
) -> Arcs:
    """A plane curve as few lines and arcs, which are tangent but at its corners."""
    own = copy_of(curve)
    with _options(tolerance, progress, corner_angle) as options:
        found = _list("curve_to_arcs", own._address, options)
    view, dimension = found.view(), own.dimension
    rows = copied(view.segments, (view.segment_count, 10))
    starts, ends, centres = (rows[:, first : first + dimension] for first in (0, 3, 6))
    return Arcs(found.copies()[0], starts, ends, centres, rows[:, 9], np.array(view.normal), view.deviation)
