// The platform turns a long string into UTF-8, which is then copied and checked a word at a time.
import { ESCAPE_HTML, escapesOf, hasEscape, LONGEST_ESCAPE, putEscape } from '../text/escapes.js';
import { TextView } from '../text/platform.js';
import { hasLoneSurrogate } from '../text/utf8.js';
import type { Output } from './output.js';

export const LONGEST_PIECE = 4096;

const scratch = new Uint8Array(LONGEST_PIECE * 3 + 8);
const scratchView = new DataView(scratch.buffer);
const scratchText = new TextView(scratch);

/**
 * Equals `putCharacters`, and leaves room for one more byte. It gives -1 for a piece with a character that is
 * escaped although it is not ASCII.
 */
export function putPiece(out: Output, at: number, piece: string, mode: number): number {
  const size = scratchText.write(piece, 0);
  // A lone surrogate takes three bytes, like the separators.
  if (size !== piece.length && (hasLoneSurrogate(piece) || ((mode & ESCAPE_HTML) !== 0 && hasSeparator(piece))))
    return -1;
  const room = piece.length * LONGEST_ESCAPE + 8;
  if (at + room > out.capacity) out.grow(at, room);
  const { buffer, view } = out;
  const escapes = escapesOf(mode);
  // Letters after the end spare the last word a case of its own.
  scratchView.setInt32(size, 0x61616161, true);
  let from = 0;
  for (; from < size; from += 4) {
    const word = scratchView.getInt32(from, true);
    if (!hasEscape(word, mode)) {
      view.setInt32(at, word, true);
      at += 4;
      continue;
    }
    for (let shift = 0; shift < 32; shift += 8) {
      const byte = (word >> shift) & 0xff;
      if (escapes[byte] === 0) buffer[at++] = byte;
      else at = putEscape(buffer, at, byte, escapes[byte]);
    }
  }
  return at - (from - size);
}

function hasSeparator(text: string): boolean {
  return text.includes('\u2028') || text.includes('\u2029');
}
