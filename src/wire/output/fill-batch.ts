// Puts the texts of a batch into the output, in place of their empty strings.

import { ESCAPE_HTML, escapesOf, putEscape } from '../text/escapes.js';
import { ESCAPES, exportsOf, type Kernels, kernels, NOTES, SOURCE, TARGET, UNITS } from '../text/kernels.js';
import { hasLoneSurrogate } from '../text/utf8.js';
import { type Batch, notes } from './batch.js';
import code from './fill.wat';
import type { Output } from './output.js';
import { putString } from './write-string.js';

let hasEscapeTables = false;
let filler: { fill(...addresses: number[]): number } | null | undefined;

/** The address of the table that tells the kernel what to write for each ASCII character. */
function escapeTable({ bytes }: Kernels, mode: number): number {
  for (let index = 0; index < 256 && !hasEscapeTables; index++) {
    const [at, character] = [ESCAPES + 8 * index, index & 0x7f];
    const letter = escapesOf(index < 128 ? 0 : ESCAPE_HTML)[character];
    bytes[at] = character;
    bytes[at + 7] = letter === 0 ? 1 : putEscape(bytes, at, character, letter) - at;
  }
  hasEscapeTables = true;
  return (mode & ESCAPE_HTML) === 0 ? ESCAPES : ESCAPES + 1024;
}

function loadUnits(loops: Kernels, text: string): boolean {
  if (loops.text.writeUnits(text, UNITS)) return true;
  // The web has only UTF-8 to offer, which has no lone surrogates.
  return !hasLoneSurrogate(text) && loops.widen(TARGET, loops.text.write(text, TARGET), UNITS) >= 0;
}

/** Equals `fillOneByOne`. It gives -1, and changes nothing, for a text that the kernel leaves to `putString`. */
export function fillByKernel(out: Output, { text, used }: Batch, end: number): number {
  const loops = kernels();
  if (loops !== undefined && filler === undefined) filler = exportsOf(code, { kernels: loops });
  if (loops === undefined || !filler || !loadUnits(loops, text)) return -1;
  const { bytes, integers } = loops;
  const { openers, batchMode: mode } = out;
  const [first, last] = [notes[0], notes[used - 2] + 1];
  integers.set(notes.subarray(0, used), NOTES / 4);
  bytes.set(out.buffer.subarray(first, last), SOURCE);
  const escapes = escapeTable(loops, mode);
  const size = filler.fill(NOTES, NOTES + 4 * used, first, SOURCE, UNITS, TARGET, escapes, mode & ESCAPE_HTML) - TARGET;
  if (size < 0) return -1;
  const growth = first + size - last;
  if (end + growth > out.capacity) out.grow(end, growth);
  out.buffer.copyWithin(first + size, last, end);
  out.buffer.set(bytes.subarray(TARGET, TARGET + size), first);
  for (let index = used - 2, depth = out.depth; depth > 0 && openers[depth] > first; depth--) {
    while (notes[index] > openers[depth]) index -= 2;
    openers[depth] += first + integers[NOTES / 4 + index + 1] - (notes[index] + 1);
  }
  return end + growth;
}

/** The output ends at `end`. Gives its new end, and moves `openers` along. */
export function fillOneByOne(out: Output, { text, used }: Batch, end: number): number {
  const { openers } = out;
  const first = notes[0];
  const json = out.buffer.slice(first, end);
  const before = openers.slice(0, out.depth + 1);
  let at = first;
  let depth = 1;
  for (let index = 0; index < used; index += 2) {
    at = putString(out, at, text.slice(index === 0 ? 0 : notes[index - 1], notes[index + 1]), out.batchMode);
    const [from, to] = [notes[index] + 2, index + 2 < used ? notes[index + 2] : end];
    for (; before[depth] <= to; depth++) if (before[depth] >= from) openers[depth] += at - from;
    if (at + to - from > out.capacity) out.grow(at, to - from);
    out.buffer.set(json.subarray(from - first, to - first), at);
    at += to - from;
  }
  return at;
}
