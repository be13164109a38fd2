"""Turns what callers pass into the packed doubles of the C interface."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import ArgumentError, LimitError
from ._header import CONSTANTS
from ._native import struct, whole
from ._results import Array

Range = tuple[float, float]


def doubles(name: str, values: ArrayLike) -> Array:
    """The values as contiguous, aligned doubles, which are not copied if they are so already."""
    if np.ma.isMaskedArray(values):
        values = np.ma.filled(np.ma.asarray(values, dtype=np.float64), np.nan)
    try:
        array = np.asarray(values)
        if array.dtype.kind not in "biufO":
            raise TypeError(f"its type is {array.dtype}")
        if array.size > 3 * CONSTANTS["MAX_POINTS"]:
            raise LimitError(
                f"{name} has {array.size} values, past the limit of {CONSTANTS['MAX_POINTS']} points"
            )
        packed: Array = np.require(array, np.float64, ("C", "A"))
    except LimitError:
        raise
    except (TypeError, ValueError, OverflowError) as cause:
        raise ArgumentError(f"{name} is not an array of real numbers: {cause}") from None
    return packed


def shaped(name: str, values: ArrayLike, *shape: int | None) -> Array:
    """The same, with this shape. None stands for any length."""
    array = doubles(name, values)
    if array.ndim != len(shape) or any(
        want not in (None, has) for want, has in zip(shape, array.shape, strict=True)
    ):
        wanted = ", ".join("nm"[axis % 2] if want is None else str(want) for axis, want in enumerate(shape))
        raise ArgumentError(f"{name} has shape {array.shape}, and needs ({wanted})")
    return array


def shaped_or_none(name: str, values: ArrayLike | None, *shape: int | None) -> Array | None:
    return None if values is None else shaped(name, values, *shape)


def counted(name: str, values: ArrayLike | None) -> tuple[Array | None, int]:
    """A list of numbers, or none, as the pointer and the count that C takes."""
    array = shaped_or_none(name, values, None)
    return (array, array.size) if array is not None and array.size else (None, 0)


def rows(name: str, values: ArrayLike, dimension: int | None = None) -> Array:
    """One point to a row. A flat list is points in one dimension, or else a single point."""
    array = doubles(name, values)
    if array.ndim == 1:
        array = array.reshape(-1, dimension if dimension and array.size in (0, dimension) else 1)
    return shaped(name, array, None, dimension)


def vectors(name: str, values: ArrayLike, dimension: int) -> Array:
    """Points in an array of any shape, with their coordinates last."""
    array = doubles(name, values)
    if array.shape[-1:] != (dimension,):
        raise ArgumentError(
            f"{name} has shape {array.shape}, and needs {dimension} coordinates on its last axis"
        )
    return array


def affine(matrix: ArrayLike, dimension: int) -> Array:
    """The rows of an affine map, from a linear, an augmented or a homogeneous matrix."""
    array = shaped("matrix", matrix, None, None)
    if array.shape == (dimension, dimension):
        return np.ascontiguousarray(np.column_stack([array, np.zeros(dimension)]))
    if array.shape == (dimension + 1, dimension + 1):
        if not np.array_equal(array[-1], np.eye(dimension + 1)[-1]):
            raise ArgumentError(f"matrix is not affine: its last row is {array[-1].tolist()}")
        array = array[:-1]
    return shaped("matrix", array, dimension, dimension + 1)


def pair(name: str, value: Any) -> tuple[Any, Any]:
    """A value for u and one for v, from one for both or from two."""
    if not isinstance(value, tuple | list) and np.ndim(value) == 0:
        return value, value
    if len(value) != 2:
        raise ArgumentError(f"{name} has {len(value)} values, and needs one, or one for u and one for v")
    return value[0], value[1]


def derivative_count(order: int) -> int:
    """The point and its derivatives up to `order`, checked here because it sizes the result."""
    if whole("order", order) > CONSTANTS["MAX_ORDER"]:
        raise LimitError(f"order is {order}, and the limit is {CONSTANTS['MAX_ORDER']}")
    return int(order) + 1


def c_range(span: Range | None) -> Any:
    if span is None:
        return None
    start, end = shaped("range", span, 2)
    return struct("ProxRange", start=start, end=end)


def frozen(array: Any) -> Any:
    """A copy of an object's data that refuses writes, which would otherwise be lost in silence."""
    array.flags.writeable = False
    return array


def corners(name: str, values: ArrayLike) -> NDArray[np.uint32]:
    """Three indices for each triangle."""
    given = np.asarray(values)
    if given.dtype.kind not in "iu" or given.ndim != 2 or given.shape[1] != 3:
        raise ArgumentError(f"{name} must be integers of shape (n, 3), not {given.dtype} of {given.shape}")
    indices = np.ascontiguousarray(given, np.uint32)
    if (indices != given).any():
        raise ArgumentError(f"{name} has an index that is negative or too large")
    return indices
