"""The curve."""

import ctypes
import math
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays as arrays
from ._arrays import Range, c_range, counted, frozen
from ._errors import ArgumentError
from ._header import TYPES
from ._native import choice, fields, flags, optional, struct, whole, word_for
from ._picture import picture
from ._results import Array, Bounds, Closest, Conditioning, Exported, Frame, Intersection, Polyline
from ._shape import Shape, atomic, copied

if TYPE_CHECKING:
    from scipy.interpolate import BSpline

Base = Literal["bezier", "bspline", "periodic"]
Side = Literal["right", "left"]


class Curve(Shape):
    """A Bézier, B-spline or NURBS curve in one to three dimensions, with proximity.

    `points` has a row for each control point. Without a degree it is a Bézier curve on [0, 1]. With one it is
    a B-spline, whose `knots` are flat as SciPy's are, or one period if it is `periodic`; they default to
    uniform on [0, 1]. The other arguments set the properties of the same names.

    Arrays that a property returns are read-only copies: assign to the property, or use `set_points`.
    """

    __slots__ = ()
    _noun = "curve"

    def __init__(
        self,
        points: ArrayLike,
        *,
        gamma: ArrayLike = 1.0,
        mu: ArrayLike = 1,
        weights: ArrayLike | None = None,
        footpoints: ArrayLike | None = None,
        degree: int | None = None,
        knots: ArrayLike | None = None,
        periodic: bool = False,
    ) -> None:
        polygon = arrays.rows("points", points)
        if degree is not None:
            name = "new_periodic" if periodic else "new_bspline"
            self._own(self._new_handle(name, polygon, *polygon.shape, degree, *counted("knots", knots)))
        elif knots is not None or periodic:
            raise ArgumentError("a B-spline needs a degree: give one with knots or periodic")
        else:
            self._own(self._new_handle("new", polygon, *polygon.shape))
        self.gamma, self.mu, self.weights, self.footpoints = gamma, mu, weights, footpoints

    # Points and settings

    @atomic
    def _per_point(self, name: str, *tail: int, dtype: Any = np.float64) -> NDArray[Any]:
        values: NDArray[Any] = frozen(self._fill(name, (self._info().point_count, *tail), dtype=dtype))
        return values

    @property
    def points(self) -> Array:
        """The control points. Assigning another number of them makes knots and footpoints uniform."""
        return self._per_point("points", self.dimension)

    @points.setter
    def points(self, points: ArrayLike) -> None:
        polygon = arrays.rows("points", points, self.dimension)
        with self._lock:
            count = self._info().point_count
            if len(polygon) == count:
                self.set_points(0, polygon)
            else:
                self.splice_points(0, count, polygon)

    @property
    def gamma(self) -> float:
        """The proximity, from 1 (the base's own curve) to 0 (the control polygon).

        Assign one value, or one for each point; this reads the smallest in effect, and `gammas` all.
        """
        return float(self._info().gamma)

    @gamma.setter
    def gamma(self, gamma: ArrayLike) -> None:
        if np.ndim(gamma) == 0:
            self._call("set_gamma", gamma)
        else:
            self._call("set_gammas", *counted("gamma", gamma))

    @property
    def gammas(self) -> Array:
        """The gamma of each control point."""
        return self._per_point("gammas")

    @gammas.setter
    def gammas(self, gammas: ArrayLike) -> None:
        self.gamma = gammas

    @property
    def mu(self) -> int:
        """How often each inner point is repeated, out of sight.

        Assign one value, or one for each point; this reads the largest in effect, and `mus` all.
        """
        return int(self._info().mu)

    @mu.setter
    def mu(self, mu: ArrayLike) -> None:
        if np.ndim(mu) == 0:
            self._call("set_mu", mu)
        else:
            mus = np.array([whole("mu", value) for value in np.asarray(mu).tolist()], np.uint32)
            self._call("set_mus", mus, mus.size)

    @property
    def mus(self) -> NDArray[np.uint32]:
        """The mu of each control point."""
        return self._per_point("mus", dtype=np.uint32)

    @mus.setter
    def mus(self, mus: ArrayLike) -> None:
        self.mu = mus

    @property
    def weights(self) -> Array:
        """One positive weight for each control point. Assigning None clears them."""
        return self._per_point("weights")

    @weights.setter
    def weights(self, weights: ArrayLike | None) -> None:
        self._call("set_weights", *counted("weights", weights))

    @property
    def footpoints(self) -> Array:
        """The parameter that each control point belongs to. Assigning None makes them even."""
        return self._per_point("footpoints")

    @footpoints.setter
    def footpoints(self, footpoints: ArrayLike | None) -> None:
        self._call("set_footpoints", *counted("footpoints", footpoints))

    @property
    def refinement(self) -> tuple[float, int]:
        """Alpha, from 0.5 to 1, and how many pairs of hidden points surround each inner point.

        Assigning None clears it.
        """
        info = self._info()
        return info.alpha, info.iterations

    @refinement.setter
    def refinement(self, refinement: tuple[float, int] | None) -> None:
        alpha, iterations = (1.0, 0) if refinement is None else refinement
        self._call("set_refinement", alpha, iterations)

    def set_toric_weights(self, base: float) -> None:
        """Sets weight i of n + 1 to base ** (i * (n - i))."""
        self._call("set_toric_weights", base)

    # Reading

    @property
    def dimension(self) -> int:
        """1, 2 or 3."""
        return int(self._info().dimension)

    @property
    def degree(self) -> int:
        """Of the base, after multiplicity or refinement."""
        return int(self._info().degree)

    @property
    def base(self) -> Base:
        """What the curve is built on."""
        base: Base = word_for("BASE", self._info().base)
        return base

    @property
    def domain(self) -> Range:
        """The first and the last parameter."""
        info = self._info()
        return info.t_min, info.t_max

    @property
    def continuity(self) -> float:
        """The k of C^k, or infinity."""
        return continuity_of(self._info().continuity)

    @property
    def inserted_count(self) -> int:
        """How many of the points were inserted on chords."""
        return int(self._info().inserted_count)

    @property
    @atomic
    def knots(self) -> Array:
        """As the constructor takes them: flat, or one period."""
        knots: Array = frozen(self._fill("knots", (self._info().knot_count,)))
        return knots

    def distinct_knots(self) -> tuple[Array, NDArray[np.int32]]:
        """Each knot once, and their multiplicities, as Open CASCADE and STEP take them."""
        return self._distinct_knots()

    @atomic
    def breaks(self, continuity: int) -> Array:
        """The domain's ends, and each parameter between them where the curve may not be C^continuity."""
        count = ctypes.c_size_t()
        self._call("breaks", continuity, None, 0, count)
        t = np.empty(count.value)
        self._call("breaks", continuity, t, t.size, count)
        return t

    # Editing

    def set_points(self, first: int, points: ArrayLike) -> None:
        """Moves one control point, or several from index `first` on."""
        moved = arrays.rows("points", points, self.dimension)
        self._call("set_points", first, moved, len(moved))

    def splice_points(self, first: int, remove_count: int, points: ArrayLike = ()) -> None:
        """Removes control points and puts others in their place. Knots and footpoints become uniform."""
        added = arrays.rows("points", points, self.dimension)
        self._call("splice_points", first, remove_count, added, len(added))

    def insert_on_chord(self, t: float) -> int:
        """Adds a control point on the polygon without changing the shape, and returns its index."""
        index = ctypes.c_size_t()
        self._call("insert_on_chord", t, index)
        return index.value

    def reverse(self) -> None:
        """Runs the curve backwards."""
        self._call("reverse")

    def transform(self, matrix: ArrayLike) -> None:
        """Applies a linear map, one with a last column of translation, or a homogeneous affine one."""
        rows = arrays.affine(matrix, self.dimension)
        self._call("transform", rows, rows.size)

    def expand(self) -> None:
        """Makes the hidden points of multiplicity or refinement the visible ones."""
        self._call("expand")

    def set_end(self, end: Literal["start", "finish"], derivatives: ArrayLike) -> None:
        """Moves the points at one end so that it has this point and derivatives, as `evaluate` gives them.

        The other end keeps as many derivatives, for which the curve may gain points.
        """
        jet = arrays.rows("derivatives", derivatives, self.dimension)
        self._call("set_end", choice("end", "END", end), max(len(jet) - 1, 0), jet, jet.size)

    def elevate(self, to_degree: int) -> None:
        """Raises the degree of a plain curve."""
        self._call("elevate", to_degree)

    def insert_knot(self, t: float, times: int = 1) -> None:
        """Inserts a knot into a plain curve."""
        self._call("insert_knot", t, times)

    @atomic
    def trim(self, start: float, end: float) -> "Curve":
        """A part of a plain curve. That of a Bézier curve is on [0, 1], and may extend it."""
        return self._make("trim", self._address, start, end)

    def split(self, t: float) -> tuple["Curve", "Curve"]:
        """The parts of a plain curve before and after t."""
        before, after = ctypes.c_void_p(), ctypes.c_void_p()
        self._call("split", t, before, after)
        return self._adopt(before), self._adopt(after)

    # Evaluation

    def __call__(self, t: ArrayLike, order: int = 0, *, side: Side = "right") -> Array:
        """The point, or its derivative of this order, with the coordinates after the shape of t."""
        return np.ascontiguousarray(self.evaluate(t, order, side=side)[..., order, :])

    def evaluate(self, t: ArrayLike, order: int = 0, *, side: Side = "right") -> Array:
        """The point and all its derivatives up to `order`, as [..., derivative, coordinate].

        At a break, `side` says which derivatives.
        """
        at, jet = arrays.doubles("t", t), (arrays.derivative_count(order), self.dimension)
        if side == "right":
            return self._fill("evaluate_many", at.shape + jet, at, at.size, order)
        if side != "left":
            raise ArgumentError(f"side is {side!r}, and must be 'right' or 'left'")
        with self._lock:
            return np.reshape(
                [self._fill("evaluate_left", jet, one, order) for one in at.flat], at.shape + jet
            )

    @atomic
    def basis(self, t: ArrayLike, order: int = 0) -> Array:
        """The blending functions, or their derivatives of this order, as [..., control point]."""
        at, each = arrays.doubles("t", t), (arrays.derivative_count(order), self._info().point_count)
        return self._fill("basis", at.shape + each, at, at.size, order)[..., order, :]

    def frame(self, t: float) -> Frame:
        """The unit vectors, curvature and torsion at t."""
        return Frame(**fields(self._ask("frame", "ProxFrame", t)))

    def conditioning(self, t: ArrayLike) -> Conditioning:
        """How well values at these parameters determine the control points."""
        return Conditioning(**fields(self._ask("conditioning", "ProxConditioning", *counted("t", t))))

    # Queries. A range is a start and an end; on a periodic curve it may cross the seam.

    def bounds(self, *, range: Range | None = None) -> Bounds:
        """The smallest box round the curve."""
        return self._bounds(self.dimension, c_range(range))

    def closest(self, points: ArrayLike, *, range: Range | None = None) -> Closest:
        """The globally closest place to one point, or to each of an array of them."""
        return self._closest(arrays.vectors("points", points, self.dimension), (), c_range(range))

    def length(self, tolerance: float | None = None, *, range: Range | None = None) -> float:
        """The length, by default to 1e-12 of itself."""
        length = ctypes.c_double()
        self._call("length", c_range(range), optional("tolerance", tolerance), length)
        return length.value

    def parameters_at_lengths(self, lengths: ArrayLike, tolerance: float | None = None) -> Array:
        """The parameter at which each length is reached from the start."""
        wanted = arrays.doubles("lengths", lengths)
        t = np.empty(wanted.shape)
        self._call("parameters_at_lengths", wanted, wanted.size, optional("tolerance", tolerance), t)
        return t[()]

    @atomic
    def _hits(self, name: str, *arguments: Any) -> list[Intersection]:
        count = ctypes.c_size_t()
        self._call(name, *arguments, None, 0, count)
        hits = (TYPES["ProxIntersection"] * count.value)()
        if count.value:
            self._call(name, *arguments, hits, len(hits), count)
        return [Intersection(**fields(hit) | {"contact": word_for("CONTACT", hit.contact)}) for hit in hits]

    def intersect(self, other: "Curve", tolerance: float | None = None) -> list[Intersection]:
        """Each place where the two come within the tolerance, by default 1e-9 of their size."""
        with self._with(other) as address:
            return self._hits("intersect", address, optional("tolerance", tolerance))

    def intersect_self(self, tolerance: float | None = None) -> list[Intersection]:
        """Each place where the curve meets itself, with t < s."""
        return self._hits("intersect_self", optional("tolerance", tolerance))

    def intersect_plane(
        self, origin: ArrayLike, normal: ArrayLike, tolerance: float | None = None
    ) -> list[Intersection]:
        """Each place where the curve meets a plane, or in 2D a line."""
        plane = (
            arrays.shaped("origin", origin, self.dimension),
            arrays.shaped("normal", normal, self.dimension),
        )
        return self._hits("intersect_plane", *plane, optional("tolerance", tolerance))

    def tessellate(
        self, tolerance: float, max_angle: float | None = None, *, range: Range | None = None
    ) -> Polyline:
        """A polyline within the tolerance, whose segments turn by at most `max_angle` radians."""
        with self._mesh(c_range(range), tolerance, optional("max_angle", max_angle)) as view:
            count = view.vertex_count
            return Polyline(copied(view.points, (count, view.dimension)), copied(view.parameters, (count,)))

    # Export

    def to_bspline(
        self,
        tolerance: float | None = None,
        *,
        range: Range | None = None,
        keep: ArrayLike | None = None,
        max_points: int | None = None,
        max_degree: int | None = None,
        max_multiplicity: int | None = None,
        keep_periodic: bool = False,
        no_weights: bool = False,
    ) -> Exported["Curve"]:
        """A plain B-spline with the same parameters, for a CAD kernel.

        It is exact where it can be, and otherwise within the tolerance, by default 1e-7 of the size. The
        point and first derivative are exact at the parameters in `keep`.
        """
        options = bspline_options(
            tolerance, max_points, max_degree, max_multiplicity, keep_periodic, no_weights, keep
        )
        return self._export(c_range(range), options)

    @atomic
    def to_scipy(self, tolerance: float | None = None) -> "BSpline":
        """`to_bspline` without weights, as a `scipy.interpolate.BSpline`."""
        from scipy.interpolate import BSpline

        plain = self.to_bspline(tolerance, no_weights=True).bspline
        extrapolate = "periodic" if self.base == "periodic" else True
        return BSpline(plain.knots.copy(), plain.points.copy(), plain.degree, extrapolate)

    def __repr__(self) -> str:
        info = self._info()
        return (
            f"<Curve: {info.point_count} points in {info.dimension}D, {self.base} of degree {info.degree},"
            f" gamma={info.gamma:g}, mu={info.mu}>"
        )

    @atomic
    def _repr_svg_(self) -> str:
        polygon = self.points
        size = float(np.ptp(polygon, axis=0).max())
        # The second term keeps the tolerance above the rounding of far-off coordinates.
        line = self.tessellate(max(size / 2000, 1e-12 * float(np.abs(polygon).max())) or 1.0)
        if self.dimension == 1:
            start, end = self.domain
            stretch = 2 * (size or 1.0) / (end - start)
            t = np.linspace(start, end, 500)
            graph = np.column_stack([stretch * t, self(t)])
            return picture([graph], [np.column_stack([stretch * self.footpoints, polygon])])
        return picture(
            [line.points], [np.vstack([polygon, polygon[:1]]) if self.base == "periodic" else polygon]
        )


def continuity_of(order: int) -> float:
    return math.inf if order == 2**31 - 1 else order


def bspline_options(
    tolerance: float | None,
    max_points: int | None,
    max_degree: int | None,
    max_multiplicity: int | None,
    keep_periodic: bool,
    no_weights: bool,
    keep: ArrayLike | None = None,
) -> Any:
    kept, keep_count = counted("keep", keep)
    return struct(
        "ProxBsplineOptions",
        tolerance=optional("tolerance", tolerance),
        max_points=optional("max_points", max_points),
        max_degree=optional("max_degree", max_degree),
        max_multiplicity=optional("max_multiplicity", max_multiplicity),
        keep=kept,
        keep_count=keep_count,
        flags=flags("BSPLINE", keep_periodic=keep_periodic, no_weights=no_weights),
    )
