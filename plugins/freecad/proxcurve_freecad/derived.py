"""The document objects that follow others.

A saved document names this module, its classes and their properties, so none of them may be renamed.
"""

import re
from collections.abc import Iterable
from typing import Any

import numpy as np
import Part

import proxcurve

from ._kernel import curve_of, face_of, wire_of
from .objects import GAMMA, Feature, add_object

# The fractions of the tolerance that reading a chain of edges, and the export, may take.
_READING = _EXPORT = 0.05
_KINDS = ["Smooth", "Ruled", "Proximity"]
_SOLID = ("Bool", "Solid", False, "Caps the open ends of a tube")


def _tolerance(feature: Any, size: float) -> float:
    return float(feature.Tolerance or 1e-3 * size)


def _matrix(placement: Any) -> Any:
    return np.reshape(placement.toMatrix().A, (4, 4))[:3]


class Loft(Feature):
    limits = {"Gamma": GAMMA}
    icon = "loft"
    tolerance_means = "How far the surface may be from a section, in mm; 0 for a thousandth of the size"

    def __init__(self, feature: Any) -> None:
        self._add(
            feature,
            (
                "LinkList",
                "Sections",
                [],
                "Chains of edges, in their order; the first or the last may be a vertex",
            ),
            ("Enumeration", "Kind", _KINDS, "Through the sections, straight between them, or near them"),
            ("FloatConstraint", "Gamma", 0.5, "The proximity of that last kind: 0 is ruled"),
            ("Bool", "Ring", False, "The last section leads back to the first"),
            _SOLID,
        )

    def sources(self, feature: Any) -> list[Any]:
        return list(feature.Sections)

    def _shape(self, feature: Any) -> Any:
        shapes = [Part.getShape(section) for section in feature.Sections]
        if len(shapes) < 2:
            raise ValueError("a loft needs two sections or more")
        tolerance = _tolerance(feature, Part.Compound(shapes).BoundBox.DiagonalLength)
        sections = [
            [tuple(shape.Vertexes[0].Point)]
            if len(shape.Vertexes) == 1 and not shape.Edges
            else curve_of(section, _READING * tolerance)
            for section, shape in zip(feature.Sections, shapes, strict=True)
        ]
        try:
            surface = proxcurve.loft(
                sections,
                tolerance=(1 - _READING - _EXPORT) * tolerance,
                ruled=feature.Kind == "Ruled",
                gamma=feature.Gamma if feature.Kind == "Proximity" else None,
                ring=feature.Ring,
                closed=feature.Solid,
            ).surface
        except proxcurve.Error as failure:
            named = re.sub(r"sections\[(\d+)\]", lambda at: feature.Sections[int(at[1])].Label, str(failure))
            raise ValueError(named) from None
        return face_of(surface, _EXPORT * tolerance, feature.Solid)


class ScanFit(Feature):
    icon = "scan"
    tolerance_means = (
        "How far the face may be from the scan, in mm; 0 for a thousandth of the size, or the noise"
    )

    def __init__(self, feature: Any) -> None:
        self._add(
            feature,
            ("Link", "Scan", None, "A mesh or a point cloud of a disc or a tube"),
            ("Bool", "AllowOutliers", False, "Isolated points may be further than the tolerance"),
            _SOLID,
        )

    def sources(self, feature: Any) -> list[Any]:
        return [feature.Scan] if feature.Scan else []

    def _shape(self, feature: Any) -> Any:
        scan = feature.Scan
        if scan and scan.isDerivedFrom("Mesh::Feature"):
            points, triangles = scan.Mesh.Topology
        elif scan and scan.isDerivedFrom("Points::Feature"):
            points, triangles = scan.Points.Points, None
        else:
            raise ValueError("the scan must be a mesh or a point cloud")
        surface = proxcurve.fit_surface(
            np.array(points).reshape(-1, 3),
            triangles=triangles,
            tolerance=(1 - _EXPORT) * feature.Tolerance or None,
            light=True,
            allow_outliers=feature.AllowOutliers,
        ).surface
        return face_of(surface, _EXPORT * feature.Tolerance, feature.Solid)


class Offset(Feature):
    icon = "offset"
    tolerance_means = "How far the result may be from the true offset, in mm; 0 for a thousandth of the size"

    def __init__(self, feature: Any) -> None:
        self._add(
            feature,
            ("Link", "Source", None, "A plane chain of edges, or a proximity surface"),
            ("Distance", "Distance", 1.0, "Outside a closed chain, left of an open one, or along the normal"),
            ("Bool", "Sharp", False, "A chain's corners are not rounded"),
        )

    def sources(self, feature: Any) -> list[Any]:
        return [feature.Source] if feature.Source else []

    def _shape(self, feature: Any) -> Any:
        if not feature.Source:
            raise ValueError("an offset needs a source")
        shape, distance = Part.getShape(feature.Source), feature.Distance.Value
        tolerance = _tolerance(feature, shape.BoundBox.DiagonalLength)
        aim = (1 - _READING - _EXPORT) * tolerance
        if hasattr(getattr(feature.Source, "Proxy", None), "surface"):
            surface = feature.Source.Proxy.surface(feature.Source)
            surface.transform(_matrix(shape.Placement))
            moved = proxcurve.offset(surface, distance, tolerance=aim).bspline
            return face_of(moved, _EXPORT * tolerance, False)
        curve = curve_of(feature.Source, _READING * tolerance)
        # In the source's own axes, so that a sketch's plane tells the left of a straight line.
        curve.transform(_matrix(shape.Placement.inverse()))
        found = proxcurve.offset(curve, distance, tolerance=aim, sharp=feature.Sharp).curves
        if not found:
            raise ValueError(f"nothing is {abs(distance):g} mm from {feature.Source.Label} on that side")
        for curve in found:
            curve.transform(_matrix(shape.Placement))
        wires = [wire_of(curve, _EXPORT * tolerance) for curve in found]
        return wires[0] if len(wires) == 1 else Part.Compound(wires)


def make_loft(sections: Iterable[Any], tolerance: float | None = None, solid: bool = False) -> Any:
    """Adds a loft to the document of these objects."""
    given = list(sections)
    if len(given) < 2:
        raise ValueError("a loft needs two sections or more: select them in their order")
    return add_object(Loft, given[0].Document, Sections=given, Tolerance=tolerance or 0, Solid=solid)


def fit_scan(scan: Any, tolerance: float | None = None, solid: bool = False) -> Any:
    """Adds a face that follows a mesh or a point cloud."""
    return add_object(ScanFit, scan.Document, Scan=scan, Tolerance=tolerance or 0, Solid=solid)


def make_offset(source: Any, distance: float, tolerance: float = 0.001) -> Any:
    """Adds the offset of a plane chain of edges, or of a proximity surface."""
    return add_object(Offset, source.Document, Source=source, Distance=distance, Tolerance=tolerance)
