// The long jobs. They run in the worker, and take and give only what a message can hold.

import {
  Curve,
  type Data,
  type Format,
  fit,
  fitSurface,
  loft,
  type Mesh,
  type ReadOptions,
  read,
  type Surface,
  type Unit,
} from "proxcurve";
import { largest, short } from "./numbers";

export interface Source {
  name: string;
  bytes: ArrayBuffer;
}

export interface Result {
  json: string;
  units?: Unit;
  report: string;
  /** The data, and the distance of each point from the shape. On a surface that has a sign. */
  data: Float64Array;
  errors: Float64Array;
  tolerance?: number;
  mesh: Mesh;
  /** Of the data and the mesh. */
  dimension: number;
  /** A scan's triangles, or the control polygon of a curve. */
  triangles?: Uint32Array;
  polygon?: Float64Array;
  outliers: number[];
}

/** The fraction of the tolerance that the polyline along a drawing may take. */
const DRAWING = 0.05;

function opened({ name, bytes }: Source, options: ReadOptions): Data {
  try {
    // In these, the columns after the third are colours or normals.
    const data = read(bytes, { format: /\.(xyz|pts)$/i.test(name) ? "xyz" : undefined, ...options });
    return { ...data, warnings: data.warnings.map((warning) => `${name}: ${warning}`) };
  } catch (failure) {
    throw new Error(`${name}: ${(failure as Error).message}`);
  }
}

/** Names the line of the file in place of the library's index. */
function withLines<T>({ lines }: Data, job: () => T): T {
  try {
    return job();
  } catch (failure) {
    const place = (whole: string, index: string): string =>
      lines.length ? `line ${lines[Number(index)]}` : whole;
    throw new Error((failure as Error).message.replace(/data\[(\d+)\]/g, place));
  }
}

function sizeOf(shape: Curve | Surface): number {
  const { min, max } = shape.bounds();
  return Math.hypot(...max.map((high, axis) => high - min[axis]));
}

function curve([source]: Source[], options: ReadOptions, tolerance?: number): Result {
  const data = opened(source, {
    arrangement: "curve",
    tolerance: tolerance && DRAWING * tolerance,
    ...options,
  });
  const { points, dimension, units, curves } = data;
  if (data.surface || data.triangles.length)
    throw new Error(`${source.name} is a surface: drop it on the next tab`);
  if (curves.length > 1)
    throw new Error(`${source.name} has ${curves.length} curves: choose one, as in outline=1`);
  if (points.length === 0 || dimension < 2)
    throw new Error(`${source.name} holds no single run of points in 2D or 3D`);
  const polyline = curves.length > 0;
  const aim = tolerance && (polyline ? 1 - DRAWING : 1) * tolerance;
  // A cubic is exact in every format.
  const degree = Math.max(1, Math.min(3, points.length / dimension - 1));
  const found = withLines(data, () =>
    fit(points, { dimension, tolerance: aim, light: true, degree, polyline }),
  );
  const { curve, report, corners, outliers } = found;
  const lines = [
    `${source.name}: ${points.length / dimension} points`,
    `${curve.pointCount} control points of degree ${curve.degree}; corners: ${corners.length}, outliers: ${outliers.length}`,
    `Largest error ${short(report.maxError)}, RMS ${short(report.rmsError)} ${units ?? ""}`,
  ];
  return {
    ...{ units, tolerance, dimension, outliers, data: points, json: curve.toJson(), polygon: curve.points },
    report: [...lines, ...data.warnings].join("\n"),
    errors: curve.closest(points).distances,
    mesh: curve.tessellate(1e-4 * sizeOf(curve)),
  };
}

function isFlat(curve: Curve): boolean {
  const { min, max } = curve.bounds();
  return !min[2] && !max[2];
}

/** Positive on the side of the normal. */
function signedErrors(surface: Surface, points: Float64Array, parameters: Float64Array): Float64Array {
  const jets = surface.evaluate(parameters, 1);
  return Float64Array.from({ length: points.length / 3 }, (_, i) => {
    const [x, y, z, ux, uy, uz, vx, vy, vz] = jets.subarray(9 * i, 9 * i + 9);
    const [a, b, c] = [points[3 * i] - x, points[3 * i + 1] - y, points[3 * i + 2] - z];
    const side = a * (uy * vz - uz * vy) + b * (uz * vx - ux * vz) + c * (ux * vy - uy * vx);
    return Math.hypot(a, b, c) * (side < 0 ? -1 : 1);
  });
}

function described(
  surface: Surface,
  head: string,
  error: number,
  all: Data[],
): Pick<Result, "json" | "report" | "mesh" | "units" | "dimension"> {
  const units = all.find((data) => data.units)?.units;
  if (all.some((data) => data.units && data.units !== units))
    throw new Error("the files name different units");
  const lines = [
    head,
    `${surface.counts.join(" x ")} control points of degree ${surface.degree.join(" x ")}`,
    `Largest error ${short(error)} ${units ?? ""}`,
  ];
  const report = [...lines, ...all.flatMap((data) => data.warnings)].join("\n");
  return {
    json: surface.toJson(),
    report,
    units,
    dimension: 3,
    mesh: surface.tessellate(5e-5 * sizeOf(surface)),
  };
}

function lofted(sources: Source[], all: Data[], tolerance?: number): Result {
  const inSpace = (points: Float64Array, dimension: number): Float64Array =>
    Float64Array.from({ length: (3 * points.length) / dimension }, (_, k) =>
      k % 3 < dimension ? points[Math.floor(k / 3) * dimension + (k % 3)] : 0,
    );
  const sections = all.flatMap((data, index) => {
    if (data.surface || data.triangles.length)
      throw new Error(`${sources[index].name} is a surface and no section: drop it alone`);
    const own: (Curve | Float64Array)[] = data.curves.length
      ? data.curves
      : [inSpace(data.points, data.dimension)];
    return own.map((shape, k) => ({
      shape,
      name: sources[index].name + (own.length > 1 ? `, curve ${k + 1}` : ""),
    }));
  });
  if (
    all.every(({ points, dimension }) => dimension < 3 || points.every((x, k) => k % 3 < 2 || x === 0)) &&
    all.flatMap((data) => data.curves).every(isFlat)
  ) {
    throw new Error("every section lies at z = 0: give each its z, as a third column");
  }
  let surface: Surface;
  try {
    surface = loft(
      sections.map(({ shape }) => shape),
      { tolerance },
    ).surface;
  } catch (failure) {
    throw new Error(
      (failure as Error).message.replace(/sections\[(\d+)\]/g, (_, index) => sections[index].name),
    );
  }
  const samples = sections.flatMap(({ shape }) =>
    Array.from(
      shape instanceof Curve
        ? inSpace(shape.tessellate(1e-4 * sizeOf(shape)).points, shape.dimension)
        : shape,
    ),
  );
  const data = Float64Array.from(samples);
  const errors = signedErrors(surface, data, surface.closest(data).parameters);
  return {
    ...described(surface, `${sections.length} sections`, largest(errors), all),
    data,
    errors,
    tolerance,
    outliers: [],
  };
}

function surface(given: Source[], options: ReadOptions, tolerance?: number): Result {
  const sources = given.toSorted((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
  const all = sources.map((source) =>
    opened(source, { arrangement: sources.length > 1 ? "curve" : undefined, ...options }),
  );
  const [{ name }, [first]] = [sources[0], all];
  if (all.length > 1 || first.curves.length > 1) return lofted(sources, all, tolerance);
  const { grid, triangles, isCloud } = first;
  if (!grid && !isCloud && triangles.length === 0) {
    throw new Error(`${name} is no scan or grid. Sections need a file each, and are dropped together`);
  }
  const weights = grid?.weights.includes(0) ? grid.weights : undefined;
  const job = () =>
    fitSurface(grid?.points ?? first.points, {
      tolerance,
      light: true,
      triangles,
      weights,
      rowLength: grid?.rowLength,
    });
  const { surface, report, outliers, parameters } = grid ? job() : withLines(first, job);
  const isData = (k: number): boolean => weights?.[k] !== 0;
  const data = (grid?.points ?? first.points).filter((_, k) => isData(Math.floor(k / 3)));
  const errors = signedErrors(
    surface,
    data,
    parameters.filter((_, k) => isData(Math.floor(k / 2))),
  );
  const head = `${name}: ${errors.length} points; outliers: ${outliers.length}`;
  return {
    ...described(surface, head, report.maxError, all),
    data,
    errors,
    tolerance,
    triangles,
    outliers: [],
  };
}

function encoded(
  json: string,
  format: string,
  units: Unit | undefined,
  solid: boolean,
): Uint8Array<ArrayBuffer> {
  const { curves, surface } = read(json);
  return (surface ?? curves[0]).encode(format as Format, format === "json" ? {} : { units, solid });
}

export const JOBS = { curve, surface, encoded };
export type Jobs = typeof JOBS;
