export * from "./curve.js";
export * from "./errors.js";
export * from "./fit.js";
export { init, type Progress } from "./module.js";
export { call, make, watch } from "./native.js";
export type { Points } from "./points.js";
export * from "./read.js";
export type {
  Base,
  Bounds,
  BsplineOptions,
  Closest,
  Exported,
  Format,
  Mesh,
  Unit,
  WriteOptions,
} from "./shape.js";
export * from "./surface.js";
export * from "./tools.js";
