// Small helpers for the page. Users' text goes in only as `textContent` or `value`.

/** The way that each arrow key points on the page, where y runs down. */
export const ARROWS: Record<string, number[]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

export function find<T extends Element = HTMLElement>(parent: ParentNode, selector: string): T {
  const found = parent.querySelector<T>(selector);
  if (!found) throw new Error(`the page has no ${selector}`);
  return found;
}

export function field<T extends Element = HTMLInputElement>(parent: ParentNode, name: string): T {
  return find<T>(parent, `[name="${name}"]`);
}

export function svg(tag: string, attributes: Record<string, string | number>, text = ""): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.textContent = text;
  return element;
}

/** Path data with a stroke for each line. A line of one point is a dot. */
export function strokes(lines: readonly (readonly number[])[][]): string {
  const place = ([x, y]: readonly number[]): string => `${x.toFixed(2)},${y.toFixed(2)}`;
  return lines.map((line) => (line.length ? `M${line.map(place).join("L")}h0` : "")).join("");
}

export function say(section: ParentNode, failure: unknown): void {
  find(section, ".message").textContent = failure instanceof Error ? failure.message : String(failure);
}

/** Makes each download button save what `encode` gives for its format. */
export function offerDownloads(section: HTMLElement, encode: (format: string) => Promise<File>): void {
  for (const button of field(section, "downloads").querySelectorAll("button")) {
    button.onclick = async () => {
      try {
        const file = await encode(button.value);
        const href = URL.createObjectURL(file);
        Object.assign(document.createElement("a"), { href, download: file.name }).click();
        setTimeout(() => URL.revokeObjectURL(href), 60_000);
      } catch (failure) {
        say(section, failure);
      }
    };
  }
}
