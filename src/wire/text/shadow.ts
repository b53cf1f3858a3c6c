// The shadow of a text has one byte for each UTF-16 unit. A scan of it finds offsets at which the text itself can be cut,
// so nothing is encoded and decoded again.
import { kernels, PORTION, SOURCE, UNITS } from './kernels.js';
import { NodeBuffer } from './node-buffer.js';

/** Stands for every unit that is not ASCII. No UTF-8 has it, so no key matches it, and code that expects UTF-8 refuses it. */
export const NOT_ASCII = 0xff;

/** Below this many units, a loop is done before the calls of the kernel are. */
const WORTH_A_KERNEL = 96;

function saturated(unit: number): number {
  return (unit | ((0x7f - unit) >> 31)) & NOT_ASCII;
}

function putByLoop(view: DataView, at: number, piece: string): void {
  // `join` makes a flat copy, whose units are quicker to read than those of a slice or of a browser's own string.
  const text = [piece, '    '].join('');
  for (let i = 0, end = piece.length; i < end; i += 4) {
    const low = saturated(text.charCodeAt(i)) | (saturated(text.charCodeAt(i + 1)) << 8);
    const high = saturated(text.charCodeAt(i + 2)) | (saturated(text.charCodeAt(i + 3)) << 8);
    view.setInt32(at + i, low | (high << 16), true);
  }
}

/** It may overwrite three bytes after the shadow. */
export function putShadow(bytes: Uint8Array, view: DataView, text: string): void {
  const loops = NodeBuffer !== undefined && text.length >= WORTH_A_KERNEL ? kernels() : undefined;
  for (let at = 0; at < text.length; at += PORTION) {
    const piece = text.slice(at, at + PORTION);
    if (loops === undefined) {
      putByLoop(view, at, piece);
    } else {
      loops.text.writeUnits(piece, UNITS);
      loops.narrow(UNITS, UNITS + 2 * piece.length, SOURCE);
      bytes.set(loops.bytes.subarray(SOURCE, SOURCE + piece.length), at);
    }
  }
}

const BEYOND_LATIN_1 = /[\u0100-\uffff]/;
const NOTHING = /^/;

/** A search of a whole ASCII text would take a third of the time of reading it, on Bun. */
const GLANCE = 1024;

export function startsBeyondLatin1(text: string): boolean {
  // The second match takes the text out of `RegExp.input`, which would keep it alive.
  return BEYOND_LATIN_1.test(text.slice(0, GLANCE)) && NOTHING.test('');
}
