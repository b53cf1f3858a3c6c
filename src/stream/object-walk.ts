// Steps through the containers of a document that is not held whole.

import { startsNumber } from '../wire/input/read-number.js';
import { CLOSE_BRACE, COLON } from '../wire/text/ascii.js';
import { type Cursor, END_OF_INPUT, type Steps } from './cursor.js';

/** A number that the input ends in may have lost digits, so inside a container it is no value. */
export function* innerValue(cursor: Cursor): Steps<number> {
  const { backlog } = cursor;
  const first = yield* cursor.peek();
  const length = first === END_OF_INPUT ? 0 : yield* cursor.frame();
  if (length > 0 && !(startsNumber(first) && backlog.start + length === backlog.end && backlog.hasEnded)) return length;
  backlog.start += length;
  throw yield* cursor.unexpected('the rest of the document');
}

/** Consumes a key and its colon, and adds the key to the cursor's path. */
export function* enterEntry(cursor: Cursor): Steps<string> {
  const text = yield* cursor.key();
  if ((yield* cursor.peek()) !== COLON) throw yield* cursor.unexpected("':'");
  cursor.backlog.start++;
  cursor.path.push(text);
  return text;
}

/** Passes over the value of an entry, and tells whether another entry follows. */
export function* skipEntry(cursor: Cursor): Steps<boolean> {
  cursor.skip(yield* innerValue(cursor));
  return yield* leaveEntry(cursor);
}

/** After the value of an entry: tells whether another entry follows. */
export function* leaveEntry(cursor: Cursor): Steps<boolean> {
  cursor.path.pop();
  return yield* cursor.nextEntry(CLOSE_BRACE);
}
