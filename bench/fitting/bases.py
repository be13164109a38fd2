"""Where the gain comes from: one optimiser on several bases. Usage: bases.py [AeroSandbox's wheel]"""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import peers
from datasets import Shape, collections
from measure import Array, Distances, lengths, size
from quality import LETTER_TOLERANCE, STROKE_TOLERANCE

from proxcurve import fit

Options = dict[str, Any]

SPLINES: dict[str, Options] = {
    "cubic P-B-spline": {"degree": 3},
    "cubic B-spline (γ = 1)": {"degree": 3, "gamma": 1},
}
BASES: dict[str, Options] = {"P-Bézier": {}, "Bézier (γ = 1)": {"gamma": 1}, **SPLINES}
VARIANTS: dict[str, Options] = {
    "P-Bézier, local γ": {"local_gamma": True},
    "μ-Bézier (μ = 2, γ = 1)": {"mu": 2, "gamma": 1},
    "P-Bézier, alternating method": {"method": "alternating"},
    "cubic B-spline, linear method": {"degree": 3, "method": "linear"},
}


def compare(
    title: str, shapes: list[Shape], goal: Callable[[Array], Options], bases: dict[str, Options]
) -> None:
    """Prints a table of medians, and how many of the fits did come out on a Bézier base."""
    print(f"\n| {title} | points | RMS / size | condition | polygon's length / data's | Bézier bases |")
    print("|---" * 6 + "|")
    for name, base in bases.items():
        rows, beziers = [], 0
        for data in (shape.points for shape in shapes):
            result = fit(data, **goal(data), **base)
            error = Distances.of(result.curve, data).rms / size(data)
            polygon = lengths(result.curve.points)[-1] / lengths(data)[-1]
            rows.append((len(result.curve.points), error, result.report.condition, polygon))
            beziers += result.curve.base == "bezier"
        count, error, condition, polygon = np.median(rows, axis=0)
        print(
            f"| {name} | {count:g} | {error:.1e} | {condition:.0f} | {polygon:.2f} | {beziers} |", flush=True
        )


def by_count(airfoils: list[Shape], count: int) -> None:
    compare(f"{len(airfoils)} airfoils", airfoils, lambda _: {"point_count": count}, BASES | VARIANTS)
    error = np.median([peers.lsq_rms(shape.points, count)[0] / size(shape.points) for shape in airfoils])
    print(f"| SciPy's `make_lsq_spline` | {count} | {error:.1e} | | | |")


def exported(airfoils: list[Shape]) -> None:
    """The poles that a kernel gets from a default fit, over those from a light one."""
    print("\n| default fits | count | poles over a light fit's: median, most |\n|---|---|---|")
    ratios: dict[bool, list[float]] = {False: [], True: []}
    for data in (shape.points for shape in airfoils):
        curve, light = (fit(data, tolerance=1e-4 * size(data), light=own).curve for own in (False, True))
        poles = [len(own.to_bspline().bspline.points) for own in (curve, light)]
        ratios[curve.is_plain].append(poles[0] / poles[1])
    for is_plain, own in ratios.items():
        print(f"| γ {'at' if is_plain else 'below'} 1 | {len(own)} | {np.median(own):.1f}, {max(own):.1f} |")


def stroke_options(data: Array) -> Options:
    return {"tolerance": STROKE_TOLERANCE * size(data), "best_effort": True}


def letter_options(data: Array) -> Options:
    return {"tolerance": LETTER_TOLERANCE * size(data)}


def main() -> None:
    found = collections(Path(sys.argv[1]) if sys.argv[1:] else None)
    airfoils = [shape for data in found for shape in data.airfoils[:32]]
    strokes = [shape for data in found for shape in data.strokes[:16]]
    letters = [shape for data in found for shape in data.letters[:16]]
    by_count(airfoils, 9)
    by_count(airfoils, 13)
    exported(airfoils)
    compare(f"{len(strokes)} strokes, to a tolerance", strokes, stroke_options, BASES)
    compare(f"{len(letters)} letters, to a tolerance", letters, letter_options, SPLINES)


if __name__ == "__main__":
    main()
