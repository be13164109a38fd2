// Lays JavaScript's values out in the module's memory as the header's types, and reads the outputs back.

import { ProxError } from "./errors.js";
import { type Member, STRUCTS } from "./header.js";
import { wasm } from "./module.js";

export type Numbers = Float64Array | Uint32Array | Uint8Array;
/** A struct by the header's names. What is left out is zero. */
export interface Fields {
  [name: string]: Value;
}
/** For a pointer, a number is an address. */
export type Value = number | boolean | string | undefined | Numbers | readonly number[] | Fields | Fields[];

type Kind = "Float64" | "Int32" | "Uint32" | "Uint8";
const KINDS: Record<string, Kind> = { double: "Float64", int32_t: "Int32", uint8_t: "Uint8", char: "Uint8" };
const SIZES: Record<Kind, number> = { Float64: 8, Int32: 4, Uint32: 4, Uint8: 1 };

/** Pointers, callbacks and `size_t` have 32 bits here. */
function kindOf([, type, , stars]: Member): Kind {
  return (stars === 0 && KINDS[type]) || "Uint32";
}

/** The address of each element of each field in a struct at 0, and its size. */
function layoutOf(type: string): { fields: [Member, number[]][]; size: number } {
  let [end, alignment] = [0, 1];
  const fields = STRUCTS[type].map((member): [Member, number[]] => {
    const [size, count] = [SIZES[kindOf(member)], member[4] || 1];
    const start = Math.ceil(end / size) * size;
    [end, alignment] = [start + count * size, Math.max(alignment, size)];
    return [member, Array.from({ length: count }, (_, k) => start + k * size)];
  });
  return { fields, size: Math.ceil(end / alignment) * alignment };
}

/** Growing the memory detaches its buffer, so no view of it is kept. */
export function bytesAt(address: number, length?: number): Uint8Array<ArrayBuffer> {
  return new Uint8Array(wasm().memory.buffer, address, length);
}

export function textAt(address: number): string {
  const bytes = bytesAt(address);
  return new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0)));
}

export function doublesAt(address: number, count: number): Float64Array {
  return new Float64Array(bytesAt(address, address ? 8 * count : 0).slice().buffer);
}

export function indicesAt(address: number, count: number): Uint32Array {
  return new Uint32Array(bytesAt(address, address ? 4 * count : 0).slice().buffer);
}

/** The memory of one call. */
export class Arena {
  readonly #blocks: [address: number, size: number][] = [];
  readonly #readers: (() => void)[] = [];

  /** The number to pass for `value`. WebAssembly itself would round and wrap it without a word. */
  pass(member: Member, value: Value): number {
    const [name, , , stars] = member;
    if (stars > 0 && (typeof value === "object" || typeof value === "string"))
      return this.#place(member, value);
    const number = typeof value === "boolean" ? Number(value) : (value ?? 0);
    if (typeof number !== "number") throw new TypeError(`${name} must be a number`);
    if (kindOf(member) !== "Float64" && number !== number >>> 0) {
      throw new ProxError("argument", `${name} is ${number}, and must be a whole number from 0 to 2^32 - 1`);
    }
    return number;
  }

  /** Copies what the call has written into the values that were passed. */
  readBack(): void {
    for (const read of this.#readers) read();
  }

  release(): void {
    for (const block of this.#blocks) wasm().prox_web_release(...block);
  }

  #allocate(size: number): number {
    const address = size < 2 ** 31 ? wasm().prox_web_allocate(size) >>> 0 : 0;
    if (!address) throw new ProxError("memory", `could not allocate ${size} bytes`);
    this.#blocks.push([address, size]);
    return address;
  }

  #place([name, type, isConst]: Member, value: Exclude<Value, number | boolean | undefined>): number {
    if (typeof value === "string" && value.includes("\0"))
      throw new ProxError("argument", `${name} has a NUL`);
    const array = typeof value === "string" ? new TextEncoder().encode(`${value}\0`) : value;
    if (!ArrayBuffer.isView(array))
      return this.#placeStructs(type, [array as Fields | Fields[]].flat(), isConst);
    const bytes = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
    if (bytes.length === 0) return 0;
    const address = this.#allocate(bytes.length);
    if (isConst) bytesAt(address).set(bytes);
    else this.#readers.push(() => bytes.set(bytesAt(address, bytes.length)));
    return address;
  }

  #placeStructs(type: string, structs: Fields[], isConst: boolean): number {
    const { fields, size } = layoutOf(type);
    const first = this.#allocate(size * structs.length);
    for (const [index, struct] of structs.entries()) {
      const view = (): DataView => new DataView(wasm().memory.buffer, first + index * size);
      for (const [member, offsets] of fields) {
        const [name, , , , repeats] = member;
        const given = name === "struct_size" ? size : struct[name];
        for (const [k, offset] of given === undefined ? [] : offsets.entries()) {
          const number = this.pass(member, repeats && Array.isArray(given) ? given[k] : given);
          view()[`set${kindOf(member)}`](offset, number, true);
        }
        if (isConst) continue;
        this.#readers.push(() => {
          const values = offsets.map((offset) => view()[`get${kindOf(member)}`](offset, true));
          if (repeats && member[1] === "char") struct[name] = textAt(first + index * size + offsets[0]);
          else struct[name] = repeats ? values : values[0];
        });
      }
    }
    return first;
  }
}
