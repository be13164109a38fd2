import type { Curve } from "proxcurve";
import { rowsOf, steps } from "./numbers";

const TEETH = 240;
/** A tooth's length for a curvature of 1, and the length that a sharp turn's tooth approaches. */
const [SCALE, LONGEST] = [3000, 130];

/** The teeth of a plane curve's curvature comb, and last the line through their tips. */
export function comb(curve: Curve): number[][][] {
  const teeth = rowsOf(curve.evaluate(steps(TEETH), 2), 6).map(([x, y, dx, dy, ddx, ddy]) => {
    const speed = Math.hypot(dx, dy) || 1;
    const reach = (LONGEST * Math.tanh((SCALE * (dx * ddy - dy * ddx)) / speed ** 3 / LONGEST)) / speed;
    return [
      [x, y],
      [x + reach * dy, y - reach * dx],
    ];
  });
  return [...teeth, teeth.map((tooth) => tooth[1])];
}
