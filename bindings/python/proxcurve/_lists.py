"""What the tools give, and the C handle for several curves."""

import ctypes
import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._curve import Curve
from ._native import call, struct
from ._results import Array, Encoded
from ._shape import Shape


class CurveList(Shape):
    """A ProxCurves. Of a shape's methods it has only those that write."""

    _noun = "curves"

    @classmethod
    def of(cls, curves: Iterable[Curve]) -> "CurveList":
        return cls._make("new", *handles(curves))

    def view(self) -> Any:
        return self._ask("view", "ProxCurvesView")

    def copies(self, getter: str = "get") -> list[Curve]:
        def copy(index: int) -> Curve:
            handle = ctypes.c_void_p()
            call(f"curves_{getter}", self._address, index, handle)
            return Curve._adopt(handle)

        return [copy(index) for index in range(self.view().curve_count)]

    def _info(self) -> Any:
        return next((curve._info() for curve in self.copies()), struct("ProxCurveInfo", dimension=3))


def handles(curves: Iterable[Curve]) -> tuple[Any, int]:
    """A C array of copies, which no other thread can edit, and its length."""
    copies = [copy_of(curve) for curve in curves]
    array: Any = (ctypes.c_void_p * len(copies))(*(copy._address for copy in copies))
    array.keep_alive = copies
    return array, len(copies)


def copy_of(curve: Curve) -> Curve:
    if not isinstance(curve, Curve):
        raise TypeError(f"expected a curve, not {type(curve).__name__}")
    return curve.copy()


@dataclass(frozen=True)
class Curves:
    """The curves that a tool finds, of which there may be none. It is also a sequence of them.

    `deviation` is the largest distance between them and the true shape, both ways.
    """

    curves: Sequence[Curve]
    deviation: float = 0.0

    def __len__(self) -> int:
        return len(self.curves)

    def __iter__(self) -> Iterator[Curve]:
        return iter(self.curves)

    def __getitem__(self, index: int) -> Curve:
        return self.curves[index]

    def write(self, path: str | os.PathLike[str], **options: Any) -> float:
        """Writes them all to one file, as `Curve.write` does one."""
        return CurveList.of(self.curves).write(path, **options)

    def encode(self, format: Any, **options: Any) -> Encoded:
        """The same file in memory."""
        return CurveList.of(self.curves).encode(format, **options)


@dataclass(frozen=True)
class Projection(Curves):
    """Curves in space, and `in_domain` the same in (u, v). Both have the parameters of what was projected."""

    in_domain: Sequence[Curve] = ()


@dataclass(frozen=True)
class Rounded:
    """A rounded path, its distance from the path, and its least radius, which is beside point `tightest`."""

    curve: Curve
    deviation: float
    min_radius: float
    tightest: int


@dataclass(frozen=True)
class Arcs:
    """Lines and arcs, one to a row of each array, and as one exact curve.

    A bulge is the tangent of a quarter of the turn, as in DXF: 0 for a line, and positive anticlockwise about
    `normal`. The centre of a line is its middle.
    """

    curve: Curve
    starts: Array
    ends: Array
    centres: Array
    bulges: Array
    normal: Array
    deviation: float

    def __len__(self) -> int:
        return int(np.size(self.bulges))
