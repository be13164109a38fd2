import { ProxError } from "./errors.js";

/** Points as a list of `[x, y]` or `[x, y, z]`, or packed in one array. */
export type Points = ArrayLike<number> | readonly ArrayLike<number>[];

export interface Packed {
  values: Float64Array;
  count: number;
  dimension: number;
}

export function doubles(values: ArrayLike<number> | undefined): Float64Array | undefined {
  // Float64Array.from would read null as 0.
  const checked = (value: number): number => (typeof value === "number" ? value : Number.NaN);
  return values instanceof Float64Array ? values : values && Float64Array.from(values, checked);
}

/** `dimension` may be left out where the points are in a list. */
export function packed(points: Points, dimension?: number): Packed {
  if (typeof points?.length !== "number") throw new TypeError("points must be an array");
  if (typeof points[0] === "object") {
    const rows = points as readonly ArrayLike<number>[];
    if (typeof rows[0]?.length !== "number")
      throw new TypeError("a point must be an array, such as [x, y, z]");
    const length = dimension ?? rows[0].length;
    const index = rows.findIndex((row) => row?.length !== length);
    if (index >= 0)
      throw new ProxError("argument", `point ${index} does not have ${length} coordinates`, index);
    return packed(
      rows.flatMap((row) => Array.from(row)),
      length,
    );
  }
  if (dimension === undefined && points.length > 0) {
    throw new ProxError("argument", "packed points need a dimension");
  }
  const each = dimension ?? 3;
  if (points.length % each !== 0) {
    throw new ProxError("argument", `${points.length} numbers are no points of ${each} coordinates`);
  }
  const values = doubles(points as ArrayLike<number>) as Float64Array;
  return { values, count: points.length / each, dimension: each };
}

/** C reads as many as it is told to, so an array with no count of its own is checked here. */
export function oneEach(
  name: string,
  values: ArrayLike<number> | undefined,
  count: number,
): Float64Array | undefined {
  if (values && values.length !== count) {
    throw new ProxError("argument", `${name} has ${values.length} values, and there are ${count} points`);
  }
  return doubles(values);
}

export function corners(triangles: ArrayLike<number> = []): Uint32Array {
  const indices = Uint32Array.from(triangles);
  if (triangles.length % 3 !== 0 || indices.some((index, k) => index !== triangles[k])) {
    throw new ProxError("argument", "triangles must be three indices for each triangle, in one array");
  }
  return indices;
}
