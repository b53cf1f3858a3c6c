// Finds the key of an object that counts, in a stream. Items that have been handed out cannot be taken back, so a key
// that a later one might beat is only taken after a look at what follows it.

import { outranks } from '../codec/rules/keys.js';
import { JsonError } from '../errors/errors.js';
import type { KeyIndex, Match } from '../wire/input/key-index.js';
import { type Cursor, type Steps, WAIT } from './cursor.js';
import { enterEntry, leaveEntry, skipEntry } from './object-walk.js';

/** Past this, a stream whose keys are all in another case would have to be held whole. */
const LONGEST_LOOK = 1024 * 1024;
const PIECE = 16 * 1024;

/** Notes each later spelling of the key, from the value of one. */
function* laterMatches(scout: Cursor, key: KeyIndex<true>, found: Match<true>[]): Steps {
  while (yield* skipEntry(scout)) {
    const match = key.find(yield* enterEntry(scout), scout.backlog.reader.caseSensitive);
    if (match !== undefined) found.push(match);
  }
}

/** Lets a scout go ahead on a copy of the input, while the cursor stays. */
function* lookAhead(cursor: Cursor, scout: Cursor, steps: Steps): Steps {
  const { backlog } = cursor;
  for (let fed = 0; ; ) {
    try {
      if (steps.next().done || fed >= LONGEST_LOOK) return;
    } catch (error) {
      // The cursor will get there too.
      if (error instanceof JsonError) return;
      throw error;
    }
    while (backlog.start + fed === backlog.end && !backlog.hasEnded) yield WAIT;
    const from = backlog.start + fed;
    const size = Math.min(backlog.end - from, PIECE, LONGEST_LOOK - fed);
    if (size === 0) scout.backlog.hasEnded = true;
    else scout.backlog.add(backlog.bytes.subarray(from, from + size));
    fed += size;
  }
}

/** How many spellings of the key, from this one on, come before the one that counts. */
function* countOutranked(cursor: Cursor, key: KeyIndex<true>, first: Match<true>): Steps<number> {
  const found = [first];
  const scout = cursor.scout();
  yield* lookAhead(cursor, scout, laterMatches(scout, key, found));
  return found.reduce(
    (best: number, match: Match<true>, index: number): number => (outranks(match, found[best]) ? index : best),
    0,
  );
}

/**
 * From an entry of an object, if there is one: goes to the value of the key that counts, or out of the object. An exact
 * key whose value starts with `opener` is taken at once.
 */
export function* seek(
  cursor: Cursor,
  key: KeyIndex<true>,
  opener: number,
  hasEntry: boolean,
): Steps<Match<true> | undefined> {
  let outranked: number | undefined;
  for (let more = hasEntry; more; more = yield* skipEntry(cursor)) {
    const match = key.find(yield* enterEntry(cursor), cursor.backlog.reader.caseSensitive);
    if (match === undefined) continue;
    const isSure = match.isExact && (yield* cursor.peek()) === opener;
    outranked ??= isSure ? 0 : yield* countOutranked(cursor, key, match);
    if (outranked-- === 0) return match;
  }
  return undefined;
}

/** After the value of the key that was taken: goes to the value of one that should have been, or out of the object. */
export function* seekRival(cursor: Cursor, key: KeyIndex<true>, taken: Match<true>): Steps<boolean> {
  for (let more = yield* leaveEntry(cursor); more; more = yield* skipEntry(cursor)) {
    const match = key.find(yield* enterEntry(cursor), cursor.backlog.reader.caseSensitive);
    if (match !== undefined && outranks(match, taken)) return true;
  }
  return false;
}
