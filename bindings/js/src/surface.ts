import { Curve } from "./curve.js";
import { ProxError } from "./errors.js";
import type { Fields } from "./layout.js";
import { constant, flags, make, wordFor } from "./native.js";
import { doubles, type Points, packed } from "./points.js";
import {
  type Base,
  type Bounds,
  type BsplineOptions,
  type Closest,
  type Exported,
  type Mesh,
  parsed,
  Shape,
} from "./shape.js";

/** For u and for v. */
export type Pair<T> = [T, T];

/** One direction of a net. The rest is as for a curve. */
export interface Axis {
  count: number;
  degree?: number;
  knots?: ArrayLike<number>;
  periodic?: boolean;
}

type Info = Record<
  "pointCount" | "tMin" | "tMax" | "gamma" | "mu" | "degree" | "base" | "knotCount",
  Pair<number>
>;

function rawAxis({ count, degree, knots, periodic, ...unknown }: Axis): Fields {
  flags("AXIS", unknown);
  const base = constant("BASE", periodic ? "periodic" : degree === undefined ? "bezier" : "bspline");
  return { point_count: count, degree, knots: doubles(knots), knot_count: knots?.length, base };
}

/** The tensor product, in 3D, of any two of a curve's bases. Its net runs fastest along v. */
export class Surface extends Shape {
  /** A number for a direction is the count of a Bézier base. */
  static from(points: Points, u: number | Axis, v: number | Axis): Surface {
    const [rows, columns] = [u, v].map((axis) => (typeof axis === "number" ? { count: axis } : axis));
    const { values, count } = packed(points, 3);
    if (count !== rows.count * columns.count) {
      throw new ProxError("argument", `${count} points are no net of ${rows.count} x ${columns.count}`);
    }
    return Surface.adopt(make("surface_new_bspline", [values, rawAxis(rows), rawAxis(columns)]));
  }

  static fromJson(text: string): Surface {
    return Surface.adopt(parsed("surface", text));
  }

  /** Takes over a handle that `make` has given. */
  static adopt(handle: number): Surface {
    return new Surface("surface", handle);
  }

  clone(): Surface {
    return Surface.adopt(make("surface_clone", [this.handle]));
  }

  get #info(): Info {
    return this.ask("info");
  }

  get dimension(): number {
    return 3;
  }

  get counts(): Pair<number> {
    return this.#info.pointCount;
  }

  get pointCount(): number {
    return this.counts[0] * this.counts[1];
  }

  get degree(): Pair<number> {
    return this.#info.degree;
  }

  get base(): Pair<Base> {
    return this.#info.base.map((base) => wordFor("BASE", base)) as Pair<Base>;
  }

  get domain(): Pair<[number, number]> {
    const { tMin, tMax } = this.#info;
    return [0, 1].map((axis) => [tMin[axis], tMax[axis]]) as Pair<[number, number]>;
  }

  get knots(): Pair<Float64Array> {
    return this.#info.knotCount.map((count, axis) => this.fill("knots", count, axis)) as Pair<Float64Array>;
  }

  get gamma(): Pair<number> {
    return this.#info.gamma;
  }

  set gamma(gamma: number | Pair<number>) {
    this.call(
      "set_gamma",
      ...[0, 1].map((axis) => (Array.isArray(gamma) ? gamma[axis] : gamma) ?? Number.NaN),
    );
  }

  get mu(): Pair<number> {
    return this.#info.mu;
  }

  set mu(mu: number | Pair<number>) {
    this.call("set_mu", ...[0, 1].map((axis) => (Array.isArray(mu) ? mu[axis] : mu)));
  }

  /** Copies of the closed curves in (u, v) that bound the face: the outer loop, then the holes. */
  get trim(): Curve[] {
    const length = make("surface_trim_count", [this.handle]);
    return Array.from({ length }, (_, index) => Curve.adopt(make("surface_trim_loop", [this.handle, index])));
  }

  point(u: number, v: number): number[] {
    return [...this.evaluate([[u, v]])];
  }

  /** For each pair of parameters, S, Su, Sv, Suu, Suv, Svv and so on up to a total `order`, packed. */
  evaluate(uv: Points, order = 0): Float64Array {
    const [{ values, count }, rows] = [packed(uv, 2), Math.max(0, Math.min(order, 8) >> 0) + 1];
    return this.fill("evaluate_many", (3 * count * rows * (rows + 1)) / 2, values, count, order);
  }

  bounds(): Bounds {
    return this.ask("bounds");
  }

  closest(points: Points): Closest {
    return this.nearest(points, 2);
  }

  /** Triangles within the tolerance, whose normals differ by at most `maxAngle` radians. */
  tessellate(tolerance: number, maxAngle?: number): Mesh {
    return this.mesh(tolerance, maxAngle);
  }

  /** A plain B-spline surface with the same parameters, for a CAD kernel. */
  toBspline(options: BsplineOptions = {}): Exported<Surface> {
    const { bspline, deviation } = this.exported(options);
    return { bspline: Surface.adopt(bspline), deviation };
  }
}
