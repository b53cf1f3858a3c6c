import { BACKSLASH, CASE_BIT, isDigit, LOWER_U, QUOTE, SPACE, ZERO } from '../text/ascii.js';
import { codeUnits, codeUnitsToString } from '../text/platform.js';
import { NOT_ASCII } from '../text/shadow.js';
import { codePointAt, sequenceLength } from '../text/utf8.js';
import type { Input } from './input.js';
import { type Hint, invalidUtf8, unexpected } from './syntax-error.js';

const IN_AN_ESCAPE: Hint = { within: 'escape' };

/** For each letter after a backslash, the character that it stands for, or 0. */
const UNESCAPED = new Uint8Array(256);
for (const [letter, character] of ['""', '\\\\', '//', 'b\b', 'f\f', 'n\n', 'r\r', 't\t']) {
  UNESCAPED[letter.charCodeAt(0)] = character.charCodeAt(0);
}

/** The position of the next quote, backslash, control character or non-ASCII byte, found four bytes at a time. */
export function plainRunEnd(view: DataView, at: number): number {
  for (;;) {
    const word = view.getInt32(at, true);
    // Each subtraction borrows into the top bit of a byte that matches. Only the lowest match is relied on.
    const quoteOrControl = ((word ^ 0x02020202) - 0x21212121) | 0;
    const backslash = ((word ^ 0x5c5c5c5c) - 0x01010101) | 0;
    const found = (quoteOrControl | backslash | word) & 0x80808080;
    if (found !== 0) return at + ((31 - Math.clz32(found ^ (found - 1))) >> 3);
    at += 4;
  }
}

/** As `plainRunEnd`, but it passes over the bytes that are not ASCII. */
function shadowRunEnd(view: DataView, at: number): number {
  for (;;) {
    const word = view.getInt32(at, true);
    const quoteOrControl = ((word ^ 0x02020202) - 0x21212121) | 0;
    const backslash = ((word ^ 0x5c5c5c5c) - 0x01010101) | 0;
    const found = (quoteOrControl | backslash) & ~word & 0x80808080;
    if (found !== 0) return at + ((31 - Math.clz32(found ^ (found - 1))) >> 3);
    at += 4;
  }
}

/** Reads the string whose opening quote is at `input.pos`. */
export function readString(input: Input): string {
  const start = input.pos + 1;
  const end = plainRunEnd(input.view, start);
  if (input.bytes[end] !== QUOTE) return readUnusual(input, start, end);
  input.pos = end + 1;
  return input.cut(start, end);
}

function readUnusual(input: Input, start: number, plainEnd: number): string {
  const end = input.source === undefined ? plainEnd : shadowRunEnd(input.view, plainEnd);
  if (input.bytes[end] !== QUOTE) return decodeString(input, start);
  input.pos = end + 1;
  return input.cut(start, end);
}

/** The code unit of the escape whose backslash is at `at`. */
export function escapedUnit(input: Input, at: number): number {
  const bytes = input.bytes;
  const simple = UNESCAPED[bytes[at + 1]];
  if (simple !== 0) return simple;
  if (bytes[at + 1] !== LOWER_U) {
    throw unexpected(input, at + 1, 'an escape such as \\n or \\"', IN_AN_ESCAPE);
  }
  let unit = 0;
  for (let i = at + 2; i < at + 6; i++) {
    const letter = (bytes[i] | CASE_BIT) - 0x61;
    if (!isDigit(bytes[i]) && letter >>> 0 > 5)
      throw unexpected(input, i, 'four hexadecimal digits after \\u', IN_AN_ESCAPE);
    unit = (unit << 4) | (isDigit(bytes[i]) ? bytes[i] - ZERO : letter + 10);
  }
  return unit;
}

export function escapeLength(bytes: Uint8Array, at: number): number {
  return bytes[at + 1] === LOWER_U ? 6 : 2;
}

export function checkedSequenceLength(input: Input, at: number): number {
  const length = sequenceLength(input.bytes, at, input.fromString);
  if (length > 0 || input.replaceInvalidUtf8) return length;
  throw at - length >= input.end ? unclosed(input, input.end) : invalidUtf8(input, at);
}

export function unclosed(input: Input, at: number): Error {
  const advice = 'Inside a string, write a line break as \\n and a tab as \\t.';
  return unexpected(input, at, 'a closing quote', { within: 'string', advice });
}

function decodeString(input: Input, at: number): string {
  const { bytes, source } = input;
  let text = '';
  let count = 0;
  for (let byte = bytes[at]; byte !== QUOTE; byte = bytes[at]) {
    if (byte >= SPACE && byte < 0x80 && byte !== BACKSLASH) {
      codeUnits[count++] = byte;
      at++;
    } else if (byte > 0xe0 && byte < 0xed && (bytes[at + 1] & 0xc0) === 0x80 && (bytes[at + 2] & 0xc0) === 0x80) {
      // Equals the next branch for most of the scripts of Asia.
      codeUnits[count++] = ((byte & 0x0f) << 12) | ((bytes[at + 1] & 0x3f) << 6) | (bytes[at + 2] & 0x3f);
      at += 3;
    } else if (byte === NOT_ASCII && source !== undefined) {
      codeUnits[count++] = source.charCodeAt(at++);
    } else if (byte >= 0x80) {
      const length = checkedSequenceLength(input, at);
      let codePoint = length < 0 ? 0xfffd : codePointAt(bytes, at, length);
      if (codePoint > 0xffff) {
        codeUnits[count++] = 0xd7c0 + (codePoint >> 10);
        codePoint = 0xdc00 | (codePoint & 0x3ff);
      }
      codeUnits[count++] = codePoint;
      at += Math.abs(length);
    } else if (byte === BACKSLASH) {
      codeUnits[count++] = escapedUnit(input, at);
      at += escapeLength(bytes, at);
    } else {
      throw unclosed(input, at);
    }
    if (count > codeUnits.length - 2) {
      text += codeUnitsToString(count);
      count = 0;
    }
  }
  input.pos = at + 1;
  return text + codeUnitsToString(count);
}

/** Checks a string as `readString` does, without making it. */
export function skipString(input: Input): void {
  const { bytes, view } = input;
  let at = plainRunEnd(view, input.pos + 1);
  for (let byte = bytes[at]; byte !== QUOTE; byte = bytes[at]) {
    if (byte >= 0x80) {
      at = input.source === undefined ? at + Math.abs(checkedSequenceLength(input, at)) : shadowRunEnd(view, at);
    } else if (byte === BACKSLASH) {
      escapedUnit(input, at);
      at += escapeLength(bytes, at);
    } else if (byte >= SPACE) {
      at = plainRunEnd(view, at);
    } else {
      throw unclosed(input, at);
    }
  }
  input.pos = at + 1;
}

/** A stretch of the input as text, with the lone surrogates that a string input had. */
export function exactText(input: Input, start: number, end: number): string {
  if (input.source !== undefined) return input.cut(start, end);
  if (!input.fromString) return input.text.utf8(start, end);
  const bytes = input.bytes.subarray(0, end);
  let text = '';
  for (let at = bytes.indexOf(0xed, start); at >= 0; at = bytes.indexOf(0xed, start)) {
    text += input.text.utf8(start, at) + String.fromCharCode(codePointAt(bytes, at, 3));
    start = at + 3;
  }
  return text + input.text.utf8(start, end);
}
