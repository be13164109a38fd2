"""Calls a function with Python values, and asserts the rules at the top of the header.

An input array is a list, which is cut or repeated to the length that its count claims. A struct is a dict,
and None is NULL. Outputs need not be given, but for one in a struct, which `{}` asks for.
"""

import contextlib
import ctypes
import math
import time
from array import array
from dataclasses import dataclass, field

from guarded import Buffer
from header import CONSTANTS, FUNCTIONS, HANDLES, LIBRARY, STATUS_NAMES, STRUCTS, TYPES, is_surface

# What outputs hold beforehand. As a double it is finite.
UNWRITTEN = b"\x5a"
# In place of a pointer's value: an address that no array could have.
MISALIGNED = "misaligned"
# A key of a struct's dict: the bytes of a later release's fields.
TAIL = "tail"
SHAPES = ("curve", "surface")
_CODES = {"uint8_t": "B", "double": "d", "uint32_t": "I", "int32_t": "i", "size_t": "Q", "ProxPointKind": "B"}


@dataclass
class Outcome:
    status: str
    message: str
    seconds: float = field(compare=False)
    # By name: an array, a struct's fields, text, or the address of a new handle.
    outputs: dict

    def __getitem__(self, name):
        assert self.status == "OK", f"{self.status}: {self.message}"
        return self.outputs[name]


class Handle:
    def __init__(self, type_name, address):
        self.kind, self.address = type_name[4:].lower(), address

    def __del__(self):
        getattr(LIBRARY, f"prox_{self.kind}_free")(self.address)

    def __eq__(self, other):
        return self.content() == other.content()

    def __repr__(self):
        return f"<{self.kind}>"

    def call(self, verb, **arguments):
        return call(f"{self.kind}_{verb}", {self.kind: self} | arguments)

    def content(self):
        """All that defines it, to the bit."""
        if self.kind == "curves":
            view = self.call("view")["view"]
            curves = [self.call("get", index=index)["curve"] for index in range(view["curve_count"])]
            return {"deviation": view["deviation"], "curves": [curve.content() for curve in curves]}
        if self.kind not in SHAPES:
            return self._arrays()
        write, length = getattr(LIBRARY, f"prox_{self.kind}_to_json"), ctypes.c_size_t()
        assert write(self.address, None, 0, ctypes.byref(length), None) == 0
        text = ctypes.create_string_buffer(length.value + 1)
        assert write(self.address, text, len(text), None, None) == 0
        return text.value

    def _arrays(self):
        """The fields of its view, with each array in place of its address."""
        view = self.call("view")["view"]
        vertices, triangles = (
            view.get("vertex_count", view.get("point_count", 0)),
            view.get("triangle_count", 0),
        )
        cells = view.get("row_count", 0) * view.get("row_length", 0)
        lengths = {
            "points": vertices * view.get("dimension", 0),
            "parameters": vertices * (2 if triangles else 1),
            "normals": 3 * vertices,
            "lines": vertices,
            "triangles": 3 * triangles,
            "grid": 3 * cells,
            "grid_weights": cells,
            "bytes": view.get("length"),
        }

        def value(member):
            if not member.stars:
                return view[member.name]
            if member.type == "char":
                return ctypes.string_at(view[member.name]).decode()
            size = ctypes.sizeof(TYPES[member.type]) * lengths[member.name] if view[member.name] else 0
            return array(_CODES[member.type], ctypes.string_at(view[member.name], size))

        return {member.name: value(member) for member in STRUCTS[f"Prox{self.kind.title()}View"]}


def call(function, arguments, around=contextlib.nullcontext):
    """`around` is a context manager for the moment of the call itself."""
    with contextlib.ExitStack() as stack:
        packer = _Packer(function, arguments, stack)
        packed = [packer.argument(parameter) for parameter in FUNCTIONS[function]]
        start = time.thread_time()
        with around():
            code = getattr(LIBRARY, f"prox_{function}")(*packed)
        seconds = time.thread_time() - start
        assert all(buffer.read() == content for buffer, content in packer.inputs), "changed an input"
        outputs = {member.name: _unpack(member, buffer, before) for member, buffer, before in packer.outputs}
    status, error = STATUS_NAMES[code], outputs.pop("error", None)
    message = error["message"].decode() if error else ""
    assert status != "INTERNAL", message
    assert not error or (error["status"], bool(message)) == (code, code != 0), f"{status} with {error}"
    assert not error or error["index"] >= -1
    assert all(0 <= share <= 1 and math.isfinite(rms) for share, rms in packer.reports), "wild progress"
    for member, _, _ in packer.outputs:
        if member.stars == 2:
            made = outputs[member.name]
            assert bool(made) == (status == "OK"), f"{member.name} is {made} with {status}"
            outputs[member.name] = Handle(member.type, made) if made else None
    for name, value in outputs.items():
        assert status != "OK" or is_finite(value), f"{name} is not finite, with OK"
    return Outcome(status, message, seconds, outputs if status == "OK" else {})


def is_finite(value):
    if isinstance(value, array):
        return math.isfinite(sum(value)) or all(map(math.isfinite, value))
    if isinstance(value, list | dict):
        return all(map(is_finite, value.values() if isinstance(value, dict) else value))
    return not isinstance(value, float) or math.isfinite(value)


def _unpack(member, buffer, before):
    content = buffer.read()
    if member.stars == 2:
        return array("Q", content)[0]
    if member.type not in STRUCTS:
        return content if member.type == "char" else array(_CODES[member.type], content)
    size = ctypes.sizeof(TYPES[member.type])
    if STRUCTS[member.type][0].name == "struct_size":
        assert content[:8] == before[:8], "wrote struct_size"
        assert content == before or not any(content[size:]), "left a later release's fields as they were"
        content = content[:size].ljust(size, b"\0")
    structs = (TYPES[member.type] * (len(content) // size)).from_buffer_copy(content)
    read = [{f.name: _plain(getattr(struct, f.name)) for f in STRUCTS[member.type]} for struct in structs]
    return read[0] if len(read) == 1 else read


def _plain(value):
    return list(value) if isinstance(value, ctypes.Array) else value


class _Packer:
    def __init__(self, function, arguments, stack):
        self.function, self.arguments, self.stack = function, arguments, stack
        self.inputs, self.outputs, self.reports = [], [], []

    def argument(self, member):
        value = self.arguments.get(member.name, {})
        if member.stars == 0 or value is None:
            return value
        if value is MISALIGNED:
            return self._buffer(bytes(4096)).address + 1
        if isinstance(value, Handle):
            return value.address
        if member.is_const:
            return self._input(member, value, FUNCTIONS[self.function], self.arguments)
        return self._output(member, value)

    def _output(self, member, value):
        content = self._blank(member, value)
        self.outputs.append((member, self._buffer(content), content))
        return self.outputs[-1][1].address

    def _buffer(self, content):
        buffer = Buffer(content)
        self.stack.callback(buffer.release)
        return buffer

    def _blank(self, member, value):
        size = ctypes.sizeof(ctypes.c_void_p if member.type in HANDLES else TYPES[member.type])
        if member.type in STRUCTS and STRUCTS[member.type][0].name == "struct_size":
            claimed = value.get("struct_size", size)
            return claimed.to_bytes(8, "little").ljust(min(claimed, 4096) // 8 * 8, UNWRITTEN)
        if "capacity" in self.arguments and member.name not in ("count", "length", "error"):
            count = self.arguments.get("room", self.arguments["capacity"])
        elif member.name in ("parameters", "distances", "point_kinds"):
            count = self._length(member, [], self.arguments) or 0
        else:
            count = 1
        return UNWRITTEN * (size * count)

    def _input(self, member, value, siblings, scope):
        if isinstance(value, dict):
            content = self._struct(member.type, value)
        else:
            length = self._length(member, siblings, scope)
            if length is not None:
                value = (value * (length // len(value) + 1))[:length]
            if member.type in HANDLES:
                content = array("Q", [handle.address if handle else 0 for handle in value]).tobytes()
            elif member.type in STRUCTS:
                content = b"".join(self._struct(member.type, item) for item in value)
            else:
                content = (
                    value if member.type in ("char", "void") else array(_CODES[member.type], value).tobytes()
                )
        self.inputs.append((self._buffer(content), content))
        return self.inputs[-1][0].address

    def _struct(self, name, values):
        struct = TYPES[name]()
        for member in STRUCTS[name]:
            value = values.get(member.name, ctypes.sizeof(struct) if member.name == "struct_size" else None)
            if value is None:
                continue
            if value is MISALIGNED:
                value = self._buffer(bytes(4096)).address + 1
            elif member.type == "ProxProgress":
                value = self._callback(value)
            elif member.type == "ProxEvaluate":
                value = self._source(value)
            elif member.stars and not member.is_const:
                value = self._output(member, value)
            elif member.stars:
                value = self._input(member, value, STRUCTS[name], values)
            setattr(struct, member.name, tuple(value) if member.repeats else value)
        size = max(8, min(values.get("struct_size", ctypes.sizeof(struct)), 4096) // 8 * 8)
        return (bytes(struct) + values.get(TAIL, b"")).ljust(size, b"\0")[:size]

    def _callback(self, answer):
        callback = TYPES["ProxProgress"](lambda _, *report: self.reports.append(report) or answer == "cancel")
        self.stack.callback(lambda: callback)
        return callback

    def _source(self, point):
        """A `point` of None fails."""

        def evaluate(_, t, address):
            values = point(t)
            ctypes.memmove(address, array("d", values or []).tobytes(), 8 * len(values or []))
            return values is None

        callback = TYPES["ProxEvaluate"](evaluate)
        self.stack.callback(lambda: callback)
        return callback

    def _length(self, member, siblings, scope):
        """The elements that an array is said to have; None if that is fixed, or past every limit."""
        given, name, surface = self.arguments, member.name, is_surface(self.function)
        dimension = 3 if surface else given.get("dimension", 1)
        following = siblings[siblings.index(member) + 1].name if member in siblings[:-1] else ""
        if member.type == "char" and following != "length":
            return None
        if following == "count_u" and name == "points":
            count = given["count_u"] * given["count_v"]
        elif following == "u":
            count = math.prod(given[u]["point_count"] if isinstance(given[u], dict) else 1 for u in "uv")
        elif following == "dimension":
            count = {"curve_new_line": 2, "curve_new_arc": 3, "curve_new_circle": 1}.get(self.function, 4)
        elif "count" in following or following == "length":
            count = scope.get(following, 0)
        elif name in ("parameters", "distances", "weights", "point_kinds"):
            count = given.get("point_count", given.get("count", given.get("section_count")))
        else:
            return None
        is_pair = name in ("uv", "shape_v") or (surface and name == "parameters" and "sections" not in given)
        is_point = name in ("points", "data", "centre") or following == "derivative_count"
        length = count * (2 if is_pair else dimension if is_point else 3 if name == "triangles" else 1)
        return length if length < CONSTANTS["MAX_POINTS"] else None
