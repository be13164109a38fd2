// Drawing a polygon, and the curve that γ and μ make of it.

import { Curve, type Format } from "proxcurve";
import { comb } from "./comb";
import { ARROWS, field, find, offerDownloads, say, strokes, svg } from "./dom";
import { ZIGZAG } from "./examples";
import { History } from "./history";
import { largest, rowsOf, short } from "./numbers";
import { keep, recall } from "./store";

interface Design {
  /** On the page, where y runs down. */
  points: number[][];
  gamma: number;
  mu: number;
  comb: boolean;
}

const [WIDTH, HEIGHT] = [800, 560];
/** A new point that is this near to a leg goes between that leg's ends. */
const NEAR_LEG = 14;

const example = (): Design => ({ points: structuredClone(ZIGZAG), gamma: 0.3, mu: 1, comb: true });
const inside = ([x, y]: number[]): number[] => [
  Math.min(Math.max(x, 0), WIDTH),
  Math.min(Math.max(y, 0), HEIGHT),
];

function using<T>(curve: Curve, job: (curve: Curve) => T): T {
  try {
    return job(curve);
  } finally {
    curve.free();
  }
}

class Editor {
  #design: Design;
  /** The index of the point that the buttons act on. */
  #chosen = -1;
  #pointer?: number;
  readonly #section: HTMLElement;
  readonly #view: SVGSVGElement;
  readonly #history: History<Design>;
  readonly #paths = Object.fromEntries(
    ["comb", "polygon", "plain", "curve"].map((name) => [name, svg("path", { class: name })]),
  );
  readonly #handles = svg("g", {});

  constructor(section: HTMLElement, design: Design) {
    [this.#section, this.#design, this.#history] = [section, design, new History(design)];
    this.#view = find(section, "svg");
    this.#view.append(...Object.values(this.#paths), this.#handles);
    this.#listenToView();
    this.#listenToControls();
    offerDownloads(section, async (format) => {
      const { points, gamma, mu } = this.#design;
      const upright = Curve.from(
        points.map(([x, y]) => [x, HEIGHT - y]),
        { gamma, mu },
      );
      const options = format === "json" ? {} : { tolerance: 1e-3 };
      return new File(
        [using(upright, (curve) => curve.encode(format as Format, options))],
        `curve.${format}`,
      );
    });
    this.#draw();
  }

  #listenToView(): void {
    const place = ({ clientX, clientY }: PointerEvent): number[] => {
      const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(this.#view.getScreenCTM()?.inverse());
      return [x, y];
    };
    let grip = [0, 0];
    this.#view.onpointerdown = (event) => {
      if (event.button !== 0 || this.#pointer !== undefined) return;
      event.preventDefault();
      const [at, index] = [place(event), [...this.#handles.children].indexOf(event.target as Element)];
      this.#chosen = index < 0 ? this.#insert(inside(at)) : index;
      grip = this.#design.points[this.#chosen].map((value, axis) => value - at[axis]);
      this.#pointer = event.pointerId;
      this.#view.setPointerCapture(event.pointerId);
      this.#draw();
      this.#focus();
    };
    this.#view.onpointermove = (event) => {
      if (event.pointerId !== this.#pointer) return;
      this.#design.points[this.#chosen] = inside(place(event).map((value, axis) => value + grip[axis]));
      this.#draw();
    };
    this.#view.onpointerup = this.#view.onpointercancel = (event) => {
      if (event.pointerId !== this.#pointer) return;
      this.#pointer = undefined;
      this.#commit();
    };
    this.#view.addEventListener("focusin", ({ target }) => {
      this.#chosen = [...this.#handles.children].indexOf(target as Element);
      this.#draw();
    });
    this.#view.onkeydown = (event) => {
      const [point, way] = [this.#design.points[this.#chosen], ARROWS[event.key]];
      if (!point || this.#pointer !== undefined) return;
      if (way)
        this.#design.points[this.#chosen] = inside(
          point.map((x, k) => x + way[k] * (event.shiftKey ? 1 : 10)),
        );
      else if (event.key === "Insert") this.#add();
      else if (event.key === "Delete" || event.key === "Backspace") this.#remove();
      else return;
      event.preventDefault();
      this.#commit();
      this.#focus();
    };
  }

  #listenToControls(): void {
    for (const name of ["gamma", "mu"] as const) {
      const slider = field(this.#section, name);
      slider.oninput = () => {
        this.#design[name] = slider.valueAsNumber;
        this.#draw();
      };
      slider.onchange = () => this.#commit();
    }
    const actions: Record<string, () => unknown> = {
      comb: () => Object.assign(this.#design, { comb: !this.#design.comb }),
      add: () => this.#add(),
      remove: () => this.#remove(),
      clear: () => this.#design.points.splice(0),
      example: () => Object.assign(this.#design, example()),
      undo: () => Object.assign(this.#design, this.#history.go(-1)),
      redo: () => Object.assign(this.#design, this.#history.go(1)),
    };
    const act = (name: string): void => {
      actions[name]();
      this.#commit();
    };
    for (const name of Object.keys(actions)) field(this.#section, name).onclick = () => act(name);
    document.addEventListener("keydown", (event) => {
      const key = event.key.toLowerCase();
      if (this.#section.hidden || this.#pointer !== undefined) return;
      if (!(event.ctrlKey || event.metaKey) || (key !== "z" && key !== "y")) return;
      event.preventDefault();
      act(key === "y" || event.shiftKey ? "redo" : "undo");
    });
  }

  /** Gives the new point's index. */
  #insert(point: number[]): number {
    const { points } = this.#design;
    let index = points.length;
    if (index > 1) {
      const { parameters, distances } = using(Curve.from(points, { degree: 1 }), (legs) =>
        legs.closest([point]),
      );
      if (distances[0] < NEAR_LEG) index = Math.ceil(parameters[0] * (index - 1));
    }
    points.splice(index, 0, point);
    return index;
  }

  /** After the chosen point, or else at the end. */
  #add(): void {
    const { points } = this.#design;
    const index = this.#chosen < 0 ? points.length : this.#chosen + 1;
    const [[x, y] = [40, 300], next] = [points[index - 1], points[index]];
    points.splice(
      index,
      0,
      inside(next ? [(x + next[0]) / 2, (y + next[1]) / 2] : [x + 60, y + (index % 2 ? -80 : 80)]),
    );
    this.#chosen = index;
  }

  #remove(): void {
    this.#design.points.splice(this.#chosen, 1);
  }

  #focus(): void {
    (this.#handles.children[this.#chosen] as SVGElement | undefined)?.focus({ preventScroll: true });
  }

  #commit(): void {
    this.#history.record(this.#design);
    keep("design", this.#design);
    this.#draw();
  }

  #draw(): void {
    const [section, { points, gamma, mu, comb: hasComb }] = [this.#section, this.#design];
    this.#chosen = Math.min(this.#chosen, points.length - 1);
    // The circles are reused, so that the one in focus keeps it.
    while (this.#handles.children.length > points.length) this.#handles.lastChild?.remove();
    for (const [index, [cx, cy]] of points.entries()) {
      const circle =
        this.#handles.children[index] ??
        this.#handles.appendChild(svg("circle", { r: 7, tabindex: 0, role: "button" }));
      const label = `Point ${index + 1} at ${Math.round(cx)}, ${Math.round(HEIGHT - cy)}`;
      for (const [name, value] of Object.entries({ cx, cy, "aria-label": label }))
        circle.setAttribute(name, String(value));
      circle.classList.toggle("chosen", index === this.#chosen);
    }
    for (const [name, value] of Object.entries({ gamma, mu })) {
      field(section, name).value = field(section, `${name}-value`).value = String(value);
    }
    field(section, "comb").checked = hasComb;
    field(section, "undo").disabled = !this.#history.canGo(-1);
    field(section, "redo").disabled = !this.#history.canGo(1);
    field(section, "remove").disabled = points.length === 0;
    field(section, "downloads").disabled = points.length < 2;
    const lines: Record<string, number[][][]> = { comb: [], polygon: [points], plain: [], curve: [] };
    say(section, "");
    field(section, "report").value = "A curve needs two points.";
    try {
      if (points.length > 1) using(Curve.from(points), (curve) => this.#trace(curve, lines));
    } catch (failure) {
      field(section, "report").value = "";
      say(section, failure);
    }
    for (const [name, path] of Object.entries(this.#paths)) path.setAttribute("d", strokes(lines[name]));
  }

  #trace(curve: Curve, lines: Record<string, number[][][]>): void {
    const { points, gamma, mu, comb: hasComb } = this.#design;
    const polyline = (): number[][][] => [rowsOf(curve.tessellate(0.1).points, 2)];
    lines.plain = polyline();
    Object.assign(curve, { gamma, mu });
    [lines.curve, lines.comb] = [polyline(), hasComb ? comb(curve) : []];
    const gap = largest(curve.closest(points).distances);
    field(this.#section, "report").value =
      `Degree ${curve.degree}, within ${short(gap < 1e-6 ? 0 : gap)} of every point.\nThe dashed line is the plain Bézier curve.`;
  }
}

export async function startDesign(section: HTMLElement): Promise<void> {
  new Editor(section, (await recall<Design>("design")) ?? example());
}
