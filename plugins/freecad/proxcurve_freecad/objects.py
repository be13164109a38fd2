"""The document objects that hold control points.

A saved document names this module, its two classes and their properties, so none of them may be renamed.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, ClassVar

import FreeCAD
import Part

import proxcurve

from ._kernel import exported, vectors, wire_of
from .view import Stateless, show

_FORMAT_VERSION = 1
GAMMA, _MU = (0.0, 1.0, 0.05), (1, 1000, 1)


class Feature(Stateless, ABC):
    limits: ClassVar[dict[str, tuple[float, float, float]]] = {}
    icon: ClassVar[str]
    tolerance_means = "How far the B-spline may be from the exact shape, in mm"

    def _add(self, feature: Any, *properties: tuple[str, str, Any, str]) -> None:
        shared = [
            ("Precision", "Tolerance", 1e-4, self.tolerance_means),
            ("Integer", "FormatVersion", _FORMAT_VERSION, "The layout of these properties"),
        ]
        for kind, name, value, description in (*properties, *shared):
            feature.addProperty(f"App::Property{kind}", name, "Proximity", description)
            setattr(feature, name, value)
        feature.setEditorMode("FormatVersion", ["Hidden"])
        feature.Proxy = self
        self.onDocumentRestored(feature)

    def onDocumentRestored(self, feature: Any) -> None:
        # A document stores a property's value, but not its limits.
        for name, limits in self.limits.items():
            setattr(feature, name, (getattr(feature, name), *limits))
        show(feature)

    def execute(self, feature: Any) -> None:
        """FreeCAD shows an exception on the object, and keeps its last shape."""
        if feature.FormatVersion > _FORMAT_VERSION:
            raise ValueError(f"{feature.Label} was made by a later release of ProxCurve")
        feature.Shape = self._shape(feature)

    def polygons(self, feature: Any) -> list[list[Any]]:
        return []

    def sources(self, feature: Any) -> list[Any]:
        """The objects that it is made from."""
        return []

    @abstractmethod
    def _shape(self, feature: Any) -> Any: ...


class ProximityCurve(Feature):
    limits = {"Gamma": GAMMA, "Mu": _MU}
    icon = "curve"

    def __init__(self, feature: Any) -> None:
        self._add(
            feature,
            ("VectorList", "Points", [], "The control points"),
            ("FloatConstraint", "Gamma", 1.0, "The proximity: 1 is the plain curve, and 0 its polygon"),
            ("IntegerConstraint", "Mu", 1, "How often each inner point of a Bézier curve counts"),
            ("Integer", "Degree", 0, "Of a B-spline base; 0 for a Bézier base"),
            ("Bool", "Closed", False, "A periodic B-spline, cubic unless it has a degree"),
            ("FloatList", "Knots", [], "Of a B-spline base; uniform unless their number suits the points"),
        )

    def curve(self, feature: Any) -> proxcurve.Curve:
        """The exact curve, before the object's placement."""
        points = [tuple(point) for point in feature.Points]
        degree = feature.Degree or (3 if feature.Closed else None)
        suits = degree and len(feature.Knots) == len(points) + 1 + (0 if feature.Closed else degree)
        return proxcurve.Curve(
            points,
            gamma=feature.Gamma,
            mu=feature.Mu,
            degree=degree,
            knots=feature.Knots if suits else None,
            periodic=feature.Closed,
        )

    def polygons(self, feature: Any) -> list[list[Any]]:
        return [feature.Points + feature.Points[:1] if feature.Closed else feature.Points]

    def _shape(self, feature: Any) -> Any:
        return wire_of(self.curve(feature), feature.Tolerance)


class ProximitySurface(Feature):
    limits = {"GammaU": GAMMA, "GammaV": GAMMA, "MuU": _MU, "MuV": _MU}
    icon = "surface"

    def __init__(self, feature: Any) -> None:
        self._add(
            feature,
            ("VectorList", "Points", [], "The control points, row by row"),
            ("Integer", "RowLength", 2, "The points in a row, which runs along v"),
            ("FloatConstraint", "GammaU", 1.0, "The proximity across the rows"),
            ("FloatConstraint", "GammaV", 1.0, "The proximity along a row"),
            ("IntegerConstraint", "MuU", 1, "How often each inner row counts"),
            ("IntegerConstraint", "MuV", 1, "How often each inner column counts"),
        )

    def _rows(self, feature: Any) -> list[list[Any]]:
        points, length = feature.Points, max(feature.RowLength, 1)
        return [points[start : start + length] for start in range(0, len(points), length)]

    def surface(self, feature: Any) -> proxcurve.Surface:
        """The exact surface, before the object's placement."""
        if feature.RowLength < 2 or len(feature.Points) % feature.RowLength:
            raise ValueError(f"{len(feature.Points)} points do not make rows of {feature.RowLength}")
        net = [[tuple(point) for point in row] for row in self._rows(feature)]
        return proxcurve.Surface(net, gamma=(feature.GammaU, feature.GammaV), mu=(feature.MuU, feature.MuV))

    def polygons(self, feature: Any) -> list[list[Any]]:
        rows = self._rows(feature)
        return rows + [list(column) for column in zip(*rows, strict=False)]

    def _shape(self, feature: Any) -> Any:
        plain = exported(self.surface(feature), feature.Tolerance)
        (knots_u, times_u), (knots_v, times_v) = plain.distinct_knots("u"), plain.distinct_knots("v")
        axes = [values.tolist() for values in (times_u, times_v, knots_u, knots_v)]
        spline = Part.BSplineSurface()
        spline.buildFromPolesMultsKnots(
            [vectors(row) for row in plain.points], *axes, False, False, *plain.degree
        )
        return spline.toShape()


def add_object(kind: Callable[[Any], Feature], document: Any, **properties: Any) -> Any:
    document = document or FreeCAD.ActiveDocument or FreeCAD.newDocument()
    feature = document.addObject("Part::FeaturePython", kind.__name__)
    kind(feature)
    for name, value in properties.items():
        setattr(feature, name, value)
    return feature


def make_curve(curve: proxcurve.Curve, document: Any = None) -> Any:
    """Adds an object for this curve to the document, by default the active one."""
    is_bezier = curve.base == "bezier"
    plain_settings = proxcurve.Curve(
        curve.points,
        gamma=curve.gamma,
        mu=curve.mu,
        degree=None if is_bezier else curve.degree,
        knots=None if is_bezier else curve.knots,
        periodic=curve.base == "periodic",
    )
    if curve != plain_settings or curve.dimension == 1:
        raise ValueError("an object holds a 2D or 3D curve with one gamma, one mu and no other setting")
    return add_object(
        ProximityCurve,
        document,
        Points=vectors(curve.points),
        Gamma=curve.gamma,
        Mu=curve.mu,
        Degree=0 if is_bezier else curve.degree,
        Closed=curve.base == "periodic",
        Knots=[] if is_bezier else curve.knots.tolist(),
    )


def make_surface(surface: proxcurve.Surface, document: Any = None) -> Any:
    """Adds an object for this surface to the document, by default the active one."""
    if surface.trim:
        raise ValueError("an object holds no trim: write the surface as STEP, and import that")
    if surface.is_rational or surface.base != ("bezier", "bezier"):
        raise ValueError("an object holds a surface on Bézier bases, without weights")
    return add_object(
        ProximitySurface,
        document,
        Points=vectors(surface.points.reshape(-1, 3)),
        RowLength=surface.points.shape[1],
        **dict(zip(("GammaU", "GammaV", "MuU", "MuV"), (*surface.gamma, *surface.mu), strict=True)),
    )
