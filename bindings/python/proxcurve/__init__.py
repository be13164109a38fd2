"""Proximity curves and surfaces for CAD.

One dial, gamma (or the multiplicity mu), pulls a smooth curve as close to its control polygon as you like.

>>> import proxcurve
>>> curve = proxcurve.Curve([(0, 0), (1, 4), (2, 0)])
>>> curve(0.5).tolist()
[1.0, 2.0]
>>> curve.gamma = 0
>>> curve([0, 0.5]).tolist()
[[0.0, 0.0], [1.0, 4.0]]
"""

from ._construct import (
    displace,
    gamma_for_mu,
    interpolate,
    interpolate_bicubic,
    interpolate_chain,
    interpolate_cubic,
    interpolate_spline,
)
from ._curve import Curve
from ._errors import (
    ArgumentError,
    DegenerateError,
    Error,
    FileError,
    FormatError,
    LimitError,
    OutOfMemoryError,
    ToleranceError,
    UnsupportedError,
)
from ._files import Data, read
from ._fit import Constraint, CurveFit, SurfaceFit, fit, fit_surface
from ._host import host
from ._lists import Arcs, Curves, Projection, Rounded
from ._loft import Loft, loft
from ._native import simd_level
from ._native import version as _version
from ._ocp import from_ocp, to_ocp
from ._results import (
    Bounds,
    Closest,
    Conditioning,
    Encoded,
    Exported,
    FitReport,
    Frame,
    Intersection,
    Mesh,
    Polyline,
    SurfaceFrame,
)
from ._surface import Surface
from ._tools import (
    approximate,
    arc,
    blend,
    circle,
    extend,
    fair,
    line,
    offset,
    part,
    project,
    refit,
    round_path,
    section,
    to_arcs,
)

__version__ = _version()

__all__ = [
    "Arcs",
    "ArgumentError",
    "Bounds",
    "Closest",
    "Conditioning",
    "Constraint",
    "Curve",
    "CurveFit",
    "Curves",
    "Data",
    "DegenerateError",
    "Encoded",
    "Error",
    "Exported",
    "FileError",
    "FitReport",
    "FormatError",
    "Frame",
    "Intersection",
    "LimitError",
    "Loft",
    "Mesh",
    "OutOfMemoryError",
    "Polyline",
    "Projection",
    "Rounded",
    "Surface",
    "SurfaceFit",
    "SurfaceFrame",
    "ToleranceError",
    "UnsupportedError",
    "approximate",
    "arc",
    "blend",
    "circle",
    "displace",
    "extend",
    "fair",
    "fit",
    "fit_surface",
    "from_ocp",
    "gamma_for_mu",
    "host",
    "interpolate",
    "interpolate_bicubic",
    "interpolate_chain",
    "interpolate_cubic",
    "interpolate_spline",
    "line",
    "loft",
    "offset",
    "part",
    "project",
    "read",
    "refit",
    "round_path",
    "section",
    "simd_level",
    "to_arcs",
    "to_ocp",
]

# Pickles then hold the public names, and keep opening when a private module is renamed.
for _name in __all__:
    globals()[_name].__module__ = __name__
