#!/usr/bin/env python3
"""Builds the folder to drop into FreeCAD's Mod folder, with the library inside."""

import argparse
import json
import shutil
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
sys.path.insert(0, str(ROOT / "bindings/python"))

from stage import install, stage  # noqa: E402

LIBRARY = {"win32": "proxcurve.dll", "darwin": "libproxcurve.dylib"}.get(sys.platform, "libproxcurve.so")


def build() -> Path:
    """Builds the library, and returns the folder that holds it."""
    subprocess.run(
        ["cargo", "build", "--release", "--locked", "--package", "proxcurve"], cwd=ROOT, check=True
    )
    metadata = subprocess.check_output(["cargo", "metadata", "--no-deps", "--format-version", "1"], cwd=ROOT)
    return Path(json.loads(metadata)["target_directory"]) / "release"


def mod_folder() -> Path:
    """It depends on the platform and on FreeCAD's version."""
    program = next(filter(None, map(shutil.which, ("freecadcmd", "FreeCADCmd"))), None)
    if program is None:
        sys.exit("freecadcmd is not on the path. Name the folder Mod in FreeCAD.getUserAppDataDir().")
    question = "import json, FreeCAD; print('folder', json.dumps(FreeCAD.getUserAppDataDir()))"
    printed = subprocess.check_output([program, "-c", question], stdin=subprocess.DEVNULL, text=True)
    answer = next(line for line in printed.splitlines() if line.startswith("folder "))
    return Path(json.loads(answer.removeprefix("folder "))) / "Mod"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "mod", type=Path, nargs="?", help="where ProxCurve is made; by default FreeCAD is asked"
    )
    parser.add_argument(
        "--zip", action="store_true", help="also make ProxCurve.zip there, for the Addon Manager"
    )
    parser.add_argument("--built", type=Path, help="take the library from this folder")
    arguments = parser.parse_args()
    folder = (arguments.mod or mod_folder()) / "ProxCurve"
    built = arguments.built or build()

    stage(built / LIBRARY, folder)
    ignored = shutil.ignore_patterns("__pycache__")
    shutil.copytree(
        HERE / "proxcurve_freecad", folder / "proxcurve_freecad", ignore=ignored, dirs_exist_ok=True
    )
    for file in HERE / "Init.py", HERE / "InitGui.py", HERE / "package.xml", *ROOT.glob("LICENSE-*"):
        install(file, folder / file.name)
    if arguments.zip:
        shutil.make_archive(str(folder), "zip", folder)
    print(folder)


if __name__ == "__main__":
    main()
