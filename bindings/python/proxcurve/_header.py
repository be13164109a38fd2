"""Reads the generated C header into ctypes declarations, so that none is written a second time."""

import ctypes
import re
from pathlib import Path
from typing import Any

_TEXT = (Path(__file__).parent / "_include" / "proxcurve.h").read_text(encoding="utf-8")
_CODE = re.sub(r"/\*.*?\*/|//[^\n]*", "", _TEXT, flags=re.DOTALL)

TYPES: dict[str, Any] = {
    "void": None,
    "char": ctypes.c_char,
    "double": ctypes.c_double,
    "size_t": ctypes.c_size_t,
    "int32_t": ctypes.c_int32,
    "uint8_t": ctypes.c_uint8,
    "uint32_t": ctypes.c_uint32,
}


def _declaration(text: str) -> tuple[str, Any]:
    """The name and type in a text such as `const double *points` or `size_t count[2]`."""
    *words, name = re.findall(r"\b[A-Za-z_]\w*", text)
    kind = ctypes.c_void_p if "*" in text else TYPES[words[-1]]
    length = re.search(r"\[(\d+)\]", text)
    return name, kind * int(length[1]) if length else kind


def _declarations(text: str, separator: str) -> list[tuple[str, Any]]:
    return [_declaration(part) for part in text.split(separator) if part.strip() not in ("", "void")]


CONSTANTS = {name: int(value) for name, value in re.findall(r"#define PROX_(\w+) (\d+)\n", _CODE)}

for _kind, _name in re.findall(r"typedef (\w+) (\w+);", _CODE):
    TYPES[_name] = TYPES[_kind]
for _kind, _name, _list in re.findall(r"typedef (\w+) \(\*(\w+)\)\((.*?)\);", _CODE, flags=re.DOTALL):
    TYPES[_name] = ctypes.CFUNCTYPE(TYPES[_kind], *(kind for _, kind in _declarations(_list, ",")))
for _name, _list in re.findall(r"typedef struct (\w+) \{(.*?)\}", _CODE, flags=re.DOTALL):
    TYPES[_name] = type(_name, (ctypes.Structure,), {"_fields_": _declarations(_list, ";")})

FUNCTIONS: dict[str, tuple[Any, list[tuple[str, Any]]]] = {
    name: (ctypes.c_char_p if "*" in result else TYPES[result.strip()], _declarations(parameters, ","))
    for result, name, parameters in re.findall(r"\n(\w[\w ]*[ *])prox_(\w+)\(([^)]*)\);", _CODE)
}
"""The result and the named parameters of each function, under its name without `prox_`."""
