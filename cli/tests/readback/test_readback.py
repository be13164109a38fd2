"""Reads each format back with a reader that is not ours, and measures it against the data.

`.ci/checks/cli` runs this, and names the two programs in PROXCURVE and READ_CAD.
"""

import json
import os
import re
import subprocess
from itertools import pairwise
from pathlib import Path
from xml.etree import ElementTree

import ezdxf
import numpy as np
import pytest
import trimesh
from scipy.interpolate import BSpline
from scipy.spatial import KDTree

ROOT = Path(__file__).resolve().parents[3]
DATA = ROOT.parent / "shared/data"
SAVED = sorted((ROOT / "tests/data/json/v1").glob("*.json"))
SVG = "{http://www.w3.org/2000/svg}"
HALF = np.sqrt(0.5)


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(command, file, flags="", *more):
    arguments = [os.environ["PROXCURVE"], command, file, "--json", *flags.split(), *more]
    return json.loads(subprocess.run(arguments, stdout=subprocess.PIPE, check=True).stdout)


def in_space(points):
    return np.pad(points, ((0, 0), (0, 3 - points.shape[1])))


def samples(file, count):
    table = run("eval", file, f"--count {count}")
    return in_space(np.array(table["rows"])[:, table["columns"].index("x") :])


def save(kind, **keys):
    shape = {"format": "proxcurve", "version": 1, "type": kind, **keys}
    Path("shape.json").write_text(json.dumps(shape, default=np.ndarray.tolist))
    return "shape.json"


def distances_to_polyline(points, line):
    starts, legs = line[:-1], np.diff(line, axis=0)
    near = KDTree(starts).query(points, k=min(24, len(starts)))[1].reshape(len(points), -1)
    offsets, legs = points[:, None] - starts[near], legs[near]
    along = np.clip((offsets * legs).sum(2) / np.maximum((legs**2).sum(2), 1e-300), 0, 1)
    return np.linalg.norm(offsets - along[..., None] * legs, axis=2).min(1)


def distances_to_mesh(points, mesh):
    near = KDTree(mesh.triangles_center).query(points, k=min(400, len(mesh.faces)))[1]
    repeated = np.repeat(points, near.shape[1], axis=0)
    closest = trimesh.triangles.closest_point(mesh.triangles[near.ravel()], repeated)
    return np.linalg.norm(closest - repeated, axis=1).reshape(near.shape).min(1)


def read_dxf(file, max_degree=3):
    """The document, and a dense polyline along its one spline."""
    document = ezdxf.readfile(file)
    auditor = document.audit()
    assert not auditor.errors and not auditor.fixes
    (spline,) = document.modelspace()
    assert spline.dxftype() == "SPLINE" and spline.dxf.degree <= max_degree and not spline.closed
    points, knots = np.array(spline.control_points), np.array(spline.knots)
    weights = np.array(spline.weights if len(spline.weights) else [1.0] * len(points))[:, None]
    t = np.union1d(np.linspace(knots[0], knots[-1], 100_001), knots)
    values = BSpline(knots, np.hstack([points * weights, weights]), spline.dxf.degree)(t)
    return document, values[:, :3] / values[:, 3:]


def read_cad(file, points, *offset, gap=1e-5):
    text = "\n".join(" ".join(map(repr, point)) for point in points.tolist())
    command = [os.environ["READ_CAD"], file, *map(str, offset)]
    result = subprocess.run(command, input=text, text=True, stdout=subprocess.PIPE, check=True)
    shape = json.loads(result.stdout)
    assert shape["valid"] and len(shape["distances"]) == len(points)
    # The reader heals a gap by widening the tolerance, so a valid shape alone proves little.
    assert shape["tolerance"] < gap
    return shape


def check_curve_files(points, tolerance):
    assert distances_to_polyline(points, read_dxf("out.dxf")[1]).max() <= tolerance
    shape = read_cad("out.step", points)
    assert shape["faces"] == 0 and max(shape["distances"]) <= tolerance
    splines = shape["splines"]
    assert all(spline["smooth"] and spline["degree"] <= 12 for spline in splines)
    assert all(before["ends"][1] == after["ends"][0] for before, after in pairwise(splines))
    iges = read_cad("out.igs", points)
    assert max(iges["distances"]) <= tolerance
    assert np.allclose(
        *([spline["ends"] for spline in each] for each in (iges["splines"], splines)), rtol=1e-12
    )
    return splines


def check_surface_files(points, tolerance, millimetres=1, gap=1e-5):
    shape = read_cad("out.step", millimetres * points, gap=gap)
    assert shape["faces"] == 1 and max(shape["distances"]) <= millimetres * tolerance
    iges = read_cad("out.igs", millimetres * points, gap=gap)
    assert max(iges["distances"]) <= millimetres * tolerance
    assert iges["area"] == pytest.approx(shape["area"], rel=1e-4)
    for file in ["out.obj", "out.stl"]:
        mesh = trimesh.load_mesh(file, process=False)
        assert distances_to_mesh(points, mesh).max() <= tolerance
        assert mesh.area * millimetres**2 == pytest.approx(shape["area"], rel=0.02)
    return shape


@pytest.mark.parametrize(
    ("name", "title_lines", "tolerance", "flags"),
    [
        ("airfoils/clarky.dat", 1, 1e-4, ""),
        ("airfoils/tasopt-c.dat", 2, 3e-4, "--max-degree 3 --tangent 0,0:0,-1"),
        ("airfoils/e387.dat", 1, 1e-3, "--mu 3 --gamma 1"),
        ("glyphs/lower_a.txt", 0, 0.3, "--closed --corner-angle 20"),
        ("handwriting/latin_s.txt", 0, 1.5, ""),
    ],
)
def test_the_tolerance_holds_for_a_fitted_curve(name, title_lines, tolerance, flags):
    data = in_space(np.loadtxt(DATA / name, skiprows=title_lines))
    report = run("fit", DATA / name, f"--tolerance {tolerance} {flags} -o out.dxf -o out.step -o out.igs")
    assert report["data_count"] == len(data)
    check_curve_files(data, tolerance)


@pytest.mark.parametrize(
    ("name", "count", "skipped"),
    [("naca23021", 36, [2, 20]), ("tasopt-c", 160, [2]), ("phonix10", 495, [])],
)
def test_awkward_airfoils(name, count, skipped):
    report = run("info", DATA / f"airfoils/{name}.dat")
    assert (report["data_count"], report["skipped_lines"]) == (count, skipped)
    assert np.abs([report["min"], report["max"]]).max() <= 1


def test_the_tolerance_holds_for_the_hull():
    file = DATA / "hull/gunnerus.txt"
    data = np.loadtxt(file)
    files = "--tolerance 0.2 --units m -o out.step -o out.igs -o out.obj -o out.stl"
    report = run("fit", file, f"--untrimmed {files}")
    assert (report["row_length"], report["hole_count"]) == (64, 260)
    check_surface_files(data[~np.isnan(data).any(1)], 0.2, millimetres=1000)

    # The edges of a trim lie within 1e-5 of the size of their face.
    assert run("fit", file, files)["loop_count"] == 1
    check_surface_files(data[~np.isnan(data).any(1)], 0.2, millimetres=1000, gap=0.4)


@pytest.mark.parametrize("file", SAVED, ids=lambda file: file.stem)
def test_every_kind_of_saved_shape(file):
    report = run("info", file)
    if report["dimension"] == 1:
        with pytest.raises(subprocess.CalledProcessError):
            run("convert", file, "-o out.dxf")
    elif report["type"] == "curve":
        run("convert", file, "--tolerance 1e-5 -o out.dxf -o out.step -o out.igs -o out.svg")
        check_curve_files(samples(file, 60), 1e-5)
    else:
        run("convert", file, "--tolerance 3e-3 -o out.step -o out.igs -o out.obj -o out.stl -o out.svg")
        check_surface_files(samples(file, 7), 3e-3)


def offset_gain(is_closed):
    """How much longer the offset by 1 is: a circle, if the curve is convex. An open one has two sides."""
    shape = read_cad("out.step", np.zeros((0, 3)), 1)
    assert shape["closed"] == is_closed and shape["offset_valid"]
    return shape["offset_length"] - (1 if is_closed else 2) * shape["length"]


D_SHAPE = [[0, 0], [10, 0], [25, 0], [40, 0], [50, 15], [40, 35], [20, 45], [0, 35], [-10, 15]]


@pytest.mark.parametrize("settings", [{}, {"gamma": 0.4}, {"weights": [1, 2, 1, 3, 1, 2, 1, 2, 1]}], ids=str)
@pytest.mark.parametrize("seam", [2, 5, 6, 7, 8])
def test_a_closed_curve_has_an_edge_between_corners_wherever_its_seam_is(seam, settings):
    # Triple knots put corners on points 0 and 3, and a straight side between them.
    steps = np.roll([0, 0, 0.3, 0, 0, 0.1, 0.2, 0.2, 0.2], -seam)
    knots = np.r_[0, np.cumsum(steps)] + 0.1 * seam
    points = np.roll(D_SHAPE, 2 - seam, axis=0) @ np.array([[0.8, 0.6], [-0.6, 0.8]])
    file = save("curve", points=points, base="periodic", degree=3, knots=knots, **settings)
    run("convert", file, "--tolerance 1e-4 -o out.step -o out.igs -o out.dxf")
    splines = check_curve_files(samples(file, 60), 1e-4)
    line, arch = sorted(splines, key=lambda spline: spline["poles"])
    assert (line["degree"], line["poles"], line["ends"]) == (1, 2, arch["ends"][::-1])
    assert np.linalg.norm(np.subtract(*line["ends"])) == pytest.approx(40)
    assert offset_gain(True) == pytest.approx(2 * np.pi, abs=0.05)


@pytest.mark.parametrize(
    ("keys", "poles", "is_closed"),
    [
        ({"gamma": 0}, [2] * 3, False),
        ({"base": "periodic", "degree": 1}, [2] * 4, True),
        ({"base": "periodic", "degree": 2, "gamma": 0}, [2] * 4, True),
        ({"base": "periodic", "degree": 3}, [7], True),
        ({"base": "periodic", "degree": 2, "knots": [0, 1, 1, 2, 3]}, [5], True),
        ({"base": "bspline", "degree": 2, "knots": [0, 0, 0, 1, 2, 2, 2]}, [4], False),
        ({"points": [[0, 0], [40, 0], [40, 0], [40, 30]], "base": "bspline", "degree": 1}, [2, 2], False),
        ({"points": [[0, 0], [20, 0], [40, 0], [40, 9], [40, 30]], "base": "bspline", "degree": 2,
          "knots": [0, 0, 0, 1, 1, 2, 2, 2]}, [2, 2], False),
    ],
)  # fmt: skip
def test_the_edges_of_a_saved_curve(keys, poles, is_closed):
    file = save("curve", **{"points": [[0, 0], [40, 0], [40, 30], [0, 30]]} | keys)
    run("convert", file, "-o out.step -o out.igs -o out.dxf")
    assert [spline["poles"] for spline in check_curve_files(samples(file, 60), 1e-6)] == poles
    # On the inner side of an open curve, a right angle takes 2 away and gives back a quarter circle.
    corners = 0 if is_closed else len(poles) - 1
    assert offset_gain(is_closed) == pytest.approx(2 * np.pi - corners * (2 - np.pi / 2), abs=0.05)


def test_only_an_exactly_straight_stretch_becomes_a_line():
    for points, poles in [([[1, 0], [2, 1e-9]], 4), ([[9, 0], [2, 0]], 4), ([[1, 0], [2, 0]], 2)]:
        file = save("curve", points=[[0, 0], *points, [3, 0]])
        run("convert", file, "-o out.step")
        assert [spline["poles"] for spline in read_cad("out.step", samples(file, 5))["splines"]] == [poles]


def test_a_fitted_outline_is_lines_and_arcs_that_can_be_offset():
    arc = 20 * np.exp(1j * np.linspace(0, np.pi, 61))
    side = np.linspace(0, 1, 41)[1:]
    outline = np.r_[arc[30:], -20 + side * (20 - 30j), -30j + side * (20 + 30j), arc[1:31]]
    data = np.column_stack([outline.real, outline.imag])
    np.savetxt("drop.txt", data)
    run("fit", "drop.txt", "--tolerance 0.01 -o out.step -o out.igs -o out.dxf")
    splines = check_curve_files(in_space(data), 0.01)
    assert sorted(spline["degree"] for spline in splines) == [1, 1, 3]
    assert offset_gain(True) == pytest.approx(2 * np.pi, abs=0.05)


def test_dxf_is_a_light_cubic_unless_more_is_asked_for():
    points = np.column_stack([np.arange(12) * 10, np.random.default_rng(1).uniform(-30, 30, 12)])
    file = save("curve", points=points)
    for flags, degrees in [("", [3]), ("--max-degree 5", [5]), ("--max-degree 25", [9, 10])]:
        run("convert", file, f"-o out.dxf {flags}")
        document, line = read_dxf("out.dxf", 10)
        (spline,) = document.modelspace()
        assert spline.dxf.degree in degrees and len(spline.control_points) < 50
        assert distances_to_polyline(samples(file, 200), line).max() <= 1e-5 * np.hypot(*np.ptp(points, 0))


def test_no_degree_is_above_12_unless_asked_for():
    # The control points of this Bézier face swing out by 20 km. At degree 23, Open CASCADE evaluates it
    # 105 mm off.
    x, y = np.mgrid[:40, :40] * 2.5
    z = 10 * np.sin(x / 9) * np.cos(y / 7) + np.random.default_rng(1).normal(0, 0.05, x.shape)
    np.savetxt("scan.txt", np.dstack([x, y, z]).reshape(-1, 3))
    basis = BSpline.design_matrix(np.linspace(0, 1, 40), [0] * 24 + [1] * 24, 23).toarray()
    inverse = np.linalg.pinv(basis, 1e-5)
    heights = inverse @ z @ inverse.T
    net = np.dstack([*np.mgrid[:24, :24] * 97.5 / 23, heights])
    assert np.abs(heights).max() > 1e7
    file = save("surface", points=net)

    def degree():
        found = re.search(r"SURFACE_WITH_KNOTS\('',(\d+),(\d+)", Path("out.step").read_text())
        return max(map(int, found.groups()))

    run("convert", file, "-o out.step --max-degree 25")
    assert degree() == 23
    deviation = run("convert", file, "-o out.step")["outputs"][0]["deviation"]
    assert degree() <= 12 and max(read_cad("out.step", samples(file, 9))["distances"]) <= deviation < 1e-3
    run("fit", "scan.txt", "--points 24 --method linear --best-effort -o out.step")
    assert degree() <= 12

    # A line of that face.
    file = save("curve", points=np.tensordot(basis[12], net, 1))
    outputs = run("convert", file, "-o out.step -o out.igs -o out.dxf")["outputs"]
    size = np.linalg.norm(np.ptp(samples(file, 20_000), axis=0))
    assert np.ptp(basis[12] @ heights) > 5 * size
    assert outputs[0]["deviation"] <= 1e-7 * size and outputs[2]["deviation"] <= 1e-5 * size
    check_curve_files(samples(file, 60), 1e-5 * size)


def revolved(profile, weights):
    """The surface that a rational quadratic profile of radii and heights sweeps about z."""
    square = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)]

    def axis(arcs):
        knots = [0, *np.repeat(range(arcs + 1), 2).tolist(), arcs]
        return {"base": "bspline", "degree": 2, "knots": knots}

    points = [[[x * r, y * r, z] for r, z in profile] for x, y in square]
    weights = np.outer([1, HALF] * 4 + [1], weights)
    return save("surface", points=points, weights=weights, u=axis(4), v=axis(len(profile) // 2))


@pytest.mark.parametrize(
    ("profile", "area"),
    [
        ([(1, 0), (1, 1), (0, 1)], 2 * np.pi),
        ([(0, -1), (1, -1), (1, 0), (1, 1), (0, 1)], 4 * np.pi),
        ([(4, 0), (4, 1), (3, 1), (2, 1), (2, 0), (2, -1), (3, -1), (4, -1), (4, 0)], 12 * np.pi**2),
    ],
    ids=["dome", "sphere", "torus"],
)
def test_faces_with_seams_and_poles(profile, area):
    file = revolved(profile, [1, HALF] * (len(profile) // 2) + [1])
    run("convert", file, "--tolerance 5e-3 -o out.step -o out.igs -o out.obj -o out.stl")
    assert check_surface_files(samples(file, 6), 5e-3)["area"] == pytest.approx(area, rel=1e-5)
    assert trimesh.load_mesh("out.stl").volume > 0


@pytest.mark.parametrize("sides", ["0", "02", "01", "12", "23", "30", "012", "230"])
def test_a_face_with_any_collapsed_sides(sides):
    net = np.array([[[10 * i, 10 * j, 3 * np.sin(i + 2 * j)] for j in range(5)] for i in range(5)])
    rims = [np.s_[:, 0], np.s_[-1, :], np.s_[:, -1], np.s_[0, :]]
    middles = [net[rims[int(side)]].mean(0) for side in sides]
    for side, middle in zip(sides, middles, strict=True):
        outward = (middle if sides == "02" else np.mean(middles, 0)) - [20, 20, 0]
        net[rims[int(side)]] = [20, 20, 0] + len(sides) * outward
    file = save("surface", points=net)
    run("convert", file, "--tolerance 0.01 -o out.step -o out.igs -o out.obj -o out.stl")
    check_surface_files(samples(file, 7), 0.01)


@pytest.mark.parametrize("scale", [1e-14, 1e9])
def test_a_dxf_reader_keeps_knots_of_any_scale(scale):
    knots = scale * np.array([0, 0, 0, 1 / 3, 2 / 3, 1, 1, 1])
    file = save("curve", points=D_SHAPE[3:8], base="bspline", degree=2, knots=knots)
    run("convert", file, "-o out.dxf")
    (spline,) = read_dxf("out.dxf")[0].modelspace()
    assert spline.construction_tool().knots() == pytest.approx(knots, rel=1e-11, abs=0)


def test_a_drawing_of_several_curves_is_written_whole():
    Path("in.svg").write_text(
        "<svg><rect width='40' height='20' rx='5'/><circle cx='20' cy='10' r='4'/></svg>"
    )
    run("convert", "in.svg", "-o out.dxf -o out.step -o out.igs")
    points = np.array([[24, -10, 0], [20 + 4 * HALF, -10 + 4 * HALF, 0], [35 + 5 * HALF, -15 - 5 * HALF, 0]])
    for file in "out.step", "out.igs":
        shape = read_cad(file, points)
        assert shape["edges"] == 12 and max(shape["distances"]) < 1e-9
    document = ezdxf.readfile("out.dxf")
    assert not document.audit().has_errors and len(document.modelspace().query("SPLINE")) == 2


def test_stl_keeps_the_tolerance_far_from_the_origin():
    net = np.array([[[x, y, x * y % 3] for y in range(3)] for x in range(3)]) + 5e6 + 0.123
    file = save("surface", points=net)
    run("convert", file, "--tolerance 0.01 -o out.stl")
    mesh = trimesh.load_mesh("out.stl", process=False)
    assert distances_to_mesh(samples(file, 9), mesh).max() <= 0.01


@pytest.mark.parametrize(
    ("unit", "millimetres"),
    [
        ("mm", 1),
        ("cm", 10),
        ("m", 1000),
        ("um", 1e-3),
        ("in", 25.4),
        ("ft", 304.8),
        ("km", 1e6),
        ("mil", 0.0254),
    ],
)
def test_units(unit, millimetres):
    file = save("curve", points=[[0, 0, 0], [10, 20, 5], [30, 0, -5]])
    run("convert", file, f"--units {unit} -o out.dxf -o out.step -o out.igs")
    points = millimetres * samples(file, 5)
    for file in "out.step", "out.igs":
        assert max(read_cad(file, points)["distances"]) < 1e-7 * millimetres
    codes = {"mm": "Millimeters", "cm": "Centimeters", "m": "Meters", "um": "Microns"}
    codes |= {"in": "Inches", "ft": "Feet", "km": "Kilometers", "mil": "Mils"}
    assert read_dxf("out.dxf")[0].units == ezdxf.enums.InsertUnits[codes[unit]]


def test_a_title_stays_text():
    title = "<b>&\"é'); ^J\\S\\ γ\n0\nEOF\rv 1 2 3"
    shown = re.sub("[\r\n]", " ", title)
    Path(f"{title}.txt").write_text("0 0\n1 1\n2 0\n")
    report = run("fit", f"{title}.txt", "-o out.svg -o out.dxf -o out.step -o out.igs -o", f"{title}.json")
    assert report["outputs"][4]["path"] == f"{title}.json"
    assert ElementTree.parse("out.svg").findtext(f"{SVG}title") == shown
    assert ezdxf.decode_dxf_unicode(read_dxf("out.dxf")[0].header["$PROJECTNAME"]) == shown
    assert bytes(read_cad("out.step", np.zeros((1, 3)))["name"]).decode() == shown
    assert bytes(read_cad("out.igs", np.zeros((1, 3)))["name"]).decode() == re.sub("[éγ]", "_", shown)

    file = save("surface", points=[[[0, 0, 0], [0, 1, 0]], [[1, 0, 0], [1, 1, 0]]])
    run("convert", file, "-o out.obj -o out.stl --title", f"solid {title}\\")
    for name in ["out.obj", "out.stl"]:
        assert trimesh.load_mesh(name).bounds.tolist() == [[0, 0, 0], [1, 1, 0]]


def test_the_picture_is_to_scale():
    file = DATA / "airfoils/e387.dat"
    data = np.loadtxt(file, skiprows=1)
    report = run("fit", file, "--points 6 -o out.svg")
    root = ElementTree.parse("out.svg")

    def vertices(name):
        steps = root.find(f".//*[@id='{name}']").get("d")
        return np.array(re.findall(r"[ML]([-\d.]+) ([-\d.]+)", steps), float)

    def ticks(name, coordinate):
        found = root.findall(f".//*[@class='{name}']")
        return np.array([(float(tick.text), float(tick.get(coordinate))) for tick in found])

    group = root.find(".//*[@id='data']")
    dots = np.array([(dot.get("cx"), dot.get("cy")) for dot in group], float)
    (scale, left), (scale_y, _) = (np.polyfit(data[:, k], dots[:, k], 1) for k in (0, 1))
    assert scale > 500 and scale_y == pytest.approx(-scale, rel=1e-3)
    value, pixel = ticks("x-tick", "x")[2]
    assert pixel == pytest.approx(left + scale * value, abs=0.1)
    gaps = distances_to_polyline(dots, vertices("shape"))
    assert gaps.max() == pytest.approx(scale * report["max_error"], abs=0.2)
    assert len(vertices("polygon")) == 6
    assert distances_to_polyline(vertices("comb")[::2], vertices("shape")).max() < 0.2

    bars = vertices("error")[::2, 1] - vertices("error")[1::2, 1]
    (low, low_pixel), (high, high_pixel) = ticks("y-tick", "y")[-2:]
    errors = bars * (high - low) / (low_pixel - high_pixel)
    assert errors == pytest.approx(gaps / scale, abs=0.2 / scale)
