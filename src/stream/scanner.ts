// Finds where a value ends, in input that arrives in pieces. It checks nothing: the reader does that next.

import { Brackets } from '../wire/input/brackets.js';
import { CASE_BIT, isDigit, isSpace, LOWER_F, LOWER_N, LOWER_T, OPEN_BRACE, QUOTE, SPACE } from '../wire/text/ascii.js';
import type { Backlog } from './backlog.js';

export const NEEDS_INPUT = -1;

/** Each method goes on from where it stopped, so no byte is scanned twice. */
export interface Scanner {
  /** Consumes what stands between tokens. It gives false if more input may still add to that. */
  skipBlank(backlog: Backlog): boolean;
  /** The length of the value that the backlog starts with, or `NEEDS_INPUT`. At the end of input, what is left. */
  valueLength(backlog: Backlog): number;
}

const ENDS_A_WORD = new Set(Array.from(' \t\r\n,:[]{}"', (character: string): number => character.charCodeAt(0)));

export function endsAWord(byte: number): boolean {
  return byte <= SPACE || ENDS_A_WORD.has(byte);
}

export function isEnclosed(first: number): boolean {
  return first === QUOTE || (first | CASE_BIT) === OPEN_BRACE;
}

export class JsonScanner implements Scanner {
  #scanned: number = 0;
  readonly #brackets = new Brackets();

  skipBlank(backlog: Backlog): boolean {
    while (isSpace(backlog.bytes[backlog.start])) backlog.start++;
    return backlog.start < backlog.end || backlog.hasEnded;
  }

  valueLength(backlog: Backlog): number {
    const first = backlog.bytes[backlog.start];
    const length = isEnclosed(first) ? this.#enclosedLength(backlog) : this.#wordLength(backlog, first);
    if (length === NEEDS_INPUT && !backlog.hasEnded) return NEEDS_INPUT;
    this.#scanned = 0;
    this.#brackets.reset();
    return length === NEEDS_INPUT ? backlog.end - backlog.start : length;
  }

  #wordLength({ bytes, start, end }: Backlog, first: number): number {
    const known = first === LOWER_T || first === LOWER_N ? 4 : first === LOWER_F ? 5 : 0;
    if (known > 0) return start + known <= end ? known : NEEDS_INPUT;
    for (let at = start + Math.max(this.#scanned, 1); at < end; at++) {
      // A word that is no whole number takes the next byte along, for the reader to name in its error.
      if (endsAWord(bytes[at])) return at - start + (isDigit(bytes[at - 1]) ? 0 : 1);
    }
    this.#scanned = end - start;
    return NEEDS_INPUT;
  }

  #enclosedLength({ bytes, view, start, end }: Backlog): number {
    this.#scanned = this.#brackets.follow(bytes, view, start + this.#scanned, end) - start;
    return this.#brackets.isClosed && this.#scanned > 0 ? this.#scanned : NEEDS_INPUT;
  }
}
