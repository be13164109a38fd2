"""What include/proxcurve.h declares, and the library that PROXCURVE_LIBRARY names."""

import ctypes
import os
import re
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
_TEXT = re.sub(r"//.*|(?s:/\*.*?\*/)", "", (ROOT / "include/proxcurve.h").read_text())


class Member(NamedTuple):
    """A function's parameter or a struct's field."""

    name: str
    type: str
    is_const: bool
    stars: int
    repeats: int

    @property
    def ctype(self):
        single = ctypes.c_void_p if self.stars else TYPES[self.type]
        return single * self.repeats if self.repeats else single


def _members(text, separator):
    pattern = r"(const )?(?:struct )?(\w+) (\**)(\w+)(?:\[(\d+)\])?"
    found = [re.fullmatch(pattern, part.strip()) for part in text.split(separator) if " " in part.strip()]
    return [Member(m[4], m[2], bool(m[1]), len(m[3]), int(m[5] or 0)) for m in found]


CONSTANTS = {
    name: int(value) if value.isdigit() else float(value)
    for name, value in re.findall(r"#define PROX_(\w+) (\S+)", _TEXT)
}
TYPES = {
    "char": ctypes.c_char,
    "double": ctypes.c_double,
    "int32_t": ctypes.c_int32,
    "size_t": ctypes.c_size_t,
    "uint8_t": ctypes.c_uint8,
    "uint32_t": ctypes.c_uint32,
    "ProxProgress": ctypes.c_void_p,
}
ENUMS = set(re.findall(r"typedef uint32_t (\w+);", _TEXT))
TYPES |= {name: TYPES[base] for base, name in re.findall(r"typedef (\w+) (\w+);", _TEXT)}
HANDLES = set(re.findall(r"typedef struct (\w+) \1;", _TEXT))
STRUCTS = {name: _members(body, ";") for name, body in re.findall(r"typedef struct (\w+) {([^}]*)}", _TEXT)}
for _name, _fields in STRUCTS.items():
    TYPES[_name] = type(_name, (ctypes.Structure,), {"_fields_": [(f.name, f.ctype) for f in _fields]})

# A struct that has grown may also end before the first field that 1.0 lacks.
_FIRST = (ROOT / "tests/released/1.0/proxcurve.h").read_text()
FIRST_SIZES = {name: ctypes.sizeof(TYPES[name]) for name in STRUCTS}
for _name, _body in re.findall(r"typedef struct (\w+) {([^}]*)}", re.sub("//.*", "", _FIRST)):
    if _added := STRUCTS[_name][_body.count(";") :]:
        FIRST_SIZES[_name] = getattr(TYPES[_name], _added[0].name).offset

LIBRARY = ctypes.CDLL(os.environ.get("PROXCURVE_LIBRARY", str(ROOT / "target/debug/libproxcurve.so")))

# The functions that can fail, without their prefix. The others take nothing, or only a handle to free.
FUNCTIONS = {}
for _result, _name, _list in re.findall(r"^(\w[\w ]* \*?)prox_(\w+)\(([^)]*)\);", _TEXT, re.MULTILINE):
    _function, _parameters = getattr(LIBRARY, f"prox_{_name}"), _members(_list, ",")
    _function.argtypes = [parameter.ctype for parameter in _parameters]
    if _result == "ProxStatus ":
        FUNCTIONS[_name] = _parameters
assert len(FUNCTIONS) == _TEXT.count("ProxError *error)"), "a declaration was not understood"

STATUS_NAMES = {0: "OK"} | {value: name[6:] for name, value in CONSTANTS.items() if name.startswith("ERROR_")}


def is_surface(function):
    return function.startswith("surface_")


def handle_of(function):
    """The parameter for the handle that a function reads or changes, if it has one."""
    first = FUNCTIONS[function][0]
    return first if first.type in HANDLES else None
