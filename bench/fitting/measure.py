"""Distances between a curve and its data that rely on nothing but the curve's points."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import CubicSpline
from scipy.spatial import cKDTree

Array = NDArray[np.float64]

# Any curve on [0, 1], ours or a peer's.
Evaluator = Callable[[Array], Array]

SAMPLES = 3000


def size(points: Array) -> float:
    return float(np.linalg.norm(np.ptp(points, axis=0)))


def lengths(points: Array) -> Array:
    """The length of the polyline up to each vertex."""
    return np.append(0.0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1)))


def without_repeats(points: Array) -> Array:
    """Drops each point that repeats the one before, which no peer accepts."""
    return np.asarray(points[np.append(True, np.diff(points, axis=0).any(axis=1))])


def is_simple(polyline: Array) -> bool:
    """Whether no two segments of a plane polyline meet, other than neighbours. It may be a ring."""
    points = polyline[np.append(True, np.diff(lengths(polyline)) > 1e-12 * size(polyline))]
    starts, ends = points[:-1], points[1:]
    reach = 1.001 * np.diff(lengths(points)).max()
    i, j = cKDTree((starts + ends) / 2).query_pairs(reach, output_type="ndarray").T
    is_ring = size(points[[0, -1]]) <= 1e-12 * size(points)
    apart = (j - i > 1) & ~(is_ring & (j - i == len(starts) - 1))
    a, b, c, d = starts[i[apart]], ends[i[apart]], starts[j[apart]], ends[j[apart]]

    def side(start: Array, end: Array, point: Array) -> Array:
        along, offset = (end - start).T, (point - start).T
        return np.asarray(np.sign(along[0] * offset[1] - along[1] * offset[0]))

    boxes_meet = (np.minimum(a, b) <= np.maximum(c, d)) & (np.minimum(c, d) <= np.maximum(a, b))
    straddle = (side(a, b, c) * side(a, b, d) <= 0) & (side(c, d, a) * side(c, d, b) <= 0)
    return not (straddle & boxes_meet.all(axis=1)).any()


def distances(points: Array, polyline: Array) -> Array:
    """From each point to a polyline of short segments: to those at its nearest vertices."""
    nearest = cKDTree(polyline).query(points, k=3)[1]
    first = np.clip(np.hstack([nearest - 1, nearest]), 0, len(polyline) - 2)
    along, offset = polyline[first + 1] - polyline[first], points[:, None] - polyline[first]
    share = (offset * along).sum(axis=2) / np.maximum((along * along).sum(axis=2), 1e-300)
    gaps: Array = np.linalg.norm(offset - np.clip(share, 0, 1)[..., None] * along, axis=2)
    return np.asarray(gaps.min(axis=1))


def traced(curve: Evaluator) -> Array:
    """Points of the curve, at even parameters and at even distances."""
    t = np.linspace(0, 1, SAMPLES)
    along = lengths(curve(t))
    return curve(np.union1d(t, np.interp(t * along[-1], along, t)))


def interpolant(points: Array) -> Array:
    """Points of the cubic spline through `points`, at centripetal parameters."""
    points = without_repeats(points)
    t = np.append(0.0, np.cumsum(np.sqrt(np.diff(lengths(points)))))
    return traced(CubicSpline(t / t[-1], points))


def subdivided(polyline: Array) -> Array:
    along = lengths(polyline)
    stops = np.union1d(along, np.linspace(0, along[-1], SAMPLES))
    return np.column_stack([np.interp(stops, along, axis) for axis in polyline.T])


@dataclass
class Distances:
    """From the data to the nearest point of the curve, and from the curve to the data's polyline."""

    rms: float
    largest: float
    excursion: float

    @staticmethod
    def of(curve: Evaluator, data: Array) -> "Distances":
        trace = traced(curve)
        errors = distances(data, trace)
        excursion = distances(trace[::2], subdivided(data)).max()
        return Distances(float(np.sqrt(np.mean(errors**2))), errors.max(), excursion)
