import type { Disclosure, Secrecy } from '../../errors/disclosure.js';
import {
  DefinitionError,
  type JsonError,
  LimitError,
  type TextPosition,
  withPath,
  withPosition,
} from '../../errors/errors.js';
import { endlessRecursion, isEndless, isStackOverflow, tooManyCollisions } from '../../errors/limits.js';
import { formatPath, type PathSegment } from '../../errors/path.js';
import { userCodeError } from '../rules/secrecy.js';
import type { Mark } from './run.js';
/**
 * Is thrown where a value ends the reading. A later duplicate may yet replace that value, and finding a path takes a
 * pass over the document, so the error itself is only made at the edge of the call.
 */
export class Refusal {
  readonly at: Mark;
  readonly explain: (secrecy: Secrecy) => JsonError;
  /** As in a `Problem`. */
  trail: PathSegment[] = [];

  constructor(at: Mark, explain: (secrecy: Secrecy) => JsonError) {
    this.at = at;
    this.explain = explain;
  }

  toError({ segments, secrecy }: Disclosure, position?: TextPosition): JsonError {
    return withPath(withPosition(this.explain(secrecy), position), formatPath(segments));
  }
}

/** What to throw for a hook, codec, getter or setter that threw on the value at the mark. */
export function userCodeFailed(at: Mark, culprit: string, thrown: unknown): unknown {
  if (thrown instanceof Recursion) return endlessRecursion(culprit);
  if (thrown instanceof Unworkable || thrown instanceof Refusal || isEndless(thrown) || isStackOverflow(thrown))
    return thrown;
  return new Refusal(at, (secrecy: Secrecy): JsonError => userCodeError(culprit, thrown, secrecy));
}

/** Is thrown at users' code that keeps reading the document that it was given. Whoever called that code names it. */
export class Recursion extends LimitError {
  constructor() {
    super('MAX_DEPTH', 'This document is being read inside itself, in an endless recursion.');
  }
}

/** Is thrown by classwire's own code where that stands in for a user's. No input is at fault, so it passes as it is. */
export class Unworkable extends DefinitionError {}

/** For users' code that has given a result that cannot be meant. */
export function misdeclared(at: Mark, message: string): Refusal {
  return new Refusal(at, (): JsonError => new DefinitionError(message));
}

export class CannotWait extends Unworkable {
  constructor(name: string = 'This type') {
    super(
      `${name} has an asyncCheck, at some depth, but this call cannot wait. Call unmarshalAsync or fromPlainAsync, or pass ` +
        "asyncChecks: 'skip' for data that has been checked before. No call waits inside a Map's key that is an object " +
        'or an array, nor outside Nest inside a class that class-transformer makes.',
    );
  }
}

export function collided(at: Mark): Refusal {
  return new Refusal(at, tooManyCollisions);
}
