"""The surface."""

import ctypes
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays as arrays
from ._arrays import Range, counted, frozen, pair
from ._curve import Base, Curve, bspline_options, continuity_of
from ._errors import ArgumentError
from ._native import choice, fields, optional, struct, whole, word_for
from ._picture import picture
from ._results import Array, Bounds, Closest, Exported, Mesh, SurfaceFrame
from ._shape import Shape, atomic, copied

if TYPE_CHECKING:
    from scipy.interpolate import NdBSpline

Direction = Literal["u", "v"]


def _axis(point_count: int, degree: int | None, knots: ArrayLike | None, periodic: bool) -> Any:
    if degree is None and (knots is not None or periodic):
        raise ArgumentError("a B-spline direction needs a degree: give one with knots or periodic")
    base = "bezier" if degree is None else "periodic" if periodic else "bspline"
    values, count = counted("knots", knots)
    return struct(
        "ProxAxis",
        point_count=point_count,
        degree=degree,
        knots=values,
        knot_count=count,
        base=choice("base", "BASE", base),
    )


def _partial_count(order: int) -> int:
    count = arrays.derivative_count(order)
    return count * (count + 1) // 2


class Surface(Shape):
    """The tensor product, in 3D, of any two of a curve's bases.

    `points` is the net, as [u, v, coordinate]. `gamma`, `mu`, `degree` and `periodic` are as for `Curve`,
    with one value for both directions or a pair. `knots` is a pair, either of which may be None.
    """

    __slots__ = ()
    _noun = "surface"

    def __init__(
        self,
        points: ArrayLike,
        *,
        gamma: float | tuple[float, float] = 1.0,
        mu: int | tuple[int, int] = 1,
        weights: ArrayLike | None = None,
        degree: int | None | tuple[int | None, int | None] = None,
        knots: tuple[ArrayLike | None, ArrayLike | None] = (None, None),
        periodic: bool | tuple[bool, bool] = False,
    ) -> None:
        net = arrays.shaped("points", points, None, None, 3)
        settings = pair("degree", degree), pair("knots", knots), pair("periodic", periodic)
        self._own(self._new_handle("new_bspline", net, *map(_axis, net.shape[:2], *settings)))
        self.gamma, self.mu, self.weights = gamma, mu, weights

    # Points and settings

    @property
    def points(self) -> Array:
        """The net, as [u, v, coordinate]. It keeps its shape."""
        net: Array = frozen(self._fill("points", (*self._info().point_count, 3)))
        return net

    @points.setter
    def points(self, points: ArrayLike) -> None:
        self.set_points(0, arrays.shaped("points", points, *self._info().point_count, 3).reshape(-1, 3))

    @property
    def gamma(self) -> tuple[float, float]:
        """The proximity along u and along v. Assign one value or a pair."""
        return pair("gamma", tuple(self._info().gamma))

    @gamma.setter
    def gamma(self, gamma: float | tuple[float, float]) -> None:
        self._call("set_gamma", *pair("gamma", gamma))

    @property
    def mu(self) -> tuple[int, int]:
        """The multiplicity along u and along v. Assign one value or a pair."""
        return pair("mu", tuple(self._info().mu))

    @mu.setter
    def mu(self, mu: int | tuple[int, int]) -> None:
        self._call("set_mu", *pair("mu", mu))

    @property
    def weights(self) -> Array:
        """One positive weight for each control point, as [u, v]. Assigning None clears them."""
        weights: Array = frozen(self._fill("weights", tuple(self._info().point_count)))
        return weights

    @weights.setter
    def weights(self, weights: ArrayLike | None) -> None:
        values = arrays.shaped_or_none("weights", weights, *self._info().point_count)
        self._call("set_weights", values, 0 if values is None else values.size)

    @property
    @atomic
    def trim(self) -> tuple[Curve, ...]:
        """Copies of the closed 2D curves in (u, v) that bound the face: the outer loop, then the holes.

        Assign loops that run either way, or None or nothing for the whole surface.
        """
        count = ctypes.c_size_t()
        self._call("trim_count", count)
        return tuple(
            Curve._adopt(self._new_handle("trim_loop", self._address, i)) for i in range(count.value)
        )

    @trim.setter
    def trim(self, loops: Iterable[Curve] | None) -> None:
        given = list(() if loops is None else loops)
        if not all(isinstance(loop, Curve) for loop in given):
            raise TypeError("trim takes curves")
        # No other thread can edit these during the call.
        copies = [loop.copy() for loop in given]
        self._call("set_trim", np.array([loop._address for loop in copies], np.uintp), len(copies))

    def set_points(self, first: int, points: ArrayLike) -> None:
        """Moves one control point, or several from index `first` on, counted row by row."""
        moved = arrays.rows("points", points, 3)
        self._call("set_points", first, moved, len(moved))

    def transform(self, matrix: ArrayLike) -> None:
        """Applies an affine map: a 3 x 3, 3 x 4 or 4 x 4 matrix."""
        rows = arrays.affine(matrix, 3)
        self._call("transform", rows, rows.size)

    # Reading. Each pair is for u and for v.

    @property
    def degree(self) -> tuple[int, int]:
        """Of the bases, after multiplicity."""
        return pair("degree", tuple(self._info().degree))

    @property
    def base(self) -> tuple[Base, Base]:
        """What the surface is built on."""
        return pair("base", [word_for("BASE", base) for base in self._info().base])

    @property
    def domain(self) -> tuple[Range, Range]:
        """The first and the last u, and the same for v."""
        info = self._info()
        return pair("domain", list(zip(info.t_min, info.t_max, strict=True)))

    @property
    def continuity(self) -> tuple[float, float]:
        """The k of C^k, or infinity."""
        return pair("continuity", [continuity_of(order) for order in self._info().continuity])

    @property
    @atomic
    def knots(self) -> tuple[Array, Array]:
        """As the constructor takes them."""
        counts = enumerate(self._info().knot_count)
        return pair(
            "knots", [frozen(self._fill("knots", (count,), direction)) for direction, count in counts]
        )

    def distinct_knots(self, direction: Direction) -> tuple[Array, NDArray[np.int32]]:
        """Each knot of one direction once, and their multiplicities."""
        return self._distinct_knots(choice("direction", "DIRECTION", direction))

    # Evaluation

    def __call__(
        self, u: ArrayLike, v: ArrayLike, order: tuple[int, int] = (0, 0), *, grid: bool = False
    ) -> Array:
        """The point, or its partial derivative of these orders in u and v. See `evaluate`."""
        if np.shape(order) != (2,):
            raise ArgumentError(f"order is {order!r}, and must be a pair: the orders in u and in v")
        in_u, in_v = (whole("order", value) for value in order)
        total = in_u + in_v
        return np.ascontiguousarray(
            self.evaluate(u, v, total, grid=grid)[..., total * (total + 1) // 2 + in_v, :]
        )

    def evaluate(self, u: ArrayLike, v: ArrayLike, order: int = 0, *, grid: bool = False) -> Array:
        """S, Su, Sv, Suu, Suv, Svv and so on up to a total order, as [..., derivative, coordinate].

        u and v broadcast. With `grid`, each u goes with each v, which is by far the quickest way.
        """
        at_u, at_v, each = arrays.doubles("u", u), arrays.doubles("v", v), (_partial_count(order), 3)
        if grid:
            return self._fill(
                "evaluate_grid", at_u.shape + at_v.shape + each, at_u, at_u.size, at_v, at_v.size, order
            )
        uv = arrays.doubles("u and v", np.stack(np.broadcast_arrays(at_u, at_v), axis=-1))
        return self._fill("evaluate_many", uv.shape[:-1] + each, uv, uv.size // 2, order)

    def frame(self, u: float, v: float) -> SurfaceFrame:
        """The normal and the principal curvatures, also on an edge that is collapsed to a point."""
        return SurfaceFrame(**fields(self._ask("frame", "ProxSurfaceFrame", u, v)))

    @atomic
    def isocurve(self, direction: Direction, held: float) -> Curve:
        """The curve that runs along `direction` with the other parameter held."""
        along = choice("direction", "DIRECTION", direction)
        return Curve._adopt(self._new_handle("isocurve", self._address, along, held))

    # Queries and export

    @atomic
    def contains(self, u: ArrayLike, v: ArrayLike) -> NDArray[np.bool_]:
        """Whether each (u, v) is on the face, border included. u and v broadcast."""
        places = np.broadcast(arrays.doubles("u", u), arrays.doubles("v", v))
        answer, answers = ctypes.c_uint32(), np.empty(places.shape, np.bool_)
        for index, place in enumerate(places):
            self._call("contains", *place, answer)
            answers.flat[index] = answer.value
        return answers[()]

    def bounds(self) -> Bounds:
        """The smallest box round the face."""
        return self._bounds(3)

    def closest(self, points: ArrayLike) -> Closest:
        """The globally closest place to one point, or to each of an array of them."""
        return self._closest(arrays.vectors("points", points, 3), (2,))

    def tessellate(self, tolerance: float, max_angle: float | None = None) -> Mesh:
        """Triangles within the tolerance, whose normals differ by at most `max_angle` radians."""
        with self._mesh(tolerance, optional("max_angle", max_angle)) as view:
            count = view.vertex_count
            return Mesh(
                copied(view.points, (count, 3)),
                copied(view.parameters, (count, 2)),
                copied(view.normals, (count, 3)),
                copied(view.triangles, (view.triangle_count, 3), np.uint32),
            )

    def to_bspline(
        self,
        tolerance: float | None = None,
        *,
        max_points: int | None = None,
        max_degree: int | None = None,
        max_multiplicity: int | None = None,
        keep_periodic: bool = False,
        no_weights: bool = False,
    ) -> Exported["Surface"]:
        """A plain B-spline surface with the same parameters, as `Curve.to_bspline` gives a curve."""
        return self._export(
            bspline_options(tolerance, max_points, max_degree, max_multiplicity, keep_periodic, no_weights)
        )

    def to_scipy(self, tolerance: float | None = None) -> "NdBSpline":
        """`to_bspline` without weights, as a `scipy.interpolate.NdBSpline`, which has no trim."""
        from scipy.interpolate import NdBSpline

        plain = self.to_bspline(tolerance, no_weights=True).bspline
        return NdBSpline(tuple(knots.copy() for knots in plain.knots), plain.points.copy(), plain.degree)

    def __repr__(self) -> str:
        rows, columns = self._info().point_count
        trim = f", loops={len(loops)}" if (loops := self.trim) else ""
        settings = f"degree={self.degree}, gamma={self.gamma}, mu={self.mu}"
        return f"<Surface: {rows} x {columns} points, {settings}{trim}>"

    @atomic
    def _repr_svg_(self) -> str:
        u, v = (np.linspace(start, end, 81) for start, end in self.domain)
        samples, net = self(u, v, grid=True), self.points
        polygons = [*net, *net.swapaxes(0, 1)] if max(net.shape) <= 10 else []
        lines = [*samples[::10], *samples.swapaxes(0, 1)[::10]]
        if loops := self.trim:
            masks = [*self.contains(u[::10, None], v), *self.contains(u, v[::10, None])]
            runs = (np.split(np.arange(len(mask)), np.flatnonzero(np.diff(mask)) + 1) for mask in masks)
            lines = [
                line[run]
                for line, mask, own in zip(lines, masks, runs, strict=True)
                for run in own
                if mask[run[0]]
            ]
            low, high = np.transpose(self.domain)
            for loop in loops:
                t = np.union1d(np.linspace(*loop.domain, 200), loop.breaks(1))
                lines.append(self(*np.clip(loop(t), low, high).T))
        return picture(lines, polygons)
