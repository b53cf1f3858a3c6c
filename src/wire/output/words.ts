// Constant text, eight bytes to a double. That is exact, because UTF-8 never spells a NaN.
import type { Output } from './output.js';

const scratch = new DataView(new ArrayBuffer(8));

/** Fills up the last word. Zeros would make a subnormal double, which is slow to print and parse as code. */
const FILLER = 0x3f;

export function toWords(bytes: ArrayLike<number>): number[] {
  const words: number[] = [];
  for (let start = 0; start < bytes.length; start += 8) {
    for (let i = 0; i < 8; i++) scratch.setUint8(i, bytes[start + i] ?? FILLER);
    words.push(scratch.getFloat64(0, true));
  }
  return words;
}

/** It may overwrite up to seven bytes after the text. */
export function putWords(out: Output, at: number, words: readonly number[], size: number): number {
  if (at + size + 8 > out.capacity) out.grow(at, size + 8);
  const view = out.view;
  for (let i = 0; i < words.length; i++) view.setFloat64(at + 8 * i, words[i], true);
  return at + size;
}
