// Which characters of a string are escaped, and how.
import { BACKSLASH, LOWER_U } from './ascii.js';

/** Escape `<`, `>`, `&`, U+2028 and U+2029. */
export const ESCAPE_HTML = 2;
/** Write U+FFFD for a lone surrogate. */
export const REPLACE_SURROGATES = 4;
export const LONGEST_ESCAPE = 6;

/** For each byte, the letter that follows its backslash, or 0. */
function escapeTable(alsoEscaped: string): Uint8Array {
  const table = new Uint8Array(256).fill(LOWER_U, 0, 0x20);
  for (const character of alsoEscaped) table[character.charCodeAt(0)] = LOWER_U;
  for (const [character, letter] of ['""', '\\\\', '\bb', '\ff', '\nn', '\rr', '\tt']) {
    table[character.charCodeAt(0)] = letter.charCodeAt(0);
  }
  return table;
}

const ESCAPES = escapeTable('');
const HTML_ESCAPES = escapeTable('<>&');

export function escapesOf(mode: number): Uint8Array {
  return (mode & ESCAPE_HTML) === 0 ? ESCAPES : HTML_ESCAPES;
}

/** Whether only `ESCAPE_HTML` escapes it. U+2028 and U+2029 end a line in older JavaScript. */
export function isHtmlSensitive(codePoint: number): boolean {
  return codePoint < 0x80 ? HTML_ESCAPES[codePoint] !== ESCAPES[codePoint] : (codePoint | 1) === 0x2029;
}

/** Whether one of four bytes is to be escaped. A subtraction borrows into the top bit of a byte that matches. */
export function hasEscape(word: number, mode: number): boolean {
  let borrows = ((word ^ 0x02020202) - 0x21212121) | ((word ^ 0x5c5c5c5c) - 0x01010101);
  if ((mode & ESCAPE_HTML) !== 0)
    borrows |= (((word | 0x02020202) ^ 0x3e3e3e3e) - 0x01010101) | ((word ^ 0x26262626) - 0x01010101);
  return (borrows & ~word & 0x80808080) !== 0;
}

export function putUnicodeEscape(bytes: Uint8Array, at: number, unit: number): number {
  bytes[at] = BACKSLASH;
  bytes[at + 1] = LOWER_U;
  for (let i = 0; i < 4; i++) {
    const digit = (unit >> (12 - 4 * i)) & 15;
    bytes[at + 2 + i] = digit + (digit < 10 ? 0x30 : 0x57);
  }
  return at + LONGEST_ESCAPE;
}

/** `letter` is the entry of the character in a table of escapes. */
export function putEscape(bytes: Uint8Array, at: number, character: number, letter: number): number {
  if (letter === LOWER_U) return putUnicodeEscape(bytes, at, character);
  bytes[at] = BACKSLASH;
  bytes[at + 1] = letter;
  return at + 2;
}
