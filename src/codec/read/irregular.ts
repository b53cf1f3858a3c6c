// Objects are read in one pass, on the assumption that each key counts. That holds until a key is in another case, or
// a value fails that a later duplicate may replace. From there on, the object is read by a survey of its keys.

import { enter, next } from '../../wire/input/structure.js';
import { CLOSE_BRACE } from '../../wire/text/ascii.js';
import { type Entry, type FieldKeys, NO_FIELDS, type Survey, surveyObject } from '../rules/keys.js';
import type { Reader } from './reader.js';
import { Refusal } from './refusal.js';

/** How far the one pass has got. Every entry before the one in hand was sound. */
export interface Progress {
  /** The opening brace, and the depth outside it. */
  readonly start: number;
  readonly depth: number;
  /** How many problems there were before the object. */
  readonly problemCount: number;
  /** The entry in hand. */
  readonly keyStart: number;
  /** What its value has thrown. With neither this nor a new problem, the entry is still to be read. */
  readonly refusal: Refusal | undefined;
}

export function surveyAt<Field>(reader: Reader, keys: FieldKeys<Field>, start: number, depth: number): Survey<Field> {
  reader.pos = start;
  reader.depth = depth;
  return surveyObject(reader, keys, reader.caseSensitive);
}

/**
 * Puts the reader at the value of each entry in turn, and at last back after the object. Unlike a callback, a generator
 * takes none of the stack that deep nesting needs.
 */
export function* atValues<Field>(reader: Reader, entries: readonly Entry<Field>[]): Generator<Entry<Field>> {
  const { pos, depth } = reader;
  for (const entry of entries) {
    reader.depth = depth + 1 + (entry.nesting ?? 0);
    reader.pos = entry.valueStart;
    yield entry;
  }
  reader.pos = pos;
  reader.depth = depth;
}

/** The entries that are still to be read. The failure of the one in hand stands, unless that has been replaced. */
export function entriesLeft<Field>(reader: Reader, { entries }: Survey<Field>, progress: Progress): Entry<Field>[] {
  const { keyStart, refusal, problemCount } = progress;
  const hasFailed = refusal !== undefined || reader.problems.length !== problemCount;
  const counts = entries.some((entry: Entry<Field>): boolean => entry.keyStart === keyStart);
  if (!counts) reader.problems.length = problemCount;
  else if (refusal !== undefined) throw refusal;
  return entries.filter((entry: Entry<Field>): boolean => entry.keyStart >= keyStart + (hasFailed ? 1 : 0));
}

export function asRefusal(thrown: unknown): Refusal {
  if (thrown instanceof Refusal) return thrown;
  throw thrown;
}

/** Reads an object whose keys are data. `readEntry` consumes a key and its value. */
export function readDataEntries<Into>(
  reader: Reader,
  into: Into,
  readEntry: (reader: Reader, into: Into) => void,
): Into {
  const { pos: start, depth } = reader;
  const problemCount = reader.problems.length;
  if (!enter(reader, CLOSE_BRACE)) return into;
  let keyStart = start;
  let refusal: Refusal | undefined;
  try {
    // An async check must not be noted for a value that a later key replaces.
    while (reader.waiting === undefined) {
      keyStart = reader.pos;
      readEntry(reader, into);
      if (reader.problems.length !== problemCount) break;
      if (!next(reader, CLOSE_BRACE)) return into;
    }
  } catch (error) {
    refusal = asRefusal(error);
  }
  const progress = { start, depth, problemCount, keyStart, refusal };
  for (const entry of atValues(reader, entriesLeft(reader, surveyAt(reader, NO_FIELDS, start, depth), progress))) {
    reader.pos = entry.keyStart;
    readEntry(reader, into);
  }
  return into;
}
