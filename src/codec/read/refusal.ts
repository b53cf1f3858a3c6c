import type { Secrecy } from '../../errors/disclosure.js';
import { DefinitionError, type JsonError, LimitError, withPath, withPosition } from '../../errors/errors.js';
import { endlessRecursion, isEndless, isStackOverflow, tooManyCollisions } from '../../errors/limits.js';
import { formatPath } from '../../errors/path.js';
import { disclosureAt } from '../../wire/input/locate.js';
import { userCodeError } from '../rules/secrecy.js';
import type { Reader } from './reader.js';
/**
 * Is thrown where a value ends the reading. A later duplicate may yet replace that value, and finding a path takes a
 * pass over the document, so the error itself is only made at the edge of the call.
 */
export class Refusal {
  readonly offset: number;
  readonly explain: (secrecy: Secrecy) => JsonError;

  constructor(offset: number, explain: (secrecy: Secrecy) => JsonError) {
    this.offset = offset;
    this.explain = explain;
  }

  toError(reader: Reader): JsonError {
    const { segments, secrecy } = disclosureAt(reader, this.offset);
    const error = withPosition(this.explain(secrecy), reader.origin?.originalPositions([this.offset])[0]);
    return withPath(error, formatPath(segments));
  }
}

/** What to throw for a hook, codec, getter or setter that threw on the value at `start`. */
export function userCodeFailed(start: number, culprit: string, thrown: unknown): unknown {
  if (thrown instanceof Recursion) return endlessRecursion(culprit);
  if (thrown instanceof Unworkable || isEndless(thrown) || isStackOverflow(thrown)) return thrown;
  return new Refusal(start, (secrecy: Secrecy): JsonError => userCodeError(culprit, thrown, secrecy));
}

/** Is thrown at users' code that keeps reading the document that it was given. Whoever called that code names it. */
export class Recursion extends LimitError {
  constructor() {
    super('MAX_DEPTH', 'This document is being read inside itself, in an endless recursion.');
  }
}

/** Is thrown by classwire's own code where that stands in for a user's. No input is at fault, so it passes as it is. */
export class Unworkable extends DefinitionError {}

export function collided(start: number): Refusal {
  return new Refusal(start, tooManyCollisions);
}
