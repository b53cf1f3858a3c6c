import { COLON, COMMA, QUOTE, SPACE } from '../text/ascii.js';
import {
  ESCAPE_HTML,
  escapesOf,
  hasEscape,
  isHtmlSensitive,
  LONGEST_ESCAPE,
  putEscape,
  putUnicodeEscape,
  REPLACE_SURROGATES,
} from '../text/escapes.js';
import { isSurrogate, putCodePoint } from '../text/utf8.js';
import { Output } from './output.js';
import { LONGEST_PIECE, putPiece } from './write-long-string.js';

// Called directly, because looking it up on strings of many representations is slow.
const charCodeAt = String.prototype.charCodeAt;

/** Past this, a call into the platform is quicker than reading each character. */
const LONG_STRING = 36;

/** Writes a quoted string, and makes its own room. With `mode` 0 it equals `JSON.stringify`. */
export function putString(out: Output, at: number, text: string, mode: number): number {
  const length = text.length;
  if (length > LONG_STRING) return putLongString(out, at, text, mode);
  if (at + length + 2 > out.capacity) out.grow(at, length + 2);
  const view = out.view;
  view.setUint8(at++, QUOTE);
  // Both loops equal `putCharacters` for ASCII that needs no escape.
  let i = 0;
  for (; i + 3 < length; i += 4) {
    const a = charCodeAt.call(text, i);
    const b = charCodeAt.call(text, (i + 1) | 0);
    const c = charCodeAt.call(text, (i + 2) | 0);
    const d = charCodeAt.call(text, (i + 3) | 0);
    const word = a | (b << 8) | (c << 16) | (d << 24);
    if ((a | b | c | d) > 0x7f || hasEscape(word, mode)) return putRest(out, at + i, text, i, mode);
    view.setInt32((at + i) | 0, word, true);
  }
  for (const escapes = escapesOf(mode); i < length; i++) {
    const unit = charCodeAt.call(text, i);
    if (unit > 0x7f || escapes[unit] !== 0) return putRest(out, at + i, text, i, mode);
    view.setUint8((at + i) | 0, unit);
  }
  view.setUint8(at + length, QUOTE);
  return at + length + 1;
}

function putRest(out: Output, at: number, text: string, index: number, mode: number): number {
  const end = putCharacters(out, at, text, index, mode);
  out.buffer[end] = QUOTE;
  return end + 1;
}

function putLongString(out: Output, at: number, text: string, mode: number): number {
  const length = text.length;
  out.checkSize(at + length);
  if (at + length + 2 > out.capacity) out.grow(at, length + 2);
  out.buffer[at++] = QUOTE;
  for (let start = 0, end = 0; start < length; start = end) {
    end = Math.min(length, start + LONGEST_PIECE);
    // A surrogate pair stays in one piece.
    if (end < length && (charCodeAt.call(text, end - 1) & 0xfc00) === 0xd800) end--;
    const piece = end - start === length ? text : text.slice(start, end);
    const after = putPiece(out, at, piece, mode);
    at = after >= 0 ? after : putCharacters(out, at, piece, 0, mode);
  }
  out.buffer[at] = QUOTE;
  return at + 1;
}

/** Writes the text from `index` on, and leaves room for one more byte. */
function putCharacters(out: Output, at: number, text: string, index: number, mode: number): number {
  const length = text.length;
  const room = (length - index) * LONGEST_ESCAPE + 1;
  if (at + room > out.capacity) out.grow(at, room);
  const bytes = out.buffer;
  const html = (mode & ESCAPE_HTML) !== 0;
  const escapes = escapesOf(mode);
  while (index < length) {
    const unit = charCodeAt.call(text, index++);
    if (unit < 0x80) {
      if (escapes[unit] === 0) bytes[at++] = unit;
      else at = putEscape(bytes, at, unit, escapes[unit]);
    } else if (!isSurrogate(unit)) {
      at = html && isHtmlSensitive(unit) ? putUnicodeEscape(bytes, at, unit) : putCodePoint(bytes, at, unit);
    } else {
      const low = unit < 0xdc00 && index < length ? charCodeAt.call(text, index) : 0;
      if ((low & 0xfc00) === 0xdc00) {
        at = putCodePoint(bytes, at, ((unit - 0xd7c0) << 10) | (low & 0x3ff));
        index++;
      } else {
        at = putUnicodeEscape(bytes, at, (mode & REPLACE_SURROGATES) === 0 ? unit : 0xfffd);
      }
    }
  }
  return at;
}

export function writeString(out: Output, text: string, mode: number): void {
  out.length = putString(out, out.length, text, mode);
}

let scratch: Output | undefined;

/** A comma, a quoted key and its colon. */
export function entryBytes(key: string, mode: number, isPretty: boolean): Uint8Array {
  scratch ??= new Output(256);
  const end = putString(scratch, 0, key, mode);
  const bytes = new Uint8Array(end + (isPretty ? 3 : 2)).fill(SPACE);
  bytes[0] = COMMA;
  bytes.set(scratch.buffer.subarray(0, end), 1);
  bytes[end + 1] = COLON;
  return bytes;
}
