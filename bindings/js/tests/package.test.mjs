// Runs in a project of its own, into which the packed package has been installed.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import * as prox from "proxcurve";

const { Curve, Surface } = prox;
const ROOT = process.env.ROOT;
const steps = (length, end = 1) => Array.from({ length }, (_, i) => (end * i) / (length - 1));
const near = (found, expected, tolerance = 1e-12) => {
  assert.equal(found.length, expected.length);
  for (const [i, value] of expected.entries())
    assert.ok(Math.abs(found[i] - value) <= tolerance, `${found[i]}, not ${value}`);
};
const refused = (job, status, message) => assert.throws(job, { name: "ProxError", status, message });
const arch = (options) => Curve.from([0, 0, 1, 4, 2, 0], { dimension: 2, ...options });
const ring = (radius, z) =>
  steps(41, 2 * Math.PI).map((a) => [radius * Math.cos(a), radius * Math.sin(a), z]);
const text = (bytes) => new TextDecoder().decode(bytes);

assert.throws(arch, /init/);
await prox.init();

test("a curve is its formula, and gamma pulls it to its polygon", () => {
  const curve = arch();
  near(curve.evaluate([0.25], 2), [0.5, 1.5, 2, 4, 0, -16]);
  curve.gamma = 0.25;
  near(curve.point(0.5), [1, 3]);
  near(curve.bounds().max, [2, 3]);
  near(curve.closest([[1, 5]]).distances, [2]);
  const { bspline, deviation } = curve.toBspline({ tolerance: 1e-6, maxDegree: 3 });
  assert.ok(deviation <= 1e-6 && bspline.degree === 3 && bspline.knots.length === bspline.pointCount + 4);
  near(bspline.evaluate(steps(50)), [...curve.evaluate(steps(50))], 1e-6);
  curve.gamma = 0;
  near([curve.length()], [2 * Math.hypot(1, 4)], 1e-9);
  assert.equal(Curve.fromJson(curve.toJson()).toJson(), curve.clone().toJson());
});

test("stored shapes open", () => {
  const surface = Surface.from([0, 0, 0, 0, 1, 0, 1, 0, 0, 1, 1, 1], 2, {
    count: 2,
    degree: 1,
    knots: [0, 0, 2, 2],
  });
  near(prox.read(surface.toJson()).surface.point(0.5, 1), [0.5, 0.5, 0.25]);
  assert.deepEqual(surface.base, ["bezier", "bspline"]);
});

test("a point file becomes a curve and a STEP file", () => {
  const { points, dimension } = prox.read(readFileSync(`${ROOT}/examples-c/naca4412.dat`));
  const { curve, report } = prox.fit(points, { dimension, tolerance: 1e-4, light: true });
  assert.ok(
    report.converged && Math.max(...curve.closest(points).distances) <= 1e-4 && curve.pointCount < 25,
  );
  assert.match(
    text(curve.encode("step", { units: "in", title: "wing é" })),
    /B_SPLINE_CURVE.*INCH|INCH.*B_SPLINE_CURVE/s,
  );
  assert.equal(prox.read("X [in];Y [in]\n0;0\n0,5;1\n").units, "in");
});

test("sections loft to a cone, whose mesh fits to a face again", () => {
  const { surface } = prox.loft([ring(10, 0), ring(8, 10), ring(6, 20)], { tolerance: 0.01 });
  const offCone = (points) =>
    steps(points.length / 3).map(
      (_, i) => Math.hypot(points[3 * i], points[3 * i + 1]) + points[3 * i + 2] / 5,
    );
  const { points, triangles } = surface.tessellate(0.01);
  near(offCone(points), offCone(points).fill(10), 0.02);
  const scan = prox.read(surface.encode("stl", { tolerance: 0.01 }));
  const face = prox.fitSurface(scan.points, { triangles: scan.triangles, tolerance: 0.05 }).surface;
  const found = offCone(face.tessellate(0.01).points);
  near(found, [...found].fill(10), 0.08);
  assert.ok(triangles.length > 0 && face.base.includes("periodic"));
  assert.match(text(surface.encode("step", { solid: true })), /MANIFOLD_SOLID_BREP/);
  near([prox.section(surface, [0, 0, 5], [0, 0, 1]).curves[0].length()], [18 * Math.PI], 0.1);
});

test("the tools keep their tolerance", () => {
  const corners = [0, 0, 4, 0, 4, 4, 0, 4];
  const square = Curve.from(corners, { dimension: 2, degree: 1, periodic: true });
  near([prox.offset(square, 1).curves[0].length()], [16 + 2 * Math.PI], 1e-3);
  near(
    prox.roundPath(corners, { dimension: 2, tolerance: 0.1 }).curve.closest([[4, 0]]).distances,
    [0.1],
    0.01,
  );
  near([prox.refit([arch({ gamma: 0.3 })]).curves[0].length()], [arch({ gamma: 0.3 }).length()], 1e-3);
});

test("bad input is refused by name, and changes nothing", () => {
  const curve = arch();
  refused(() => Curve.from([[0, 0], [1]]), "argument", /point 1/);
  refused(() => Curve.from([0, 0, 1, 1]), "argument", /dimension/);
  refused(() => curve.setPoints(0, [[1, null]]), "argument", /NaN/);
  refused(() => curve.evaluate([0.5], 1.5), "argument", /order/);
  refused(() => arch({ mu: -1 }), "argument", /mu/);
  refused(() => prox.fit(ring(1, 0), { tolerence: 1 }), "argument", /tolerence/);
  refused(() => prox.fit(ring(1, 0), { weights: [1] }), "argument", /weights/);
  refused(() => prox.fitSurface(ring(1, 0), { triangles: [0, 1, -2] }), "argument", /triangles/);
  refused(() => Surface.from([0, 0, 0], 2, 2), "argument", /no net/);
  refused(() => prox.read("0 0\n1 x\n2 2\n3 3\n"), "format", /line 2/);
  refused(() => curve.tessellate(1e-300), "tolerance", /tolerance/);
  assert.throws(() => prox.fit([{ x: 0, y: 0 }]), /must be an array/);
  assert.equal(curve.toJson(), arch().toJson());
  curve.free();
  curve.free();
  refused(() => curve.point(0), "null", /freed/);
});

test("a callback hears the progress, and cancels by throwing", () => {
  const wave = steps(3000, 60).map((x) => [x, Math.sin(x)]);
  const fractions = [];
  const { curve } = prox.watch(
    (fraction) => fractions.push(fraction),
    () => prox.fit(wave),
  );
  assert.ok(fractions.length > 3 && fractions.at(-1) === 1);
  assert.throws(
    () =>
      prox.watch(
        () => JSON.parse("{"),
        () => prox.fit(wave),
      ),
    SyntaxError,
  );
  refused(
    () =>
      prox.watch(
        () => curve.free(),
        () => curve.tessellate(1e-11),
      ),
    "argument",
    /callback/,
  );
  assert.equal(prox.fit(wave).curve.toJson(), curve.toJson());
});

test("the manual's example runs", async () => {
  const [, code] = readFileSync(`${ROOT}/docs/javascript.md`, "utf8").match(/```js\n(.*?)```/s);
  const program = code.replace('"proxcurve"', JSON.stringify(import.meta.resolve("proxcurve")));
  const { step } = await import(`data:text/javascript,${encodeURIComponent(`${program}; export { step };`)}`);
  assert.match(text(step), /^ISO-10303-21/);
});
