// Finds the key of an object that counts, in a stream. Items that have been handed out cannot be taken back, so a key
// that a later one might beat is only taken after a look at what follows it.

import { outranks, soleKey } from '../codec/rules/keys.js';
import { JsonError } from '../errors/errors.js';
import type { KeyIndex, Match } from '../wire/input/key-index.js';
import { type Cursor, type Steps, WAIT } from './cursor.js';
import { giveUpOnDuplicate } from './give-up.js';
import { enterEntry, leaveEntry, skipEntry } from './object-walk.js';
import { SeenKeys } from './seen-keys.js';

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

/** Stands for every spelling of the key that is looked for. */
const SOUGHT = Symbol('sought');

/** The search for one key in one object. */
export class Search {
  readonly #cursor: Cursor;
  readonly #key: KeyIndex<true>;
  #taken: Match<true> | undefined;
  readonly #seen: SeenKeys;

  constructor(cursor: Cursor, name: string) {
    this.#cursor = cursor;
    this.#key = soleKey(name);
    this.#seen = new SeenKeys(cursor);
  }

  /**
   * From an entry of the object, if there is one: goes to the value of the key that counts, or gives false outside the
   * object. An exact key whose value starts with `opener` is taken at once.
   */
  *seek(opener: number, hasEntry: boolean): Steps<boolean> {
    const cursor = this.#cursor;
    let outranked: number | undefined;
    for (let more = hasEntry; more; more = yield* skipEntry(cursor)) {
      const match = yield* this.#nextKey();
      if (match === undefined) continue;
      const isSure = match.isExact && (yield* cursor.peek()) === opener;
      outranked ??= isSure ? 0 : yield* countOutranked(cursor, this.#key, match);
      if (outranked-- > 0) continue;
      this.#taken = match;
      return true;
    }
    return false;
  }

  /** After the value of the key that was taken: goes out of the object. */
  *finish(): Steps {
    const cursor = this.#cursor;
    for (let more = yield* leaveEntry(cursor); more; more = yield* skipEntry(cursor)) {
      const match = yield* this.#nextKey();
      // The items under the first have been handed out, so the last duplicate cannot win here.
      if (match !== undefined && outranks(match, this.#taken)) throw yield* giveUpOnDuplicate(cursor);
    }
  }

  *#nextKey(): Steps<Match<true> | undefined> {
    const cursor = this.#cursor;
    const text = yield* enterEntry(cursor);
    const match = this.#key.find(text, cursor.backlog.reader.caseSensitive);
    if (this.#seen.refuses(text, match && SOUGHT)) throw yield* giveUpOnDuplicate(cursor);
    return match;
  }
}
