"""Lofting a surface through sections."""

import ctypes
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays as arrays
from ._curve import Curve
from ._errors import ArgumentError
from ._header import TYPES
from ._native import call, choice, flags, optional, struct
from ._progress import Progress, watching
from ._results import Array
from ._surface import Surface

Section = Curve | ArrayLike
End = Literal["normal"] | Surface | ArrayLike | None


@dataclass(frozen=True)
class Loft:
    """A surface on the unit square, with u across the sections, and the u of each.

    `max_error` is the largest distance from a section to it, that of `worst_section`, and `guide_error` the
    largest from a guide. `converged` says whether the tolerance was met.
    """

    surface: Surface
    parameters: Array
    max_error: float
    worst_section: int
    guide_error: float
    converged: bool


def _sections(name: str, given: Iterable[Section]) -> Any:
    """The C array, which keeps what it points to."""
    structs: list[tuple[Any, object]] = []
    for index, section in enumerate(given):
        if isinstance(section, Curve):
            # No other thread can edit a copy during the call.
            copy = section.copy()
            structs.append((struct("ProxSection", curve=copy._address), copy))
        else:
            points = arrays.vectors(f"{name}[{index}]", section, 3)
            if points.ndim > 2:
                raise ArgumentError(f"{name}[{index}] has shape {points.shape}, and needs (n, 3)")
            structs.append((struct("ProxSection", points=points, point_count=points.size // 3), points))
    made = (TYPES["ProxSection"] * len(structs))(*(own for own, _ in structs))
    made.keep_alive = structs
    return made


def _end(name: str, end: End) -> dict[str, Any]:
    """The fields of the options for one end, and the copy of a surface that they point to."""
    if isinstance(end, Surface):
        copy = end.copy()
        return {name: choice(name, "LOFT_END", "tangent"), f"{name}_surface": copy._address, "copy": copy}
    if end is None or isinstance(end, str):
        return {name: choice(name, "LOFT_END", end or "free")}
    return {name: choice(name, "LOFT_END", "direction"), f"{name}_direction": arrays.shaped(name, end, 3)}


def loft(
    sections: Iterable[Section],
    *,
    tolerance: float | None = None,
    ruled: bool = False,
    gamma: float | None = None,
    start: End = None,
    end: End = None,
    guides: Iterable[Section] = (),
    ring: bool = False,
    closed: bool = False,
    open: bool = False,
    polyline: bool = False,
    best_effort: bool = False,
    progress: Progress | None = None,
) -> Loft:
    """Lofts a surface through sections: curves, or points of shape (n, 3) in their order.

    They may differ in their counts, starts, directions and corners, and the first or the last may be one
    point. By default the surface passes through them with C2 continuity, and does not overshoot.

    Args:
        tolerance: The largest distance from a section to the surface.
        ruled: Goes straight from each section to the next.
        gamma: The sections are the control polygon, and the surface's gamma along u takes it from smooth
            to ruled.
        start: How it leaves the first section: "normal" to its plane, along a vector, or tangent to a
            surface.
        end: The same at the last.
        guides: Curves to follow, each of which meets every section within the tolerance.
        ring: Goes on from the last section to the first.
        closed: Closes each open section, as writing a `solid` needs.
        open: Keeps the sections open although they end where they start.
        polyline: The segments between a section's points are its shape.
        best_effort: A missed tolerance returns the best surface, and raises no ToleranceError.
    """
    if ruled and gamma is not None:
        raise ArgumentError("ruled and gamma contradict each other")
    given, rails, ends = (
        _sections("sections", sections),
        _sections("guides", guides),
        [_end("start", start), _end("end", end)],
    )
    options = struct(
        "ProxLoftOptions",
        tolerance=optional("tolerance", tolerance),
        gamma=optional("gamma", gamma),
        kind=choice("kind", "LOFT_KIND", "ruled" if ruled else "smooth" if gamma is None else "proximity"),
        guides=rails,
        guide_count=len(rails),
        flags=flags(
            "LOFT_FLAG", ring=ring, closed=closed, open=open, polyline=polyline, best_effort=best_effort
        ),
        **{name: value for own in ends for name, value in own.items() if name != "copy"},
    )
    handle, parameters, report = ctypes.c_void_p(), np.empty(len(given)), struct("ProxLoftReport")
    with watching(progress) as callback:
        options.progress = callback
        call("surface_loft", given, len(given), options, handle, parameters, report)
        surface = Surface._adopt(handle)
    return Loft(
        surface,
        parameters,
        report.max_error,
        report.worst_section,
        report.guide_error,
        bool(report.converged),
    )
