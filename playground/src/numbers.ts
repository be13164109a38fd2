/** Packed values as a row for each point. */
export function rowsOf(values: ArrayLike<number>, width: number): number[][] {
  const length = values.length / width;
  return Array.from({ length }, (_, i) => Array.from({ length: width }, (_, k) => values[width * i + k]));
}

export function steps(length: number, start = 0, end = 1): number[] {
  return Array.from({ length }, (_, i) => start + ((end - start) * i) / (length - 1));
}

/** With three significant digits. */
export function short(value: number): string {
  return String(Number(value.toPrecision(3)));
}

export function largest(values: Iterable<number>): number {
  let most = 0;
  for (const value of values) most = Math.max(most, Math.abs(value));
  return most;
}
