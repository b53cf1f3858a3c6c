// Finds where a value ends, in input that arrives in pieces. It checks nothing: the reader does that next.
import {
  BACKSLASH,
  CASE_BIT,
  CLOSE_BRACE,
  isDigit,
  isSpace,
  LOWER_F,
  LOWER_N,
  LOWER_T,
  OPEN_BRACE,
  QUOTE,
  SPACE,
} from '../wire/ascii.js';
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

/** The top bit of each byte that is one of `[\]{|}`. Brackets and braces differ only in the case bit. */
function bracketsAndBackslashes(word: number): number {
  const folded = (word | 0x20202020) & 0x7f7f7f7f;
  return (folded + 0x05050505) & ~(folded + 0x02020202) & ~word & 0x80808080;
}

/** The top bit of each byte that is no quote. Of four bytes, their number is odd if that of the quotes is. */
function allButQuotes(word: number): number {
  const difference = word ^ 0x22222222;
  return ((difference & 0x7f7f7f7f) + 0x7f7f7f7f) | difference;
}

export function isEnclosed(first: number): boolean {
  return first === QUOTE || (first | CASE_BIT) === OPEN_BRACE;
}

export class JsonScanner implements Scanner {
  #scanned: number = 0;
  #depth: number = 0;
  #isInString: boolean = false;

  skipBlank(backlog: Backlog): boolean {
    while (isSpace(backlog.bytes[backlog.start])) backlog.start++;
    return backlog.start < backlog.end || backlog.hasEnded;
  }

  valueLength(backlog: Backlog): number {
    const first = backlog.bytes[backlog.start];
    const length = isEnclosed(first) ? this.#enclosedLength(backlog) : this.#wordLength(backlog, first);
    if (length === NEEDS_INPUT && !backlog.hasEnded) return NEEDS_INPUT;
    this.#scanned = 0;
    this.#depth = 0;
    this.#isInString = false;
    return length === NEEDS_INPUT ? backlog.end - backlog.start : length;
  }

  #wordLength({ bytes, start, end }: Backlog, first: number): number {
    const known = first === LOWER_T || first === LOWER_N ? 4 : first === LOWER_F ? 5 : 0;
    if (known > 0) return start + known <= end ? known : NEEDS_INPUT;
    for (let at = start + Math.max(this.#scanned, 1); at < end; at++) {
      // A word that is no whole number takes the next byte along, for the reader to name in its error.
      if (bytes[at] <= SPACE || ENDS_A_WORD.has(bytes[at])) return at - start + (isDigit(bytes[at - 1]) ? 0 : 1);
    }
    this.#scanned = end - start;
    return NEEDS_INPUT;
  }

  #enclosedLength({ bytes, view, start, end }: Backlog): number {
    let at = start + this.#scanned;
    let depth = this.#depth;
    let isInString = this.#isInString;
    while (at < end) {
      if (depth > 0) {
        // Between brackets and backslashes, all that matters is whether the number of quotes is odd.
        let others = 0;
        for (; at + 4 < end; at += 4) {
          const word = view.getInt32(at, true);
          const marked = bracketsAndBackslashes(word);
          if (marked !== 0) {
            const before = ((marked & -marked) >>> 7) - 1;
            others ^= allButQuotes(word & before);
            at += (32 - Math.clz32(before)) >> 3;
            break;
          }
          others ^= allButQuotes(word);
        }
        others ^= others >> 16;
        if (((others ^ (others >> 8)) & 0x80) !== 0) isInString = !isInString;
      }
      const byte = bytes[at++];
      if (byte === QUOTE) isInString = !isInString;
      else if (isInString) at += byte === BACKSLASH ? 1 : 0;
      else if ((byte | CASE_BIT) === OPEN_BRACE) depth++;
      else if ((byte | CASE_BIT) === CLOSE_BRACE) depth--;
      if (depth === 0 && !isInString) return at - start;
    }
    this.#scanned = at - start;
    this.#depth = depth;
    this.#isInString = isInString;
    return NEEDS_INPUT;
  }
}
