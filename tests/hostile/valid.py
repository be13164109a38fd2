"""Valid arguments for any function, chosen by the names in the header.

A new function needs an entry here only if no call with the usual values succeeds.
"""

import math
from dataclasses import replace

import files
from header import CONSTANTS, FUNCTIONS, handle_of, is_surface
from subjects import GAMMA, SURFACES


def valid_calls(function, subject):
    """One set of arguments, or several where options lead to different code."""
    known = _Values(function, subject)
    calls = []
    for special in getattr(known, f"for_{function}", lambda: [{}])():
        given = {"dimension": subject.dimension} | special
        for member in FUNCTIONS[function]:
            is_input = member.is_const or member.stars == 0 or member is handle_of(function)
            if is_input and member.name not in given:
                given[member.name] = known.value(member)
        calls.append(given)
    return calls


def labelled_calls(function, subjects):
    for subject in subjects:
        for number, arguments in enumerate(valid_calls(function, subject)):
            yield f"{subject.name} #{number}", arguments


def _steps(count, end=1.0):
    return [end * i / (count - 1) for i in range(count)]


class _Values:
    def __init__(self, function, subject):
        self.function, self.subject = function, subject
        self.kind = "surface" if is_surface(function) else "curve"
        self.total = subject.count**2 if is_surface(function) else subject.count
        self.is_large = subject.batch > 3
        # Where a file has to be read before the call.
        self.usual = replace(subject, scale=1.0, offset=0.0)

    def value(self, member):
        s, name, batch, domain = self.subject, member.name, self.subject.batch, self.subject.domain
        is_setter, reads = "_set_" in self.function, handle_of(self.function)
        side = math.isqrt(batch) + 1
        scalars = {
            "alpha": 0.75,
            "base": 1.0 + 1 / s.count**2,
            "continuity": 3,
            "count": self.total if is_setter else batch,
            "count_u": side,
            "count_v": side,
            "curve_count": 1,
            "degree": 3,
            "direction": 1,
            "distance": 0.02 * s.size,
            "end": 0.7 * domain if member.type == "double" else 1,
            "first": 1,
            "gamma": 0.4,
            "held": 0.3 * domain,
            "iterations": 2,
            "max_angle": 0.5,
            "mu": 2,
            "order": 2,
            "pair_count_v": 4,
            "point_count": min(batch, self.total - 1) if reads else s.count,
            "remove_count": 1,
            "start": 0.2 * domain,
            "t": 0.4 * domain,
            "t1": 0.3,
            "t2": 0.6,
            "times": 2,
            "to_degree": (s.count if s.base == "BEZIER" else s.degree) + 1,
            "tolerance": s.size
            * (1e-3 if not self.is_large else 3e-4 if is_surface(self.function) else 1e-9),
            "u": 0.3 * domain,
            "v": 0.6 * domain,
            "value_count": s.dimension * (s.dimension + 1),
            "capacity": self._capacity(member),
        }
        arrays = {
            "centre": lambda: s.path(1),
            "chain": lambda: [s.curve],
            "curve": lambda: s.curve,
            "curves": lambda: s.curves,
            "data": lambda: s.data(files.drawing(self.usual)),
            "file": lambda: s.file,
            "footpoints": lambda: [x * x / 2 + x / 2 for x in _steps(s.count)],
            "gammas": lambda: [0.3, 0.6, 0.9],
            "lengths": lambda: [x * s.scale for x in _steps(batch, 0.01)],
            "matrix": lambda: ([0.5, 0.25, 0.0, 0.0, 0.0] * 3)[: scalars["value_count"]],
            "mesh": lambda: s.mesh,
            "mus": lambda: [1, 1, 1, 1, 2],
            "normal": lambda: [1.0, 0.5, 0.25][: s.dimension],
            "origin": lambda: s.place([0.3, 0.0, 0.0][: s.dimension]),
            "other": lambda: replace(s, count=5, base="BEZIER", settings=()).curve,
            "points": lambda: s.path(batch, 1.0) if reads else s.path(s.count),
            "range": lambda: {"start": 0.1 * domain, "end": 0.9 * domain},
            "shape_u": lambda: [0.3, 0.6],
            "shape_v": lambda: [0.3, 0.6, 0.35, 0.65],
            "surface": lambda: s.surface,
            "t": lambda: _steps(batch, domain),
            "u": lambda: _steps(side, domain),
            "uv": lambda: _steps(2 * batch, domain),
            "v": lambda: _steps(side, domain),
            "weights": lambda: [1.0, 3.0],
        }
        if member.type == "ProxToolOptions":
            return {"tolerance": s.size * 1e-2, "progress": "watch"}
        known = arrays if member.stars else scalars
        name = name if name in known else name.removesuffix("_u").removesuffix("_v")
        if name not in known:
            return None if member.stars else 0.5 if member.type == "double" else 0
        return known[name]() if member.stars else known[name]

    def _capacity(self, member):
        if self.function.endswith("to_json"):
            return 2000 + 150 * self.total
        if "intersect" in self.function:
            return 50 if not self.is_large else 2000
        return 400 + 4 * self.total + 60 * self.subject.batch if member.name == "capacity" else None

    def for_curve_new(self):
        return [{"point_count": min(self.subject.count, 2001)}]

    def for_curve_new_bspline(self):
        return [self.subject.axis("BSPLINE")]

    def for_curve_new_periodic(self):
        return [self.subject.axis("PERIODIC")]

    def for_curve_set_end(self):
        return [{"derivatives": self.subject.path(3, 1.0), "value_count": 3 * self.subject.dimension}]

    def for_curve_basis(self):
        count = min(self.subject.batch, 15)
        return [{"count": count, "capacity": 3 * count * self.total + 400}]

    def for_curve_conditioning(self):
        counts = [self.total, 2 * self.total + self.subject.batch]
        return [{"t": _steps(count, self.subject.domain), "count": count} for count in counts]

    def for_curve_interpolate(self):
        count = min(self.subject.count, 300)
        return [{"points": self.subject.path(count), "point_count": count, "parameters": _steps(count)}]

    def for_curve_interpolate_spline(self):
        s = self.subject
        closed = s.path(s.count - 1)
        return [
            {
                "kind": CONSTANTS[f"SPLINE_{kind}"],
                "derivatives": [s.scale] if count else None,
                "derivative_count": count,
            }
            | more
            for kind, count, more in [
                ("NATURAL", 0, {"parameters": None}),
                ("CLAMPED", 2, {"parameters": _steps(s.count)}),
                ("HERMITE", s.count, {"parameters": None}),
                ("PERIODIC", 0, {"parameters": None, "points": closed}),
            ]
        ]

    def for_curve_interpolate_cubic(self):
        return [{"points": self.subject.path(4)}]

    def for_curve_displace(self):
        target = replace(self.subject, count=9, base="BSPLINE", degree=3, settings=()).curve
        return [{"target": target, "steps": 2, "flags": flags} for flags in (0, 3)]

    def for_curve_fit(self):
        s = self.subject
        count, size = max(s.count, 16), s.count // 4 if self.is_large else 8
        pin = {"tangent": [-1.0, 0.0, 0.0], "curvature": [0.0, 1 / s.size, 0.0], "index": 7, "kind": 2}
        given = {"parameters": _steps(count), "weights": [1.0, 2.0], "progress": "watch"}
        closed = CONSTANTS["FIT_FLAG_CLOSED"] | CONSTANTS["FIT_FLAG_LOCAL_GAMMA"]
        light = CONSTANTS["FIT_FLAG_LIGHT"] | CONSTANTS["FIT_FLAG_ALLOW_OUTLIERS"]
        few_steps = {"max_iterations": 3}
        return [
            {"data": s.path(count), "point_count": count, "options": options}
            for options in [
                few_steps | {"point_count": 8, "constraints": [pin], "constraint_count": 1} | given,
                few_steps | {"tolerance": s.size * 1e-2, "corner_angle": 1.5, "method": 1},
                few_steps | {"point_count": size, "flags": closed},
                few_steps | {"tolerance": s.size * 1e-2, "flags": light, "point_kinds": {}},
                {"point_count": size, "degree": 3, "method": 2, "smoothing": 1e-6},
            ]
        ]

    def for_surface_fit(self):
        side = max(math.isqrt(self.subject.count), 6)
        net = [max(side // 2, 4)] * 2
        uv = [value for u in _steps(side) for v in _steps(side) for value in (u, v)]
        given = {"parameters": uv, "weights": [1.0, 2.0], "progress": "watch"}
        calls = [
            {"data": self.subject.sheet(side, side), "point_count": side * side, "options": options}
            for options in [
                {"max_iterations": 2, "point_count": [4, 4]} | given,
                {"max_iterations": 2, "tolerance": self.subject.size * 1e-2, "method": 1},
                {"max_iterations": 2, "point_count": net, "degree": [2, 2], "row_length": side},
            ]
        ]
        cells = [side * i + j for i in range(side - 1) for j in range(side - 1)]
        corners = [cell + step for cell in cells for step in (0, side, 1, 1, side, side + 1)]
        scan = {"triangles": corners, "triangle_count": len(corners) // 3, "point_kinds": {}}
        calls.append(calls[0] | {"options": scan | {"point_count": [4, 4], "degree": [2, 2], "method": 2}})
        if self.is_large:
            # Only a narrow net has so many knots that they take a large allocation.
            rows = self.subject.count
            options = {"point_count": [rows, 2], "degree": [1, 1], "row_length": 2, "method": 2}
            calls.append({"data": self.subject.sheet(rows, 2), "point_count": 2 * rows, "options": options})
        return calls

    def for_surface_loft(self):
        s, count = self.subject, max(self.subject.count, 9)
        turns = [2 * math.pi * step for step in _steps(count)]

        def ring(radius, z):
            points = [s.place([radius * math.cos(turn), radius * math.sin(turn), z]) for turn in turns]
            return {"points": [x for point in points for x in point], "point_count": count}

        rail = {"points": s.place([1.0, 0.0, 0.0]) + s.place([1.0, 0.0, 2.0]), "point_count": 2}
        given = {
            "guides": [rail],
            "guide_count": 1,
            "progress": "watch",
            "start": 1,
            "start_direction": [0.0, 0.0, 1.0],
        }
        tolerance = {"tolerance": s.scale * 1e-2}
        return [
            {
                "sections": [ring(1.0, 0.0), ring(1.0, 1.0), ring(1.0, 2.0)],
                "section_count": 3,
                "options": options,
            }
            for options in (tolerance | given, {"kind": 2, "gamma": 0.5, "flags": 2})
        ]

    def for_curve_new_line(self):
        return [{"points": self.subject.path(2)}]

    def for_curve_new_arc(self):
        return [{"points": self.subject.path(3)}]

    def for_curve_new_circle(self):
        return [{"normal": [0.0, 0.0, -1.0], "radius": self.subject.size}]

    def for_curve_round(self):
        return [
            {"radius": radius * self.subject.size, "rounding": k} for k, radius in enumerate([0, 0, 1e-4])
        ]

    def for_curve_approximate(self):
        s = self.subject

        def point(t):
            return s.place([t, abs(math.sin(5 * t)) / 3, t * t][: s.dimension])

        count = 3000 if self.is_large else 2
        source = {"evaluate": point, "breaks": _steps(count), "break_count": count, "dimension": s.dimension}
        return [{"source": source}]

    def for_curve_offset(self):
        return [{"curve": replace(self.subject, dimension=2).curve}]

    for_curve_to_arcs = for_curve_offset

    def for_curve_extend(self):
        reach = 0.1 * self.subject.size
        return [{"start_length": reach, "finish_length": reach, "continuation": 1}]

    def for_surface_offset(self):
        # Without options, a small gamma makes this the work of a second.
        gentle = tuple(("gamma", 0.8) if own == GAMMA else own for own in self.subject.settings)
        return [{"surface": replace(self.subject, settings=gentle).surface}]

    def for_surface_project(self):
        return [{"curve": replace(self.subject, count=3, base="BEZIER", settings=()).curve}]

    def for_section_of_mesh(self):
        s, side = self.subject, max(self.subject.count // 4, 4)
        corners = [4 * i + j + step for i in range(side - 1) for j in range(3) for step in (0, 4, 1, 1, 4, 5)]
        mesh = {"points": s.sheet(side, 4), "point_count": 4 * side, "triangles": corners}
        plane = {"origin": s.place([0.0, 0.4, 0.0]), "normal": [0.1, 1.0, 0.0], "dimension": 3}
        return [mesh | plane | {"triangle_count": len(corners) // 3}]

    def for_curves_get_uv(self):
        s = SURFACES[0]
        given = valid_calls("surface_project", s)[0]
        return [{"curves": s.surface.call("project", **given)["curves"]}]

    def for_curve_to_bspline(self):
        keep = {"keep": [0.3 * self.subject.domain, 0.5 * self.subject.domain], "keep_count": 2}
        return [*self.for_surface_to_bspline(), {"options": keep, "range": None}]

    def for_surface_to_bspline(self):
        tolerance = self.subject.size * (1e-5 if self.is_large else 1e-3)
        strict = {"max_degree": 3, "max_multiplicity": 1, "flags": 3}
        return [{"options": {"tolerance": tolerance} | more} for more in ({}, strict)]

    def for_surface_closest(self):
        return [{"points": self.subject.path(3, 1.0), "point_count": 3}]

    def for_surface_set_trim(self):
        return [{"loops": self.subject.loops(3000 if self.is_large else 6), "loop_count": 2}]

    def for_surface_new(self):
        side = math.isqrt(self.subject.count) + 1
        return [{"points": self.subject.sheet(side, side), "count_u": side, "count_v": side}]

    def for_surface_new_bspline(self):
        s = replace(self.subject, count=math.isqrt(self.subject.count) + 2)
        return [{"points": s.sheet(s.count, s.count), "u": s.axis("PERIODIC"), "v": s.axis("BSPLINE")}]

    def for_surface_interpolate_bicubic(self):
        return [{"points": self.subject.sheet(4, 4)}]

    def for_curve_from_json(self):
        text = getattr(self.subject, self.kind).content()
        return [{"text": text, "length": len(text)}]

    for_surface_from_json = for_curve_from_json

    def for_data_parse(self):
        return [{"bytes": file, "length": len(file), "options": {}} for file in files.all_of(self.subject)]

    def for_data_read(self):
        return [
            {"path": files.path("points.txt", files.table(self.subject)), "options": {"columns": b"2,1\0"}}
        ]

    def for_data_view(self):
        return [{"data": self.subject.data(file)} for file in files.all_of(self.usual)]

    def for_data_surface(self):
        return [
            {
                "data": self.subject.data(
                    replace(self.subject, count=4, base="BEZIER", settings=()).surface.content()
                )
            }
        ]

    def for_curve_encode(self):
        s = self.subject
        formats = ["STEP", "IGES", "SVG", "JSON", *(["STL", "OBJ"] if self.kind == "surface" else ["DXF"])]
        options = {"tolerance": s.size * (1e-3 if self.is_large else 1e-2), "title": b"part\0"}
        data = {"data": s.path(3, 1.0), "point_count": 3}
        if s in SURFACES:
            # A surface's picture is slow, and these are spoilt in hundreds of ways. One gets it below.
            formats.remove("SVG")
        calls = [(name, data if name == "SVG" else {}) for name in formats]
        if self.kind == "curve" and s.dimension == 2:
            calls += [("GCODE", {"feed": 50.0}), ("DXF", {"arcs": 1})]
        if self.kind == "surface" and s.base == "PERIODIC":
            calls += [("SVG", data | {"triangles": [0, 1, 2], "triangle_count": 1})]
            calls += [(name, {"solid": 1}) for name in ("STEP", "STL")]
        return [{"format": CONSTANTS[f"FORMAT_{name}"], "options": options | more} for name, more in calls]

    def for_curve_write(self):
        return [{"path": files.path("shape.step"), "options": self.for_curve_encode()[0]["options"]}]

    for_surface_encode, for_surface_write = for_curve_encode, for_curve_write
    for_curves_write = for_curve_write

    def for_curves_encode(self):
        return self.for_curve_encode()[:1]
