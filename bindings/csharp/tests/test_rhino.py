"""The .NET library's conversions, with rhino3dm as the judge. TESTS is the command that runs Program.cs."""

import json
import os
import subprocess

import numpy as np
import pytest
import rhino3dm as rhino

import proxcurve
from proxcurve import Curve, Surface

POINTS = np.random.default_rng(1).random((7, 6, 3))
WEIGHTS = 0.5 + POINTS[..., 0]
UNEVEN = [0, 0.1, 0.4, 0.5, 1, 1.1, 1.7, 2]


def converted(value):
    command = [*os.environ["TESTS"].split(), "rhino"]
    return subprocess.run(
        command, input=json.dumps(value), stdout=subprocess.PIPE, text=True, check=True
    ).stdout


def to_rhino(own):
    """As the manual's RhinoCommon code does. rhino3dm takes points that are multiplied by their weights."""
    points = [rhino.Point4d(x * w, y * w, z * w, w) for x, y, z, w in np.reshape(own["Points"], (-1, 4))]
    if axis := own.get("Axis"):
        shape = rhino.NurbsCurve(3, True, axis["Degree"] + 1, axis["Count"])
        lists, places = [(shape.Knots, axis)], range(len(points))
    else:
        u, v = own["U"], own["V"]
        shape = rhino.NurbsSurface.Create(3, True, u["Degree"] + 1, v["Degree"] + 1, u["Count"], v["Count"])
        lists, places = [(shape.KnotsU, u), (shape.KnotsV, v)], np.ndindex(u["Count"], v["Count"])
    for knots, axis in lists:
        assert len(knots) == len(axis["Knots"])
        for index, knot in enumerate(axis["Knots"]):
            knots[index] = knot
    for place, point in zip(places, points, strict=True):
        shape.Points[place] = point
    return shape


def from_rhino(shape):
    def axis(count, order, knots, is_periodic):
        return {"Count": count, "Degree": order - 1, "Knots": list(knots), "IsPeriodic": is_periodic}

    if isinstance(shape, rhino.NurbsCurve):
        own = {"Axis": axis(len(shape.Points), shape.Order, shape.Knots, shape.IsPeriodic)}
        places = range(len(shape.Points))
    else:
        counts = shape.Points.CountU, shape.Points.CountV
        own = {
            "U": axis(counts[0], shape.OrderU, shape.KnotsU, shape.IsPeriodic(0)),
            "V": axis(counts[1], shape.OrderV, shape.KnotsV, shape.IsPeriodic(1)),
        }
        places = np.ndindex(counts)
    points = [shape.Points[place] for place in places]
    own["Points"] = [value for p in points for value in (p.X / p.W, p.Y / p.W, p.Z / p.W, p.W)]
    return proxcurve.read(converted(own).encode())


def assert_alike(ours, theirs):
    domains = np.reshape(ours.domain, (-1, 2))
    for fractions in np.random.default_rng(2).random((50, len(domains))):
        at = domains[:, 0] + fractions * np.ptp(domains, axis=1)
        point = theirs.PointAt(*at)
        assert np.allclose(ours(*at), (point.X, point.Y, point.Z), rtol=0, atol=1e-7)


@pytest.mark.parametrize(
    ("curve", "is_periodic"),
    [
        (Curve(POINTS[:, 0], gamma=0.3), False),
        (Curve(POINTS[:, 0], mu=4), False),
        (Curve(POINTS[:, 0], degree=3, weights=WEIGHTS[:, 0]), False),
        (Curve(POINTS[:, 0], degree=3, periodic=True, knots=UNEVEN, weights=WEIGHTS[:, 0]), True),
        (Curve(POINTS[:, 0], degree=2, periodic=True), True),
        # These have a multiple knot at the seam, or a corner.
        (Curve(POINTS[:, 0], degree=3, periodic=True, gamma=0.5), False),
        (Curve(POINTS[:, 0], degree=1, periodic=True), False),
        (Curve(POINTS[:, 0], degree=3, periodic=True, knots=[0, 1, 2, 3, 4, 5, 5, 5]), False),
    ],
)
def test_a_curve_goes_there_and_back(curve, is_periodic):
    theirs = to_rhino(json.loads(converted(curve.to_json())))
    assert theirs.IsValid and theirs.IsPeriodic == is_periodic and theirs.Degree <= 11
    assert theirs.IsClosed == (curve.base == "periodic")
    assert_alike(curve, theirs)
    (back,) = from_rhino(theirs).curves
    assert (back.base == "periodic") == is_periodic
    assert_alike(back, theirs)


@pytest.mark.parametrize(
    "surface",
    [
        Surface(POINTS, gamma=0.5),
        Surface(POINTS, degree=(3, 2), periodic=(True, False), knots=(UNEVEN, None), weights=WEIGHTS),
        Surface(POINTS, degree=(2, 3), periodic=True),
    ],
)
def test_a_surface_goes_there_and_back(surface):
    theirs = to_rhino(json.loads(converted(surface.to_json())))
    assert theirs.IsValid
    assert [theirs.IsPeriodic(axis) for axis in (0, 1)] == [base == "periodic" for base in surface.base]
    assert_alike(surface, theirs)
    assert_alike(from_rhino(theirs).surface, theirs)


def test_rhinos_own_shapes_come_over():
    corners = [rhino.Point3d(*point) for point in POINTS[:, 1]]
    for theirs in [
        rhino.Circle(2).ToNurbsCurve(),
        rhino.NurbsCurve.Create(True, 3, corners),
        rhino.NurbsCurve.Create(True, 3, corners[:3]),
        rhino.NurbsCurve.Create(False, 5, corners),
    ]:
        assert_alike(from_rhino(theirs).curves[0], theirs)
    sphere = rhino.Sphere(rhino.Point3d(1, 2, 3), 2).ToNurbsSurface()
    assert_alike(from_rhino(sphere).surface, sphere)
