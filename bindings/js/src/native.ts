// Calls into the library: checked arguments go in, and a failure comes out as an exception.

import { ProxError, type Status } from "./errors.js";
import { CONSTANTS, FUNCTIONS } from "./header.js";
import { Arena, type Fields, type Value } from "./layout.js";
import { listener, type Progress, wasm } from "./module.js";

let isReporting = false;

/** Calls any `prox_<name>` that gives a status. Typed arrays and objects receive its outputs. */
export function call(name: string, ...values: Value[]): void {
  // The running call may be using any shape.
  if (isReporting) throw new ProxError("argument", "a progress callback cannot call the library");
  const [arena, error]: [Arena, Fields] = [new Arena(), {}];
  try {
    const all = [...values, error];
    const status = wasm()[`prox_${name}`](...FUNCTIONS[name].map((member, k) => arena.pass(member, all[k])));
    arena.readBack();
    if (status === CONSTANTS.OK) return;
    const index = Number(error.index);
    throw new ProxError(
      wordFor<Status>("ERROR", status),
      String(error.message),
      index < 0 ? undefined : index,
    );
  } finally {
    arena.release();
  }
}

/** Calls a function whose last argument receives a struct, and gives that with names in camel case. */
export function ask<T>(name: string, ...values: Value[]): T {
  const struct: Fields = {};
  call(name, ...values, struct);
  return camelCased(struct);
}

export function camelCased<T>(struct: Fields): T {
  const fields = Object.entries(struct).filter(([name]) => !/^(struct_size|reserved)/.test(name));
  const camel = (name: string): string => name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
  return Object.fromEntries(fields.map(([name, value]) => [camel(name), value])) as T;
}

/** Calls a function that gives a handle or a count, between the arguments `before` and those `after`. */
export function make(name: string, before: Value[], after: Value[] = []): number {
  const made = new Uint32Array(1);
  call(name, ...before, made, ...after);
  return made[0];
}

/** Gives what `read` copies out of a handle's view, and frees the handle. */
export function viewed<View, T>(noun: string, handle: number, read: (view: View) => T): T {
  try {
    return read(ask<View>(`${noun}_view`, handle));
  } finally {
    wasm()[`prox_${noun}_free`](handle);
  }
}

function nameOf(prefix: string, word: string): string {
  return `${prefix}_${word.replace(/[A-Z]/g, "_$&").toUpperCase()}`;
}

/** The constant `PROX_<prefix>_<WORD>`, or 0 for no word. */
export function constant(prefix: string, word: string | undefined): number {
  const value = word === undefined ? 0 : CONSTANTS[nameOf(prefix, word)];
  if (value === undefined) throw new ProxError("argument", `"${word}" is no ${prefix.toLowerCase()}`);
  return value;
}

export function wordFor<Word extends string>(prefix: string, value: number): Word {
  const names = Object.keys(CONSTANTS).filter((name) => name.startsWith(`${prefix}_`));
  return names
    .find((name) => CONSTANTS[name] === value)
    ?.slice(prefix.length + 1)
    .toLowerCase() as Word;
}

/** The sum of the switches that are on. A misspelt option ends up among them, and is refused. */
export function flags(prefix: string, switches: object): number {
  let sum = 0;
  for (const [word, isOn] of Object.entries(switches)) {
    const name = nameOf(prefix, word);
    if (!(name in CONSTANTS)) throw new ProxError("argument", `there is no option "${word}"`);
    sum += isOn ? CONSTANTS[name] : 0;
  }
  return sum;
}

/** Runs `job`, whose long calls report to `progress`. What that throws cancels the call, and arrives here. */
export function watch<T>(progress: Progress, job: () => T): T {
  const [outer, previous, thrown]: [typeof listener.notify, Fields, unknown[]] = [listener.notify, {}, []];
  call("set_host", { progress: wasm().prox_web_progress() }, previous);
  listener.notify = (fraction, rmsError) => {
    isReporting = true;
    try {
      if (thrown.length === 0) progress(fraction, rmsError);
    } catch (error) {
      thrown.push(error);
    }
    isReporting = false;
    return thrown.length;
  };
  try {
    const result = job();
    if (thrown.length > 0) throw thrown[0];
    return result;
  } catch (error) {
    throw thrown.length > 0 ? thrown[0] : error;
  } finally {
    listener.notify = outer;
    call("set_host", previous, undefined);
  }
}
