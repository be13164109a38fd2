import numpy as np
import pytest

import proxcurve

PLATE = [[(0, 0, 0), (0, 4, 0)], [(3, 0, 0), (3, 4, 0)]]


def test_plane_curves(tmp_path):
    circle, arc = proxcurve.circle((1, 2), 5), proxcurve.arc((5, 0), (3, 4), (0, 5))
    wider = proxcurve.offset(circle, 2)
    assert [own.length() for own in wider] == pytest.approx([14 * np.pi])
    assert wider.write(tmp_path / "wider.nc") < 1e-3 and b"LWPOLYLINE" in wider.encode("dxf", arcs=True).bytes
    assert len(proxcurve.offset(circle, -6)) == 0

    arcs = proxcurve.to_arcs(arc)
    assert arcs.bulges == pytest.approx([np.tan(np.pi / 8)]) and abs(arcs.centres).max() < 1e-12
    longer = proxcurve.extend(arc, finish=2, continuation="arc").bspline
    assert longer.length() == pytest.approx(2.5 * np.pi + 2)
    assert proxcurve.fair(arc, tolerance=0.01).deviation <= 0.01

    line = proxcurve.part(proxcurve.line((0, -5), (20, -5)), 0.5, 1).bspline
    blend = proxcurve.blend(line, arc, ends=("start", "start"), order=3)
    [whole] = proxcurve.refit([line, blend, arc], tolerance=1e-4)
    assert whole.length() == pytest.approx(10 + blend.length() + 2.5 * np.pi, abs=0.01)


def test_the_corner_that_fails():
    path = [(0, 0), (10, 0), (10, 10)]
    assert proxcurve.round_path(path, tolerance=0.5).deviation == pytest.approx(0.5, rel=1e-4)
    with pytest.raises(proxcurve.ToleranceError) as caught:
        proxcurve.round_path(path, tolerance=0.5, radius=2)
    assert caught.value.index == 1


def test_what_a_function_raises_is_raised_on():
    [helix] = proxcurve.approximate(lambda t: (3 * np.cos(t), 3 * np.sin(t), 4 * t), [0, 10], tolerance=1e-4)
    assert helix.length() == pytest.approx(50, abs=1e-3)
    with pytest.raises(ZeroDivisionError):
        proxcurve.approximate(lambda t: (t, 1 / (t < 0.5)), [0, 1])


def test_surfaces_and_meshes():
    plate = proxcurve.Surface(PLATE)
    assert proxcurve.offset(plate, 2).bspline(0.5, 0.5) == pytest.approx([1.5, 2, 2])
    mark = proxcurve.project(proxcurve.line((0, 0, 1), (3, 4, 2)), plate)
    assert (mark[0].length(), mark.in_domain[0].length()) == pytest.approx((5, 2**0.5))
    for shape in plate, (np.reshape(PLATE, (4, 3)), [(0, 2, 1), (1, 2, 3)]):
        assert [own.length() for own in proxcurve.section(shape, (1, 0, 0), (1, 0, 0))] == pytest.approx([4])
