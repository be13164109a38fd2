// The WebAssembly instance, and the progress callback that it imports.

type Exports = Record<string, (...values: number[]) => number> & { memory: WebAssembly.Memory };

/** Gets the fraction of a long call that is done, and a fit's error. Throwing cancels the call. */
export type Progress = (fraction: number, rmsError: number) => void;

let instance: Exports | undefined;

/** What the running call reports to. It gives 1 to cancel. */
export const listener = { notify: (_fraction: number, _rmsError: number): number => 0 };

async function bytesAt(url: URL | string): Promise<BufferSource> {
  if (url instanceof URL && url.protocol === "file:") {
    // Not an import, which a bundler for browsers would try to follow.
    return process.getBuiltinModule("node:fs").readFileSync(url);
  }
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url} could not be loaded: status ${response.status}`);
  return response.arrayBuffer();
}

/** Loads the library, once. By default `proxcurve.wasm` lies beside this script, or beside your bundle. */
export async function init(source?: URL | string | BufferSource): Promise<void> {
  if (instance) return;
  const given = source ?? new URL("./proxcurve.wasm", import.meta.url);
  const bytes = given instanceof URL || typeof given === "string" ? await bytesAt(given) : given;
  const progress = (_: number, fraction: number, rmsError: number): number =>
    listener.notify(fraction, rmsError);
  const made = await WebAssembly.instantiate(bytes, { host: { progress } });
  instance ??= made.instance.exports as Exports;
}

export function wasm(): Exports {
  if (!instance) throw new Error("proxcurve is not loaded: call `await init()` first");
  return instance;
}
