"""The measured shapes in ../shared/data, and more of each kind."""

import re
import zipfile
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from measure import Array
from scipy.interpolate import CubicSpline

SHARED = Path("../shared/data")


@dataclass
class Shape:
    name: str
    # A closed outline ends on its first point again.
    points: Array
    corners: list[int] = field(default_factory=list)


def parsed(text: str) -> Array:
    """The lines that hold exactly two numbers."""
    number = r"\(?([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\)?"
    pairs = re.findall(rf"^[ \t]*{number}[ \t,]+{number}[ \t\r]*$", text, re.MULTILINE)
    return np.array(pairs, dtype=float)


def shared(folder: str) -> list[Shape]:
    paths = sorted(path for path in (SHARED / folder).iterdir() if not path.stem.isupper())
    return [Shape(path.stem, parsed(path.read_text())) for path in paths]


def shared_letters() -> list[Shape]:
    notes = (SHARED / "glyphs/SOURCE.txt").read_text()
    corners = dict(re.findall(r"(\w+)\.txt: .* corners at (.*)", notes))
    return [
        Shape(s.name, np.vstack([s.points, s.points[0]]), [*map(int, corners[s.name].split(","))])
        for s in shared("glyphs")
    ]


def wheel_airfoils(wheel: Path) -> list[Shape]:
    """The UIUC database, as AeroSandbox's wheel has it."""
    with zipfile.ZipFile(wheel) as archive:
        names = sorted(n for n in archive.namelist() if re.search(r"airfoil_database/.*dat$", n))
        return [Shape(Path(name).stem, parsed(archive.read(name).decode("latin-1"))) for name in names]


def some_airfoils(airfoils: list[Shape], count: int, seed: int) -> list[Shape]:
    """A random choice of those that start and end at the trailing edge."""
    shuffled = (airfoils[i] for i in np.random.default_rng(seed).permutation(len(airfoils)))
    usual = [s for s in shuffled if len(s.points) >= 30 and np.allclose(s.points[[0, -1], 0], 1, atol=0.02)]
    return usual[:count]


def naca(count: int, camber: float, thickness: float) -> Array:
    """A NACA four-digit section with its camber at 0.4 of the chord."""
    s = np.linspace(0, 1, count)
    x = 0.5 + 0.5 * np.cos(2 * np.pi * s)
    half = 0.2969 * np.sqrt(x) + np.polyval([-0.1015, 0.2843, -0.3516, -0.126, 0], x)
    half *= 5 * thickness * np.sign(0.5 - s)
    bend = camber / np.where(x < 0.4, 0.16, 0.36)
    height, angle = camber - bend * (x - 0.4) ** 2, np.arctan(2 * bend * (0.4 - x))
    return np.column_stack([x - half * np.sin(angle), height + half * np.cos(angle)])


def simulated_strokes(count: int, seed: int) -> list[Shape]:
    """A hand that swings through random points at an uneven pace, trembles, pauses, and is
    recorded on a pixel grid."""
    shapes, random = [], np.random.default_rng(seed)
    for i in range(count):
        stops, samples = int(random.integers(4, 11)), int(random.integers(50, 220))
        path = CubicSpline(np.linspace(0, 1, stops), random.uniform(0, 70, (stops, 2)), 0, "natural")
        clock = np.linspace(0, 1, samples)
        pace = np.exp(np.interp(clock, np.linspace(0, 1, 15), random.normal(0, 0.7, 15)))
        pace *= random.choice([0, 1, 4], samples, p=[0.05, 0.9, 0.05])
        tremor = CubicSpline(np.linspace(0, 1, 30), random.normal(0, 0.5, (30, 2)))
        t = np.cumsum(pace) / pace.sum()
        shapes.append(Shape(f"stroke {i}", np.round(path(t) + tremor(t))))
    return shapes


@dataclass
class Collection:
    name: str
    airfoils: list[Shape]
    strokes: list[Shape]
    letters: list[Shape]


def collections(wheel: Path | None, seed: int = 0) -> list[Collection]:
    """The shared data and, given AeroSandbox's wheel, a wider choice."""
    found = [Collection("shared", shared("airfoils"), shared("handwriting"), shared_letters())]
    if wheel:
        from fonts import font_letters  # Only this needs fontTools.

        airfoils = some_airfoils(wheel_airfoils(wheel), 100, seed)
        found += [Collection("wider", airfoils, simulated_strokes(30, seed), font_letters(16, seed))]
    return found
