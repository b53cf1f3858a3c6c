// The punctuation between values. Every function here leaves `input.pos` on the first byte of the next token.
import { tooDeep } from '../../errors/limits.js';
import {
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  isSpace,
  LINE_FEED,
  LOWER_E,
  LOWER_F,
  LOWER_N,
  LOWER_T,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  SPACE,
  WORD_FALS,
  WORD_NULL,
  WORD_TRUE,
} from '../text/ascii.js';
import { byteOrderMarkLength } from '../text/utf8.js';
import type { Input } from './input.js';
import { placedAt } from './locate.js';
import { skipNumber, startsNumber } from './read-number.js';
import { readString, skipString } from './read-string.js';
import { AT_A_KEY, unexpected } from './syntax-error.js';

export type JsonKind = 'string' | 'number' | 'boolean' | 'null' | 'array' | 'object';

export function skipSpace(bytes: Uint8Array, at: number): number {
  for (;;) {
    while (bytes[at] === SPACE) at++;
    if (bytes[at] > SPACE || !isSpace(bytes[at])) return at;
    at++;
  }
}

const FOUR_SPACES = 0x20202020;

/** Equals `skipSpace`, and is quicker for a line break with its indentation. */
export function skipIndent(bytes: Uint8Array, view: DataView, start: number): number {
  let at = bytes[start] === LINE_FEED ? start + 1 : start;
  while (view.getInt32(at, true) === FOUR_SPACES) at += 4;
  if (view.getInt16(at, true) === (FOUR_SPACES & 0xffff)) at += 2;
  return bytes[at] > SPACE ? at : skipSpace(bytes, at);
}

function afterSpace(input: Input, at: number): number {
  return input.bytes[at] > SPACE ? at : skipIndent(input.bytes, input.view, at);
}

export function openDocument(input: Input): void {
  input.pos = afterSpace(input, input.start + byteOrderMarkLength(input.bytes, input.start));
}

export function closeDocument(input: Input): void {
  const at = afterSpace(input, input.pos);
  if (at >= input.end) return;
  const isNewLine = input.bytes.subarray(input.pos, at).includes(0x0a);
  const advice = isNewLine ? 'If this is JSON Lines, read it with Decoder.' : 'A document holds one value.';
  throw unexpected(input, at, 'the end of the input', { advice });
}

/** The kind of value that starts with this byte. */
export function kindOfByte(byte: number): JsonKind | undefined {
  if (byte === QUOTE) return 'string';
  if (startsNumber(byte)) return 'number';
  if (byte === OPEN_BRACE) return 'object';
  if (byte === OPEN_BRACKET) return 'array';
  if (byte === LOWER_T || byte === LOWER_F) return 'boolean';
  return byte === LOWER_N ? 'null' : undefined;
}

function noValue(input: Input): Error {
  return unexpected(input, input.pos, 'a value', { advice: 'Write a value there, with quotes if it is a string.' });
}

export function peekKind(input: Input): JsonKind {
  const kind = kindOfByte(input.bytes[input.pos]);
  if (kind === undefined) throw noValue(input);
  return kind;
}

function misspelled(input: Input, word: string): Error {
  let matched = 0;
  while (input.bytes[input.pos + matched] === word.charCodeAt(matched)) matched++;
  return unexpected(input, input.pos + matched, word, { advice: 'A string needs quotes.' });
}

/** Consumes `null` if it is next. */
export function takeNull(input: Input): boolean {
  if (input.view.getInt32(input.pos, true) !== WORD_NULL) return false;
  input.pos += 4;
  return true;
}

export function readNull(input: Input): null {
  if (takeNull(input)) return null;
  throw misspelled(input, 'null');
}

export function readBoolean(input: Input): boolean {
  const at = input.pos;
  const word = input.view.getInt32(at, true);
  if (word === WORD_TRUE) {
    input.pos = at + 4;
    return true;
  }
  if (word === WORD_FALS && input.bytes[at + 4] === LOWER_E) {
    input.pos = at + 5;
    return false;
  }
  throw misspelled(input, input.bytes[at] === LOWER_T ? 'true' : 'false');
}

export function nestedTooDeep(input: Input): Error {
  return placedAt(tooDeep(input.maxDepth), input, input.pos);
}

/** Steps into the container at `input.pos`. If it is empty, steps out again and returns false. */
export function enter(input: Input, closer: number): boolean {
  if (input.depth >= input.maxDepth) throw nestedTooDeep(input);
  const at = afterSpace(input, input.pos + 1);
  if (input.bytes[at] === closer) {
    input.pos = at + 1;
    return false;
  }
  input.pos = at;
  input.depth++;
  return true;
}

/** After an entry: steps to the next one, or out of the container and returns false. */
export function next(input: Input, closer: number): boolean {
  const bytes = input.bytes;
  const at = afterSpace(input, input.pos);
  if (bytes[at] === COMMA) {
    input.pos = afterSpace(input, at + 1);
    return true;
  }
  if (bytes[at] !== closer) throw unclosed(input, at, closer);
  input.pos = at + 1;
  input.depth--;
  return false;
}

function unclosed(input: Input, at: number, closer: number): Error {
  return unexpected(input, at, `',' or '${String.fromCharCode(closer)}'`);
}

export function expectKey(input: Input): void {
  if (input.bytes[input.pos] !== QUOTE) throw unexpected(input, input.pos, 'a key in double quotes', AT_A_KEY);
}

export function skipColon(input: Input): void {
  const at = afterSpace(input, input.pos);
  if (input.bytes[at] !== COLON) throw unexpected(input, at, "':'");
  input.pos = afterSpace(input, at + 1);
}

/** Reads a key and its colon. */
export function readKey(input: Input): string {
  expectKey(input);
  const key = readString(input);
  skipColon(input);
  return key;
}

export function skipKey(input: Input): void {
  expectKey(input);
  skipString(input);
  skipColon(input);
}

/** Checks the syntax of one value, and makes nothing. */
export function skipValue(input: Input): void {
  switch (peekKind(input)) {
    case 'string':
      skipString(input);
      break;
    case 'number':
      skipNumber(input);
      break;
    case 'boolean':
      readBoolean(input);
      break;
    case 'null':
      readNull(input);
      break;
    case 'array':
      for (let more = enter(input, CLOSE_BRACKET); more; more = next(input, CLOSE_BRACKET)) skipValue(input);
      break;
    case 'object':
      for (let more = enter(input, CLOSE_BRACE); more; more = next(input, CLOSE_BRACE)) {
        skipKey(input);
        skipValue(input);
      }
  }
}
