"""The time and memory targets of the curve fit. Times are of the processor, and the best of several."""

import ctypes
import multiprocessing
import re
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import peers
from datasets import naca
from measure import Array, lengths, size
from scipy.interpolate import make_lsq_spline, splprep
from targets import Targets

from proxcurve import Curve, fit
from proxcurve._native import call, choice, flags, struct

RING_TOLERANCE = 3e-4
LARGE_FITS: dict[str, dict[str, Any]] = {
    "Bézier, 13 points": {"point_count": 13},
    "cubic, 200 points": {"point_count": 200, "degree": 3},
    "closed, to a tolerance": {"tolerance": RING_TOLERANCE, "closed": True},
    "closed, light": {"tolerance": RING_TOLERANCE, "closed": True, "light": True},
    "no options": {},
}


class Cancelled(Exception):
    """Raised by a progress callback, to stop its fit."""


def milliseconds(job: Callable[[], object], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        start = time.process_time()
        job()
        times.append(time.process_time() - start)
    return 1e3 * min(times)


def scan(count: int, noise: float = 1e-4) -> Array:
    """A ring with three lobes, with a little noise."""
    angle = np.linspace(0, 2 * np.pi, count, endpoint=False)
    ring = (1 + 0.25 * np.cos(3 * angle + 1)) * np.array([1.3 * np.cos(angle), np.sin(angle)])
    return np.ascontiguousarray(ring.T + np.random.default_rng(0).uniform(-noise, noise, (count, 2)))


def small_shapes() -> dict[str, Array]:
    """Shapes of 200 points."""
    sections = {f"NACA {c}4{t:02}": naca(200, c / 100, t / 100) for c in (0, 2, 6) for t in (8, 12, 20)}
    s = np.linspace(0, 1, 200)
    turned = np.clip(5 * s - 2, 0, 1) * np.pi / 2
    fillet = np.cumsum([np.cos(turned), np.sin(turned)], axis=1).T
    return sections | {
        "noisy ring": scan(200),
        "spiral": ((0.2 + s) * np.array([np.cos(15 * s), np.sin(15 * s)])).T,
        "wave": np.column_stack([s, 0.1 * np.sin(25 * s)]),
        "fillet": fillet,
        "zigzag": np.column_stack([s, np.abs(np.arange(200) % 80 - 40) / 200]),
    }


def interactive(targets: Targets) -> None:
    shapes = small_shapes()
    ways: dict[str, Callable[[Array], object]] = {
        "no options": fit,
        "13 points": lambda data: fit(data, point_count=13, best_effort=True),
        "tolerance 1e-4": lambda data: fit(data, tolerance=1e-4 * size(data)),
        "light, tolerance 1e-4": lambda data: fit(data, tolerance=1e-4 * size(data), light=True),
    }
    times = {}
    for way, job in ways.items():
        times[way] = np.array([milliseconds(partial(job, data), 5) for data in shapes.values()])
        targets.note(f"200 points, {way}: ms, median of {len(shapes)} shapes", np.median(times[way]))
        targets.at_most(f"the same, slowest ({list(shapes)[times[way].argmax()]})", times[way].max(), 20)
    # The search for a peer's best setting is not timed, only the one call at that setting.
    for name, search in ("splprep", peers.lightest_splprep), ("OCCT", peers.lightest_occt):
        found = [search(data, 1e-4 * size(data)) for data in shapes.values()]
        ratios = [
            ours / milliseconds(theirs.call, 5)
            for ours, theirs in zip(times["light, tolerance 1e-4"], found, strict=True)
            if np.isfinite(theirs.poles)
        ]
        targets.note(f"200 points, light: time over {name}'s, median of {len(ratios)}", np.median(ratios))
    knots, along = np.pad(np.linspace(0, 1, 11), 3, mode="edge"), map(lengths, shapes.values())
    jobs = [
        partial(make_lsq_spline, t / t[-1], data, knots)
        for t, data in zip(along, shapes.values(), strict=True)
    ]
    slower = times["13 points"] / [milliseconds(job, 5) for job in jobs]
    targets.note("200 points, 13 points: time over make_lsq_spline's, median", np.median(slower))


def without_report(data: Array, t: Array) -> Curve:
    """The linear fit as a C host makes it. The Python package always asks for the report."""
    method, free_ends = choice("method", "FIT_METHOD", "linear"), flags("FIT_FLAG", free_ends=True)
    options = struct("ProxFitOptions", point_count=13, degree=3, parameters=t, method=method, flags=free_ends)
    handle = ctypes.c_void_p()
    call("curve_fit", data, *data.shape, options, handle, np.empty(len(data)), None)
    return Curve._adopt(handle)


def linear(targets: Targets) -> None:
    data = naca(100_000, 0.04, 0.12)
    t = lengths(data) / lengths(data)[-1]
    knots = without_report(data, t).knots
    jobs: list[Callable[[], Any]] = [
        lambda: make_lsq_spline(t, data, knots, method="norm-eq"),
        lambda: without_report(data, t),
        lambda: fit(data, point_count=13, degree=3, parameters=t, method="linear", free_ends=True),
    ]
    np.testing.assert_allclose(jobs[1]().points, jobs[0]().c, rtol=0, atol=1e-10)
    theirs, bare, reported = np.min([[milliseconds(job, 3) for job in jobs] for _ in range(10)], axis=0)
    targets.note("linear fit, cubic, 100,000 points, 13 control points: ms", bare)
    targets.note('`make_lsq_spline(method="norm-eq")`, time over ours', theirs / bare)
    targets.note("the same when we also compute the report, which SciPy does not", theirs / reported)


def memory(field: str) -> int:
    return 1024 * int(re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0])


def large_fit(count: int, options: dict[str, Any]) -> tuple[float, int, float]:
    """Milliseconds, bytes at the peak, and the longest wait for a cancellation, in milliseconds."""
    data, calls, last = scan(count), [], 0

    def watch(*_: object) -> None:
        calls.append(time.process_time())
        if len(calls) == last:
            raise Cancelled

    # This resets the peak.
    Path("/proc/self/clear_refs").write_text("5")
    before, start = memory("VmRSS"), time.process_time()
    fit(data, progress=watch, **options)
    gaps, peak = np.diff([start, *calls, time.process_time()]), memory("VmHWM") - before
    last = len(calls) + len(calls) // 2
    try:
        fit(data, progress=watch, **options)
    except Cancelled:
        wait = gaps.max() + time.process_time() - calls[-1]
        return min(1e3 * gaps.sum(), milliseconds(lambda: fit(data, **options), 2)), peak, 1e3 * wait
    raise AssertionError("the fit was not cancelled")


def large(targets: Targets) -> None:
    # A new process for each, since an old one has freed memory to draw on.
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for name, options in LARGE_FITS.items():
            small, big = (pool.apply(large_fit, (count, options)) for count in (10**5, 10**6))
            label = f"1,000,000 points, {name}:"
            targets.at_most(f"{label} ms", big[0], 2000)
            targets.at_most(f"{label} time over that of 100,000", big[0] / small[0], 13)
            targets.at_most(f"{label} memory over that of 100,000", big[1] / small[1], 13)
            targets.at_most(f"{label} bytes a point", big[1] / 1e6, 200)
            targets.at_most(f"{label} longest wait for a cancellation, ms", big[2], 50)


def long(targets: Targets) -> None:
    """The same ring at more points must take no more poles."""
    ring = partial(fit, tolerance=RING_TOLERANCE, closed=True)
    for label, noise in ("exact ring", 0.0), ("noisy ring", 1e-4):
        few = len(ring(scan(300, noise)).curve.points)
        targets.note(f"{label} of 300 points: poles", few)
        for count in 30_000, 10**6:
            figure, poles = f"{label} of {count:,} points: poles", len(ring(scan(count, noise)).curve.points)
            if noise:
                # More draws of the noise leave less of the tolerance to the curve.
                targets.note(figure, poles)
            else:
                targets.at_most(figure, poles, few)
    data = scan(10**5)
    # Half as much again as the noise's own sum of squares.
    theirs = milliseconds(lambda: splprep(data.T, s=len(data) * 1e-8), 3)
    ours = milliseconds(lambda: ring(data, light=True), 3)
    targets.note("noisy ring of 100,000 points, light: time over splprep's", ours / theirs)


def wave(targets: Targets) -> None:
    """Data whose cost is in its poles, and not in its points."""
    x = np.linspace(0, 2500 * 2 * np.pi, 10**5)
    data, start = np.column_stack([x, np.sin(x)]), time.process_time()
    poles = len(fit(data, tolerance=1e-3).curve.points)
    seconds = time.process_time() - start
    targets.note("wave of 2,500 periods, 100,000 points, tolerance 1e-3: thousands of poles", poles / 1e3)
    targets.note("the same: s", seconds)
    targets.note("the same: ms a pole", 1e3 * seconds / poles)


def main() -> None:
    targets = Targets()
    for part in interactive, linear, large, long, wave:
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            part(targets)
    targets.finish()


if __name__ == "__main__":
    main()
