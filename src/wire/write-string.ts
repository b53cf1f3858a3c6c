import { BACKSLASH, LOWER_U, QUOTE } from './ascii.js';
import { Output, putAscii } from './output.js';
import { hasLoneSurrogate, isSurrogate, putCodePoint } from './utf8.js';

/** Escape `<`, `>`, `&`, U+2028 and U+2029. */
export const ESCAPE_HTML = 2;
/** Write U+FFFD for a lone surrogate. */
export const REPLACE_SURROGATES = 4;

// Called directly, because looking it up on strings of many representations is slow.
const charCodeAt = String.prototype.charCodeAt;

const LONG_STRING = 64;
const CHUNK = 1024;
const LONGEST_ESCAPE = 6;
// biome-ignore lint/suspicious/noControlCharactersInRegex: JSON escapes exactly these
const NEEDS_ESCAPE = /["\\\0-\x1f]/;
// biome-ignore lint/suspicious/noControlCharactersInRegex: JSON escapes exactly these
const NEEDS_HTML_ESCAPE = /["\\\0-\x1f<>&\u2028\u2029]/;

/** For each ASCII character, the letter that follows its backslash, or 0. */
function escapeTable(alsoEscaped: string): Uint8Array {
  const table = new Uint8Array(128).fill(LOWER_U, 0, 0x20);
  for (const character of alsoEscaped) table[character.charCodeAt(0)] = LOWER_U;
  for (const [character, letter] of ['""', '\\\\', '\bb', '\ff', '\nn', '\rr', '\tt']) {
    table[character.charCodeAt(0)] = letter.charCodeAt(0);
  }
  return table;
}

const ESCAPES = escapeTable('');
const HTML_ESCAPES = escapeTable('<>&');

export function putUnicodeEscape(bytes: Uint8Array, at: number, unit: number): number {
  return putAscii(bytes, at, `\\u${unit.toString(16).padStart(4, '0')}`);
}

/** Writes a quoted string, and makes its own room. With `mode` 0 it equals `JSON.stringify`. */
export function putString(out: Output, at: number, text: string, mode: number): number {
  const length = text.length;
  if (length > LONG_STRING) return putLongString(out, at, text, mode);
  if (at + length + 2 > out.capacity) out.grow(at, length + 2);
  const bytes = out.buffer;
  const escapes = (mode & ESCAPE_HTML) === 0 ? ESCAPES : HTML_ESCAPES;
  bytes[at++] = QUOTE;
  for (let i = 0; i < length; i++) {
    const unit = charCodeAt.call(text, i);
    if (unit > 0x7f || escapes[unit] !== 0) return putRest(out, at, text, i, mode);
    bytes[at++] = unit;
  }
  bytes[at] = QUOTE;
  return at + 1;
}

/** Equals `putRest` when nothing needs escaping, and leaves the copying to the platform. */
function putLongString(out: Output, at: number, text: string, mode: number): number {
  out.checkSize(at + text.length);
  const room = text.length * 3 + 2;
  if (at + room > out.capacity) out.grow(at, room);
  out.buffer[at++] = QUOTE;
  const needsEscape = (mode & ESCAPE_HTML) === 0 ? NEEDS_ESCAPE : NEEDS_HTML_ESCAPE;
  if (needsEscape.test(text) || hasLoneSurrogate(text)) return putRest(out, at, text, 0, mode);
  const end = out.text.write(text, at);
  out.buffer[end] = QUOTE;
  return end + 1;
}

/** Writes the text from `index` on, and the closing quote. */
function putRest(out: Output, at: number, text: string, index: number, mode: number): number {
  const length = text.length;
  const html = (mode & ESCAPE_HTML) !== 0;
  const escapes = html ? HTML_ESCAPES : ESCAPES;
  while (index < length) {
    const stop = Math.min(length, index + CHUNK);
    const room = (stop - index) * LONGEST_ESCAPE + 1;
    if (at + room > out.capacity) out.grow(at, room);
    const bytes = out.buffer;
    while (index < stop) {
      const unit = charCodeAt.call(text, index++);
      if (unit < 0x80) {
        const letter = escapes[unit];
        if (letter === 0) {
          bytes[at++] = unit;
        } else if (letter === LOWER_U) {
          at = putUnicodeEscape(bytes, at, unit);
        } else {
          bytes[at++] = BACKSLASH;
          bytes[at++] = letter;
        }
      } else if (!isSurrogate(unit)) {
        at = html && isHtmlSensitive(unit) ? putUnicodeEscape(bytes, at, unit) : putCodePoint(bytes, at, unit);
      } else {
        const codePoint = text.codePointAt(index - 1) as number;
        if (codePoint === unit) {
          at = putUnicodeEscape(bytes, at, (mode & REPLACE_SURROGATES) === 0 ? unit : 0xfffd);
        } else {
          at = putCodePoint(bytes, at, codePoint);
          index++;
        }
      }
    }
  }
  out.buffer[at] = QUOTE;
  return at + 1;
}

/** Whether only `ESCAPE_HTML` escapes it. U+2028 and U+2029 end a line in older JavaScript. */
export function isHtmlSensitive(codePoint: number): boolean {
  return codePoint < 0x80 ? HTML_ESCAPES[codePoint] !== ESCAPES[codePoint] : (codePoint | 1) === 0x2029;
}

export function writeString(out: Output, text: string, mode: number): void {
  out.length = putString(out, out.length, text, mode);
}

let scratch: Output | undefined;

/** The bytes of a quoted string, for keys that are compiled in. */
export function quotedBytes(text: string, mode: number): Uint8Array {
  scratch ??= new Output(256);
  const end = putString(scratch, 0, text, mode);
  return scratch.buffer.slice(0, end);
}
