// From data to a shape: points to a curve, a grid or a scan to a face, and sections to a loft.

import { Curve } from "./curve.js";
import { CONSTANTS } from "./header.js";
import type { Fields } from "./layout.js";
import { camelCased, constant, flags, make } from "./native.js";
import { corners, oneEach, type Points, packed } from "./points.js";
import { type Pair, Surface } from "./surface.js";

interface CommonOptions {
  /** The largest distance from the data. By default a thousandth of its size, or its noise. */
  tolerance?: number;
  weights?: ArrayLike<number>;
  /** A plain B-spline with as few control points as may be, for a CAD kernel. */
  light?: boolean;
  /** Gives the closest result where the tolerance cannot be met. */
  bestEffort?: boolean;
  open?: boolean;
  allowOutliers?: boolean;
  noOutliers?: boolean;
}

export interface FitOptions extends CommonOptions {
  /** Needed if the points are packed. */
  dimension?: number;
  pointCount?: number;
  degree?: number;
  gamma?: number;
  closed?: boolean;
  /** The points are the vertices of a polyline, which the curve follows between them too. */
  polyline?: boolean;
  keepOrder?: boolean;
  noCorners?: boolean;
}

export interface SurfaceFitOptions extends CommonOptions {
  /** The points are a grid with rows of this length. */
  rowLength?: number;
  /** The points are the vertices of a mesh. With neither, they are a cloud. */
  triangles?: ArrayLike<number>;
  pointCount?: number | Pair<number>;
  degree?: number | Pair<number>;
  untrimmed?: boolean;
}

export interface LoftOptions {
  tolerance?: number;
  ruled?: boolean;
  /** The sections are the control polygon, with this proximity. */
  gamma?: number;
  ring?: boolean;
  closed?: boolean;
  open?: boolean;
  polyline?: boolean;
  bestEffort?: boolean;
}

export interface FitReport {
  maxError: number;
  rmsError: number;
  worstIndex: number;
  /** The furthest that the shape gets from the data, between the points too. */
  maxExcursion: number;
  minRadius: number;
  inflectionCount: number;
  converged: boolean;
}

interface Fit {
  /** Where the shape is nearest to each point: one parameter, or two on a surface. */
  parameters: Float64Array;
  report: FitReport;
  /** The indices of the points that were left out. */
  outliers: number[];
}

export interface CurveFit extends Fit {
  curve: Curve;
  corners: number[];
}

export interface SurfaceFit extends Fit {
  surface: Surface;
}

export interface Loft {
  surface: Surface;
  maxError: number;
  worstSection: number;
  converged: boolean;
}

function reportOf<T>(raw: Fields): T {
  return { ...camelCased<T>(raw), converged: raw.converged !== 0 };
}

function indicesOf(kinds: Uint8Array, kind: number): number[] {
  return [...kinds.keys()].filter((index) => kinds[index] === kind);
}

/** The curve that the points came from, with their corners, straight runs and closure. */
export function fit(points: Points, options: FitOptions = {}): CurveFit {
  const { dimension: given, tolerance, pointCount, degree, gamma, weights, ...switches } = options;
  const { values, count, dimension } = packed(points, given);
  const [parameters, kinds, report] = [new Float64Array(count), new Uint8Array(count), {}];
  const raw = {
    ...{ tolerance, degree, gamma, point_count: pointCount, point_kinds: kinds },
    weights: oneEach("weights", weights, count),
    flags: flags("FIT_FLAG", switches),
  };
  const curve = Curve.adopt(make("curve_fit", [values, count, dimension, raw], [parameters, report]));
  const [corners, outliers] = [CONSTANTS.POINT_CORNER, CONSTANTS.POINT_OUTLIER].map((kind) =>
    indicesOf(kinds, kind),
  );
  return { curve, parameters, report: reportOf(report), corners, outliers };
}

/** One face for a grid, a mesh or a cloud that is a disc or a tube, trimmed at its outline and holes. */
export function fitSurface(points: Points, options: SurfaceFitOptions = {}): SurfaceFit {
  const { tolerance, rowLength, triangles: given, pointCount, degree, weights, ...switches } = options;
  const [{ values, count }, triangles] = [packed(points, 3), corners(given)];
  const [parameters, kinds, report] = [new Float64Array(2 * count), new Uint8Array(count), {}];
  const raw = {
    ...{ tolerance, degree, triangles, row_length: rowLength, point_count: pointCount, point_kinds: kinds },
    triangle_count: triangles.length / 3,
    weights: oneEach("weights", weights, count),
    flags: flags("FIT_FLAG", switches),
  };
  const surface = Surface.adopt(make("surface_fit", [values, count, raw], [parameters, report]));
  return {
    surface,
    parameters,
    report: reportOf(report),
    outliers: indicesOf(kinds, CONSTANTS.POINT_OUTLIER),
  };
}

/** A surface through curves, or through 3D points in their order. By default it is C2 and does not overshoot. */
export function loft(sections: readonly (Curve | Points)[], options: LoftOptions = {}): Loft {
  const { tolerance, ruled, gamma, ...switches } = options;
  const given = sections.map((section): Fields => {
    if (section instanceof Curve) return { curve: section.handle };
    const { values, count } = packed(section, 3);
    return { points: values, point_count: count };
  });
  const kind = constant("LOFT_KIND", gamma !== undefined ? "proximity" : ruled ? "ruled" : "smooth");
  const [raw, report] = [{ tolerance, gamma, kind, flags: flags("LOFT_FLAG", switches) }, {}];
  const surface = Surface.adopt(make("surface_loft", [given, given.length, raw], [undefined, report]));
  return { ...reportOf<Loft>(report), surface };
}
