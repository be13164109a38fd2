"""Where the accuracy comes from: each method and base on the hull's clean block, beside SciPy."""

from typing import Any

import numpy as np
from measure import Array
from scipy.interpolate import LSQBivariateSpline
from scipy.spatial.transform import Rotation
from shapes import CLEAN_BLOCK, Shape, hull
from surfaces import distances, points_of, square

from proxcurve import fit_surface

COUNTS = 8, 8


def scipy_fit(data: Array) -> Shape:
    """Bicubic least squares with even knots, at the grid's even parameters."""
    u, v = square(data.shape[0], data.shape[1]).reshape(-1, 2).T
    knots = [np.linspace(0, 1, count - 2)[1:-1] for count in COUNTS]
    splines = [LSQBivariateSpline(u, v, values, *knots) for values in data.reshape(-1, 3).T]
    return lambda uv: np.stack([spline.ev(uv[..., 0], uv[..., 1]) for spline in splines], axis=-1)


def main() -> None:
    # As it lies it is a height field, whose parameters no method moves.
    data = hull()[CLEAN_BLOCK] @ Rotation.from_rotvec([0.3, 0.4, 0.5]).as_matrix()

    def errors(surface: Shape) -> str:
        found = 1e3 * distances(surface, data)
        return f"{np.sqrt(np.mean(found**2)):.2g} | {found.max():.2g}"

    ways: dict[str, dict[str, Any]] = {
        "linear": {"method": "linear"},
        "alternating": {"method": "alternating"},
        "joint, γ held at 1": {"gamma": (1, 1)},
        "joint": {},
    }
    print("| base | method | RMS, mm | largest, mm | condition |\n|---|---|---|---|---|")
    print(f"| cubic B-spline | SciPy's `LSQBivariateSpline` | {errors(scipy_fit(data))} | |")
    for base, degree in ("cubic B-spline", 3), ("Bézier", None):
        for way, options in ways.items():
            fit = fit_surface(data, point_count=COUNTS, degree=degree, **options)
            print(f"| {base} | {way} | {errors(points_of(fit.surface))} | {fit.report.condition:.0f} |")


if __name__ == "__main__":
    main()
