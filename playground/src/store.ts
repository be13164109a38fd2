// Keeps the work in the browser across a reload. A scan is too large for localStorage.

import { get, set } from "idb-keyval";
import { find } from "./dom";

export async function recall<T>(key: string): Promise<T | undefined> {
  return get<T>(`proxcurve-1-${key}`).catch(() => undefined);
}

export function keep(key: string, value: unknown): void {
  set(`proxcurve-1-${key}`, value).catch((failure: Error) => {
    find(document, "#trouble").textContent = `Your work will not outlast a reload: ${failure.message}`;
  });
}
