// Points to a curve: the fit over its data, and below it the error of each point.

import { field, find, strokes, svg } from "./dom";
import { Fitting } from "./fitting";
import type { Result } from "./jobs";
import { largest, rowsOf, short } from "./numbers";

const [LEFT, RIGHT, TOP, BOTTOM] = [30, 770, 24, 390];
const [ERRORS_TOP, ERRORS_BOTTOM] = [450, 540];
/** No more dots or bars than this are drawn. */
const MOST_MARKS = 2000;
/** A longer file would make the text box slow. */
const MOST_SHOWN_BYTES = 300_000;

/** From a point to its place on the page. A curve in space is seen along the axis in which it is thinnest. */
function viewOf(points: number[][]): (point: number[]) => number[] {
  const ranges = points[0].map((_, axis) => {
    const values = points.map((point) => point[axis]);
    return {
      axis,
      low: values.reduce((a, b) => Math.min(a, b)),
      high: values.reduce((a, b) => Math.max(a, b)),
    };
  });
  const widest = ranges.toSorted((a, b) => b.high - b.low - (a.high - a.low)).slice(0, 2);
  const [x, y] = widest.sort((a, b) => a.axis - b.axis);
  const scale = Math.min((RIGHT - LEFT) / (x.high - x.low), (BOTTOM - TOP) / (y.high - y.low));
  return (point) => [
    (LEFT + RIGHT) / 2 + scale * (point[x.axis] - (x.low + x.high) / 2),
    (TOP + BOTTOM) / 2 - scale * (point[y.axis] - (y.low + y.high) / 2),
  ];
}

function picture({
  data,
  errors,
  mesh,
  polygon = new Float64Array(),
  dimension,
  tolerance,
  outliers,
}: Result): SVGElement[] {
  const [points, curve, controls] = [data, mesh.points, polygon].map((values) => rowsOf(values, dimension));
  const [place, step] = [viewOf(points.concat(controls)), Math.ceil(points.length / MOST_MARKS)];
  const kept = errors.slice();
  for (const index of outliers) kept[index] = 0;
  const top = Math.max(largest(kept), tolerance ?? 0) || 1;
  const level = (error: number): number => ERRORS_BOTTOM - ((ERRORS_BOTTOM - ERRORS_TOP) * error) / top;
  const bars = Array.from({ length: Math.ceil(kept.length / step) }, (_, k) => {
    const x = LEFT + ((RIGHT - LEFT) * k * step) / (kept.length - 1);
    return [0, largest(kept.subarray(k * step, (k + 1) * step))].map((error) => [x, level(error)]);
  });
  const across = (error: number): number[][][] => [[LEFT, RIGHT].map((x) => [x, level(error)])];
  const lines = {
    polygon: [controls.map(place)],
    curve: [curve.map(place)],
    data: points.filter((_, index) => index % step === 0).map((point) => [place(point)]),
    outliers: outliers.map((index) => [place(points[index])]),
    errors: bars,
    axis: across(0),
    limit: across(top),
  };
  const caption = `The error of each point. The dashed line is ${top === tolerance ? "the tolerance, " : ""}${short(top)}.`;
  const paths = Object.entries(lines).map(([name, own]) => svg("path", { class: name, d: strokes(own) }));
  return [...paths, svg("text", { x: LEFT, y: ERRORS_TOP - 10 }, caption)];
}

export async function startPoints(section: HTMLElement): Promise<void> {
  const [view, text] = [find(section, "svg"), field<HTMLTextAreaElement>(section, "text")];
  const fitting = new Fitting(
    section,
    "curve",
    (result) => view.replaceChildren(...(result ? picture(result) : [])),
    ([{ name, bytes }]) => {
      // What is being typed must stay as it is.
      if (name === "points.txt" && document.activeElement === text) return;
      text.value = bytes.byteLength > MOST_SHOWN_BYTES ? "" : new TextDecoder().decode(bytes);
      text.placeholder = `${name} is too long to show`;
    },
  );
  const typed = (content: string): File[] => [new File([content], "points.txt")];
  let pause = 0;
  text.oninput = () => {
    clearTimeout(pause);
    pause = window.setTimeout(
      () =>
        fitting.open(typed(text.value), field(section, "tolerance").value, field(section, "options").value),
      400,
    );
  };
  document.addEventListener("paste", ({ target, clipboardData }) => {
    if (section.hidden || !clipboardData || (target as Element).matches("textarea, input")) return;
    fitting.open(
      clipboardData.files.length ? [...clipboardData.files] : typed(clipboardData.getData("text")),
    );
  });
  await fitting.start();
}
