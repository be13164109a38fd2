// What curves and surfaces share: a handle, and the calls that both have.

import { ProxError } from "./errors.js";
import { bytesAt, doublesAt, indicesAt, type Value } from "./layout.js";
import { wasm } from "./module.js";
import { ask, call, constant, flags, make, viewed } from "./native.js";
import { doubles, type Points, packed } from "./points.js";

export type Base = "bezier" | "bspline" | "periodic";
export type Unit = "mm" | "cm" | "m" | "km" | "um" | "in" | "ft" | "mil";
export type Format = "step" | "iges" | "dxf" | "gcode" | "stl" | "obj" | "svg" | "json";

export interface Bounds {
  min: number[];
  max: number[];
}

/** A polyline, or a surface's triangles. All is packed, with one or two parameters for each vertex. */
export interface Mesh {
  points: Float64Array;
  parameters: Float64Array;
  normals: Float64Array;
  triangles: Uint32Array;
}

export interface Closest {
  parameters: Float64Array;
  distances: Float64Array;
}

export interface BsplineOptions {
  /** By default 1e-7 of the size. */
  tolerance?: number;
  maxPoints?: number;
  maxDegree?: number;
  keepPeriodic?: boolean;
  noWeights?: boolean;
}

export interface WriteOptions {
  /** How far the file's shape may be from this one. A plain B-spline is written exactly. */
  tolerance?: number;
  /** What the coordinates are in, by default millimetres. They are not scaled. */
  units?: Unit;
  title?: string;
  maxDegree?: number;
  /** Caps the open ends of a tube. */
  solid?: boolean;
  /** DXF holds a curve as lines and arcs. */
  arcs?: boolean;
}

export interface Exported<T> {
  bspline: T;
  deviation: number;
}

type MeshView = Record<"vertexCount" | "triangleCount" | "dimension" | keyof Mesh, number>;

const unreachable = new FinalizationRegistry<[string, number]>(([noun, handle]) => {
  wasm()[`prox_${noun}_free`](handle);
});

export abstract class Shape {
  #handle: number;
  readonly #noun: string;

  protected constructor(noun: "curve" | "surface", handle: number) {
    this.#noun = noun;
    this.#handle = handle;
    unreachable.register(this, [noun, handle], this);
  }

  /** The address to pass to `call`. */
  get handle(): number {
    if (!this.#handle) throw new ProxError("null", `the ${this.#noun} has been freed`);
    return this.#handle;
  }

  abstract get dimension(): number;
  abstract get pointCount(): number;

  /** Gives its memory back now, and not when the collector gets to it. */
  free(): void {
    if (!this.#handle) return;
    // It throws inside a callback, whose call may be using this shape.
    this.ask("info");
    unreachable.unregister(this);
    wasm()[`prox_${this.#noun}_free`](this.#handle);
    this.#handle = 0;
  }

  /** A packed copy of the control points. */
  get points(): Float64Array {
    return this.fill("points", this.pointCount * this.dimension);
  }

  get weights(): Float64Array {
    return this.fill("weights", this.pointCount);
  }

  setWeights(weights: ArrayLike<number> | undefined): void {
    this.call("set_weights", doubles(weights), weights?.length);
  }

  /** Moves control points, from index `first` on. */
  setPoints(first: number, points: Points): void {
    const { values, count } = packed(points, this.dimension);
    this.call("set_points", first, values, count);
  }

  /** The bytes of a file. */
  encode(format: Format, options: WriteOptions = {}): Uint8Array<ArrayBuffer> {
    const { tolerance, units, title, maxDegree, solid, arcs, ...unknown } = options;
    flags("WRITE", unknown);
    const raw = { tolerance, title, solid, arcs, units: constant("UNIT", units), max_degree: maxDegree };
    const file = make(`${this.#noun}_encode`, [this.handle, constant("FORMAT", format), raw]);
    return viewed("file", file, (view: { bytes: number; length: number }) =>
      bytesAt(view.bytes, view.length).slice(),
    );
  }

  /** Text that restores the shape bit for bit, in this release and every later one. */
  toJson(): string {
    return new TextDecoder().decode(this.encode("json"));
  }

  protected call(name: string, ...values: Value[]): void {
    call(`${this.#noun}_${name}`, this.handle, ...values);
  }

  protected ask<T>(name: string, ...values: Value[]): T {
    return ask(`${this.#noun}_${name}`, this.handle, ...values);
  }

  /** Calls a function whose last arguments are a buffer and its capacity. */
  protected fill(name: string, length: number, ...values: Value[]): Float64Array {
    const buffer = new Float64Array(length);
    this.call(name, ...values, buffer, length);
    return buffer;
  }

  protected nearest(points: Points, parameterCount: number, ...range: Value[]): Closest {
    const { values, count } = packed(points, this.dimension);
    const found = {
      parameters: new Float64Array(parameterCount * count),
      distances: new Float64Array(count),
    };
    this.call("closest", ...range, values, count, found.parameters, found.distances);
    return found;
  }

  protected mesh(...values: Value[]): Mesh {
    return viewed("mesh", make(`${this.#noun}_tessellate`, [this.handle, ...values]), (view: MeshView) => ({
      points: doublesAt(view.points, view.vertexCount * view.dimension),
      parameters: doublesAt(view.parameters, view.vertexCount * (view.normals ? 2 : 1)),
      normals: doublesAt(view.normals, 3 * view.vertexCount),
      triangles: indicesAt(view.triangles, 3 * view.triangleCount),
    }));
  }

  protected exported(options: BsplineOptions, ...range: Value[]): Exported<number> {
    const { tolerance, maxPoints, maxDegree, ...switches } = options;
    const raw = {
      tolerance,
      max_points: maxPoints,
      max_degree: maxDegree,
      flags: flags("BSPLINE", switches),
    };
    const deviation = new Float64Array(1);
    const bspline = make(`${this.#noun}_to_bspline`, [this.handle, ...range, raw], [deviation]);
    return { bspline, deviation: deviation[0] };
  }
}

export function parsed(noun: string, text: string): number {
  const bytes = new TextEncoder().encode(text);
  return make(`${noun}_from_json`, [bytes, bytes.length]);
}
