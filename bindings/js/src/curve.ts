import { ProxError } from "./errors.js";
import { flags, make, wordFor } from "./native.js";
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

export interface CurveOptions {
  /** Needed if the points are packed. */
  dimension?: number;
  /** Of a B-spline. Without one the curve is a Bézier curve on [0, 1]. */
  degree?: number;
  /** Flat, or one period if the curve is periodic. By default they are uniform on [0, 1]. */
  knots?: ArrayLike<number>;
  periodic?: boolean;
  gamma?: number;
  mu?: number;
  weights?: ArrayLike<number>;
}

type Info = Record<
  "pointCount" | "dimension" | "tMin" | "tMax" | "gamma" | "mu" | "degree" | "base" | "knotCount",
  number
>;

/** A Bézier, B-spline or NURBS curve in one to three dimensions, with proximity. */
export class Curve extends Shape {
  static from(points: Points, options: CurveOptions = {}): Curve {
    const { dimension: given, degree, knots, periodic, gamma = 1, mu = 1, weights, ...unknown } = options;
    flags("CURVE", unknown);
    if (degree === undefined && (knots || periodic))
      throw new ProxError("argument", "a B-spline needs a degree");
    const { values, count, dimension } = packed(points, given);
    const name = degree === undefined ? "new" : periodic ? "new_periodic" : "new_bspline";
    const base = degree === undefined ? [] : [degree, doubles(knots), knots?.length];
    const curve = Curve.adopt(make(`curve_${name}`, [values, count, dimension, ...base]));
    [curve.gamma, curve.mu] = [gamma, mu];
    curve.setWeights(weights);
    return curve;
  }

  static fromJson(text: string): Curve {
    return Curve.adopt(parsed("curve", text));
  }

  /** Takes over a handle that `make` has given. */
  static adopt(handle: number): Curve {
    return new Curve("curve", handle);
  }

  clone(): Curve {
    return Curve.adopt(make("curve_clone", [this.handle]));
  }

  get #info(): Info {
    return this.ask("info");
  }

  get dimension(): number {
    return this.#info.dimension;
  }

  get pointCount(): number {
    return this.#info.pointCount;
  }

  get degree(): number {
    return this.#info.degree;
  }

  get base(): Base {
    return wordFor("BASE", this.#info.base);
  }

  get domain(): [number, number] {
    return [this.#info.tMin, this.#info.tMax];
  }

  get knots(): Float64Array {
    return this.fill("knots", this.#info.knotCount);
  }

  /** The proximity, from 1 (the base's own curve) to 0 (the control polygon). */
  get gamma(): number {
    return this.#info.gamma;
  }

  set gamma(gamma: number) {
    this.call("set_gamma", gamma ?? Number.NaN);
  }

  /** How often each inner point of a Bézier curve counts. */
  get mu(): number {
    return this.#info.mu;
  }

  set mu(mu: number) {
    this.call("set_mu", mu);
  }

  point(t: number): number[] {
    return [...this.evaluate([t])];
  }

  /** For each parameter, the point and then its derivatives up to `order`, packed. */
  evaluate(t: ArrayLike<number>, order = 0): Float64Array {
    if (typeof t?.length !== "number") throw new TypeError("t must be an array; `point` takes one number");
    const length = t.length * (Math.max(0, Math.min(order, 8) >> 0) + 1) * this.dimension;
    return this.fill("evaluate_many", length, doubles(t), t.length, order);
  }

  bounds(): Bounds {
    const [{ min, max }, dimension] = [this.ask<Bounds>("bounds", undefined), this.dimension];
    return { min: min.slice(0, dimension), max: max.slice(0, dimension) };
  }

  length(): number {
    const length = new Float64Array(1);
    this.call("length", undefined, 0, length);
    return length[0];
  }

  closest(points: Points): Closest {
    return this.nearest(points, 1, undefined);
  }

  /** A polyline within the tolerance, whose segments turn by at most `maxAngle` radians. */
  tessellate(tolerance: number, maxAngle?: number): Mesh {
    return this.mesh(undefined, tolerance, maxAngle);
  }

  /** A plain B-spline with the same parameters, for a CAD kernel. */
  toBspline(options: BsplineOptions = {}): Exported<Curve> {
    const { bspline, deviation } = this.exported(options, undefined);
    return { bspline: Curve.adopt(bspline), deviation };
  }
}
