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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("mod", type=Path, help="the folder in which ProxCurve is made")
    parser.add_argument("--built", type=Path, help="take the library from this folder")
    arguments = parser.parse_args()
    built, folder = arguments.built or build(), arguments.mod / "ProxCurve"

    stage(built / LIBRARY, folder)
    ignored = shutil.ignore_patterns("__pycache__")
    shutil.copytree(
        HERE / "proxcurve_freecad", folder / "proxcurve_freecad", ignore=ignored, dirs_exist_ok=True
    )
    for file in HERE / "Init.py", HERE / "InitGui.py", ROOT / "LICENSE-APACHE", ROOT / "LICENSE-MIT":
        install(file, folder / file.name)
    print(folder)


if __name__ == "__main__":
    main()
