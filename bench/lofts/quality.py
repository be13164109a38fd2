"""The blade and the hull in ../shared/data against their targets. Nothing is timed."""

import numpy as np
from datasets import SHARED
from measure import Array
from targets import Targets

import kernel
from proxcurve import loft


def blade() -> list[Array]:
    return [np.loadtxt(path) for path in sorted((SHARED / "blade-iea15").glob("section*.txt"))]


def overshoot(points: Array, sections: list[Array]) -> float:
    data = np.concatenate(sections)
    return float(max((data.min(0) - points.min(0)).max(), (points.max(0) - data.max(0)).max()))


def check_blade(targets: Targets) -> None:
    sections = blade()
    surface = loft(sections, tolerance=1, closed=True).surface
    solid = kernel.imported(surface, solid=True)
    whole = kernel.volume(solid)
    targets.at_most("blade: poles", kernel.poles(solid), 1200)
    targets.at_most(
        "blade: from its sections, mm", surface.closest(np.concatenate(sections)).distance.max(), 1
    )
    targets.at_most("blade: beyond their box, mm", overshoot(kernel.points(solid), sections), 50)
    again = kernel.volume(kernel.round_trip(solid))
    targets.at_most("blade: change of volume in a round trip", abs(again / whole - 1), 1e-6)
    # The blade is about 1.6 m thick there.
    hole = whole - kernel.volume(kernel.drilled(solid, (500, -9000, 40000), 500, 20000))
    targets.at_most("blade: a hole's depth, off 1.6 m by", abs(hole / (np.pi * 500**2) / 1000 - 1.6), 0.3)
    # The kernel's volume of so thin a solid is mostly the error of its quadrature.
    skin = kernel.skin(solid, 2)
    targets.at_most("blade: skins that are no valid solid", int(np.isnan(kernel.volume(skin))), 0)
    thickness = surface.closest(kernel.points(skin, 12)).distance.max()
    targets.at_most("blade: the skin's thickness, off 2 mm by", abs(thickness - 2), 0.01)


def check_hull(targets: Targets) -> None:
    """Stations in parallel planes make no fold if the loft never turns back and no section crosses itself."""
    table = np.loadtxt(SHARED / "hull/gunnerus.txt").reshape(16, 64, 3).transpose(1, 0, 2)
    for name, least in ("hull", 0.0), ("hull without padding", 1e-9):
        stations = [own for own in (station[station[:, 1] >= least] for station in table) if len(own)]
        surface = loft(stations, tolerance=0.005).surface
        points = surface(np.linspace(0, 1, 2001), np.linspace(0, 1, 201), grid=True)
        targets.at_most(
            f"{name}: from its stations, mm",
            1e3 * surface.closest(np.concatenate(stations)).distance.max(),
            5,
        )
        targets.at_most(f"{name}: steps back along x", int((np.diff(points[..., 0], axis=0) <= 0).sum()), 0)
        sections = (surface.isocurve("v", u) for u in np.linspace(0, 0.99, 300))
        targets.at_most(
            f"{name}: sections that cross themselves",
            sum(len(own.intersect_self()) > 0 for own in sections),
            0,
        )


def main() -> None:
    targets = Targets()
    check_blade(targets)
    check_hull(targets)
    targets.finish()


if __name__ == "__main__":
    main()
