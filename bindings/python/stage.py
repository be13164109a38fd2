#!/usr/bin/env python3
"""Makes an importable copy of the package round a library that is already built, without a wheel."""

import argparse
import shutil
from pathlib import Path

HERE = Path(__file__).resolve().parent


def install(source: Path, target: Path) -> None:
    # A running program may have the old file mapped, and would crash if that were overwritten in place.
    target.unlink(missing_ok=True)
    shutil.copy2(source, target)


def stage(library: Path, folder: Path) -> None:
    """Lays out `folder`/proxcurve as the wheel does."""
    package, ignored = folder / "proxcurve", shutil.ignore_patterns("__pycache__")
    shutil.copytree(HERE / "proxcurve", package, ignore=ignored, dirs_exist_ok=True)
    install(library, package / f"_library{library.suffix}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library", type=Path, help="the shared library")
    parser.add_argument("folder", type=Path, help="the folder for PYTHONPATH, in which proxcurve is made")
    arguments = parser.parse_args()
    stage(arguments.library, arguments.folder)


if __name__ == "__main__":
    main()
