"""Each folder here records a release, and today's interfaces may only add to it.

`.ci/checks/stability --record VERSION` runs this as a program, to write such a folder.
"""

import inspect
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import proxcurve

HERE = Path(__file__).resolve().parent
HEADER = (HERE.parents[1] / "include/proxcurve.h").read_text(encoding="utf-8")
BUILT = Path(os.environ["BUILT"])
each_release = pytest.mark.parametrize("release", sorted(HERE.glob("[0-9]*")), ids=lambda path: path.name)


def code_of(header):
    return re.sub(r"/\*.*?\*/|//[^\n]*", "", header, flags=re.DOTALL)


def structs(code):
    return dict(re.findall(r"typedef struct (\w+) \{(.*?)\}", code, flags=re.DOTALL))


def describe(header, name, released=""):
    """Writes the ABI of a header, through a library of empty functions. Fields added since `released` to the
    end of a struct that may grow are left out."""
    code = code_of(header)
    for struct, fields in structs(code_of(released)).items():
        now = structs(code).get(struct, "")
        if "struct_size" in fields:
            kept = "".join(f"{field};" for field in now.split(";")[:-1][: fields.count(";")])
            code = code.replace(f"{struct} {{{now}}}", f"{struct} {{{kept}}}")
    Path("abi.c").write_text(re.sub(r"(\n\w[\w ]*[ *]prox_\w+\([^)]*\));", r"\1 {}", code))
    subprocess.run(["cc", "-g", "-shared", "-fPIC", "-nostdlib", "abi.c", "-o", "abi.so"], check=True)
    unplaced = ["--no-corpus-path", "--no-comp-dir-path", "--no-show-locs", "--no-architecture"]
    subprocess.run(["abidw", *unplaced, "--out-file", name, "abi.so"], check=True)


def breaks(release, header):
    """What abidiff reports, and the constants that changed, which it cannot see."""
    released = (release / "proxcurve.h").read_text(encoding="utf-8")
    describe(header, "now.xml", released)
    command = ["abidiff", "--no-added-syms", "--harmless", release / "abi.xml", "now.xml"]
    compared = subprocess.run(command, capture_output=True, text=True)
    constants = re.findall(r"#define PROX_(?!API_LEVEL).*\n", released)
    report = f"abidiff: {compared.stdout}{compared.stderr}" if compared.returncode else ""
    return report + "".join(line for line in constants if line not in header)


@pytest.fixture(autouse=True)
def in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@each_release
def test_the_c_interface_only_grows(release):
    assert not breaks(release, HEADER)


GROWN = ("} ProxFitOptions;", "double later; } ProxFitOptions;")


@pytest.mark.parametrize(
    ("edits", "is_break"),
    [
        ([GROWN, ("void prox_curve_free(", "void prox_later(void);\nvoid prox_curve_free(")], False),
        ([("} ProxFitReport;", "double later; } ProxFitReport;")], False),
        ([("uint32_t converged;", "")], True),
        ([("uint32_t converged;", "double inserted; uint32_t converged;")], True),
        ([("} ProxBox;", "double later; } ProxBox;")], True),
        ([GROWN, ("double corner_angle;", "float corner_angle;")], True),
        ([("double corner_angle;", "double inserted; double corner_angle;")], True),
        ([("uint32_t mu, ProxError", "size_t mu, ProxError")], True),
        ([("prox_curve_reverse(", "prox_curve_flip(")], True),
        ([("PROX_ERROR_FORMAT 8", "PROX_ERROR_FORMAT 80")], True),
    ],
)
def test_the_comparison_tells_a_break_from_an_addition(edits, is_break):
    header = HEADER
    for old, new in edits:
        assert old in header
        header = header.replace(old, new)
    assert bool(breaks(HERE / "1.0", header)) == is_break


@each_release
def test_a_host_built_against_the_release_runs(release):
    Path("libproxcurve.so.1").symlink_to(BUILT / "libproxcurve.so")
    strict = ["-std=c99", "-Wall", "-Wextra", "-Werror", "-Wl,-rpath,$ORIGIN"]
    subprocess.run(["cc", *strict, release / "host.c", "libproxcurve.so.1", "-lm", "-o", "host"], check=True)
    subprocess.run(["./host"], check=True)


def python_facts(name, item):
    """One line for each thing that a program may rely on. An addition only adds lines."""
    yield name
    if isinstance(item, property) and item.fset:
        yield f"{name} can be set"
    is_exception = inspect.isclass(item) and issubclass(item, Exception)
    if callable(item) and not is_exception:
        for position, parameter in enumerate(inspect.signature(item).parameters.values()):
            place = "" if parameter.kind == parameter.KEYWORD_ONLY else f" at {position}"
            default = "" if parameter.default is parameter.empty else f"={parameter.default!r}"
            if parameter.name != "self":
                yield f"{name}({parameter.name}{default}{place})"
    if is_exception:
        yield from (f"{name} is a {base.__name__}" for base in item.__bases__)
        yield from (f"{name}.{field}" for field in vars(item) if not field.startswith("_"))
    elif inspect.isclass(item):
        for member, value in inspect.getmembers(item):
            if not member.startswith("_") or (member == "__call__" and inspect.isfunction(value)):
                yield from python_facts(f"{name}.{member}", value)


def python_interface():
    return [
        fact for name in sorted(proxcurve.__all__) for fact in python_facts(name, getattr(proxcurve, name))
    ]


def command_line():
    def usage(*command):
        return subprocess.check_output([BUILT / "proxcurve", *command, "--help"], text=True)

    commands = re.findall(r"^  (\w+)", usage().split("Commands:")[1].split("\n\n")[0], flags=re.MULTILINE)
    for command in (command for command in commands if command != "help"):
        for short, flag, rest in re.findall(
            r"^ +(?:(-\w), )?(--[\w-]+)(.*)", usage(command), flags=re.MULTILINE
        ):
            yield from (f"{command} {name}" for name in (short, flag) if name)
            for values in re.findall(r"\[possible values: (.*?)\]", rest):
                yield from (f"{command} {flag} {value}" for value in values.split(", "))


LISTS = {"python.txt": python_interface, "command-line.txt": command_line}


@each_release
@pytest.mark.parametrize("name", LISTS)
def test_nothing_is_taken_away(release, name):
    released = set((release / name).read_text().splitlines())
    assert released and released - set(LISTS[name]()) == set()


if __name__ == "__main__":
    folder = HERE / sys.argv[1]
    folder.mkdir(exist_ok=True)
    (folder / "proxcurve.h").write_text(HEADER, encoding="utf-8")
    describe(HEADER, folder / "abi.xml")
    for name, facts in LISTS.items():
        (folder / name).write_text("".join(f"{fact}\n" for fact in facts()))
