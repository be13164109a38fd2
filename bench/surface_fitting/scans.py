"""The real scans in ../shared/data, as meshes and as clouds, judged on the face's own mesh."""

import time

import numpy as np
import trimesh
from datasets import SHARED
from measure import Array
from targets import Targets

from proxcurve import fit_surface, read

# Each with its tolerance in millimetres, and the control points that even knots need.
SCANS = {"limb.stl": (1.0, 900), "pressing.ply": (0.3, 300), "car-side.off": (8.0, 3000)}
SAMPLES = 5000


def furthest(source: trimesh.Trimesh, target: trimesh.Trimesh) -> float:
    points: Array = trimesh.sample.sample_surface(source, SAMPLES, seed=1)[0]
    return float(trimesh.proximity.closest_point(target, points)[1].max())  # type: ignore[no-untyped-call]


def main() -> None:
    targets = Targets()
    for name, (tolerance, most) in SCANS.items():
        data = read(SHARED / "scans" / name)
        scan = trimesh.Trimesh(data.points, data.triangles)
        for kind, triangles in ("mesh", data.triangles), ("cloud", None):
            start = time.process_time()
            fit = fit_surface(data.points, triangles=triangles, tolerance=tolerance)
            targets.note(f"{name}, {kind}: seconds", time.process_time() - start)
            targets.at_most(f"{name}, {kind}: control points", fit.surface.points.size // 3, most)
            worst = np.linalg.norm(fit.surface(*fit.parameters.T) - data.points, axis=1).max()
            targets.at_most(f"{name}, {kind}: from the points, in tolerances", worst / tolerance, 1)
            if triangles is not None:
                mesh = fit.surface.tessellate(tolerance / 20)
                face = trimesh.Trimesh(mesh.points, mesh.triangles)
                targets.at_most(f"{name}: scan to face, in tolerances", furthest(scan, face) / tolerance, 1.5)
                targets.at_most(f"{name}: face to scan, in tolerances", furthest(face, scan) / tolerance, 1.5)
    targets.finish()


if __name__ == "__main__":
    main()
