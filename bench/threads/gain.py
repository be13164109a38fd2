"""Prints what a second thread gains in Python, as a Markdown table. Run it with the package installed."""

import time
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

import proxcurve

Array = NDArray[np.float64]
RANDOM = np.random.default_rng(1)


def wave(count: int) -> Array:
    x = np.linspace(0, count / 50, count)
    return np.column_stack([x, np.sin(x) + 0.3 * np.sin(2.7 * x)]) + RANDOM.normal(0, 1e-4, (count, 2))


def sheet(side: int) -> Array:
    x, y = np.meshgrid(np.linspace(0, 1, side), np.linspace(0, 1, side), indexing="ij")
    return np.stack([x, y, np.sin(9 * x) * np.cos(7 * y * y) / 8], -1)


def tube(count: int) -> Array:
    angle, z = RANDOM.uniform(0, 2 * np.pi, count), RANDOM.uniform(0, 3, count)
    radius = 1 + 0.2 * np.sin(3 * angle + 2 * z) + RANDOM.normal(0, 3e-4, count)
    return np.column_stack([radius * np.cos(angle), radius * np.sin(angle), z])


def jobs() -> dict[str, Callable[[], object]]:
    curve, surface = proxcurve.Curve(RANDOM.random((100, 3))), proxcurve.Surface(sheet(10))
    curve.gamma = surface.gamma = 0.5
    t, points = RANDOM.random(2_000_000), RANDOM.random((20_000, 3))
    line, grid, cloud = wave(100_000), sheet(400), tube(100_000)
    return {
        "2,000,000 points on a P-Bézier curve of degree 99": lambda: curve(t),
        "20,000 closest points on a surface": lambda: surface.closest(points).distance,
        "a curve through 100,000 points": lambda: proxcurve.fit(line, tolerance=2e-3).curve.points,
        "a net of 60² on a grid of 400²": lambda: (
            proxcurve.fit_surface(grid, point_count=60, degree=3).surface.points
        ),
        "that grid to 1e-5": lambda: proxcurve.fit_surface(grid, tolerance=1e-5).surface.points,
        "a cloud of 100,000 points": lambda: proxcurve.fit_surface(cloud, tolerance=4e-3).surface.points,
    }


def timed(job: Callable[[], object], threads: int) -> tuple[float, bytes]:
    with proxcurve.host(threads=threads):
        start = time.perf_counter()
        result = job()
        return time.perf_counter() - start, np.asarray(result).tobytes()


def main() -> None:
    print("| job | one thread | two | gain |\n| --- | --: | --: | --: |")
    for name, job in jobs().items():
        runs = [timed(job, threads) for threads in [1, 2] * 3]
        assert len({result for _, result in runs}) == 1, f"{name}: the results differ"
        one, two = min(runs[::2])[0], min(runs[1::2])[0]
        print(f"| {name} | {one:.2f} s | {two:.2f} s | {one / two:.2f} |", flush=True)


if __name__ == "__main__":
    main()
