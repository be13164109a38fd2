"""Lines and arcs in DXF and G-code, read by ezdxf and by the rules of RS-274."""

import re
from pathlib import Path

import ezdxf
import numpy as np
from ezdxf.math import bulge_to_arc
from scipy.spatial import KDTree
from test_readback import in_scratch_folder, run, samples, save  # noqa: F401

SHARES = np.linspace(0, 1, 4000)
TOLERANCE = 0.02


def assert_follows(pieces, file):
    points = np.concatenate(pieces)
    points, truth = np.c_[points.real, points.imag], samples(file, 100_000)[:, :2]
    assert max(KDTree(truth).query(points)[0].max(), KDTree(points).query(truth)[0].max()) <= 1.02 * TOLERANCE


def hook():
    return save(
        "curve", base="bezier", gamma=0.2, points=[[0, 0], [2, 10], [8, 0], [12, 10], [18, 8], [18, 0]]
    )


def test_dxf_bulges():
    report = run("arcs", hook(), f"--tolerance {TOLERANCE} -o out.dxf")
    document = ezdxf.readfile("out.dxf")
    [polyline] = document.modelspace()
    vertices, pieces = polyline.get_points("xyb"), []
    assert not document.audit().has_errors
    assert len(vertices) - 1 == report["line_count"] + report["arc_count"]
    for (*start, bulge), (*end, _) in zip(vertices, vertices[1:], strict=False):
        if bulge == 0:
            pieces.append(complex(*start) + SHARES * (complex(*end) - complex(*start)))
        else:
            centre, first, last, radius = bulge_to_arc(start, end, bulge)
            turns = first + SHARES * ((last - first) % (2 * np.pi))
            pieces.append(complex(*centre) + radius * np.exp(1j * turns))
    assert_follows(pieces, "shape.json")


def test_gcode_moves():
    run("convert", hook(), f"--tolerance {TOLERANCE} --feed 250 -o out.nc")
    text, here, pieces = Path("out.nc").read_text(), None, []
    assert "G21" in text and "F250." in text and text.endswith("M2\n")
    for line in re.findall(r"^G[0-3] .*", text, re.MULTILINE):
        words = {letter: float(value) for letter, value in re.findall(r"([A-Z])(\S+)", line)}
        target = complex(words["X"], words["Y"])
        if words["G"] == 1:
            pieces.append(here + SHARES * (target - here))
        elif words["G"] > 1:
            centre, sign = here + complex(words["I"], words["J"]), 1 if words["G"] == 3 else -1
            assert abs(abs(target - centre) - abs(here - centre)) < 1e-3
            sweep = sign * (sign * np.angle((target - centre) / (here - centre)) % (2 * np.pi))
            pieces.append(centre + (here - centre) * np.exp(1j * sweep * SHARES))
        here = target
    assert_follows(pieces, "shape.json")
