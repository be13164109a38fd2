"""What curves and surfaces share: a C handle, its lock, and the calls that both have."""

import ctypes
import functools
import os
import threading
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, ClassVar, Concatenate, Literal, ParamSpec, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import corners, counted, frozen, vectors
from ._native import c_string, call, choice, fields, function, optional, struct
from ._results import Array, Bounds, Closest, Encoded, Exported, Units

ShapeT = TypeVar("ShapeT", bound="Shape")
Parameters = ParamSpec("Parameters")
Result = TypeVar("Result")


def atomic(
    method: Callable[Concatenate[ShapeT, Parameters], Result],
) -> Callable[Concatenate[ShapeT, Parameters], Result]:
    """For a method of several C calls, between which no other thread may edit the shape."""

    @functools.wraps(method)
    def locked(self: ShapeT, /, *arguments: Parameters.args, **options: Parameters.kwargs) -> Result:
        with self._lock:
            return method(self, *arguments, **options)

    return locked


class Shape:
    # So that assigning to a misspelt setting is an error.
    __slots__ = ("_address", "_lock", "__weakref__")
    _noun: ClassVar[str]

    def _own(self, handle: ctypes.c_void_p) -> None:
        self._address = handle.value
        # ctypes lets go of the interpreter's lock during a call, and C allows no edit beside another call.
        self._lock = threading.RLock()
        # Not at exit, when a daemon thread may still be using the handle.
        weakref.finalize(self, function(f"{self._noun}_free"), handle.value).atexit = False

    @classmethod
    def _adopt(cls: type[ShapeT], handle: ctypes.c_void_p) -> ShapeT:
        shape = cls.__new__(cls)
        shape._own(handle)
        return shape

    @classmethod
    def _new_handle(cls, name: str, *arguments: Any) -> ctypes.c_void_p:
        """Calls a function whose last argument receives a new handle."""
        handle = ctypes.c_void_p()
        call(f"{cls._noun}_{name}", *arguments, handle)
        return handle

    @classmethod
    def _make(cls: type[ShapeT], name: str, *arguments: Any) -> ShapeT:
        return cls._adopt(cls._new_handle(name, *arguments))

    def _call(self, name: str, *arguments: Any) -> None:
        with self._lock:
            call(f"{self._noun}_{name}", self._address, *arguments)

    @contextmanager
    def _with(self: ShapeT, other: ShapeT) -> Iterator[int | None]:
        """Locks both, always in the same order so that two threads cannot wait for each other."""
        if not isinstance(other, Shape) or other._noun != self._noun:
            raise TypeError(f"expected a {self._noun}, not {type(other).__name__}")
        first, second = sorted((self, other), key=id)
        with first._lock, second._lock:
            yield other._address

    def _ask(self, name: str, kind: str, *arguments: Any) -> Any:
        """Calls a function whose last argument receives a struct."""
        answer = struct(kind)
        self._call(name, *arguments, answer)
        return answer

    def _info(self) -> Any:
        return self._ask("info", f"Prox{self._noun.title()}Info")

    def _fill(
        self, name: str, shape: tuple[int, ...], *arguments: Any, dtype: Any = np.float64
    ) -> NDArray[Any]:
        """Calls a function whose last arguments are a buffer and its capacity."""
        values = np.empty(shape, dtype)
        self._call(name, *arguments, values, values.size)
        return values

    @atomic
    def _distinct_knots(self, *direction: int) -> tuple[Array, NDArray[np.int32]]:
        count = ctypes.c_size_t()
        self._call("distinct_knots", *direction, None, None, 0, count)
        knots, multiplicities = np.empty(count.value), np.empty(count.value, np.int32)
        self._call("distinct_knots", *direction, knots, multiplicities, count.value, count)
        return frozen(knots), frozen(multiplicities)

    def _bounds(self, dimension: int, *span: Any) -> Bounds:
        box = fields(self._ask("bounds", "ProxBox", *span))
        return Bounds(box["min"][:dimension], box["max"][:dimension])

    def _closest(self, points: Array, parameter_shape: tuple[int, ...], *span: Any) -> Closest:
        distances = np.empty(points.shape[:-1])
        parameters = np.empty(distances.shape + parameter_shape)
        self._call("closest", *span, points, distances.size, parameters, distances)
        return Closest(parameters[()], distances[()])

    def _export(self: ShapeT, *arguments: Any) -> Exported[ShapeT]:
        handle, deviation = ctypes.c_void_p(), ctypes.c_double()
        self._call("to_bspline", *arguments, handle, deviation)
        return Exported(self._adopt(handle), deviation.value)

    @contextmanager
    def _mesh(self, *arguments: Any) -> Iterator[Any]:
        """A tessellation's view, for as long as it takes to copy it out."""
        mesh, view = ctypes.c_void_p(), struct("ProxMeshView")
        try:
            self._call("tessellate", *arguments, mesh)
            call("mesh_view", mesh.value, view)
            yield view
        finally:
            function("mesh_free")(mesh)

    @property
    def is_rational(self) -> bool:
        """Whether the weights differ."""
        return bool(self._info().is_rational)

    @property
    def is_plain(self) -> bool:
        """Whether points, weights, knots and degree alone define the shape, as they do in a CAD kernel."""
        return bool(self._info().is_plain)

    def copy(self: ShapeT) -> ShapeT:
        """An independent copy."""
        with self._lock:
            return self._make("clone", self._address)

    @atomic
    def to_json(self) -> str:
        """Text that restores the shape bit for bit, in this release and every later one."""
        length = ctypes.c_size_t()
        self._call("to_json", None, 0, length)
        text = ctypes.create_string_buffer(length.value + 1)
        self._call("to_json", text, len(text), length)
        return text.value.decode()

    @classmethod
    def from_json(cls: type[ShapeT], text: str | bytes) -> ShapeT:
        """The shape that `to_json` wrote."""
        encoded = text.encode() if isinstance(text, str) else memoryview(text).tobytes()
        return cls._make("from_json", encoded, len(encoded))

    def _write_options(
        self,
        tolerance: float | None,
        units: Units | None,
        title: str | None,
        max_degree: int | None,
        keep: ArrayLike | None,
        data: ArrayLike | None,
        fit_tolerance: float | None,
        triangles: ArrayLike | None,
        solid: bool,
        arcs: bool,
        feed: float | None,
    ) -> Any:
        dimension = getattr(self._info(), "dimension", 3)
        points = vectors("data", np.empty((0, dimension)) if data is None else data, dimension)
        faces = corners("triangles", np.empty((0, 3), int) if triangles is None else triangles)
        if not len(faces):
            # The holes of a grid.
            points = points[~np.isnan(points).any(axis=-1)]
        kept, kept_count = counted("keep", keep)
        return struct(
            "ProxWriteOptions",
            title=c_string("title", title),
            keep=kept,
            keep_count=kept_count,
            data=points,
            point_count=points.size // dimension,
            triangles=faces,
            triangle_count=len(faces),
            solid=bool(solid),
            arcs=bool(arcs),
            feed=optional("feed", feed),
            fit_tolerance=optional("fit_tolerance", fit_tolerance),
            tolerance=optional("tolerance", tolerance),
            units=choice("units", "UNIT", units or "none"),
            max_degree=optional("max_degree", max_degree),
        )

    def write(
        self,
        path: str | os.PathLike[str],
        *,
        tolerance: float | None = None,
        units: Units | None = None,
        title: str | None = None,
        max_degree: int | None = None,
        keep: ArrayLike | None = None,
        data: ArrayLike | None = None,
        fit_tolerance: float | None = None,
        triangles: ArrayLike | None = None,
        solid: bool = False,
        arcs: bool = False,
        feed: float | None = None,
    ) -> float:
        """Writes a file in the format of its extension, whole or not at all, and gives its deviation.

        Any shape goes to .step, .iges, .svg and .json, a curve to .dxf and .nc, and a surface to .stl
        and .obj.

        Args:
            tolerance: How far the file's shape may be from this one. A plain B-spline is written exactly.
            units: What the coordinates are in, by default millimetres. They are not scaled.
            title: The shape's name, by default that of the file.
            max_degree: By default 3 in DXF, and 12 in STEP and IGES.
            keep: Parameters at which a curve's point and tangent stay exact.
            data: The points that the shape was fitted to. A picture shows them and their distances.
            fit_tolerance: The tolerance of that fit, which a picture marks.
            triangles: Three indices of those points for each face of a scan. A picture paints its facets.
            solid: Caps the open ends of a tube, for a solid in STEP and a watertight mesh.
            arcs: DXF holds a curve as a polyline of tangent lines and arcs, and not as a spline.
            feed: The feed rate of G-code, in units a minute.
        """
        options = self._write_options(
            tolerance, units, title, max_degree, keep, data, fit_tolerance, triangles, solid, arcs, feed
        )
        deviation = ctypes.c_double()
        self._call("write", c_string("path", os.fsencode(path)), options, deviation)
        return deviation.value

    def encode(
        self,
        format: Literal["step", "iges", "dxf", "gcode", "stl", "obj", "svg", "json"],
        *,
        tolerance: float | None = None,
        units: Units | None = None,
        title: str | None = None,
        max_degree: int | None = None,
        keep: ArrayLike | None = None,
        data: ArrayLike | None = None,
        fit_tolerance: float | None = None,
        triangles: ArrayLike | None = None,
        solid: bool = False,
        arcs: bool = False,
        feed: float | None = None,
    ) -> Encoded:
        """The file that `write` makes, in memory."""
        options = self._write_options(
            tolerance, units, title, max_degree, keep, data, fit_tolerance, triangles, solid, arcs, feed
        )
        file, view = ctypes.c_void_p(), struct("ProxFileView")
        try:
            self._call("encode", choice("format", "FORMAT", format), options, file)
            call("file_view", file.value, view)
            return Encoded(ctypes.string_at(view.bytes, view.length), view.deviation)
        finally:
            function("file_free")(file)

    def __copy__(self: ShapeT) -> ShapeT:
        return self.copy()

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self).from_json, (self.to_json(),)

    def __eq__(self, other: object) -> bool:
        """Whether all points and settings are the same."""
        return self.to_json() == other.to_json() if isinstance(other, Shape) else NotImplemented


def copied(address: int | None, shape: tuple[int, ...], dtype: Any = np.float64) -> NDArray[Any]:
    """A copy of the C array at this address."""
    values = np.empty(shape, dtype)
    if address:
        ctypes.memmove(values.ctypes.data, address, values.nbytes)
    return values
