"""The picture of a surface and its scan, decoded pixel by pixel."""

import base64
import struct
import zlib
from xml.etree import ElementTree

import numpy as np
import pytest
from test_faces import WHOLE, circle, trimmed, tube

from proxcurve import Surface

SVG = "{http://www.w3.org/2000/svg}"


def pixels(image):
    """As [row, column, colour], from a PNG file with a palette and no filters."""
    file, at, chunks = base64.b64decode(image.get("{http://www.w3.org/1999/xlink}href").split(",")[1]), 8, {}
    while at < len(file):
        end = at + 8 + int.from_bytes(file[at : at + 4], "big")
        assert zlib.crc32(file[at + 4 : end]) == int.from_bytes(file[end : end + 4], "big")
        chunks[file[at + 4 : at + 8]], at = file[at + 8 : end], end + 4
    width, height = struct.unpack(">II", chunks[b"IHDR"][:8])
    rows = np.frombuffer(zlib.decompress(chunks[b"IDAT"]), np.uint8).reshape(height, width + 1)
    return np.frombuffer(chunks[b"PLTE"], np.uint8).reshape(-1, 3)[rows[:, 1:]].astype(int)


def painted(surface, **options):
    root = ElementTree.fromstring(surface.encode("svg", **options).bytes)
    groups = {group.get("id"): group for group in root.iter(f"{SVG}g")}
    views = {name: [pixels(image) for image in group.iter(f"{SVG}image")] for name, group in groups.items()}
    return views, " ".join(text.text for text in root.iter(f"{SVG}text"))


def cropped(view):
    rows, columns = np.nonzero((view < 255).any(axis=2))
    return view[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1]


def redness(view):
    return view[..., 0] - view[..., 2]


@pytest.mark.parametrize("is_mesh", [False, True])
def test_a_panel_is_seen_from_above_with_each_deviation_in_its_place(is_mesh):
    plate = Surface([[(0, 0, 0), (0, 50, 0)], [(100, 0, 0), (100, 50, 0)]])
    x, y = np.mgrid[0.25:100:0.5, 0.25:50:0.5]
    data = np.stack([x, y, 0.2 * ((x < 20) & (y > 25)) - 0.08 * (x > 80)], axis=-1).reshape(-1, 3)
    first = np.arange(x.size).reshape(x.shape)[:-1, :-1].reshape(-1, 1)
    triangles = np.vstack([first + [0, 100, 101], first + [0, 101, 1]]) if is_mesh else None
    views, words = painted(plate, data=data, triangles=triangles, fit_tolerance=0.1, units="in")
    assert "90% within the tolerance of ±0.1 in, 2000 beyond" in words and "from -0.08 to 0.2" in words
    (view,) = map(cropped, views["deviation"])
    height, width, _ = view.shape
    assert width / height == pytest.approx(2, rel=0.02)

    def usual(across, down):
        patch = view[int(down * height) :, int(across * width) :][:30, :30].reshape(-1, 3)
        return np.median(patch, axis=0)

    beyond, level, below = usual(0.1, 0.2), usual(0.1, 0.7), usual(0.9, 0.5)
    assert redness(beyond) > 40 and beyond.sum() < 250 and level.min() > 190 and redness(below) < -80


def test_a_tube_is_seen_from_all_sides_and_hides_its_far_wall():
    scan = tube().tessellate(0.002)
    sides = np.sign(scan.points[:, :1])
    outward = scan.points * [0.1, 0.1, 0]
    views, words = painted(tube(), data=scan.points + 0.05 * sides * outward, triangles=scan.triangles)
    assert all(f"from {side}" in words for side in ["+x", "−x", "+y", "−y"])
    shares = sorted((redness(cropped(view)) < -30).mean() for view in views["deviation"])
    assert shares == pytest.approx([0, 0.5, 0.5, 1], abs=0.06)


def test_reflection_lines_cover_just_the_face():
    net = [[(x, y, -((y - 20) ** 2) / 100) for y in (0, 20, 40)] for x in (0, 60)]
    views, words = painted(trimmed(Surface(net), WHOLE, circle((0.5, 0.5), 0.25)))
    assert "deviation" not in views and "1 hole" in words
    (view,) = map(cropped, views["reflection"])
    assert (view == 255).all(axis=2).mean() == pytest.approx(np.pi / 16, abs=0.01)
    # The lines of a cylinder are straight and run along it.
    left, right = (view[5:-5, column, 0] > 128 for column in (20, -20))
    assert (left == right).mean() > 0.98 and 20 < np.count_nonzero(np.diff(left)) < 40
