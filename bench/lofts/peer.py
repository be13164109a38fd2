"""Poles, time and distance from the true shape, beside BRepOffsetAPI_ThruSections; and time against count."""

import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from measure import Array
from quality import blade, overshoot

import kernel
from proxcurve import Surface, loft

Shape = Callable[[Array, Array], Array]
TOLERANCE = 0.05


def at_height(plane: Array, z: Array) -> Array:
    return np.stack([plane.real, plane.imag, z + 0 * plane.real], axis=-1)


def wing(u: Array, v: Array) -> Array:
    sine, cosine = np.sin(np.pi * v), np.cos(np.pi * v)
    section = 100 * cosine**2 + 1j * cosine * sine**2 * (16 + 12 * cosine)
    return at_height(section * (1 - u / 2) * np.exp(0.3j * u) + 30 * u**2, 200 * u)


def limb(u: Array, v: Array) -> Array:
    radius = (22 + 8 * u + 4 * np.sin(5 * u)) * (1 + 0.1 * np.cos(4 * np.pi * v + 2 * u))
    return at_height(radius * np.exp(2j * np.pi * v) + 9 * np.sin(3 * u), 120 * u)


def bottle(u: Array, v: Array) -> Array:
    shoulder = np.clip((150 * u - 80) / 40, 0, 1)
    return at_height((23 + 11 * np.cos(np.pi * shoulder)) * np.exp(2j * np.pi * v), 150 * u)


SHAPES: dict[str, tuple[Shape, Array]] = {
    "twisted wing": (wing, np.linspace(0, 1, 8)),
    "limb": (limb, np.linspace(0, 1, 16)),
    "bottle": (bottle, np.r_[0, 40, np.linspace(80, 120, 9), 150] / 150),
}


def sections_of(shape: Shape, stations: Array) -> list[Array]:
    """They start alike and run one way, which the kernel needs."""
    return [shape(np.array(u), np.linspace(0, 1, 81 + 2 * (k % 7))) for k, u in enumerate(stations)]


def timed(job: Callable[[], Any]) -> tuple[Any, float]:
    """The result, and the least of three times in milliseconds."""
    times = []
    for _ in range(3):
        start = time.process_time()
        result = job()
        times.append(1e3 * (time.process_time() - start))
    return result, min(times)


def main() -> None:
    print(
        "| sections | poles | theirs | ms | theirs | off the shape | theirs |\n|---|---|---|---|---|---|---|"
    )
    cases = {name: (sections_of(*own), TOLERANCE) for name, own in SHAPES.items()} | {"blade": (blade(), 1.0)}
    for name, (sections, tolerance) in cases.items():
        ours, our_time = timed(partial(loft, sections, tolerance=tolerance))
        theirs, their_time = timed(partial(kernel.thru_sections, sections, tolerance))
        shapes = kernel.imported(ours.surface), theirs
        if name in SHAPES:
            u, v = np.meshgrid(np.linspace(0, 1, 301), np.linspace(0, 1, 601), indexing="ij")
            truth = Surface(SHAPES[name][0](u, v), degree=1)
            offs = [truth.closest(kernel.points(own, 50)).distance.max() for own in shapes]
        else:
            offs = [overshoot(kernel.points(own), sections) for own in shapes]
        figures = [*map(kernel.poles, shapes), our_time, their_time, *offs]
        print(f"| {name} | " + " | ".join(f"{figure:.4g}" for figure in figures) + " |")
    for count in 10, 100, 1000:
        _, spent = timed(partial(loft, sections_of(limb, np.linspace(0, 1, count)), tolerance=TOLERANCE))
        print(f"{count} sections of the limb: {spent:.0f} ms")


if __name__ == "__main__":
    main()
