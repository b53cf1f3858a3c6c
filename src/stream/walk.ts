// Finds the values of a stream, or the items of one array in it.
import { UnmarshalTypeError } from '../errors/errors.js';
import { atPath, formatSegment } from '../errors/path.js';
import { CLOSE_BRACE, CLOSE_BRACKET, COLON, COMMA, OPEN_BRACE, OPEN_BRACKET, QUOTE } from '../wire/ascii.js';
import { foldCase } from '../wire/key-index.js';
import { startsNumber } from '../wire/read-number.js';
import { readString } from '../wire/read-string.js';
import { kindOfByte, skipValue } from '../wire/structure.js';
import { type Cursor, END_OF_INPUT, type Steps } from './cursor.js';

export function* oneValue(cursor: Cursor): Steps {
  if ((yield* cursor.peekDocument()) === END_OF_INPUT) throw yield* cursor.unexpected('a value');
  yield yield* cursor.frame();
}

export function* allValues(cursor: Cursor): Steps {
  while ((yield* cursor.peekDocument()) !== END_OF_INPUT) yield yield* cursor.frame();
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
    const kind = kindOfByte(first);
    // Reading whatever starts no value gives the best account of it.
    if (kind === undefined) cursor.consume(yield* innerValue(cursor), skipValue);
    throw wrongShape(cursor.path(), String(kindOfByte(opener)), String(kind));
  }
  cursor.backlog.start++;
  if ((yield* cursor.peek()) !== closer) return true;
  cursor.backlog.start++;
  return false;
}

/** After an entry: steps to the next one, or out of the container. */
function* next(cursor: Cursor, closer: number): Steps<boolean> {
  const byte = yield* cursor.peek();
  if (byte !== COMMA && byte !== closer) throw yield* cursor.unexpected(`',' or '${String.fromCharCode(closer)}'`);
  cursor.backlog.start++;
  return byte === COMMA;
}

function* key(cursor: Cursor): Steps<string> {
  if ((yield* cursor.peek()) !== QUOTE) throw yield* cursor.unexpected('a key in double quotes');
  const text = cursor.consume(yield* cursor.frame(), readString) as string;
  if ((yield* cursor.peek()) !== COLON) throw yield* cursor.unexpected("':'");
  cursor.backlog.start++;
  return text;
}

function* arrayItems(cursor: Cursor): Steps {
  const { segments } = cursor;
  let more = yield* enter(cursor, OPEN_BRACKET, CLOSE_BRACKET);
  const last = segments.push(0) - 1;
  for (let index = 0; more; index++) {
    segments[last] = index;
    yield yield* innerValue(cursor);
    more = yield* next(cursor, CLOSE_BRACKET);
  }
  segments.pop();
}

function* itemsUnder(cursor: Cursor, path: readonly string[]): Steps {
  if (path.length === 0) return yield* arrayItems(cursor);
  const { caseSensitive, strict } = cursor.options;
  const spelling = (caseSensitive ?? strict) ? String : foldCase;
  let isFound = false;
  for (let more = yield* enter(cursor, OPEN_BRACE, CLOSE_BRACE); more; more = yield* next(cursor, CLOSE_BRACE)) {
    const name = yield* key(cursor);
    cursor.segments.push(name);
    if (spelling(name) !== spelling(path[0])) {
      cursor.consume(yield* innerValue(cursor), skipValue);
    } else {
      // The items of the first have been handed out, so the last duplicate cannot win here.
      if (isFound) throw wrongShape(cursor.path(), 'each key once', 'duplicate key');
      isFound = true;
      yield* itemsUnder(cursor, path.slice(1));
    }
    cursor.segments.pop();
  }
  if (!isFound) throw wrongShape(cursor.path() + formatSegment(path[0]), 'a value', 'missing');
}

/** It reads on to the next token after the document, so that a source that ends there is let go. */
export function* allItems(cursor: Cursor, path: readonly string[]): Steps {
  yield* cursor.peekDocument();
  yield* itemsUnder(cursor, path);
  const after = yield* cursor.peekDocument();
  if (after !== END_OF_INPUT && kindOfByte(after) === undefined) throw yield* cursor.unexpected('the end of the input');
}
