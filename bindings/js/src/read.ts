import { Curve } from "./curve.js";
import { doublesAt, indicesAt, textAt } from "./layout.js";
import { constant, flags, make, viewed, wordFor } from "./native.js";
import type { Unit } from "./shape.js";
import { Surface } from "./surface.js";

/** Only a file that is in doubt needs one, and the error then names it. */
export interface ReadOptions {
  /** Such as "ply", where the content does not tell. */
  format?: string;
  units?: Unit;
  /** "curve" and "cloud" look for no grid, and "surface" for any. */
  arrangement?: "curve" | "surface" | "cloud";
  rowLength?: number;
  /** Those of the coordinates, by name or by number from 1, such as "2,3,4". */
  columns?: string;
  separator?: "space" | "tab" | "comma" | "semicolon" | "bar";
  decimal?: "point" | "comma";
  brackets?: "negative" | "plain";
  layout?: "plain" | "lednicer" | "heights";
  /** Keeps only this curve of a drawing, counted from 1. */
  outline?: number;
  /** How far the polyline of a drawing's points may be from its curve. */
  tolerance?: number;
}

/** What a file holds. What it lacks is empty or undefined. */
export interface Data {
  /** Packed. A drawing of one curve has a polyline along that, to fit with `polyline`. */
  points: Float64Array;
  dimension: number;
  /** For each point of a table, its line from 1. */
  lines: Uint32Array;
  triangles: Uint32Array;
  /** The points again if they stand in rows, with a weight of 0 in each hole. */
  grid?: { points: Float64Array; weights: Float64Array; rowLength: number };
  /** Whether the points are no grid or mesh, and cover a surface rather than follow a curve. */
  isCloud: boolean;
  curves: Curve[];
  surface?: Surface;
  units?: Unit;
  /** What the user should know about how the file was read. */
  warnings: string[];
}

/** Reads a table of points, a grid, a mesh, a cloud, a drawing or a saved shape from a file's content. */
export function read(content: Uint8Array | ArrayBuffer | string, options: ReadOptions = {}): Data {
  const { format, units, arrangement, separator, decimal, brackets, layout, ...rest } = options;
  const { rowLength, columns, outline, tolerance, ...unknown } = rest;
  flags("READ", unknown);
  const words = Object.entries({ format, arrangement, separator, decimal, brackets, layout });
  const raw = {
    ...Object.fromEntries(words.map(([name, word]) => [name, constant(name.toUpperCase(), word)])),
    ...{ columns, outline, tolerance, row_length: rowLength, units: constant("UNIT", units) },
  };
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : new Uint8Array(content);
  const data = make("data_parse", [bytes, bytes.length, raw]);
  return viewed("data", data, (view: Record<string, number>): Data => {
    const cells = view.rowCount * view.rowLength;
    const [points, weights] = [doublesAt(view.grid, 3 * cells), doublesAt(view.gridWeights, cells)];
    return {
      points: doublesAt(view.points, view.pointCount * view.dimension),
      dimension: view.dimension,
      lines: indicesAt(view.lines, view.pointCount),
      triangles: indicesAt(view.triangles, 3 * view.triangleCount),
      grid: cells ? { points, weights, rowLength: view.rowLength } : undefined,
      isCloud: view.isCloud !== 0,
      curves: Array.from({ length: view.curveCount }, (_, index) =>
        Curve.adopt(make("data_curve", [data, index])),
      ),
      surface: view.hasSurface ? Surface.adopt(make("data_surface", [data])) : undefined,
      units: view.units ? wordFor<Unit>("UNIT", view.units) : undefined,
      warnings: textAt(view.warnings).split("\n").filter(Boolean),
    };
  });
}
