// Leaves a document in which `items()` or `entries()` cannot go on. The error comes at once. What is left of the
// document may be large, and waits for the next call.

import { inOwnWords } from '../codec/read/wording.js';
import { issueAt, type TextPosition, UnmarshalTypeError } from '../errors/errors.js';
import type { CodedIssue } from '../errors/issue.js';
import { atPath, boundedSegments, pathOf } from '../errors/path.js';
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
  { options }: Cursor,
  issue: Pick<CodedIssue, 'code' | 'segments' | 'expected' | 'received' | 'hint'>,
  position: TextPosition,
  advice: string = '',
): UnmarshalTypeError {
  const segments = boundedSegments(issue.segments);
  const path = pathOf(segments);
  const message = atPath(path, `Expected ${issue.expected}, but received ${issue.received}.${advice}`);
  return new UnmarshalTypeError(
    [issueAt(inOwnWords({ ...issue, path, segments, message }, options), position)],
    undefined,
  );
}

function pathHint({ openWalk }: Cursor): string {
  const { method, kind } = (openWalk as Walk).container;
  return `Give ${method}() the keys that lead to one ${kind}.`;
}

/** From a value of another kind. */
export function giveUp(cursor: Cursor, expected: string, received: string): UnmarshalTypeError {
  const error = typeError(
    cursor,
    { code: 'type', segments: cursor.path, expected, received, hint: pathHint(cursor) },
    cursor.position(),
  );
  leave(cursor, true);
  return error;
}

/** From just after the object that began at `start`. */
export function giveUpOnMissing(cursor: Cursor, key: string, start: TextPosition): UnmarshalTypeError {
  const issue = { code: 'required', segments: [...cursor.path, key], expected: 'a value', received: 'missing' };
  const error = typeError(cursor, { ...issue, hint: pathHint(cursor) }, start);
  leave(cursor, false);
  return error;
}

/** From the colon of a key that came before. */
export function* giveUpOnDuplicate(cursor: Cursor): Steps<UnmarshalTypeError> {
  yield* cursor.peek();
  leave(cursor, true);
  const issue = { code: 'duplicate_key', segments: cursor.path, expected: 'each key once', received: 'duplicate key' };
  return typeError(cursor, issue, cursor.position(), ' Send it once.');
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
