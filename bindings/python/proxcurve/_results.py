"""What the queries return."""

from dataclasses import dataclass
from typing import Any, Generic, Literal, TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
ShapeT = TypeVar("ShapeT")
Units = Literal["mm", "cm", "m", "km", "um", "in", "ft", "mil"]


@dataclass(frozen=True)
class Bounds:
    """The lowest and the highest value of each coordinate."""

    min: Array
    max: Array


@dataclass(frozen=True)
class Closest:
    """For each point, its parameter on the shape (a pair on a surface) and its distance from there."""

    parameter: Any
    distance: Any


@dataclass(frozen=True)
class Conditioning:
    """Of a collocation matrix M: its singular value ratio, the norm of inv(M'M), its eigenvalue ratio."""

    condition: float
    inverse_norm: float
    eigenvalue_ratio: float


@dataclass(frozen=True)
class Exported(Generic[ShapeT]):
    """A plain B-spline, and a bound on its distance from the original at equal parameters."""

    bspline: ShapeT
    deviation: float


@dataclass(frozen=True)
class Encoded:
    """A file in memory, and a bound on the distance from the shape to what it holds."""

    bytes: bytes
    deviation: float


@dataclass(frozen=True)
class FitReport:
    """How good a fit is. Errors run from the data to the result, and the excursion the other way.

    The errors leave out the outliers. `min_radius` is a curve's least radius of curvature between its
    corners, and the largest float if it is straight. It and the two counts after it are zero for a surface,
    and `share_within`, the fraction of the points that are within the tolerance, for a curve.
    """

    rms_error: float
    max_error: float
    worst_index: int
    max_excursion: float
    condition: float
    inverse_norm: float
    iterations: int
    converged: bool
    min_radius: float = 0.0
    inflection_count: int = 0
    corner_count: int = 0
    outlier_count: int = 0
    reordered: bool = False
    share_within: float = 0.0


@dataclass(frozen=True)
class Frame:
    """A curve's point and unit vectors, each in 3D. In the plane, curvature is positive in a left turn."""

    point: Array
    tangent: Array
    normal: Array
    binormal: Array
    curvature: float
    torsion: float


@dataclass(frozen=True)
class SurfaceFrame:
    """A surface's point, unit normal, and principal curvatures with their directions."""

    point: Array
    normal: Array
    min_direction: Array
    max_direction: Array
    min_curvature: float
    max_curvature: float


@dataclass(frozen=True)
class Intersection:
    """A place at t on the curve and s on the other. Only an overlap has different ends."""

    t: float
    s: float
    t_end: float
    s_end: float
    contact: Literal["crossing", "touching", "overlap"]


@dataclass(frozen=True)
class Polyline:
    """Points in order along a curve, and their parameters."""

    points: Array
    parameters: Array


@dataclass(frozen=True)
class Mesh:
    """Points on a surface with their u, v and unit normals, and three indices for each triangle."""

    points: Array
    parameters: Array
    normals: Array
    triangles: NDArray[np.uint32]
