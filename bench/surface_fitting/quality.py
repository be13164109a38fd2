"""The surface fit against its targets, on the hull, the teapot and made-up scans. Nothing is timed."""

import numpy as np
from measure import Array, size
from shapes import CLEAN_BLOCK, HALF_BEAM, dome, hills, hull, scan, step, teapot
from surfaces import distances, folds, net, points_of, square
from targets import Targets

from proxcurve import fit_surface


def check_hull(targets: Targets, name: str, data: Array) -> None:
    fitted = fit_surface(data, tolerance=0.005).surface
    surface = points_of(fitted)
    points = surface(square(121, 481)).reshape(-1, 3)
    # On both rims of this hole the side is flat, so the right answer over it is known.
    deck = points[(points[:, 0] < 16.5) & (points[:, 2] > 4.1)]
    low, high = np.nanmin(data, axis=(0, 1)), np.nanmax(data, axis=(0, 1))
    face = fitted.tessellate(0.002).points
    beyond = np.linalg.norm(face - face.clip(low, high), axis=1)
    targets.note(f"{name}: control points ({net(fitted)})", fitted.points.size // 3)
    targets.at_most(f"{name}: clean block, mm", 1e3 * distances(surface, data[CLEAN_BLOCK]).max(), 5)
    targets.at_most(f"{name}: all points, mm", 1e3 * distances(surface, data).max(), 5)
    targets.at_most(f"{name}: wave over the aft deck, mm", 1e3 * abs(deck[:, 1] - HALF_BEAM).max(), 80)
    targets.at_most(f"{name}: face beyond the data's box, m", beyond.max(), 0.25)
    targets.at_most(f"{name}: folds", folds(surface), 0)
    rows, columns, _ = fit_surface(data).surface.points.shape
    targets.at_most(f"{name}, no options: control points to a line", max(rows / 16, columns / 64), 1)


def check_variants(targets: Targets, data: Array) -> None:
    """The hull at other tolerances, and with more of it cut away, mostly at its edges."""
    for tolerance in 0.002, 0.004, 0.01:
        fit = fit_surface(data, tolerance=tolerance, degree=3)
        targets.at_most(f"hull within {tolerance} m: folds", folds(points_of(fit.surface)), 0)
    row, station = np.indices(data.shape[:2])
    padding = data[..., 1] == 0
    holes = {
        "the stern's bottom": padding | (row < 5) & (station < 24),
        "the keel": padding | (row < 3),
        "the forefoot": padding | (row < 9) & (station > 50),
        "the upper bow": (row > 6) & (station > 48),
        "a bite amidships": (row < 4) & (abs(station - 36) < 9),
        "a random quarter": padding | (np.random.default_rng(1).random(row.shape) < 0.25),
    }
    for name, hole in holes.items():
        fit = fit_surface(np.where(hole[..., None], np.nan, data), tolerance=0.005, degree=3)
        targets.at_most(f"hull without {name}: folds", folds(points_of(fit.surface)), 0)


def check_teapot(targets: Targets) -> None:
    """Each kind of patch from an uneven grid with two holes, judged over the holes too."""
    uv = square(20, 20) ** [1.5, 1]
    uv[1:-1, 1:-1] += np.random.default_rng(1).uniform(-0.004, 0.004, (18, 18, 2))
    errors = []
    for patch in [teapot()[k] for k in (0, 4, 8, 12, 14, 16, 18, 20, 24, 28)]:
        data, truth = patch(uv), patch(square(30, 30))
        data[8:13, 5:11] = data[16:, 16:] = np.nan
        surface = points_of(fit_surface(data, point_count=4).surface)
        errors.append(distances(surface, truth).max() / size(truth.reshape(-1, 3)))
    targets.at_most(
        "teapot, 4 x 4: from the true patch, median share of the size", float(np.median(errors)), 1e-6
    )
    targets.at_most("teapot, 4 x 4: the same, worst", max(errors), 1e-2)


def check_scans(targets: Targets) -> None:
    noise = 0.003
    for shape in hills, dome, step:
        fitted = fit_surface(scan(shape, 3000, noise)).surface
        surface, name = points_of(fitted), f"noisy scan of {shape.__name__}, no options"
        error = distances(surface, shape(0.03 + 0.94 * square(40, 40))).max()
        targets.at_most(f"{name} ({net(fitted)}): from the true shape, in deviations", error / noise, 3)
        targets.at_most(f"{name}: folds", folds(surface), 0)


def main() -> None:
    targets, data = Targets(), hull()
    check_hull(targets, "hull", data)
    check_variants(targets, data)
    data[data[..., 1] == 0] = np.nan
    check_hull(targets, "hull, padding as holes", data)
    check_teapot(targets)
    check_scans(targets)
    targets.finish()


if __name__ == "__main__":
    main()
