// Finds where an rjson value ends, in input that arrives in pieces.
import type { Backlog } from '../stream/backlog.js';
import { NEEDS_INPUT, type Scanner } from '../stream/scanner.js';
import { BACKSLASH, CASE_BIT, CLOSE_BRACE, isDigit, isSpace, OPEN_BRACE, SPACE } from '../wire/text/ascii.js';
import { endsBlankLine, isLineEnd, isQuote, NO_LINE_END, SLASH, STAR } from './tokens.js';

const ENDS_A_WORD = new Set(Array.from(',:[]{}"\'/', (character: string): number => character.charCodeAt(0)));
const LITERALS = new Set(['true', 'false', 'null']);

/** What the scan is inside: nothing, a comment by its second byte, or a string by its quote. */
const NOTHING = 0;

export class RelaxedScanner implements Scanner {
  /** The next word is a key, which ends where it ends. */
  expectsKey: boolean = false;
  readonly #onComment: (length: number) => void;
  readonly #onLineEnd: (isBlank: boolean) => void;
  #lastLineEnd: number = NO_LINE_END;
  #scanned: number = 0;
  #depth: number = 0;
  #inside: number = NOTHING;

  /** A comment is told of while the backlog starts with it. */
  constructor(onComment: (length: number) => void, onLineEnd: (isBlank: boolean) => void) {
    this.#onComment = onComment;
    this.#onLineEnd = onLineEnd;
  }

  skipBlank(backlog: Backlog): boolean {
    for (;;) {
      const byte = backlog.bytes[backlog.start];
      if (isSpace(byte)) {
        if (isLineEnd(byte)) {
          this.#onLineEnd(endsBlankLine(this.#lastLineEnd, byte));
          this.#lastLineEnd = byte;
        }
        backlog.start++;
        continue;
      }
      if (backlog.start >= backlog.end) return backlog.hasEnded;
      this.#lastLineEnd = NO_LINE_END;
      if (byte !== SLASH) return true;
      const length = this.#scan(backlog);
      if (length === NEEDS_INPUT) return false;
      this.#onComment(length);
      backlog.start += length;
    }
  }

  valueLength(backlog: Backlog): number {
    const first = backlog.bytes[backlog.start];
    return isQuote(first) || (first | CASE_BIT) === OPEN_BRACE ? this.#scan(backlog) : this.#wordLength(backlog);
  }

  #found(length: number): number {
    this.#scanned = 0;
    this.#depth = 0;
    this.#inside = NOTHING;
    return length;
  }

  #wordLength({ bytes, start, end, hasEnded, reader }: Backlog): number {
    for (let at = start + Math.max(this.#scanned, 1); at < end; at++) {
      if (bytes[at] > SPACE && !ENDS_A_WORD.has(bytes[at])) continue;
      // A word that is no value takes the next byte along, for the parser to name in its error.
      const isWhole = this.expectsKey || isDigit(bytes[at - 1]) || LITERALS.has(reader.text.ascii(start, at));
      return this.#found(at - start + (isWhole ? 0 : 1));
    }
    this.#scanned = end - start;
    return hasEnded ? this.#found(end - start) : NEEDS_INPUT;
  }

  /** The length of a container, a string or a comment. */
  #scan({ bytes, start, end, hasEnded }: Backlog): number {
    let at = start + this.#scanned;
    let depth = this.#depth;
    let inside = this.#inside;
    while (at < end) {
      const byte = bytes[at];
      // These are told apart by the byte after them.
      if (at + 1 === end && (inside === NOTHING ? byte === SLASH : inside === STAR && byte === STAR)) break;
      at++;
      if (inside === NOTHING) {
        if (isQuote(byte)) inside = byte;
        else if ((byte | CASE_BIT) === OPEN_BRACE) depth++;
        else if ((byte | CASE_BIT) === CLOSE_BRACE) depth--;
        else if (byte === SLASH && (bytes[at] === SLASH || bytes[at] === STAR)) inside = bytes[at++];
        else if (byte === SLASH) return this.#found(at + 1 - start);
      } else if (inside === SLASH) {
        if (!isLineEnd(byte)) continue;
        inside = NOTHING;
        at--;
      } else if (inside === STAR) {
        if (byte !== STAR || bytes[at] !== SLASH) continue;
        inside = NOTHING;
        at++;
      } else if (byte === BACKSLASH) {
        at++;
      } else if (byte === inside) {
        inside = NOTHING;
      } else if (byte < SPACE) {
        // A string that is not closed would otherwise swallow the lines after it.
        return this.#found(at - start);
      }
      if (depth === 0 && inside === NOTHING) return this.#found(at - start);
    }
    if (hasEnded) return this.#found(end - start);
    this.#scanned = at - start;
    this.#depth = depth;
    this.#inside = inside;
    return NEEDS_INPUT;
  }
}
