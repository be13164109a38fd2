// A scan to a face, or sections to a loft.

import { field, find } from "./dom";
import { Fitting } from "./fitting";
import type { Result } from "./jobs";
import { largest, short } from "./numbers";
import { keep, recall } from "./store";
import { type Mode, Viewer } from "./viewer";

export async function startSurface(section: HTMLElement): Promise<void> {
  const [mode, scale] = [field<HTMLSelectElement>(section, "mode"), find(section, ".scale")];
  let [viewer, shown]: [Viewer?, Result?] = [];
  try {
    viewer = new Viewer(find(section, "canvas"));
  } catch {
    find(section, "canvas").replaceWith(
      "This browser has no WebGL. The fit and the downloads work without it.",
    );
  }
  const show = (result: Result | undefined): void => {
    const range = result?.tolerance ?? (largest(result?.errors ?? []) || 1);
    shown = result;
    scale.hidden = !viewer || !result || mode.value !== "deviation";
    find(scale, ":first-child").textContent = `−${short(range)}`;
    find(scale, ":last-child").textContent = `+${short(range)}`;
    viewer?.show(result, mode.value as Mode, range);
  };
  // Before any wait, so that no file is dropped unheard.
  const fitting = new Fitting(section, "surface", show);
  mode.value = (await recall<Mode>("mode")) ?? "deviation";
  mode.onchange = () => {
    keep("mode", mode.value);
    show(shown);
  };
  await fitting.start();
}
