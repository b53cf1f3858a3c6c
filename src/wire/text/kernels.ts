// The WebAssembly loops of convert.wat and fill.wat, and their memory. No code of users runs between filling the scratch
// parts of that memory and reading them, so one instance serves every call.

import code from './convert.wat';
import { isGenerating } from './jit.js';
import { isLittleEndian, TextView } from './platform.js';

/** The most bytes and code units, taken together, that a loop is given at once. */
export const PORTION = 24 * 1024;
/** A string that waits takes up two quotes, and a comma or a bracket follows it. */
export const MOST_NOTES = PORTION / 3 + 1;

// Addresses. A part ends with room for a loop to overshoot.
const SLACK = 128;
export const NOTES = 0;
export const ESCAPES = NOTES + 8 * MOST_NOTES + 8;
export const SOURCE = ESCAPES + 2 * 1024;
export const UNITS = SOURCE + PORTION + SLACK;
/** It has room for six bytes for each of a portion. */
export const TARGET = UNITS + 2 * PORTION + SLACK;

interface Exports {
  readonly memory: { readonly buffer: ArrayBuffer };
  widen(from: number, end: number, to: number): number;
  narrow(from: number, end: number, to: number): void;
}

interface WebAssemblyApi {
  Module: new (code: Uint8Array) => object;
  Instance: new (module: object, imports?: object) => { exports: unknown };
}

export interface Kernels extends Exports {
  readonly bytes: Uint8Array;
  readonly integers: Int32Array;
  readonly text: TextView;
}

export function exportsOf<T>(module: readonly number[], imports?: object): T | null {
  try {
    const { Module, Instance } = (globalThis as unknown as { WebAssembly: WebAssemblyApi }).WebAssembly;
    return new Instance(new Module(new Uint8Array(module)), imports).exports as T;
  } catch {
    // The runtime has no WebAssembly, no SIMD or no address space to spare, or a policy forbids it.
    return null;
  }
}

function instantiate(): Kernels | null {
  const exports = exportsOf<Exports>(code);
  if (!exports) return null;
  const bytes = new Uint8Array(exports.memory.buffer);
  return { ...exports, bytes, integers: new Int32Array(bytes.buffer), text: new TextView(bytes) };
}

let instance: Kernels | null | undefined;

/** Gives nothing where JavaScript has to do the work. The runtime is asked once. */
export function kernels(): Kernels | undefined {
  if (!isGenerating() || !isLittleEndian) return undefined;
  if (instance === undefined) instance = instantiate();
  return instance ?? undefined;
}
