"""Each tool beside its counterpart in Open CASCADE, and offsets beside kurbo and GEOS too.

Poles are those that the kernel reads from our STEP file. Distances are in tolerances, from the given
curve, or else from what our tool makes with a far finer tolerance.
"""

import ctypes
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any

import counterparts as theirs
import datasets
import numpy as np
import shapely
from measure import Array
from OCP.BRep import BRep_Tool
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.GC import GC_MakeSegment
from OCP.gp import gp_Pnt

import kernel
import proxcurve as ours
from proxcurve import Curve, Curves, Surface

IS_QUICK = "--quick" in sys.argv
KURBO = ctypes.CDLL(sys.argv[1])
KURBO.kurbo_offset.argtypes = [ctypes.c_void_p, ctypes.c_double, ctypes.c_double]


@dataclass
class Case:
    tool: str
    tolerance: float
    # It takes the tolerance by name.
    our_job: Callable[..., Any]
    their_job: Callable[[], Any]
    # What both are measured from, if not from our own finer result.
    truth: list[Curve] | None = None

    def made(self, share: float = 1) -> Any:
        """Our shape, within this fraction of the tolerance."""
        result = self.our_job(tolerance=share * self.tolerance)
        return getattr(result, "bspline", None) or getattr(result, "curve", result)


def timed(job: Callable[[], Any]) -> tuple[Any, float]:
    start = time.process_time()
    return job(), 1e3 * (time.process_time() - start)


def imported(shape: Curve | Curves | Surface) -> Any:
    with tempfile.TemporaryDirectory() as folder:
        shape.write(Path(folder, "shape.step"), tolerance=1e-7)
        found = kernel.read(Path(folder, "shape.step"))
    assert BRepCheck_Analyzer(found).IsValid(), f"{shape} is not valid"
    return found


def native(shape: Curve | Surface) -> Any:
    found = imported(shape)
    return (
        theirs.curves_of(found)[0]
        if isinstance(shape, Curve)
        else BRep_Tool.Surface_s(kernel.walls(found)[0])
    )


def edges(curve: Curve, continuity: int = 1) -> list[Curve]:
    return [curve.trim(*ends) for ends in pairwise(curve.breaks(continuity))]


def samples(curves: list[Any]) -> Array:
    return np.array(
        [
            own.Value(t).Coord()
            for own in curves
            for t in np.linspace(own.FirstParameter(), own.LastParameter(), 200)
        ]
    )


def weigh(shape: Any, truth: Any) -> tuple[int, float]:
    """The poles of the kernel's curves or surface, and how far that strays from the truth."""
    if isinstance(truth, Surface):
        first_u, last_u, first_v, last_v = shape.Bounds()
        u, v = np.linspace(first_u, last_u, 40), np.linspace(first_v, last_v, 40)
        points = [shape.Value(a, b).Coord() for a in u for b in v]
        return shape.NbUPoles() * shape.NbVPoles(), truth.closest(points).distance.max()
    gaps = [own.closest(samples(shape)[:, : own.dimension]).distance for own in truth]
    return sum(own.NbPoles() for own in shape), np.min(gaps, axis=0).max()


def outlines() -> Iterator[tuple[str, Curve, float, list[float]]]:
    """Closed, each with a tolerance and some distances."""
    for letter in datasets.shared_letters()[:: 4 if IS_QUICK else 1]:
        yield "letters", ours.fit(letter.points, tolerance=0.05, light=True).curve, 0.05, [10, 40, -10, -30]
    sharp = [own.points for own in datasets.shared("airfoils") if np.array_equal(*own.points[[0, -1]])]
    for points in sharp[:: 8 if IS_QUICK else 1]:
        yield (
            "airfoils",
            ours.fit(points, tolerance=1e-4, light=True).curve,
            1e-5,
            [0.002, 0.02, -0.002, -0.02],
        )


def curve_cases(random: np.random.Generator) -> Iterator[Case]:
    for kind, curve, tolerance, distances in outlines():
        outline = [native(own) for own in edges(curve)]
        for by in distances:
            job = partial(theirs.offset, outline, by, tolerance)
            yield Case(f"offset, {kind}", tolerance, partial(ours.offset, curve, by), job)
        job = partial(theirs.arcs, outline, tolerance)
        yield Case(f"arcs, {kind}", tolerance, partial(ours.to_arcs, curve), job, [curve])
    for gamma, tolerance in [(0.4, 1e-2), (0.05, 1e-2), (0.4, 1e-5), (0.05, 1e-5)]:
        curve = Curve(100 * random.random((7, 3)), gamma=gamma)
        job = partial(theirs.refit, native(curve), tolerance)
        yield Case("refit", tolerance, partial(ours.refit, curve), job, [curve])

    turns = np.arange(41) * np.pi / 20
    star = np.c_[np.cos(turns), np.sin(turns)] * (90 + 10 * np.cos(20 * turns))[:, None]
    star[-1] = star[0]
    sides = [GC_MakeSegment(gp_Pnt(*a, 0), gp_Pnt(*b, 0)).Value() for a, b in pairwise(star)]
    rounded = partial(ours.round_path, star, radius=1, rounding="light")
    yield Case("round", 2, rounded, partial(theirs.fillet, sides, 1), [Curve(star, degree=1)])

    steps = np.linspace(0, 6, 100)
    wobbly = Curve(np.c_[30 * steps, 20 * np.sin(steps) + 0.2 * random.random(100)], degree=3)
    job = partial(theirs.smooth, wobbly(np.linspace(0, 1, 300)), 0.25)
    yield Case("fair", 0.25, partial(ours.fair, wobbly), job, [wobbly])


def surface_cases(random: np.random.Generator) -> Iterator[Case]:
    x, y = np.meshgrid(np.linspace(0, 100, 6), np.linspace(0, 80, 5), indexing="ij")
    steps = np.linspace(0, 5, 12)
    path = Curve(np.c_[50 + 35 * np.cos(steps), 40 + 25 * np.sin(steps), 10 + steps], degree=3)
    for degree, tolerance in [(None, 1e-2), (3, 1e-2), (None, 1e-3), (3, 1e-3)][:: 3 if IS_QUICK else 1]:
        hills = Surface(np.stack([x, y, 8 * random.normal(size=x.shape)], axis=-1), degree=degree)
        own, plane = native(hills), (np.array([50.0, 40, 0]), np.array([1.0, 2, 3]))
        job = partial(theirs.offset_surface, own, 2, tolerance)
        yield Case("offset of a surface", tolerance, partial(ours.offset, hills, 2), job)
        job = partial(theirs.project, native(path), own, tolerance)
        yield Case("project", tolerance, partial(ours.project, path, hills), job)
        job = partial(theirs.section, own, *plane, tolerance)
        yield Case("section", tolerance, partial(ours.section, hills, *plane), job)


def measured(case: Case) -> list[float]:
    """Poles, milliseconds and distance, each for both. Where the kernel fails, its figures are NaN."""
    made, our_time = timed(case.made)
    is_surface = isinstance(made, Surface)
    truth = case.truth or case.made(0.1 if is_surface else 0.01)
    poles, gap = weigh(native(made) if is_surface else theirs.curves_of(imported(made)), truth)
    assert gap <= 1.1 * case.tolerance, f"{case.tool} is {gap} off"
    try:
        result, their_time = timed(case.their_job)
        their_poles, their_gap = weigh(result, truth)
    except Exception:  # The kernel's exceptions have no other base.
        return [poles, np.nan, our_time, np.nan, gap / case.tolerance, np.nan]
    return [poles, their_poles, our_time, their_time, gap / case.tolerance, their_gap / case.tolerance]


def beside_the_kernel() -> None:
    random, rows = np.random.default_rng(1), dict[str, list[list[float]]]()
    for case in [*curve_cases(random), *surface_cases(random)]:
        rows.setdefault(case.tool, []).append(measured(case))
    print("| tool | cases | it fails | poles | its | ms | its | off | its |\n" + "|---" * 9 + "|")
    for tool, own in rows.items():
        figures = np.array(own)
        both = figures[np.isfinite(figures[:, 1])]
        means, worst = both[:, :4].mean(axis=0), both[:, 4:].max(axis=0)
        cells = [len(own), len(own) - len(both), *means, *worst]
        print(
            f"| {tool} | "
            + " | ".join(f"{cell:.0f}" if cell > 10 else f"{cell:.2g}" for cell in cells)
            + " |"
        )
        is_heavier = (both[:, 0] > both[:, 1]) & (both[:, 5] <= 1.1)
        assert not is_heavier.any(), f"{tool} is heavier: {both[is_heavier]}"


def kurbo_cubics(cubics: list[Array], distance: float, tolerance: float) -> int:
    return sum(KURBO.kurbo_offset(own.ctypes.data, distance, tolerance) for own in cubics)


def beside_kurbo_and_geos() -> None:
    rows = dict[str, list[list[float]]]()
    for kind, curve, tolerance, distances in outlines():
        cubics = [np.ascontiguousarray(own.points) for own in edges(curve, 4)]
        ring = shapely.Polygon(curve.tessellate(tolerance / 2).points)
        sign = -1 if ring.exterior.is_ccw else 1
        for by in distances:
            made, spent = timed(partial(ours.offset, curve, by, tolerance=tolerance, max_degree=3))
            count, kurbo = timed(partial(kurbo_cubics, cubics, sign * by, tolerance))
            parts = int(np.pi / 4 / np.sqrt(tolerance / abs(by))) + 1
            buffer, geos = timed(partial(ring.buffer, by, quad_segs=parts))
            vertices = shapely.get_coordinates(buffer)
            gap = np.min([own.closest(vertices).distance for own in made], axis=0).max() / tolerance
            poles = sum(len(own.points) for own in made)
            rows.setdefault(kind, []).append([poles, 3 * count, len(vertices), spent, kurbo, geos, gap])
    print(
        "\n| offset | cubic poles | kurbo's | GEOS's vertices | ms | kurbo's | GEOS's | from GEOS |\n"
        + "|---" * 8
        + "|"
    )
    for kind, own in rows.items():
        cells = [*np.mean(own, axis=0)[:-1], np.max(own, axis=0)[-1]]
        print(f"| {kind} | " + " | ".join(f"{cell:.3g}" for cell in cells) + " |")


def others_are_valid() -> None:
    """The kernel has no counterpart of these."""
    curve, arc = (
        Curve([[0, 0], [10, 10], [20, 10], [30, 0]], gamma=0.3),
        ours.arc([50, 0], [60, -10], [70, 0]),
    )
    made = [ours.blend(curve, arc, order=order) for order in (1, 2, 3)]
    made += [ours.extend(curve, start=5, finish=9, continuation=how).bspline for how in ("straight", "arc")]
    imported(Curves([*made, ours.part(curve, 0.2, 0.7).bspline, ours.circle([0, 0], 3)]))


def long_path() -> None:
    walk = np.cumsum(np.random.default_rng(1).normal(size=(100_001, 2)), axis=0)
    _, spent = timed(partial(ours.round_path, walk, tolerance=0.05))
    print(f"\nRounding a random walk of 100,000 segments: {spent:.0f} ms")


if __name__ == "__main__":
    beside_the_kernel()
    beside_kurbo_and_geos()
    others_are_valid()
    long_path()
