// What a guess at the cause of a syntax error goes by.
import type { TextPosition } from '../../errors/errors.js';

/** What the reader was in the middle of. `key` is the place where one has to start. */
export type Within = 'structure' | 'key' | 'string' | 'escape';

export interface OpenBracket {
  readonly byte: number;
  readonly position: TextPosition;
}

export interface Fault {
  readonly within: Within;
  /** Some of the text before the fault, and some from it on. A stream may have little of either. */
  readonly before: string;
  readonly after: string;
  /** The innermost one. Finding it takes a pass over the text. */
  openBracket(): OpenBracket | undefined;
}

/** A pattern for the text before the fault, one for the text from it on, and the advice. */
export type Guess = readonly [before: RegExp, after: RegExp, advice: string];
export const ANY = /(?:)/;

export function firstGuess(guesses: readonly Guess[], { before, after }: Fault): string | undefined {
  return guesses.find(([early, late]: Guess): boolean => early.test(before) && late.test(after))?.[2];
}

/** The advice that differs between JSON and rjson. */
export interface Adviser {
  guess(fault: Fault): string | undefined;
  /** Follows the advice about a spelling that JavaScript has. */
  readonly afterJavaScript: string;
}
