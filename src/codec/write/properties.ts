// Objects whose keys are data: plain objects and records.
import { within } from '../../errors/trail.js';
import { OPEN_BRACE } from '../../wire/ascii.js';
import { closeContainer, openContainer } from '../../wire/output.js';
import type { Encode } from '../contracts.js';
import { Flags, hasFlag, isPretty } from '../flags.js';
import { isEmpty, writeEntry } from './entries.js';
import { sortKeys } from './sort-keys.js';
import type { Writer } from './writer.js';

export function ownKeys(object: object, flags: number): string[] {
  const keys = Object.keys(object);
  return hasFlag(flags, Flags.SortMapKeys) ? sortKeys(keys) : keys;
}

/** With `OmitEmpty` in `flags`, the properties count as fields, and empty ones are left out. */
export function writeProperties(writer: Writer, object: object, encode: Encode, flags: number): void {
  const omitsEmpty = hasFlag(flags, Flags.OmitEmpty);
  const start = openContainer(writer);
  let key: string | undefined;
  try {
    for (key of ownKeys(object, flags)) {
      const value = (object as Record<string, unknown>)[key];
      if (!omitsEmpty || !isEmpty(value, true)) writeEntry(writer, key, encode, value, flags);
    }
  } catch (error) {
    throw within(error, key);
  }
  closeContainer(writer, start, OPEN_BRACE, isPretty(flags));
}
