"""Trimmed faces, creases and solids in Open CASCADE and trimesh, against areas and volumes by formula."""

import json
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest
import trimesh

from proxcurve import Curve, DegenerateError, Surface, UnsupportedError

HALF = np.sqrt(0.5)
SQUARE = np.array([(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)])
ROUND = {"degree": 2, "knots": np.array([0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4]) / 4}
WEIGHTS = np.array([1, HALF] * 4 + [1])
RADIUS, HEIGHT = 10, 40


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def circle(centre, radius):
    return Curve(centre + radius * SQUARE, weights=WEIGHTS, **ROUND)


def polygon(*corners):
    return Curve(corners, degree=1, periodic=True)


def cubics(*stretches):
    """A loop with a corner between its stretches. One of two points is straight."""
    points, knots = [stretches[0][0]], [0.0]
    for number, stretch in enumerate(stretches):
        own = np.linspace(*stretch, 4) if len(stretch) == 2 else stretch
        points += list(own[1:])
        knots += [number] * 2 + list(np.linspace(number, number + 1, len(own) - 2)[:-1])
    return Curve(points, degree=3, knots=knots + [len(stretches)] * 4)


def tube(radii=(RADIUS, RADIUS), heights=(0, HEIGHT), count=24, degree=1, **settings):
    """Periodic in v, and evenly parametrised round a circle to 1e-4."""
    angles = 2 * np.pi * np.arange(count) / count
    ring = np.stack([np.cos(angles), np.sin(angles)], axis=1) * 3 / (2 + np.cos(angles[1]))
    net = [[(*(r * point), z) for point in ring] for r, z in zip(radii, heights, strict=True)]
    return Surface(net, degree=(degree, 3), periodic=(False, True), **settings)


def sphere():
    net = [[(r * x, r * y, z) for x, y in SQUARE] for z, r in RADIUS * SQUARE[:5]]
    knots = [0, 0, 0, 0.5, 0.5, 1, 1, 1], ROUND["knots"]
    return Surface(net, weights=np.outer(WEIGHTS[:5], WEIGHTS), degree=2, knots=knots)


def torus(**settings):
    angles = 2 * np.pi * np.arange(24) / 24
    ring = np.stack([np.cos(angles), np.sin(angles)], axis=1) * 3 / (2 + np.cos(angles[1]))
    net = [[((30 + RADIUS * r) * x, (30 + RADIUS * r) * y, RADIUS * z) for x, y in ring] for r, z in ring]
    return Surface(net, degree=3, periodic=True, **settings)


def hills(**settings):
    heights = np.random.default_rng(1).uniform(0, 8, (12, 10))
    return Surface([[(8 * i, 8 * j, heights[i, j]) for j in range(10)] for i in range(12)], **settings)


def trimmed(surface, *loops):
    surface.trim = loops
    return surface


def swapped(surface):
    """The same face with u for v, whose normal points the other way."""
    periodic = [base == "periodic" for base in surface.base[::-1]]
    other = Surface(
        surface.points.swapaxes(0, 1),
        weights=surface.weights.T,
        degree=surface.degree[::-1],
        knots=surface.knots[::-1],
        periodic=periodic,
        gamma=surface.gamma[::-1],
    )
    loops = surface.trim
    for loop in loops:
        loop.points = loop.points[:, ::-1]
    return trimmed(other, *loops)


def blob(centre, radius, count, seed):
    angles = 2 * np.pi * np.arange(count) / count
    radii = radius * np.random.default_rng(seed).uniform(0.8, 1, count)
    return Curve(centre + (radii * [np.cos(angles), np.sin(angles)]).T, degree=3, periodic=True)


def integral(surface, height=lambda jets: 1):
    """Of `height` over the face's area, by Green's theorem and Gauss's rule."""
    x, w = np.polynomial.legendre.leggauss(8)

    def rule(ends):
        halves = np.diff(ends)[:, None] / 2
        return (ends[:-1, None] + halves * (1 + x)).ravel(), (halves * w).ravel()

    total, (shares, widths) = 0, rule(np.linspace(0, 1, 25))
    for loop in surface.trim or [polygon((0, 0), (1, 0), (1, 1), (0, 1))]:
        t, dt = rule(np.unique(np.linspace(loop.breaks(9)[:-1], loop.breaks(9)[1:], 13)))
        (u, v), dv = loop(t).clip(0, 1).T, loop(t, 1)[:, 1] * dt
        jets = surface.evaluate(u[:, None] * shares, v[:, None], 1)
        areas = np.linalg.norm(np.cross(jets[..., 1, :], jets[..., 2, :]), axis=-1)
        total += (areas * height(jets)) @ widths * u @ dv
    return total


def read(surface, extension, **options):
    deviation = surface.write(f"out.{extension}", **options)
    command = [os.environ["READ_CAD"], f"out.{extension}"]
    shape = json.loads(subprocess.run(command, input="", stdout=subprocess.PIPE, check=True).stdout)
    # The reader heals a gap by widening the tolerance, so a valid shape alone proves little.
    assert shape["valid"] and shape["tolerance"] < max(3 * deviation, 2e-5)
    return shape


def mesh_of(surface, extension="stl", **options):
    surface.write(f"out.{extension}", **options)
    loaded = trimesh.load_mesh(f"out.{extension}", process=False)
    vertices, places = np.unique(loaded.vertices + 0.0, axis=0, return_inverse=True)
    return trimesh.Trimesh(vertices, places.ravel()[loaded.faces], process=False)


WAVE = [(0.8, 0), (0.8, 0.1), (0.95, 0.3), (0.6, 0.5), (0.9, 0.7), (0.8, 0.9), (0.8, 1)]
TEETH = [(0.7 + 0.1 * (i % 2), i / 40) for i in range(41)]
WHOLE = polygon((0, 0), (1, 0), (1, 1), (0, 1))


def wavy(surface):
    return trimmed(surface, cubics([(0, 0), (0.8, 0)], WAVE, [(0.8, 1), (0, 1)], [(0, 1), (0, 0)]))


def notched(surface):
    """A hole across the seam, and another beside it."""
    outer = cubics(
        [(0, 0), (0.3, 0)],
        [(0.3, 0), (0.3, 0.15), (0.5, 0.15), (0.5, 0)],
        [(0.5, 0), (0.8, 0)],
        WAVE,
        [(0.8, 1), (0.5, 1)],
        [(0.5, 1), (0.5, 0.9), (0.3, 0.9), (0.3, 1)],
        [(0.3, 1), (0, 1)],
        [(0, 1), (0, 0)],
    )
    return trimmed(surface, outer, blob((0.3, 0.5), 0.1, 9, 1))


def dome():
    return tube((0, 6, 10, 10, 12), (0, 0, 10, 20, 40), degree=3)


def sieve():
    centres = [(0.25 + 0.05 * i, 0.25 + 0.05 * j) for i in range(10) for j in range(10)]
    holes = [blob(centre, 0.02, 6, seed) for seed, centre in enumerate(centres)]
    return trimmed(hills(degree=3), blob((0.5, 0.5), 0.5, 200, 0), *holes)


# Each with the number of loops, and the Euler characteristic of the face.
FACES = {
    "a plate with holes": (
        lambda: trimmed(hills(degree=3), WHOLE, circle((0.3, 0.3), 0.2), blob((0.7, 0.7), 0.2, 12, 0)),
        3,
        -1,
    ),
    "a sieve": (sieve, 101, -99),
    "a circle that touches the sides": (lambda: trimmed(hills(gamma=0.3), circle((0.5, 0.5), 0.5)), 1, 1),
    "teeth": (lambda: trimmed(hills(degree=3), polygon((0.1, 0), *TEETH, (0.1, 1))), 1, 1),
    "a tube": (lambda: wavy(tube()), 1, 0),
    "a tube with proximity": (lambda: wavy(tube(count=7, gamma=0.4)), 1, 0),
    "a notched tube": (lambda: notched(tube()), 2, -2),
    "a cup": (lambda: wavy(dome()), 1, 1),
    "a notched cup": (lambda: notched(dome()), 2, -1),
    "a patch off the seam": (lambda: trimmed(tube(), blob((0.5, 0.5), 0.4, 9, 2)), 1, 1),
    "a torus with a hole": (lambda: trimmed(torus(), WHOLE, circle((0.5, 0.5), 0.2)), 2, -1),
    "a rational cup": (lambda: wavy(sphere()), 1, 1),
}


@pytest.mark.parametrize("turn", [lambda surface: surface, swapped], ids=["uv", "vu"])
@pytest.mark.parametrize("name", FACES)
def test_a_trimmed_face(name, turn):
    make, loops, euler = FACES[name]
    surface = make() if "touches" in name else turn(make())
    area, step = integral(surface), read(surface, "step", tolerance=1e-3)
    assert step["faces"] == 1 and step["area"] == pytest.approx(area, rel=2e-4)
    # The reader may make a hole of the two notches on a seam.
    assert step["wires"] == loops or "notched" in name
    assert read(surface, "igs", tolerance=1e-3)["area"] == pytest.approx(area, rel=2e-4)
    mesh = mesh_of(surface, tolerance=5e-3)
    assert mesh.area == pytest.approx(area, rel=3e-3)
    assert mesh.euler_number == euler and mesh.is_winding_consistent


def test_a_trim_across_creases():
    roof = Surface([[(x, y, 3 - abs(x)) for y in (0, 8)] for x in (-3, 0, 3)], degree=1)
    trimmed(roof, circle((0.45, 0.5), 0.4), polygon((0.4, 0.4), (0.5, 0.4), (0.5, 0.6)))
    area = 48 * np.sqrt(2) * (np.pi * 0.16 - 0.01)
    assert read(roof, "step")["area"] == pytest.approx(area, rel=1e-3)
    assert mesh_of(roof).area == pytest.approx(area, rel=1e-3)


def below_wave(surface):
    """The volume of a trimmed cylinder up to the mean height of its rim."""
    return integral(surface) * RADIUS / 2


def prism():
    corners = [(0, 0), (30, 0), (30, 10), (10, 10), (10, 20), (0, 20)]
    return Surface([[(*xy, z) for xy in corners] for z in (0, 5)], degree=1, periodic=(False, True))


CYLINDER = np.pi * RADIUS**2 * HEIGHT
# Each with its faces, its planes and its volume.
SOLIDS = {
    "a cylinder": (tube, 3, 2, lambda _: CYLINDER),
    "a cone": (lambda: tube((0, RADIUS)), 2, 1, lambda _: CYLINDER / 3),
    "a sphere": (sphere, 1, 0, lambda _: 4 / 3 * np.pi * RADIUS**3),
    "a torus": (torus, 1, 0, lambda _: 2 * np.pi**2 * 30 * RADIUS**2),
    "a prism": (prism, 8, 2, lambda _: 2000),
    "a stepped shaft": (lambda: tube((10, 10, 5, 5), (0, 20, 20, 40)), 5, 2, lambda _: CYLINDER * 5 / 8),
    "a shortened cylinder": (
        lambda: trimmed(tube(), polygon((0.25, 0), (0.75, 0), (0.75, 1), (0.25, 1))),
        3,
        2,
        lambda _: CYLINDER / 2,
    ),
    "a quarter torus": (
        lambda: trimmed(torus(), polygon((0, 0.25), (1, 0.25), (1, 0.5), (0, 0.5))),
        3,
        2,
        lambda _: np.pi**2 * 15 * RADIUS**2,
    ),
    "a wavy end": (lambda: wavy(tube()), 3, 1, below_wave),
    "a toothed end": (lambda: trimmed(tube(), polygon((0, 0), *TEETH, (0, 1))), 42, 1, below_wave),
}


@pytest.mark.parametrize("turn", [lambda surface: surface, swapped], ids=["uv", "vu"])
@pytest.mark.parametrize("name", SOLIDS)
def test_a_solid(name, turn):
    make, faces, planes, volume = SOLIDS[name]
    surface = turn(make())
    volume, step = volume(surface), read(surface, "step", solid=True)
    assert (step["solids"], step["faces"], step["planes"]) == (1, faces, planes)
    # A cone's centre is at the mean height only to a fraction of the rim's own unevenness.
    assert step["volume"] == pytest.approx(volume, rel=5e-3 if name.endswith("end") else 2e-4)
    iges = read(surface, "igs", solid=True)
    assert iges["faces"] == faces and iges["area"] == pytest.approx(step["area"], rel=1e-4)
    for extension in ["stl", "obj"]:
        mesh = mesh_of(surface, extension, solid=True)
        assert mesh.is_watertight and mesh.is_winding_consistent
        assert mesh.volume == pytest.approx(step["volume"], rel=3e-3)


@pytest.mark.parametrize(
    "make", [lambda: wavy(dome()), lambda: tube(count=6, gamma=0.3), lambda: torus(gamma=0.5)]
)
def test_the_solid_and_the_mesh_of_a_free_form_agree(make):
    step, mesh = read(make(), "step", solid=True, tolerance=1e-3), mesh_of(make(), solid=True)
    assert step["solids"] == 1 and mesh.is_watertight
    assert step["volume"] == pytest.approx(mesh.volume, rel=3e-3) and mesh.volume > 0


def test_creases_part_an_open_surface_into_faces_that_share_edges():
    shape = read(prism(), "step")
    assert (shape["faces"], shape["edges"], shape["area"]) == (6, 18, pytest.approx(500))


def test_what_makes_no_solid_is_refused_by_name():
    crooked = prism()
    crooked.points = crooked.points * [1, 1, 4] + [[(0, 0, 0)] * 6, [(40, 0, 0), (0, 0, 0)] * 3]
    sunken = tube((10, 10, 0), (0, 20, -10))
    for surface, kind, words in [
        (hills(), UnsupportedError, "like a disc"),
        (notched(tube()), UnsupportedError, "2 holes in its wall"),
        (trimmed(torus(), WHOLE, circle((0.5, 0.5), 0.2)), UnsupportedError, "1 hole"),
        (crooked, DegenerateError, "no sound cap"),
        (sunken, DegenerateError, "no sound cap"),
    ]:
        for extension in ["step", "stl"]:
            with pytest.raises(kind, match=words):
                surface.write(f"out.{extension}", solid=True)
    assert not list(Path().iterdir())


def test_the_command_line_keeps_a_trim_and_makes_a_solid():
    Path("in.json").write_text(wavy(tube()).to_json())
    command = [os.environ["PROXCURVE"], "convert", "in.json", "--solid", "-o", "out.step", "-o", "out.json"]
    report = json.loads(subprocess.run([*command, "--json"], stdout=subprocess.PIPE, check=True).stdout)
    assert (report["is_closed"], report["loop_count"], report["trim_hole_count"]) == ([False, True], 1, 0)
    assert "MANIFOLD_SOLID_BREP" in Path("out.step").read_text()
    assert Path("out.json").read_text() == Path("in.json").read_text()
