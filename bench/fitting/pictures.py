"""Draws the pictures of docs/fitting.md, from shapes that are computed here."""

from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

import numpy as np
from datasets import naca
from measure import Array, size

from proxcurve import fit

WIDTH, TALLEST, MARGIN, CAPTION = 840, 330, 12, 38
STYLE = """text{font:13px sans-serif;fill:#333;text-anchor:middle}
path{fill:none;stroke-linecap:round;stroke-linejoin:round}
.legs{stroke:#999}.controls{stroke:#666;stroke-width:6}
.curve{stroke:#1f66b3;stroke-width:1.6}.data{stroke:#d1392b;stroke-width:2.4}"""


def line(points: Array, kind: str) -> str:
    return f'<path class="{kind}" d="M{" ".join(f"{x:.1f},{y:.1f}" for x, y in points)}"/>'


def dots(points: Array, kind: str) -> str:
    return f'<path class="{kind}" d="{"".join(f"M{x:.1f},{y:.1f}h0" for x, y in points)}"/>'


def draw(name: str, data: Array, columns: int, cells: dict[str, dict[str, Any]], **common: Any) -> None:
    """One fit for each of `cells`, all to the same scale."""
    fits = [fit(data, **common, **options) for options in cells.values()]
    # A wild polygon runs off its cell, so that the curves stay large enough to see.
    near = [result.curve.points for result in fits if size(result.curve.points) < 3 * size(data)]
    low, high = np.vstack([data, *near]).min(axis=0), np.vstack([data, *near]).max(axis=0)
    width = WIDTH / columns
    scale = min((width - 2 * MARGIN) / (high - low)[0], TALLEST / (high - low)[1])
    height = scale * (high - low)[1] + 2 * MARGIN + CAPTION
    parts = []
    for i, (title, result) in enumerate(zip(cells, fits, strict=True)):
        x, y = i % columns * width, i // columns * height
        legs, curve, points = (
            (shape - [(low[0] + high[0]) / 2, high[1]]) * [scale, -scale] + [width / 2, MARGIN]
            for shape in (result.curve.points, result.curve(np.linspace(0, 1, 300)), data)
        )
        error = result.report.rms_error / size(data)
        figures = f"{len(result.curve.points)} points, γ = {result.curve.gamma:.2f}, RMS {error:.1e}"
        parts += [
            f'<text x="{x + width / 2:.0f}" y="{y + 16:.0f}" font-weight="bold">{escape(title)}</text>',
            f'<text x="{x + width / 2:.0f}" y="{y + 32:.0f}">{figures}</text>',
            f'<svg x="{x:.0f}" y="{y + CAPTION:.0f}" width="{width:.0f}" height="{height - CAPTION:.0f}">',
            line(legs, "legs") + dots(legs, "controls") + line(curve, "curve") + dots(points, "data"),
            "</svg>",
        ]
    total = height * -(-len(cells) // columns)
    head = f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" viewBox="0 0 {WIDTH} {total:.0f}">'
    ground = '<rect width="100%" height="100%" fill="white"/>'
    text = "\n".join([head, f"<style>{STYLE}</style>", ground, *parts, "</svg>\n"])
    Path(f"docs/images/fitting-{name}.svg").write_text(text, encoding="utf-8")


def loops() -> Array:
    """A stroke with two loops, recorded at an uneven pace on a pixel grid."""
    s = np.cumsum(np.random.default_rng(1).uniform(0.1, 1, 120) ** 2)
    s *= 4 * np.pi / s[-1]
    return np.column_stack([6 * s + 16 * np.sin(s), (s - 26) * np.cos(s) - s]).round().astype(np.float64)


def main() -> None:
    bases: dict[str, dict[str, Any]] = {"P-Bézier": {}, "Bézier": {"gamma": 1}}
    bases["cubic B-spline"] = {"degree": 3, "gamma": 1}
    splines = {"cubic P-B-spline": {"degree": 3}}
    draw("airfoil", naca(61, 0.06, 0.15), 2, bases | splines, point_count=13)
    # With only a tolerance, a Bézier base may give way to a B-spline, and a cell would not show its title.
    draw("stroke", loops(), 3, bases, point_count=9)


if __name__ == "__main__":
    main()
