"""Time, memory and the longest wait for a progress call on large data. Each fit has its own process."""

import re
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
from shapes import dome, hills, scan
from surfaces import square
from targets import Targets

from proxcurve import fit_surface

CASES: dict[str, dict[str, Any]] = {
    "grid, 20 x 20": {"point_count": (20, 20), "degree": (3, 3)},
    "cloud of hills": {"tolerance": 1e-3},
    "cloud of a dome": {"tolerance": 1e-3},
    "mesh of hills": {"tolerance": 1e-3},
}


def resident_bytes(field: str) -> int:
    return 1024 * int(re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0])


def measure(case: str, count: int) -> None:
    side = round(count**0.5)
    shape, triangles = dome if "dome" in case else hills, None
    data = scan(shape, count, 1e-4) if case.startswith("cloud") else shape(square(side, side))
    if case.startswith("mesh"):
        cells = np.arange(side * side).reshape(side, side)[:-1, :-1].reshape(-1, 1)
        data, triangles = data.reshape(-1, 3), (cells + [0, side, 1, 1, side, side + 1]).reshape(-1, 3)
    calls: list[float] = []

    def watch(_fraction: float, _error: float) -> None:
        calls.append(time.process_time())

    # Forgets the peak that making the data left.
    Path("/proc/self/clear_refs").write_text("5")
    before, start = resident_bytes("VmRSS"), time.process_time()
    fit_surface(data, triangles=triangles, progress=watch, **CASES[case])
    print(time.process_time() - start, resident_bytes("VmHWM") - before, np.diff(calls).max())


def main() -> None:
    targets = Targets()
    for case in CASES:
        small, large = (
            np.array(subprocess.check_output([sys.executable, __file__, case, count]).split(), dtype=float)
            for count in ("50000", "1000000")
        )
        targets.at_most(f"{case}: seconds for 50,000 points", small[0], 5)
        targets.at_most(f"{case}: seconds for 1,000,000 points", large[0], 60)
        targets.at_most(f"{case}: megabytes for those", large[1] / 1e6, 1000)
        targets.at_most(f"{case}: longest wait for progress, ms", 1e3 * large[2], 50)
    targets.finish()


if __name__ == "__main__":
    if len(sys.argv) == 3:
        measure(sys.argv[1], int(sys.argv[2]))
    else:
        main()
