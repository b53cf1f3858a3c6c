// The grammar of rjson. It checks a text, and tells a printer what it meets.

import { isStackOverflow, stackExhausted } from '../errors/limits.js';
import type { PathSegment } from '../errors/path.js';
import type { Adviser } from '../wire/input/fault.js';
import type { Input, Relaxed } from '../wire/input/input.js';
import { exactText } from '../wire/input/read-string.js';
import { nestedTooDeep, skipValue } from '../wire/input/structure.js';
import { type Hint, unexpected } from '../wire/input/syntax-error.js';
import { closerOf } from '../wire/output/output.js';
import { COLON, COMMA, isSpace, OPEN_BRACE, OPEN_BRACKET } from '../wire/text/ascii.js';
import { byteOrderMarkLength } from '../wire/text/utf8.js';
import { RELAXED_ADVISER } from './advice.js';
import {
  bareKeyEnd,
  commentEnd,
  endsBlankLine,
  isLineEnd,
  isQuote,
  NO_LINE_END,
  SLASH,
  spansLines,
  stringEnd,
} from './tokens.js';

/** Hears of what stands between tokens. */
export interface BlankListener {
  comment(start: number, end: number): void;
  /** `isBlank` says that the line held only white space. */
  lineEnd(isBlank: boolean): void;
}

/** Positions are those of the input. */
export interface Printer extends BlankListener {
  open(at: number): void;
  /** Before each item or key. */
  entry(isFirst: boolean): void;
  key(start: number, end: number): void;
  scalar(start: number, end: number): void;
  close(at: number): void;
}

const ignore = (): void => {};
export const NO_PRINTER: Printer = {
  comment: ignore,
  lineEnd: ignore,
  open: ignore,
  entry: ignore,
  key: ignore,
  scalar: ignore,
  close: ignore,
};

export const NO_COMMA: Hint = { advice: 'Put a comma between two entries on one line.' };
export const NO_COLON: Hint = { advice: 'Put a colon after the key. A key with other characters needs quotes.' };

/** The text of a key that has been checked. */
export function keyText(input: Input, start: number, end: number): string {
  if (!isQuote(input.bytes[start])) return input.text.utf8(start, end);
  const asJson = (found: string): string => (found === '"' ? '\\"' : found === "\\'" ? "'" : found);
  return JSON.parse(`"${exactText(input, start + 1, end - 1).replace(/\\.|"/g, asJson)}"`);
}

export function keyEnd(input: Input, start: number): number {
  const end = isQuote(input.bytes[start]) ? stringEnd(input, start) : bareKeyEnd(input, start);
  if (end > start) return end;
  throw unexpected(input, start, 'a key', { within: 'key', advice: 'A key without quotes starts with a letter.' });
}

class Parser implements Relaxed {
  readonly adviser: Adviser = RELAXED_ADVISER;
  opener: number | undefined = undefined;
  readonly #input: Input;
  readonly #printer: Printer;
  /** For each open container, the index of an item, or the start of a key as a negative number, or NaN. */
  readonly #places: number[] = [];

  constructor(input: Input, printer: Printer) {
    this.#input = input;
    this.#printer = printer;
  }

  segments(): PathSegment[] {
    const input = this.#input;
    const segments = this.#places.flatMap((place: number): PathSegment[] => {
      return Number.isNaN(place) ? [] : [place >= 0 ? place : keyText(input, -place, keyEnd(input, -place))];
    });
    return [...(input.origin?.segments() ?? []), ...segments];
  }

  document(): void {
    const input = this.#input;
    input.pos = input.start + byteOrderMarkLength(input.bytes, input.start);
    const blankStart = input.pos;
    this.#blank();
    if (input.pos >= input.end && !input.bytes.subarray(blankStart, input.end).every(isSpace)) {
      const adviceAtEnd = 'The input holds only comments. Add a value, such as {}.';
      throw unexpected(input, input.end, 'a value', { adviceAtEnd });
    }
    this.#value();
    const advice = this.#blank()
      ? 'If there are several values, read them with Decoder.'
      : 'A document holds one value.';
    if (input.pos < input.end) throw unexpected(input, input.pos, 'the end of the input', { advice });
  }

  /** Passes white space and comments, and tells whether a line ended in them. */
  #blank(): boolean {
    const input = this.#input;
    const { bytes, end } = input;
    let hasLineEnd = false;
    let lastLineEnd = NO_LINE_END;
    let at = input.pos;
    while (at < end) {
      const byte = bytes[at];
      if (byte === SLASH) {
        const start = at;
        at = commentEnd(input, start);
        hasLineEnd ||= spansLines(bytes, start, at);
        lastLineEnd = NO_LINE_END;
        this.#printer.comment(start, at);
      } else if (isSpace(byte)) {
        if (isLineEnd(byte)) {
          hasLineEnd = true;
          this.#printer.lineEnd(endsBlankLine(lastLineEnd, byte));
          lastLineEnd = byte;
        }
        at++;
      } else {
        break;
      }
    }
    input.pos = at;
    return hasLineEnd;
  }

  #value(): void {
    const input = this.#input;
    const start = input.pos;
    const first = input.bytes[start];
    if (first === OPEN_BRACE || first === OPEN_BRACKET) {
      this.#container(first);
      return;
    }
    if (isQuote(first)) input.pos = stringEnd(input, start);
    else skipValue(input);
    this.#printer.scalar(start, input.pos);
  }

  #container(opener: number): void {
    const input = this.#input;
    const { bytes } = input;
    const places = this.#places;
    const closer = closerOf(opener);
    const level = places.length;
    if (input.depth + level >= input.maxDepth) throw nestedTooDeep(input);
    const outer = this.opener;
    this.opener = input.pos;
    this.#printer.open(input.pos++);
    this.#blank();
    for (let index = 0; bytes[input.pos] !== closer; index++) {
      this.#printer.entry(index === 0);
      places[level] = opener === OPEN_BRACE ? NaN : index;
      if (opener === OPEN_BRACE) this.#key(level);
      this.#value();
      const hasLineEnd = this.#blank();
      if (bytes[input.pos] === COMMA) {
        input.pos++;
        this.#blank();
      } else if (bytes[input.pos] !== closer && (!hasLineEnd || input.pos >= input.end)) {
        const expected = `',', a line end or '${String.fromCharCode(closer)}'`;
        throw unexpected(input, input.pos, expected, NO_COMMA);
      }
    }
    if (places.length > level) places.pop();
    this.opener = outer;
    this.#printer.close(input.pos++);
  }

  #key(level: number): void {
    const input = this.#input;
    const start = input.pos;
    input.pos = keyEnd(input, start);
    this.#places[level] = -start;
    this.#printer.key(start, input.pos);
    this.#blank();
    if (input.bytes[input.pos] !== COLON) throw unexpected(input, input.pos, "':'", NO_COLON);
    input.pos++;
    this.#blank();
  }
}

/** Checks the document between the input's `start` and `end`. */
export function parse(input: Input, printer: Printer): void {
  const parser = new Parser(input, printer);
  input.relaxed = parser;
  try {
    parser.document();
  } catch (error) {
    throw isStackOverflow(error) ? stackExhausted() : error;
  }
}
