// The next shape from a curve or a path. Each tolerance holds both ways.

import { Curve } from "./curve.js";
import type { Fields, Value } from "./layout.js";
import { camelCased, flags, make, viewed } from "./native.js";
import { type Points, packed } from "./points.js";
import type { Surface } from "./surface.js";

export interface ToolOptions {
  /** By default 1e-5 of the size. */
  tolerance?: number;
  maxDegree?: number;
  /** An offset's corners are not rounded. */
  sharp?: boolean;
}

export interface Curves {
  curves: Curve[];
  deviation: number;
}

export interface Rounded {
  curve: Curve;
  deviation: number;
  minRadius: number;
}

function rawOptions({ tolerance, maxDegree, ...switches }: ToolOptions): Fields {
  return { tolerance, max_degree: maxDegree, flags: flags("TOOL_FLAG", switches) };
}

function curvesFrom(name: string, ...values: Value[]): Curves {
  const list = make(name, values);
  return viewed("curves", list, (view: { curveCount: number; deviation: number }) => ({
    curves: Array.from({ length: view.curveCount }, (_, index) =>
      Curve.adopt(make("curves_get", [list, index])),
    ),
    deviation: view.deviation,
  }));
}

/** What lies at `distance` outside a closed plane curve, or left of an open one, with its loops cut away. */
export function offset(curve: Curve, distance: number, options: ToolOptions = {}): Curves {
  return curvesFrom("curve_offset", curve.handle, distance, rawOptions(options));
}

/** A light B-spline along a chain of curves, with its corners. */
export function refit(chain: readonly Curve[], options: ToolOptions = {}): Curves {
  const handles = Uint32Array.from(chain, (curve) => curve.handle);
  return curvesFrom("curve_refit", handles, handles.length, rawOptions(options));
}

/** Where a plane cuts a surface. */
export function section(
  surface: Surface,
  origin: number[],
  normal: number[],
  options: ToolOptions = {},
): Curves {
  const plane = [origin, normal].map((vector) => packed([vector], 3).values);
  return curvesFrom("surface_section", surface.handle, ...plane, rawOptions(options));
}

/** The smoothest curve within a tolerance of a polyline, or the closest with a least radius. */
export function roundPath(
  points: Points,
  options: ToolOptions & { radius?: number; dimension?: number },
): Rounded {
  const { radius, dimension: given, ...rest } = options;
  const [{ values, count, dimension }, report] = [packed(points, given), {}];
  const curve = Curve.adopt(
    make("curve_round", [values, count, dimension, radius, 0, rawOptions(rest)], [report]),
  );
  return { ...camelCased<Rounded>(report), curve };
}
