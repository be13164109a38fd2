"""Calls into the shared library: checked arguments go in, and a failure comes out as an exception."""

import ctypes
import functools
import operator
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import Any

import numpy as np

from . import _errors
from ._header import CONSTANTS, FUNCTIONS, HANDLES, TYPES, declared
from ._host import lending

_LIBRARY = ctypes.CDLL(str(next(Path(__file__).parent.glob("_library.*"))))

_FEW = 1000
# The handles of the calls that are running on this thread, and those of them that they change.
_IN_USE: ContextVar[frozenset[int]] = ContextVar("proxcurve.in_use", default=frozenset())
_EDITED: ContextVar[frozenset[int]] = ContextVar("proxcurve.edited", default=frozenset())

_EXCEPTIONS: dict[int, type[_errors.Error]] = {
    CONSTANTS["ERROR_NULL"]: _errors.ArgumentError,
    CONSTANTS["ERROR_ARGUMENT"]: _errors.ArgumentError,
    CONSTANTS["ERROR_LIMIT"]: _errors.LimitError,
    CONSTANTS["ERROR_DEGENERATE"]: _errors.DegenerateError,
    CONSTANTS["ERROR_TOLERANCE"]: _errors.ToleranceError,
    CONSTANTS["ERROR_UNSUPPORTED"]: _errors.UnsupportedError,
    CONSTANTS["ERROR_FORMAT"]: _errors.FormatError,
    CONSTANTS["ERROR_MEMORY"]: _errors.OutOfMemoryError,
    CONSTANTS["ERROR_FILE"]: _errors.FileError,
}


@functools.cache
def function(name: str) -> Any:
    return declared(_LIBRARY, name)


def whole(name: str, value: Any, kind: Any = ctypes.c_uint32) -> int:
    """An integer that fits the C type. ctypes would wrap it round without a word."""
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {value!r}") from None
    if number < 0:
        raise _errors.ArgumentError(f"{name} is {number}, and must not be negative")
    if kind(number).value != number:
        raise _errors.LimitError(f"{name} is {number}, which is too large")
    return number


def _to_c(name: str, kind: Any, value: Any) -> Any:
    if kind is ctypes.c_double:
        if isinstance(value, str | bytes) or not hasattr(value, "__float__"):
            raise TypeError(f"{name} must be a number, not {value!r}")
        return float(value)
    if kind is ctypes.c_uint32 or kind is ctypes.c_size_t:
        return whole(name, value, kind)
    if issubclass(kind, ctypes.Array):
        return kind(*(_to_c(name, kind._type_, item) for item in value))
    if isinstance(value, np.ndarray):
        return value.ctypes.data
    if isinstance(value, ctypes.Structure | ctypes.Array | ctypes._SimpleCData):
        return ctypes.addressof(value)
    return value


def _is_quick(name: str, arguments: tuple[Any, ...]) -> bool:
    """Whether lending anything would take longer than the call."""
    if name.endswith("evaluate_many"):
        return all(own.size < _FEW for own in arguments if isinstance(own, np.ndarray))
    return name.endswith(("_info", "_view", "_evaluate", "_evaluate_left", "_frame"))


@contextmanager
def _using(members: Sequence[Any], values: list[Any]) -> Iterator[None]:
    """A callback runs on the caller's thread, so no lock keeps it from editing what the call is using."""
    pairs = zip(members, values, strict=True)
    handles = {value: member for member, value in pairs if member.type in HANDLES and member.stars == 1}
    for handle in _IN_USE.get() & handles.keys():
        if not handles[handle].is_const or handle in _EDITED.get():
            raise _errors.ArgumentError(f"the {handles[handle].name} is in use by the call that is running")
    edited = {handle for handle, member in handles.items() if not member.is_const}
    tokens = _IN_USE.set(_IN_USE.get().union(handles)), _EDITED.set(_EDITED.get() | edited)
    try:
        yield
    finally:
        _IN_USE.reset(tokens[0])
        _EDITED.reset(tokens[1])


def call(name: str, *arguments: Any) -> None:
    """Calls prox_<name>. A NumPy array or a ctypes object is passed by its address."""
    error = TYPES["ProxError"]()
    parameters = zip(FUNCTIONS[name][1], (*arguments, error), strict=True)
    values = [_to_c(member.name, member.ctype, value) for member, value in parameters]
    if _is_quick(name, arguments):
        status = function(name)(*values)
    else:
        with _using(FUNCTIONS[name][1], values), lending(function("set_host")):
            status = function(name)(*values)
    if status != CONSTANTS["OK"]:
        failure = _EXCEPTIONS.get(status, _errors.Error)(error.message.decode())
        failure.index = error.index if error.index >= 0 else None
        raise failure


def struct(name: str, **values: Any) -> Any:
    """A zeroed struct with its size set, and with those of the values that are not None."""
    made = TYPES[name]()
    kinds = dict(made._fields_)
    if "struct_size" in kinds:
        made.struct_size = ctypes.sizeof(made)
    for field, value in values.items():
        if value is not None:
            setattr(made, field, _to_c(field, kinds[field], value))
    made.keep_alive = values
    return made


def fields(source: Any) -> dict[str, Any]:
    """A result struct's fields, with NumPy arrays for its vectors."""
    values = {name: getattr(source, name) for name, _ in source._fields_}
    values.pop("struct_size", None)
    values.pop("reserved", None)
    return {name: np.array(item) if isinstance(item, ctypes.Array) else item for name, item in values.items()}


def _family(prefix: str) -> dict[str, int]:
    start = len(prefix) + 1
    return {key[start:].lower(): value for key, value in CONSTANTS.items() if key.startswith(f"{prefix}_")}


def choice(name: str, prefix: str, word: str) -> int:
    """The constant PROX_<prefix>_<WORD>."""
    family = _family(prefix)
    if word not in family:
        raise _errors.ArgumentError(f"{name} is {word!r}, and must be one of {', '.join(map(repr, family))}")
    return family[word]


def word_for(prefix: str, value: int) -> Any:
    """The inverse of `choice`."""
    return next(word for word, constant in _family(prefix).items() if constant == value)


def flags(prefix: str, **switches: bool) -> int:
    return sum(choice("flag", prefix, word) for word, is_on in switches.items() if is_on)


def optional(name: str, value: Any) -> Any:
    """An option whose default is None here and 0 in C, where a 0 of the caller's must not pass for it."""
    if value is not None and np.ndim(value) == 0 and value == 0:
        raise _errors.ArgumentError(f"{name} is 0: give a positive value, or None for the default")
    return 0 if value is None else value


def c_string(name: str, text: str | bytes | None) -> Any:
    """Text for C, where a NUL would cut it short."""
    if text is None:
        return None
    encoded = text.encode() if isinstance(text, str) else text
    if b"\0" in encoded:
        raise _errors.ArgumentError(f"{name} has a NUL")
    return ctypes.create_string_buffer(encoded)


def version() -> str:
    return str(function("version")().decode())


def simd_level() -> str:
    """The instructions chosen for this CPU: "avx512", "avx2", "sse2", "neon" or "portable"."""
    return str(function("simd_level")().decode())
