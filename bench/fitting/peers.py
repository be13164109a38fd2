"""SciPy and Open CASCADE, each at the best setting that a search finds for it."""

import ctypes as c
import math
import os
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from measure import Array, Evaluator, distances, lengths, traced, without_repeats
from scipy.interpolate import BSpline, make_lsq_spline, splprep

OCCT = c.CDLL(os.environ["OCCT_FIT_LIBRARY"])

# A peer's curve and its number of control points at a tolerance of its own, or None if it fails.
Attempt = Callable[[float], tuple[Evaluator, int] | None]


@dataclass
class Lightest:
    """A peer's fewest poles, and the one call that gives them."""

    poles: float
    call: Callable[[], object]


def lsq_rms(data: Array, count: int) -> tuple[float, float]:
    """The RMS distance of a cubic make_lsq_spline at chord-length parameters: with even knots,
    and with knots at quantiles of the parameters."""
    points = without_repeats(data)
    t, even = lengths(points) / lengths(points)[-1], np.linspace(0, 1, count - 2)

    def rms(knots: Array) -> float:
        spline = make_lsq_spline(t, points, np.pad(knots, 3, mode="edge"))
        if not np.isfinite(spline.c).all():
            return math.inf
        return float(np.sqrt(np.mean(distances(data, traced(spline)) ** 2)))

    return rms(even), rms(np.quantile(t, even))


def lightest(attempts: list[Attempt], data: Array, tolerance: float, settings: Array) -> Lightest:
    """The fewest poles within `tolerance` of the data. A peer's own tolerance is on
    another measure, so multiples of it are tried, loosest first, until three have passed."""
    found = [Lightest(math.inf, lambda: None)]
    for attempt in attempts:
        enough = len(found) + 3
        for setting in settings * tolerance:
            result = attempt(setting)
            if result and distances(data, traced(result[0])).max() <= tolerance:
                found.append(Lightest(result[1], partial(attempt, setting)))
                if len(found) == enough:
                    break
    return min(found, key=lambda fit: fit.poles)


def lightest_splprep(data: Array, tolerance: float) -> Lightest:
    """A clamped spline of degree 3, 4 or 5, which is the highest that splprep takes."""
    points = without_repeats(data)

    def attempt(degree: int, rms: float) -> tuple[Evaluator, int] | None:
        ((knots, poles, _), _), *_ = splprep(points.T, s=len(points) * rms**2, k=degree, full_output=True)
        return BSpline(knots, np.transpose(poles), degree), len(poles[0])

    return lightest([partial(attempt, k) for k in (3, 4, 5)], data, tolerance, 0.85 ** np.arange(30.0))


def lightest_occt(data: Array, tolerance: float) -> Lightest:
    points = without_repeats(data)
    capacity, degree = 10 * len(points), c.c_int()

    def attempt(setting: float) -> tuple[Evaluator, int] | None:
        poles, knots = np.empty((capacity, 2)), np.empty(capacity)
        inputs = points.ctypes, len(points), c.c_double(setting), capacity
        count = OCCT.occt_fit(*inputs, poles.ctypes, knots.ctypes, c.byref(degree))
        if count == 0:
            return None
        return BSpline(knots[: count + degree.value + 1], poles[:count], degree.value), count

    return lightest([attempt], data, tolerance, 2 * 0.7 ** np.arange(8.0))
