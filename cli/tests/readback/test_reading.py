"""Reads, through the C interface, what other people's libraries write. `.ci/checks/cli` runs this."""

import json
from pathlib import Path

import ezdxf
import ezdxf.disassemble
import meshio
import numpy as np
import pypcd4
import pytest
import svg.path
import trimesh
from scipy.interpolate import BSpline
from scipy.spatial import KDTree

import proxcurve

DATA = Path(__file__).resolve().parents[4] / "shared/data"
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def read(file):
    """By path, which gives the same as from memory."""
    data, again = proxcurve.read(file), proxcurve.read(Path(file).read_bytes())
    assert np.array_equal(data.points, again.points) and data.curves == again.curves
    return data


def line_count(file):
    """The lines that are only finite numbers, as many as on most lines."""

    def numbers(line):
        try:
            return [float(word.strip("()")) for word in line.split()]
        except ValueError:
            return []

    lengths = [
        len(row) for row in map(numbers, file.read_text().splitlines()) if row and np.isfinite(row).all()
    ]
    return lengths.count(np.median(lengths))


SHARED = sorted(file for file in DATA.glob("*/*") if not file.name.startswith(("SOURCE", "LICENSE")))
assert SHARED


@pytest.mark.parametrize("file", SHARED, ids=lambda file: file.name)
def test_the_shared_data_has_the_right_count(file):
    data = read(file)
    if file.suffix in (".txt", ".dat"):
        assert len(data.points) == line_count(file)
    else:
        check_mesh(data, trimesh.load_mesh(file), rel=1e-3)


def check_mesh(data, truth, rel=1e-6):
    mesh = trimesh.Trimesh(data.points, data.triangles, process=False)
    assert (len(mesh.vertices), len(mesh.faces)) == (len(truth.vertices), len(truth.faces))
    assert KDTree(truth.vertices).query(mesh.vertices)[0].max() <= 1e-6 * truth.scale
    assert mesh.is_winding_consistent and mesh.area == pytest.approx(truth.area, rel=rel)
    return mesh


TORUS = trimesh.creation.torus(30, 8, major_sections=12, minor_sections=7)
WRITERS = {
    "trimesh.stl": TORUS.export,
    "trimesh-text.stl": lambda file: TORUS.export(file, "stl_ascii"),
    "trimesh.ply": lambda file: TORUS.export(file, vertex_normal=True),
    "trimesh-text.ply": lambda file: TORUS.export(file, encoding="ascii"),
    "trimesh.off": TORUS.export,
    "trimesh.obj": lambda file: TORUS.export(file, include_normals=True),
}
_MESH = meshio.Mesh(TORUS.vertices, [("triangle", TORUS.faces.astype("int32"))])
for _suffix in "stl", "ply":
    WRITERS[f"meshio.{_suffix}"] = lambda file: _MESH.write(file, binary=True)
    WRITERS[f"meshio-text.{_suffix}"] = lambda file: _MESH.write(file, binary=False)
WRITERS |= {"meshio.off": _MESH.write, "meshio.obj": _MESH.write}


@pytest.mark.parametrize("file", WRITERS)
def test_a_mesh(file):
    WRITERS[file](file)
    assert check_mesh(read(file), TORUS).volume == pytest.approx(TORUS.volume, rel=1e-6)


CLOUD = np.round(np.random.default_rng(1).normal(0, 50, (200, 3)) * 8) / 8


@pytest.mark.parametrize("encoding", ["ascii", "binary", "binary_compressed"])
def test_a_pcd_file(encoding):
    cloud = pypcd4.PointCloud.from_xyzi_points(np.c_[CLOUD, np.zeros(200)].astype("float32"))
    cloud.save("cloud.pcd", encoding=pypcd4.Encoding(encoding))
    assert f"DATA {encoding}\n".encode() in Path("cloud.pcd").read_bytes()
    assert np.array_equal(read("cloud.pcd").points, CLOUD)


@pytest.mark.parametrize("suffix", ["ply", "obj", "xyz"])
def test_a_cloud_with_colours(suffix):
    trimesh.PointCloud(CLOUD, colors=np.full((200, 4), 200, np.uint8)).export(f"cloud.{suffix}")
    assert np.array_equal(proxcurve.read(f"cloud.{suffix}").points, CLOUD)


@pytest.mark.parametrize(
    "spell", [str, repr, lambda a: str(a.tolist()), lambda a: json.dumps(a.tolist(), indent=1)]
)
def test_an_array(spell):
    for array in CLOUD, CLOUD[:, :2].astype("float32"), CLOUD * 2.0**-30, CLOUD.reshape(20, 10, 3):
        points = proxcurve.read(spell(array).encode()).points
        assert points == pytest.approx(array.reshape(200, -1), rel=1e-7, abs=0)


def check_curves(curves, outlines, tolerance):
    """The curves are within the tolerance of the dense points on `outlines`, and as long."""
    points = np.concatenate(outlines)[:, : curves[0].dimension]
    assert np.min([curve.closest(points).distance for curve in curves], axis=0).max() <= tolerance
    length = sum(np.linalg.norm(np.diff(outline, axis=0), axis=1).sum() for outline in outlines)
    assert sum(curve.length() for curve in curves) == pytest.approx(length, rel=1e-3)


POLYGON = [(0, 0), (10, 25), (30, 20), (45, -10), (60, 5), (70, 30)]
BULGED = [(0, 0, 0.4), (30, 0, 0), (30, 20, -1.7), (0, 25, 0.1)]
TILTED = {"extrusion": (0.3, -0.5, 0.8)}


def nested_blocks(space):
    inner, outer = (space.doc.blocks.new(name, base_point=(3, 4)) for name in ("inner", "outer"))
    inner.add_arc((5, 5), 10, 30, 250)
    outer.add_blockref("inner", (20, 0), {"rotation": 40, "xscale": -2, "yscale": -2})
    space.add_blockref("outer", (7, 8, 9), TILTED | {"rotation": 15, "xscale": 2, "yscale": 2, "zscale": 2})


DRAWINGS = {
    "arc": lambda space: space.add_arc((5, 5, 2), 10, 300, 100, dxfattribs=TILTED),
    "mirrored circle": lambda space: space.add_circle((5, 5), 10, {"extrusion": (0, 0, -1)}),
    "ellipse": lambda space: space.add_ellipse((1, 2), (8, 6), 0.4, 5.5, 2.0, {"extrusion": (0, 0, -1)}),
    "lwpolyline": lambda space: space.add_lwpolyline(
        BULGED, "xyb", close=True, dxfattribs=TILTED | {"elevation": 3}
    ),
    "polyline": lambda space: space.add_polyline2d(BULGED, "xyb"),
    "polyline in space": lambda space: space.add_polyline3d(CLOUD[:9], close=True),
    "spline": lambda space: space.add_open_spline(POLYGON, 4),
    "rational spline": lambda space: space.add_rational_spline(POLYGON, [1, 2, 0.5, 1, 3, 1]),
    "closed spline": lambda space: space.add_spline().set_closed(CLOUD[:7]),
    "fit points": lambda space: space.add_spline(POLYGON),
    "fit points and tangents": lambda space: space.add_spline(
        POLYGON, dxfattribs={"start_tangent": (1, 0, 0), "end_tangent": (0, 1, 0)}
    ),
    "helix": lambda space: space.add_helix(5, 2, 3),
    "blocks": nested_blocks,
}


@pytest.mark.parametrize("name", DRAWINGS)
def test_a_dxf_entity(name):
    document = ezdxf.new()
    DRAWINGS[name](document.modelspace())
    document.saveas("in.dxf")
    entities = ezdxf.disassemble.recursive_decompose(ezdxf.readfile("in.dxf").modelspace())

    def flattened(entity):
        if entity.dxftype() in ("LWPOLYLINE", "POLYLINE"):
            return [outline for part in entity.virtual_entities() for outline in flattened(part)]
        if entity.dxftype() == "SPLINE" and entity.closed:
            # ezdxf draws an unclamped spline beyond its domain.
            knots = list(entity.knots)
            return [
                BSpline(knots, np.array(entity.control_points), 3)(np.linspace(knots[3], knots[-4], 2000))
            ]
        points = [entity.dxf.start, entity.dxf.end] if entity.dxftype() == "LINE" else entity.flattening(1e-4)
        return [np.array(list(points))]

    (curve,) = read("in.dxf").curves
    check_curves([curve], [outline for entity in entities for outline in flattened(entity)], 1e-8)


@pytest.mark.parametrize("seed", range(20))
def test_an_svg_path(seed):
    rng = np.random.default_rng(seed)

    def step():
        letter = rng.choice(list("lhvqtcsa"))
        values = rng.uniform(-20, 20, {"h": 1, "v": 1, "q": 4, "s": 4, "c": 6}.get(letter, 2)).round(2)
        arc = [*rng.uniform(1, 30, 2).round(1), rng.integers(360), *rng.integers(0, 2, 2)] * int(
            letter == "a"
        )
        return rng.choice([letter, letter.upper()]) + " ".join(map(str, [*arc, *values]))

    steps = " ".join(f"m{seed} 3 {' '.join(step() for _ in range(6))}{end}" for end in ("z", ""))
    place = f"rotate({17 * seed}) translate(5)"
    Path("in.svg").write_text(
        f"<svg xmlns='http://www.w3.org/2000/svg'><g transform='{place}'><path d='{steps}'/></g></svg>"
    )
    segments = [segment for segment in svg.path.parse_path(steps) if not isinstance(segment, svg.path.Move)]
    points = np.array([[segment.point(t) for t in np.linspace(0, 1, 200)] for segment in segments])
    points = (points + 5) * np.exp(1j * np.radians(17 * seed))
    outlines = np.stack([points.real, -points.imag], -1)
    check_curves(read("in.svg").curves, outlines, 1e-5)
