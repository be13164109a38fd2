"""Parametric proximity curves and surfaces for FreeCAD. The commands call these, and so may a macro."""

from ._fitting import fit_file, fit_points, fit_wire
from .derived import fit_scan, make_loft, make_offset
from .objects import make_curve, make_surface

__all__ = [
    "fit_file",
    "fit_points",
    "fit_scan",
    "fit_wire",
    "make_curve",
    "make_loft",
    "make_offset",
    "make_surface",
]
