"""Every way to spoil one argument or field, and the statuses that are right for it."""

import ctypes
import math

from call import MISALIGNED, TAIL
from header import CONSTANTS, ENUMS, FIRST_SIZES, FUNCTIONS, HANDLES, STATUS_NAMES, STRUCTS, TYPES

ANY = frozenset(STATUS_NAMES.values())
REFUSED = ANY - {"OK"}
# Stands for the status of the call as it was.
SAME = frozenset({"the same"})

_DOUBLES = [0.0, -1.0, 1.0, 1e308, -1e308, 1e200, 1e17, 1e-300, 5e-324]
# The pointers that may be NULL, whatever their counts say.
_OPTIONAL = {"deviation", "distances", "error", "index", "length", "options", "parameters", "range", "report"}
# The numbers that only bound something, so that any value is right.
_BOUNDS = {
    "continuity",
    "outline",
    "max_degree",
    "max_iterations",
    "max_multiplicity",
    "max_points",
    "point_count",
}
_CURVE_FIT_FLAGS = [value for name, value in CONSTANTS.items() if name.startswith("FIT_FLAG_")]


def spoilt_calls(function, arguments):
    """Yields what was spoilt, the arguments, and the right statuses."""
    for member in FUNCTIONS[function]:
        if member.name != "capacity":
            for label, value, statuses in _spoil(member, arguments.get(member.name, {}), None):
                has_default = (function, member.name, value) == ("curve_new_circle", "normal", None)
                yield (
                    member.name + label,
                    arguments | {member.name: value},
                    {"OK"} if has_default else statuses,
                )


def _spoil(member, value, owner):
    """`owner` is the struct that the member is a field of, or None for a parameter."""
    if member.type == "ProxProgress":
        yield " cancels", "cancel", REFUSED
    elif member.type == "ProxEvaluate":
        yield " = NULL", None, {"NULL"}
        yield " fails", lambda t: None if t > 0.5 else value(t), {"ARGUMENT"}
        for number in (math.nan, math.inf, 1e308):
            yield f" gives {number}", lambda t, own=number: [own] if t > 0.5 else value(t), {"ARGUMENT"}
        yield " jumps", lambda t: [x + (t > 0.7) for x in value(t)], {"DEGENERATE"}
    elif member.repeats:
        yield from _elements(member, value or [0] * member.repeats, owner)
    elif member.stars == 0:
        for number, statuses in _numbers(member, value or 0, owner):
            yield f" = {number}", number, statuses
    elif member.name != "user_data":
        yield " = NULL", None, SAME if member.name == "error" else ANY if owner else _if_null(member)
        if member.type not in ("char", "void", "ProxError", "ProxPointKind"):
            yield " misaligned", MISALIGNED, ANY
        yield from _contents(member, value)


def _if_null(member):
    # A list may also be NULL because it is empty.
    return ANY if member.name in _OPTIONAL | {"derivatives", "hits"} else REFUSED


def _contents(member, value):
    if member.type in STRUCTS and STRUCTS[member.type][0].name == "struct_size":
        size, first = ctypes.sizeof(TYPES[member.type]), FIRST_SIZES[member.type]
        for wrong in sorted({0, 8, first - 8, first - 1, size - 1, 4097, 2**63, 2**64 - 1}):
            yield f".struct_size = {wrong}", value | {"struct_size": wrong}, {"ARGUMENT"}
        for other in (first, size + 8, 4096):
            yield f".struct_size = {other}", value | {"struct_size": other}, SAME
        if member.is_const:
            yield " from a later release", value | {"struct_size": size + 8, TAIL: b"\1"}, {"UNSUPPORTED"}
    if member.name in ("loops", "chain"):
        yield "[0] = NULL", [None, *value[1:]], {"NULL"}
    if member.name == "loops":
        yield " in reverse order", value[::-1], {"ARGUMENT"}
    if not member.is_const or member.type in HANDLES or value is None:
        return
    if isinstance(value, dict):
        for field in STRUCTS[member.type]:
            if field.name != "struct_size":
                for label, spoilt, statuses in _spoil(field, value.get(field.name), member.type):
                    yield f".{field.name}{label}", value | {field.name: spoilt}, statuses
    elif member.type in STRUCTS:
        for label, spoilt, statuses in _contents(member, value[0]):
            yield f"[0]{label}", [spoilt, *value[1:]], ANY if "[2]" in label else statuses
    elif member.name in ("path", "title", "columns"):
        for junk in (b"", b"\xff" * 300, b"a" * 40_000, b".", b"a,b,c,d,e"):
            yield f" = {junk[:9]}", junk + b"\0", ANY
    elif member.type in ("char", "void"):
        for at in range(0, len(value), len(value) // 20):
            for junk in (b"\0", b"\xff", b"-", b"e999", b"[" * 8):
                yield f"[{at}] = {junk}", value[:at] + junk + value[at + len(junk) :], ANY
    else:
        yield from _elements(member, value, None)


def _elements(member, values, owner):
    for number, statuses in _numbers(member, values[0], owner):
        yield f"[0] = {number}", [number, *values[1:]], statuses
        if len(values) > 1:
            middle = len(values) // 2
            yield f"[{middle}] = {number}", [*values[:middle], number, *values[middle + 1 :]], statuses
            yield f"[all] = {number}", [number] * len(values), statuses


def _numbers(member, value, owner):
    if member.type == "double":
        yield from ((number, REFUSED) for number in (math.nan, math.inf, -math.inf))
        is_tolerance = member.name in ("tolerance", "max_angle")
        for number in _DOUBLES + [1e-17, 1e-15] * is_tolerance:
            yield number, REFUSED if is_tolerance and number < 0 else ANY
    elif member.type in ENUMS or member.name in ("flags", "reserved"):
        yield from ((number, ANY) for number in (0, 1, 2, 3, 4, 8, 16, 31))
        # Only a curve fit knows so many flags.
        known = _CURVE_FIT_FLAGS if (owner, member.name) == ("ProxFitOptions", "flags") else []
        yield from ((number, ANY) for number in known)
        unknown = 2 * max(known, default=128)
        yield from ((number, {"UNSUPPORTED"}) for number in (unknown, 2**31, 2**32 - 1))
    else:
        yield from ((number, ANY) for number in sorted({0, 1, 2, max(value - 1, 0), value + 1, 26}))
        huge = [CONSTANTS["MAX_POINTS"] * (1 + (member.name == "triangle_count")) + 27, 2**31, 2**32 - 1]
        if member.type == "size_t":
            # The first three look valid once cut to 32 bits, or multiplied by 8 or by 2.
            huge = huge * (member.name != "length") + [2**32 + value, 2**61 + value, 2**63 + value, 2**64 - 1]
        is_bound = member.name in _BOUNDS and (owner or member.name != "point_count")
        yield from ((number, ANY if is_bound or member.name == "mus" else REFUSED) for number in huge)
