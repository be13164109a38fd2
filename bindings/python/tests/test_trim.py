"""Trimmed and periodic surfaces."""

import pickle

import numpy as np
import pytest

from proxcurve import ArgumentError, Curve, Surface


def rectangle(u0, u1, v0, v1):
    return Curve([(u0, v0), (u1, v0), (u1, v1), (u0, v1)], degree=1, periodic=True)


def tube():
    net = [[(x, y, z) for x, y in [(1, 1), (-1, 1), (-1, -1), (1, -1)]] for z in (0, 4)]
    return Surface(net, degree=(None, 3), periodic=(False, True), gamma=(1, 0.5))


def test_a_trim_is_kept_and_honoured():
    face = tube()
    face.trim = [rectangle(0, 0.75, 0, 1), rectangle(0.25, 0.5, 0.25, 0.5)]
    assert pickle.loads(pickle.dumps(face)) == face != tube()
    assert face.to_bspline(1e-3).bspline.trim == face.trim and "loops=2" in repr(face)
    assert face.contains([[0.3], [0.9]], [0.3, 0.6, 1.3]).tolist() == [[False, True, False], [False] * 3]
    assert face.bounds().max[2] == pytest.approx(3) == face.tessellate(0.01).points[:, 2].max()
    assert face.closest(face(1, 0.6)).distance == pytest.approx(1)
    assert face._repr_svg_() != tube()._repr_svg_()
    with pytest.raises(ArgumentError, match="outside the outer loop") as refusal:
        face.trim = face.trim[::-1]
    assert refusal.value.index == 1
    with pytest.raises(TypeError, match="curves"):
        face.trim = [[(0, 0), (1, 0), (0, 1)]]
    face.trim = None
    assert face == tube() and face.contains(0.3, 0.3)


def test_a_solid_and_a_painted_scan():
    assert b"CLOSED_SHELL" in tube().encode("step", solid=True, tolerance=1e-3).bytes
    scan = tube().tessellate(0.05)
    dots, facets = (tube().encode("svg", data=scan.points, triangles=t).bytes for t in (None, scan.triangles))
    assert dots != facets
    for wrong in [[(0, 1, -1)], [(0, 1, 2.5)], [0, 1, 2], np.array([(0, 1, len(scan.points))])]:
        with pytest.raises(ArgumentError, match="triangles"):
            tube().encode("svg", data=scan.points, triangles=wrong)
