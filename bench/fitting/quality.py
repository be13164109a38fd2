"""The quality targets of the curve fit. Usage: quality.py [AeroSandbox's wheel]"""

import sys
from pathlib import Path
from typing import Any

import numpy as np
import peers
from datasets import Shape, collections, shared, wheel_airfoils
from measure import Array, Distances, distances, interpolant, is_simple, size, traced
from targets import Targets

from proxcurve import Constraint, CurveFit, Error, fit

# Tolerances, as fractions of the size.
AIRFOIL_TOLERANCES, STROKE_TOLERANCE, LETTER_TOLERANCE = (5e-4, 1e-4), 0.03, 5e-4
# A letter's corners that turn by more than this many radians must be kept.
CORNER_ANGLE = 0.5

FOUR_WAYS: dict[str, dict[str, Any]] = {
    "open": {"open": True},
    "open, tolerance 1e-4": {"open": True, "tolerance": 1e-4},
    "closed": {"closed": True},
    "closed, tolerance 1e-4": {"closed": True, "tolerance": 1e-4},
}


def chord(airfoil: Array) -> float:
    return float(np.ptp(airfoil[:, 0]))


def turn(arriving: Array, leaving: Array) -> float:
    return float(abs(np.angle(complex(*leaving) / complex(*arriving))))


def worst(shapes: list[Shape], values: list[float]) -> tuple[str, float]:
    return shapes[int(np.argmax(values))].name, max(values)


def by_count(targets: Targets, label: str, airfoils: list[Shape], count: int) -> None:
    gains, excursions = [], []
    for data in (airfoil.points for airfoil in airfoils):
        curve = fit(data, point_count=count).curve
        gains.append(np.array(peers.lsq_rms(data, count)) / Distances.of(curve, data).rms)
        # The polyline would not do: a true NACA 23021 is 0.64% of the chord from that of its table.
        excursions.append(100 * distances(traced(curve), interpolant(data)).max() / chord(data))
    even, quantiles = np.transpose(gains)
    label = f"{label}, {count} points:"
    targets.at_least(f"{label} make_lsq_spline's RMS over ours, median", np.median(even), 20)
    targets.note(f"{label} the same, least", even.min())
    targets.note(f"{label} the same with its knots at quantiles, median", np.median(quantiles))
    name, excursion = worst(airfoils, excursions)
    targets.at_most(f"{label} % of the chord from the interpolant, largest ({name})", excursion, 0.5)


def crossings(targets: Targets, label: str, airfoils: list[Shape]) -> None:
    """A fit that is refused counts too, or refusing would be a way to meet the target."""
    for way, options in FOUR_WAYS.items():
        tried, crossed, refused = 0, list[str](), list[str]()
        for airfoil in airfoils:
            data = airfoil.points
            if is_simple(np.vstack([data, data[0]]) if "closed" in options else data):
                tried += 1
                try:
                    if not is_simple(traced(fit(data, **options).curve)):
                        crossed.append(airfoil.name)
                except Error:
                    refused.append(airfoil.name)
        for fault, names in ("cross themselves", crossed), ("are refused", refused):
            which = f" ({', '.join(names)})" if names else ""
            targets.at_most(f"{tried} simple {label}, {way}: fits that {fault}{which}", len(names), 0)


def pinned_nose(data: Array, count: int) -> tuple[CurveFit, int]:
    nose = int(np.argmin(data[:, 0]))
    pin = Constraint(nose, tangent=[0, np.sign(data[nose + 1, 1] - data[nose - 1, 1])])
    return fit(data, point_count=count, constraints=[pin]), nose


def with_pinned_nose(targets: Targets, label: str, airfoils: list[Shape]) -> None:
    misses = []
    for data in (airfoil.points for airfoil in airfoils):
        for count in 9, 13:
            result, nose = pinned_nose(data, count)
            t = result.parameters[[nose]]
            velocity = result.curve(t, 1)[0]
            misses += [np.linalg.norm(result.curve(t) - data[nose]), abs(velocity[0] / velocity[1])]
    targets.at_most(f"{label}, nose pinned: miss in position or slope", np.max(misses), 1e-10)


def corner_miss(result: CurveFit, letter: Shape) -> float:
    """How much less the curve turns than the data does, at the corner where that is worst."""
    ring, misses = letter.points[:-1], [0.0]
    for i in letter.corners:
        wanted = turn(ring[i] - ring[i - 1], letter.points[i + 1] - ring[i])
        if wanted > CORNER_ANGLE:
            before, after = result.curve((result.parameters[i] + np.array([-1e-10, 1e-10])) % 1, 1)
            misses.append(1 - turn(before, after) / wanted)
    return max(misses)


def to_tolerance(
    targets: Targets, label: str, shapes: list[Shape], share: float, are_sparse: bool = False
) -> None:
    errors, excursions, corners = [], [], []
    for shape in shapes:
        data, tolerance = shape.points, share * size(shape.points)
        result = fit(data, tolerance=tolerance)
        errors.append(np.linalg.norm(result.curve(result.parameters) - data, axis=1).max() / tolerance)
        excursions.append(Distances.of(result.curve, data).excursion / tolerance)
        corners.append(corner_miss(result, shape))
    label = f"{label}, tolerance {share:g}:"
    targets.at_most(f"{label} error in tolerances, largest", max(errors), 1)
    name, excursion = worst(shapes, excursions)
    figure = f"{label} excursion in tolerances, largest ({name})"
    if are_sparse:
        # Between sparse points on a nose, the true shape is further than that from the polyline.
        targets.note(figure, excursion)
    else:
        targets.at_most(figure, excursion, 2)
    if any(shape.corners for shape in shapes):
        name, lost = worst(shapes, corners)
        targets.at_most(f"{label} share of a corner's angle lost, largest ({name})", lost, 0.5)


def light(targets: Targets, label: str, shapes: list[Shape], share: float) -> None:
    """Poles are counted on the clamped B-spline that a kernel is given."""
    errors, rows = [], []
    for data in (shape.points for shape in shapes):
        tolerance = share * size(data)
        result = fit(data, tolerance=tolerance, light=True)
        errors.append(np.linalg.norm(result.curve(result.parameters) - data, axis=1).max() / tolerance)
        theirs = peers.lightest_splprep(data, tolerance).poles, peers.lightest_occt(data, tolerance).poles
        rows.append(len(result.curve.to_scipy().c) / np.array([*theirs, min(theirs)]))
    splprep, occt, better = np.transpose(rows)
    label = f"{label}, light, tolerance {share:g}:"
    targets.at_most(f"{label} error in tolerances, largest", max(errors), 1)
    targets.note(f"{label} poles over splprep's, median", np.median(splprep))
    targets.note(f"{label} poles over OCCT's, median", np.median(occt))
    targets.at_most(f"{label} poles over the better one's, median", np.median(better), 1)
    name, ratio = worst(shapes, list(better))
    targets.note(f"{label} the same, largest ({name})", ratio)
    targets.note(f"{label} % of cases with more poles than the better one", 100 * np.mean(better > 1))


def main() -> None:
    targets, wheel = Targets(), Path(sys.argv[1]) if sys.argv[1:] else None
    for data in collections(wheel):
        airfoils = f"{len(data.airfoils)} {data.name} airfoils"
        by_count(targets, airfoils, data.airfoils, 9)
        by_count(targets, airfoils, data.airfoils, 13)
        with_pinned_nose(targets, airfoils, data.airfoils)
        some = data.airfoils[:24]
        airfoils = f"{len(some)} {data.name} airfoils"
        to_tolerance(targets, airfoils, some, AIRFOIL_TOLERANCES[0], are_sparse=True)
        for share in AIRFOIL_TOLERANCES:
            light(targets, airfoils, some, share)
        to_tolerance(targets, f"{len(data.strokes)} {data.name} strokes", data.strokes, STROKE_TOLERANCE)
        letters = f"{len(data.letters)} {data.name} letters"
        to_tolerance(targets, letters, data.letters, LETTER_TOLERANCE)
        light(targets, letters, data.letters, LETTER_TOLERANCE)
    crossings(targets, "shared airfoils", shared("airfoils"))
    if wheel:
        crossings(targets, "UIUC airfoils", wheel_airfoils(wheel))
    targets.finish()


if __name__ == "__main__":
    main()
