"""Reading and writing files."""

import numpy as np
import pytest

import proxcurve
from proxcurve import Curve, read


def test_a_table_goes_to_step_in_its_own_unit(tmp_path):
    (tmp_path / "rib.csv").write_text("Rib\nX [in];Y [in]\n0;0\n1;0,75\n2;1\n3;0,75\n4;0\n")
    data = read(tmp_path / "rib.csv")
    assert data.points[1].tolist() == [1, 0.75] and data.lines.tolist() == [3, 4, 5, 6, 7]
    assert (data.units, data.title, data.format, data.grid, data.curves) == ("in", "Rib", "table", None, [])
    curve = proxcurve.fit(data.points, light=True).curve
    assert curve.write(tmp_path / "rib.step", units=data.units) < 1e-12
    assert (tmp_path / "rib.step").read_bytes() == curve.encode("step", units="in", title="rib").bytes
    assert b"'INCH'" in (tmp_path / "rib.step").read_bytes()
    assert b"5 data points" in curve.encode("svg", data=data.points).bytes


def test_a_grid_has_nan_in_its_holes_and_goes_into_a_fit():
    data = read(b"ncols 3\nnrows 3\nxllcenter 0\nyllcenter 0\ncellsize 1\n5 5 5\n5 -9999 5\n5 5 5")
    assert (
        data.points.shape == (8, 3) and np.isnan(data.grid).any(-1).sum() == np.isnan(data.grid[1, 1, 2]) == 1
    )
    surface = proxcurve.fit_surface(data.grid).surface
    assert b"8 data points" in surface.encode("svg", data=data.grid).bytes
    mesh = read(bytearray(surface.encode("stl").bytes))
    assert mesh.points[mesh.triangles][..., 2] == pytest.approx(5)
    assert read(surface.encode("json").bytes).surface == surface


def test_a_drawing_gives_curves():
    drawing = b"<svg><circle r='2'/><path d='M5 0h3v4'/></svg>"
    assert [curve.length() for curve in read(drawing).curves] == pytest.approx([4 * np.pi, 7])
    assert read(drawing, outline=2).points.tolist() == [[5, 0], [8, 0], [8, -4]]


def test_options_settle_a_doubt():
    with pytest.raises(proxcurve.FormatError, match="`brackets=negative`"):
        read(b"1 (0.5)\n2 3\n")
    assert read(b"1 (0.5)\n2 3\n", brackets="negative", columns=[2, 1]).points.tolist() == [[-0.5, 1], [3, 2]]
    heights = read(b"1 2\n3 4\n", layout="heights", cell_size=(2, 5), separator="space", decimal="point")
    assert heights.grid[1, 1].tolist() == [2, 5, 4]
    with pytest.warns(UserWarning, match="line 2"):
        assert len(read(b"0 0\n1 nan\n2 0\n", arrangement="curve").warnings) == 1


def test_a_failure_leaves_no_file(tmp_path):
    line = Curve([(0, 0), (1, 1)])
    with pytest.raises(OSError, match="missing"):
        read(tmp_path / "missing.txt")
    with pytest.raises(proxcurve.ArgumentError, match="NUL"):
        line.write(f"{tmp_path}/line.step\0.svg")
    with pytest.raises(proxcurve.UnsupportedError, match="surfaces"):
        line.write(tmp_path / "line.stl")
    with pytest.raises(proxcurve.ArgumentError, match="'mm'"):
        line.write(tmp_path / "line.step", units="yard")
    assert not list(tmp_path.iterdir())
