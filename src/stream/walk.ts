// Finds the values of a stream, or the items of one array in it.

import { soleKey } from '../codec/rules/keys.js';
import { InvalidUnmarshalError, UnmarshalTypeError } from '../errors/errors.js';
import { atPath, formatPath } from '../errors/path.js';
import type { KeyIndex, Match } from '../wire/input/key-index.js';
import { kindOfByte } from '../wire/input/structure.js';
import { closerOf } from '../wire/output/output.js';
import { CLOSE_BRACKET, OPEN_BRACE, OPEN_BRACKET } from '../wire/text/ascii.js';
import { type Cursor, END_OF_INPUT, type Steps } from './cursor.js';
import { enterEntry, innerValue, leaveEntry, skipEntry, stepInto } from './object-walk.js';
import { seek, seekRival } from './seek.js';

function* passLeftover(cursor: Cursor): Steps {
  const { leftover } = cursor;
  cursor.leftover = undefined;
  if (leftover !== undefined) yield* leftover;
}

/** The first byte of the next document. */
export function* nextDocument(cursor: Cursor): Steps<number> {
  if (cursor.openArray !== undefined) {
    throw new InvalidUnmarshalError('This Decoder is in the middle of an array. Go on with items().');
  }
  if (cursor.leftover !== undefined) yield* passLeftover(cursor);
  return yield* cursor.peekDocument();
}

export function* oneValue(cursor: Cursor): Steps {
  if ((yield* nextDocument(cursor)) === END_OF_INPUT) throw yield* cursor.unexpected('a value');
  yield yield* cursor.frame();
}

export function* allValues(cursor: Cursor): Steps {
  while ((yield* nextDocument(cursor)) !== END_OF_INPUT) {
    for (let length = yield* cursor.frame(); length > 0; length = cursor.readyLength()) yield length;
  }
}

/** From a value, or from just after one: goes to the end of its document. */
function* restOfDocument(cursor: Cursor, isAtValue: boolean): Steps {
  if (isAtValue) cursor.skip(cursor.path.length === 0 ? yield* cursor.frame() : yield* innerValue(cursor));
  while (cursor.path.length > 0) {
    for (let more = yield* leaveEntry(cursor); more; more = yield* skipEntry(cursor)) yield* enterEntry(cursor);
  }
}

/** The error comes at once. What is left of the document may be large, and waits for the next call. */
function giveUp(cursor: Cursor, expected: string, received: string, missing?: string): UnmarshalTypeError {
  const path = formatPath(missing === undefined ? cursor.path : [...cursor.path, missing]);
  cursor.openArray = undefined;
  cursor.leftover = restOfDocument(cursor, missing === undefined);
  const message = `Expected ${expected}, but received ${received}. Give items() the keys that lead to one array.`;
  return new UnmarshalTypeError([{ path, expected, received, message: atPath(path, message) }], undefined);
}

/** Steps into a container, and tells whether it has entries. */
function* enter(cursor: Cursor, opener: number): Steps<boolean> {
  const first = yield* cursor.peek();
  if (first === opener) return yield* stepInto(cursor, closerOf(opener));
  const kind = cursor.kindOf(first);
  // Reading whatever starts no value gives the best account of it.
  if (kind === undefined) cursor.skip(yield* innerValue(cursor));
  throw giveUp(cursor, String(kindOfByte(opener)), String(kind));
}

type Taken = readonly [key: KeyIndex<true>, match: Match<true>];

function* descend(cursor: Cursor, path: readonly string[]): Steps<Taken[]> {
  yield* passLeftover(cursor);
  yield* cursor.peekDocument();
  const taken: Taken[] = [];
  for (const [index, name] of path.entries()) {
    const key = soleKey(name);
    const opener = index === path.length - 1 ? OPEN_BRACKET : OPEN_BRACE;
    const match = yield* seek(cursor, key, opener, yield* enter(cursor, OPEN_BRACE));
    if (match === undefined) throw giveUp(cursor, 'a value', 'missing', name);
    taken.push([key, match]);
  }
  return taken;
}

/** It reads on to the next token after the document, so that a source that ends there is let go. */
function* ascend(cursor: Cursor, taken: Taken[]): Steps {
  for (const [key, match] of taken.reverse()) {
    // The items under the first have been handed out, so the last duplicate cannot win here.
    if (yield* seekRival(cursor, key, match)) throw giveUp(cursor, 'each key once', 'duplicate key');
  }
  const after = yield* cursor.peekDocument();
  if (after !== END_OF_INPUT && cursor.kindOf(after) === undefined)
    throw yield* cursor.unexpected('the end of the input');
}

/** Takes up a walk that a type error interrupted, or starts one. */
export function allItems(cursor: Cursor, path: readonly string[]): Steps {
  function* walk(): Steps {
    cursor.openArray = steps;
    const taken = yield* descend(cursor, path);
    let more = yield* enter(cursor, OPEN_BRACKET);
    for (let index = 0; more; index++) {
      cursor.path[path.length] = index;
      yield cursor.readyLength() || (yield* innerValue(cursor));
      more = cursor.takeComma() || (yield* cursor.nextEntry(CLOSE_BRACKET));
    }
    cursor.path.length = path.length;
    yield* ascend(cursor, taken);
    cursor.openArray = undefined;
  }
  const steps = cursor.openArray ?? walk();
  return steps;
}
