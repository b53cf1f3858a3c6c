// Leaves a document in which `items()` or `entries()` cannot go on. The error comes at once. What is left of the
// document may be large, and waits for the next call.

import { issueAt, type TextPosition, UnmarshalTypeError } from '../errors/errors.js';
import type { IssueCode } from '../errors/issue.js';
import { atPath, formatPath, type PathSegment } from '../errors/path.js';
import type { Cursor, Steps, Walk } from './cursor.js';
import { enterEntry, innerValue, leaveEntry } from './object-walk.js';

/** From a value, or from just after one: goes to the end of its document. */
function* restOfDocument(cursor: Cursor, isAtValue: boolean): Steps {
  if (isAtValue) cursor.discard(cursor.path.length === 0 ? yield* cursor.frame() : yield* innerValue(cursor));
  while (cursor.path.length > 0) {
    while (yield* leaveEntry(cursor)) {
      yield* enterEntry(cursor);
      cursor.discard(yield* innerValue(cursor));
    }
  }
}

function leave(cursor: Cursor, isAtValue: boolean): void {
  cursor.openWalk = undefined;
  cursor.leftover = restOfDocument(cursor, isAtValue);
}

function typeError(
  code: IssueCode,
  segments: readonly PathSegment[],
  position: TextPosition,
  expected: string,
  received: string,
  advice: string,
): UnmarshalTypeError {
  const path = formatPath(segments);
  const message = atPath(path, `Expected ${expected}, but received ${received}. ${advice}`);
  return new UnmarshalTypeError([issueAt({ code, path, expected, received, message }, position)], undefined);
}

function pathAdvice({ openWalk }: Cursor): string {
  const { method, kind } = (openWalk as Walk).container;
  return `Give ${method}() the keys that lead to one ${kind}.`;
}

/** From a value of another kind. */
export function giveUp(cursor: Cursor, expected: string, received: string): UnmarshalTypeError {
  const error = typeError('type', cursor.path, cursor.position(), expected, received, pathAdvice(cursor));
  leave(cursor, true);
  return error;
}

/** From just after the object that began at `start`. */
export function giveUpOnMissing(cursor: Cursor, key: string, start: TextPosition): UnmarshalTypeError {
  const error = typeError('required', [...cursor.path, key], start, 'a value', 'missing', pathAdvice(cursor));
  leave(cursor, false);
  return error;
}

/** From the colon of a key that came before. */
export function* giveUpOnDuplicate(cursor: Cursor): Steps<UnmarshalTypeError> {
  yield* cursor.peek();
  leave(cursor, true);
  return typeError('duplicate_key', cursor.path, cursor.position(), 'each key once', 'duplicate key', 'Send it once.');
}

/** A value that is passed over has a type error only for a duplicate key, and is consumed all the same. */
export function* orGiveUp<Result>(cursor: Cursor, steps: Steps<Result>): Steps<Result> {
  try {
    return yield* steps;
  } catch (error) {
    if (error instanceof UnmarshalTypeError && cursor.leftover === undefined) leave(cursor, false);
    throw error;
  }
}
