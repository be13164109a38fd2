"""What include/proxcurve.h declares, and the library that PROXCURVE_LIBRARY names."""

import ctypes
import os
import re
import runpy
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
_RAW = runpy.run_path(str(ROOT / "bindings/python/proxcurve/_header.py"))

CONSTANTS, HANDLES, STRUCTS, TYPES = (_RAW[name] for name in ("CONSTANTS", "HANDLES", "STRUCTS", "TYPES"))
ENUMS = {name for name, kind in _RAW["ALIASES"].items() if kind == "uint32_t"}

# A struct that has grown may also end before the first field that 1.0 lacks.
_FIRST = (ROOT / "tests/released/1.0/proxcurve.h").read_text()
FIRST_SIZES = {name: ctypes.sizeof(TYPES[name]) for name in STRUCTS}
for _name, _body in re.findall(r"typedef struct (\w+) {([^}]*)}", re.sub("//.*", "", _FIRST)):
    if _added := STRUCTS[_name][_body.count(";") :]:
        FIRST_SIZES[_name] = getattr(TYPES[_name], _added[0].name).offset

LIBRARY = ctypes.CDLL(os.environ.get("PROXCURVE_LIBRARY", str(ROOT / "target/debug/libproxcurve.so")))

for _name in _RAW["FUNCTIONS"]:
    setattr(LIBRARY, f"prox_{_name}", _RAW["declared"](LIBRARY, _name))

# The functions that can fail, without their prefix. The others take nothing, or only a handle to free.
FUNCTIONS = {
    name: given for name, (result, given) in _RAW["FUNCTIONS"].items() if result.type == "ProxStatus"
}
# It would change all the calls after it, so test_host.py has it alone.
del FUNCTIONS["set_host"]

STATUS_NAMES = {0: "OK"} | {value: name[6:] for name, value in CONSTANTS.items() if name.startswith("ERROR_")}


def is_surface(function):
    return function.startswith("surface_")


def handle_of(function):
    """The parameter for the handle that a function reads or changes, if it has one."""
    first = FUNCTIONS[function][0]
    return first if first.type in HANDLES else None
