import numpy as np
import pytest

import proxcurve

TURNS = np.linspace(0, 2 * np.pi, 41)


def circle(radius, z):
    return np.c_[radius * np.cos(TURNS), radius * np.sin(TURNS), np.full(41, z)]


def test_points_curves_and_a_tip():
    square = proxcurve.Curve([(20, 0), (0, 20), (-20, 0), (0, -20)], degree=1, periodic=True)
    loft = proxcurve.loft([square, circle(15, 50), (0, 0, 90)], tolerance=0.01)
    assert loft.converged and loft.parameters.shape == (3,) and loft.max_error <= 0.01
    assert loft.surface.closest(np.r_[circle(15, 50), [(10, 10, 0), (0, 0, 90)]]).distance.max() <= 0.01
    assert b"MANIFOLD_SOLID_BREP" in loft.surface.encode("step", solid=True).bytes


def test_each_kind_and_end():
    sections = np.array([circle(30, 0), circle(10, 20), circle(25, 80)])
    assert proxcurve.loft(sections, ruled=True).surface.degree[0] == 1
    assert proxcurve.loft(sections, gamma=0.1).surface.gamma == (0.1, 1)
    below = proxcurve.loft([circle(20, -30), sections[0]]).surface
    surface = proxcurve.loft(sections, start=below, end=(0, 0, 1)).surface
    assert surface.frame(0, 0.3).normal[2] == pytest.approx(below.frame(1, 0.3).normal[2], abs=0.01)
    assert surface.frame(1, 0.3).normal[2] == pytest.approx(0, abs=1e-9)
    assert proxcurve.loft(sections, start="normal").surface.frame(0, 0.3).normal[2] == pytest.approx(
        0, abs=1e-9
    )


def test_a_guide_is_followed():
    rail = [(20, 0, 0), (26, 0, 25), (20, 0, 50)]
    loft = proxcurve.loft([circle(20, 0), circle(20, 50)], guides=[rail], tolerance=0.01)
    assert loft.surface.closest(rail).distance.max() <= 0.02


def test_an_error_names_the_section():
    with pytest.raises(proxcurve.DegenerateError, match="in their order") as caught:
        proxcurve.loft([circle(20, 0), circle(20, 50), circle(20, 25)])
    assert caught.value.index == 2
    with pytest.raises(proxcurve.ArgumentError, match=r"sections\[1\]"):
        proxcurve.loft([circle(20, 0), np.zeros((5, 2))])
