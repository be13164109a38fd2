"""The data, curves and surfaces that functions are tried on."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from call import call
from header import CONSTANTS, handle_of, is_surface


@dataclass(frozen=True)
class Subject:
    """Points along a looping path or over a wavy sheet, and the shape that they control."""

    name: str
    count: int = 7
    dimension: int = 3
    base: str = "BEZIER"
    degree: int = 3
    settings: tuple = ()
    scale: float = 1.0
    offset: float = 0.0
    # How often each point occurs.
    repeats: int = 1
    # The length of the knots' domain.
    domain: float = 1.0
    # How many parameters or points a batch has.
    batch: int = 3
    # The control points of a surface's outer loop; 0 for no trim.
    outline: int = 0

    @property
    def size(self):
        return self.scale or 1.0

    def place(self, coordinates):
        return [self.offset + self.scale * value for value in coordinates]

    def path(self, count, phase=0.0):
        shares = [i // self.repeats * self.repeats / max(count - 1, 1) for i in range(count)]
        points = [(s / 2 + math.sin(7 * s + phase) / 3, math.cos(7 * s) / 3, s * s / 4) for s in shares]
        return self.place(value for point in points for value in point[: self.dimension])

    def sheet(self, rows, columns):
        u, v = ([i // self.repeats * self.repeats / (n - 1) for i in range(n)] for n in (rows, columns))
        return self.place(value for x in u for y in v for value in (x, y, math.sin(3 * x + 2 * y * y) / 5))

    def knots(self, count, base):
        spans = count if base == "PERIODIC" else count - self.degree
        ends = 0 if base == "PERIODIC" else self.degree
        return [self.domain * min(max(i, 0), spans) / spans for i in range(-ends, spans + ends + 1)]

    def axis(self, base):
        axis = {"point_count": self.count, "base": CONSTANTS[f"BASE_{base}"]}
        if base != "BEZIER":
            knots = self.knots(self.count, base)
            axis |= {"degree": self.degree, "knots": knots, "knot_count": len(knots)}
        return axis

    @cached_property
    def curve(self):
        maker = "curve_new" if self.base == "BEZIER" else f"curve_new_{self.base.lower()}"
        given = {"points": self.path(self.count), "dimension": self.dimension} | self.axis(self.base)
        return self._set(call(maker, given)["curve"], self.count)

    @cached_property
    def surface(self):
        along_v = "BSPLINE" if self.base == "PERIODIC" else self.base
        given = {"points": self.sheet(self.count, self.count), "u": self.axis(self.base)}
        surface = call("surface_new_bspline", given | {"v": self.axis(along_v)})["surface"]
        if self.outline:
            loops = self.loops(self.outline)
            assert surface.call("set_trim", loops=loops, loop_count=len(loops)).status == "OK"
        return self._set(surface, self.count**2)

    def loops(self, count):
        """A round outline, and a hole with three corners."""

        def ring(count, radius, degree):
            angles = [2 * math.pi * i / count for i in range(count)]
            points = [self.domain * (0.5 + radius * part(a)) for a in angles for part in (math.cos, math.sin)]
            given = {"points": points, "point_count": count, "dimension": 2, "degree": degree}
            return call("curve_new_periodic", given | {"knots": None, "knot_count": 0})["curve"]

        return [ring(count, 0.45, 3), ring(3, 0.1, 1)]

    @cached_property
    def curves(self):
        return call("curves_new", {"chain": [self.curve] * 2, "curve_count": 2})["curves"]

    @cached_property
    def mesh(self):
        return CURVES[0].curve.call("tessellate", range=None, tolerance=0.01, max_angle=0.0)["polyline"]

    @cached_property
    def file(self):
        return CURVES[0].curve.call("encode", format=CONSTANTS["FORMAT_STEP"], options=None)["file"]

    def data(self, content):
        return call("data_parse", {"bytes": content, "length": len(content), "options": None})["data"]

    def _set(self, shape, count):
        for verb, value in self.settings:
            given = {verb: value, f"{verb}_u": value, f"{verb}_v": value, "count": count}
            outcome = shape.call(f"set_{verb}", **given | (value if isinstance(value, dict) else {}))
            assert outcome.status == "OK", outcome.message
        return shape


GAMMA, WEIGHTS = ("gamma", 0.3), ("weights", [1.0, 2.0, 0.5])

# Every argument is spoilt on these.
DATA = [Subject("2D", dimension=2), Subject("3D")]
SURFACES = [
    Subject("Bézier", count=4),
    Subject("proximity", count=4, settings=(GAMMA,)),
    Subject("periodic NURBS", count=5, base="PERIODIC", settings=(WEIGHTS,)),
    Subject("trimmed", count=4, outline=6),
]
CURVES = [
    Subject("Bézier", dimension=2),
    Subject("proximity", settings=(GAMMA,)),
    Subject("mu in 1D", dimension=1, settings=(("mu", 3),)),
    Subject("NURBS", base="BSPLINE", settings=(WEIGHTS,), domain=8.0),
    Subject("periodic proximity", dimension=2, base="PERIODIC", settings=(GAMMA,)),
]

# The rest get valid arguments only. These are where other libraries crash, hang or go wrong.
_PLACES = {
    "all points equal": {"scale": 0.0, "offset": 1.0},
    "all points zero": {"scale": 0.0},
    "at the largest coordinates": {"scale": CONSTANTS["MAX_COORDINATE"]},
    "of size 1e-300": {"scale": 1e-300},
    "of subnormal size": {"scale": 1e-320},
    "offset by 1e9": {"offset": 1e9},
    "offset by 1e15": {"offset": 1e15},
    "with repeated points": {"repeats": 2},
}
_BASES = {
    "polygon": {"settings": (("gamma", 0.0),)},
    "gamma 1e-9": {"settings": (("gamma", 1e-9),)},
    "gamma 1e-300": {"settings": (("gamma", 1e-300),)},
    "weights 1e12 apart": {"settings": (("weights", [1.0, 1e6, 1e-6]),)},
    "weights 1e280 apart": {"settings": (("weights", [1.0, 1e140, 1e-140]),)},
    "proximity with weights 1e280 apart": {"settings": (GAMMA, ("weights", [1.0, 1e140, 1e-140]))},
    "domain 1e-98": {"base": "BSPLINE", "domain": 1e-98, "settings": (GAMMA,)},
    "domain 1e100": {"base": "PERIODIC", "domain": 1e100, "settings": (GAMMA,)},
    "degree 1": {"base": "BSPLINE", "degree": 1},
    "degree 25": {"base": "BSPLINE", "degree": 25, "count": 27},
}
_CURVE_BASES = {
    "degree 100": {"count": 101},
    "proximity of degree 100": {"count": 101, "settings": (GAMMA,)},
    "local gammas": {"settings": (("gammas", [1.0, 0.0, 0.5]),)},
    "refinement": {"settings": (("refinement", {"alpha": 0.75, "iterations": 4}),)},
    "two points": {"count": 2},
}

# Large enough that whatever grows with the input takes a large allocation.
_MANY = 12_000
LARGE_DATA = [Subject("many points", count=_MANY + 1, batch=_MANY)]
LARGE_CURVES = [
    Subject("long NURBS", count=_MANY, base="BSPLINE", settings=(WEIGHTS,), batch=_MANY),
    Subject("long periodic proximity", count=_MANY, base="PERIODIC", settings=(GAMMA,), batch=_MANY),
    Subject("high degree", count=1500, batch=50),
    Subject("proximity", settings=(GAMMA,), batch=_MANY),
]
LARGE_SURFACES = [
    Subject("wide NURBS", count=96, base="PERIODIC", settings=(WEIGHTS,), batch=_MANY),
    Subject("proximity", count=12, settings=(GAMMA,), batch=_MANY),
    Subject("trimmed", count=96, base="BSPLINE", batch=_MANY, outline=3000),
]


def _pick(function, data, curves, surfaces):
    takes_shape = (handle_of(function) and not function.startswith("data_")) or function.endswith("from_json")
    return data if not takes_shape else surfaces if is_surface(function) else curves


def ordinary(function):
    return _pick(function, DATA, CURVES, SURFACES)


def large(function):
    return _pick(function, LARGE_DATA, LARGE_CURVES, LARGE_SURFACES)


def extreme(function):
    placed = [
        replace(subject, name=f"{subject.name} {name}", **changes)
        for subject in ordinary(function)
        for name, changes in _PLACES.items()
    ]
    surfaces = [Subject(name, **{"count": 5} | changes) for name, changes in _BASES.items()]
    surfaces += [replace(each, name=f"trimmed {each.name}", outline=6) for each in surfaces]
    curves = [Subject(name, **changes) for name, changes in (_BASES | _CURVE_BASES).items()]
    return placed + _pick(function, [], curves, surfaces)
