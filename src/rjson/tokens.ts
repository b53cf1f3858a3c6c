// The tokens that rjson adds to JSON. Each function checks one, and gives the position after it.

import type { Input } from '../wire/input/input.js';
import { checkedSequenceLength, escapedUnit, escapeLength, plainRunEnd, unclosed } from '../wire/input/read-string.js';
import { unexpected } from '../wire/input/syntax-error.js';
import { BACKSLASH, CARRIAGE_RETURN, CASE_BIT, isDigit, LINE_FEED, MINUS, QUOTE, SPACE } from '../wire/text/ascii.js';
import { codePointAt } from '../wire/text/utf8.js';

export const APOSTROPHE = 0x27;
export const STAR = 0x2a;
export const SLASH = 0x2f;
const DOLLAR = 0x24;
const UNDERSCORE = 0x5f;

export function isQuote(byte: number): boolean {
  return byte === QUOTE || byte === APOSTROPHE;
}

export function isLineEnd(byte: number): boolean {
  return byte === LINE_FEED || byte === CARRIAGE_RETURN;
}

/** Stands for the line end before, where something other than white space has come since. */
export const NO_LINE_END = 0;

/** Whether a line end closes a blank line, given the one before it. */
export function endsBlankLine(previous: number, lineEnd: number): boolean {
  return previous !== NO_LINE_END && !(previous === CARRIAGE_RETURN && lineEnd === LINE_FEED);
}

function isAsciiLetter(byte: number): boolean {
  return ((byte | CASE_BIT) - 0x61) >>> 0 < 26;
}

function characterLength(input: Input, at: number): number {
  return input.bytes[at] < 0x80 ? 1 : Math.abs(checkedSequenceLength(input, at));
}

export function stringEnd(input: Input, start: number): number {
  const { bytes, view } = input;
  const quote = bytes[start];
  let at = quote === QUOTE ? plainRunEnd(view, start + 1) : start + 1;
  for (let byte = bytes[at]; byte !== quote; byte = bytes[at]) {
    if (byte < SPACE) throw unclosed(input, at);
    if (byte === BACKSLASH && bytes[at + 1] !== APOSTROPHE) escapedUnit(input, at);
    at += byte === BACKSLASH ? escapeLength(bytes, at) : characterLength(input, at);
  }
  return at + 1;
}

/** Gives `start` if no bare key begins there. */
export function bareKeyEnd(input: Input, start: number): number {
  const { bytes } = input;
  for (let at = start; ; ) {
    const byte = bytes[at];
    if (byte < 0x80) {
      const mayStart = isAsciiLetter(byte) || byte === UNDERSCORE || byte === DOLLAR;
      if (!mayStart && (at === start || !(isDigit(byte) || byte === MINUS))) return at;
      at++;
    } else {
      const length = checkedSequenceLength(input, at);
      // A letter may be saved as a base and its marks.
      const allowed = at === start ? /\p{L}/u : /[\p{L}\p{M}]/u;
      if (length < 0 || !allowed.test(String.fromCodePoint(codePointAt(bytes, at, length)))) return at;
      at += length;
    }
  }
}

/** Whether a key is written without quotes: `[A-Za-z][A-Za-z0-9_-]*`. */
export function isWrittenBare(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start + 1; at < end; at++) {
    const byte = bytes[at];
    if (!isAsciiLetter(byte) && !isDigit(byte) && byte !== UNDERSCORE && byte !== MINUS) return false;
  }
  return start < end && isAsciiLetter(bytes[start]);
}

export function commentEnd(input: Input, start: number): number {
  const { bytes, end } = input;
  let at = start + 2;
  if (at > end || (bytes[start + 1] !== SLASH && bytes[start + 1] !== STAR)) {
    const advice = 'A comment starts with // or /*, and a string needs quotes.';
    throw unexpected(input, start + 1, "'/' or '*'", { advice });
  }
  if (bytes[start + 1] === SLASH) {
    while (at < end && !isLineEnd(bytes[at])) at += characterLength(input, at);
    return at;
  }
  for (; at + 1 < end; at += characterLength(input, at))
    if (bytes[at] === STAR && bytes[at + 1] === SLASH) return at + 2;
  throw unexpected(input, end, "'*/' to close a comment");
}

export function spansLines(bytes: Uint8Array, start: number, end: number): boolean {
  return bytes[start + 1] === STAR && bytes.subarray(start, end).some(isLineEnd);
}
