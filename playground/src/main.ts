// The three tabs. Each starts when it is first shown.

import { init } from "proxcurve";
import { startDesign } from "./design";
import { find } from "./dom";
import { startPoints } from "./points";
import { keep, recall } from "./store";
import { startSurface } from "./surface";

const STARTS: Record<string, (section: HTMLElement) => Promise<void>> = {
  design: async (section) => init().then(() => startDesign(section)),
  points: startPoints,
  surface: startSurface,
};
const NAMES = Object.keys(STARTS);
const started = new Set<string>();

function show(name: string): void {
  for (const other of NAMES) {
    find(document, `#${other}`).hidden = other !== name;
    Object.assign(find(document, `#${other}-tab`), {
      ariaSelected: String(other === name),
      tabIndex: other === name ? 0 : -1,
    });
  }
  keep("tab", name);
  if (started.has(name)) return;
  started.add(name);
  STARTS[name](find(document, `#${name}`)).catch((failure: Error) => {
    find(document, "#trouble").textContent = failure.message;
  });
}

for (const [index, name] of NAMES.entries()) {
  const tab = find(document, `#${name}-tab`);
  tab.onclick = () => show(name);
  tab.onkeydown = ({ key }) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
    if (!step) return;
    const next = NAMES[(index + step + NAMES.length) % NAMES.length];
    show(next);
    find(document, `#${next}-tab`).focus();
  };
}
// A file that is dropped beside its target must not replace the page.
for (const type of ["dragover", "drop"]) document.addEventListener(type, (event) => event.preventDefault());
show((await recall<string>("tab")) ?? "design");
