// Finds the values of a stream, or the items of one array in it.
import { InvalidUnmarshalError, UnmarshalTypeError } from '../errors/errors.js';
import { atPath, formatSegment } from '../errors/path.js';
import { CLOSE_BRACE, CLOSE_BRACKET, COLON, OPEN_BRACE, OPEN_BRACKET } from '../wire/ascii.js';
import { foldCase } from '../wire/key-index.js';
import { startsNumber } from '../wire/read-number.js';
import { kindOfByte, skipValue } from '../wire/structure.js';
import { type Cursor, END_OF_INPUT, type Steps } from './cursor.js';

/** The first byte of the next document. */
export function* nextDocument(cursor: Cursor): Steps<number> {
  if (cursor.openArray === undefined) return yield* cursor.peekDocument();
  throw new InvalidUnmarshalError('This Decoder is in the middle of an array. Go on with items().');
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

/** A number that the input ends in may have lost digits, so inside a container it is no value. */
function* innerValue(cursor: Cursor): Steps<number> {
  const { backlog } = cursor;
  const first = yield* cursor.peek();
  const length = first === END_OF_INPUT ? 0 : yield* cursor.frame();
  if (length > 0 && !(startsNumber(first) && backlog.start + length === backlog.end && backlog.hasEnded)) return length;
  backlog.start += length;
  throw yield* cursor.unexpected('the rest of the document');
}

function wrongShape(path: string, expected: string, received: string): UnmarshalTypeError {
  const message = `Expected ${expected}, but received ${received}. Give items() the keys that lead to one array.`;
  return new UnmarshalTypeError([{ path, expected, received, message: atPath(path, message) }], undefined);
}

/** Steps into a container, and tells whether it has entries. */
function* enter(cursor: Cursor, opener: number, closer: number): Steps<boolean> {
  const first = yield* cursor.peek();
  if (first !== opener) {
    const kind = cursor.kindOf(first);
    // Reading whatever starts no value gives the best account of it.
    if (kind === undefined) cursor.consume(yield* innerValue(cursor), skipValue);
    throw wrongShape(cursor.path(), String(kindOfByte(opener)), String(kind));
  }
  cursor.backlog.start++;
  if ((yield* cursor.peek()) !== closer) return true;
  cursor.backlog.start++;
  return false;
}

function* key(cursor: Cursor): Steps<string> {
  const text = yield* cursor.key();
  if ((yield* cursor.peek()) !== COLON) throw yield* cursor.unexpected("':'");
  cursor.backlog.start++;
  return text;
}

/** From an entry of an object, if there is one: goes to the value of the wanted key, or out of the object. */
function* seek(cursor: Cursor, wanted: string, hasEntry: boolean): Steps<boolean> {
  const spelling = cursor.backlog.reader.caseSensitive ? String : foldCase;
  for (let more = hasEntry; more; more = yield* cursor.nextEntry(CLOSE_BRACE)) {
    const name = yield* key(cursor);
    cursor.segments.push(name);
    if (spelling(name) === spelling(wanted)) return true;
    cursor.consume(yield* innerValue(cursor), skipValue);
    cursor.segments.pop();
  }
  return false;
}

function* descend(cursor: Cursor, path: readonly string[]): Steps {
  yield* cursor.peekDocument();
  for (const wanted of path) {
    if (yield* seek(cursor, wanted, yield* enter(cursor, OPEN_BRACE, CLOSE_BRACE))) continue;
    throw wrongShape(cursor.path() + formatSegment(wanted), 'a value', 'missing');
  }
}

/** It reads on to the next token after the document, so that a source that ends there is let go. */
function* ascend(cursor: Cursor, path: readonly string[]): Steps {
  for (const wanted of [...path].reverse()) {
    cursor.segments.pop();
    // The items under the first have been handed out, so the last duplicate cannot win here.
    const isRepeated = yield* seek(cursor, wanted, yield* cursor.nextEntry(CLOSE_BRACE));
    if (isRepeated) throw wrongShape(cursor.path(), 'each key once', 'duplicate key');
  }
  const after = yield* cursor.peekDocument();
  if (after !== END_OF_INPUT && cursor.kindOf(after) === undefined)
    throw yield* cursor.unexpected('the end of the input');
}

/** Takes up a walk that a type error interrupted, or starts one. */
export function allItems(cursor: Cursor, path: readonly string[]): Steps {
  function* walk(): Steps {
    const { segments } = cursor;
    cursor.openArray = steps;
    yield* descend(cursor, path);
    let more = yield* enter(cursor, OPEN_BRACKET, CLOSE_BRACKET);
    for (let index = 0; more; index++) {
      segments[path.length] = index;
      yield cursor.readyLength() || (yield* innerValue(cursor));
      more = cursor.takeComma() || (yield* cursor.nextEntry(CLOSE_BRACKET));
    }
    segments.length = path.length;
    yield* ascend(cursor, path);
    cursor.openArray = undefined;
  }
  const steps = cursor.openArray ?? walk();
  return steps;
}
