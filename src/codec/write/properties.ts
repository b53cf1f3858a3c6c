// Objects whose keys are data: plain objects and records.

import { within } from '../../errors/trail.js';
import { closeContainer, openContainer } from '../../wire/output/output.js';
import { OPEN_BRACE } from '../../wire/text/ascii.js';
import { Flags, hasFlag, isPretty } from '../settings/flags.js';
import type { Encode } from './contract.js';
import { checkIsNoEntity, isEmpty, writeEntry } from './entries.js';
import { sortKeys } from './sort-keys.js';
import type { WriteState } from './state.js';

export function ownKeys(object: object, flags: number): string[] {
  checkIsNoEntity(object);
  const keys = Object.keys(object);
  return hasFlag(flags, Flags.SortMapKeys) ? sortKeys(keys) : keys;
}

/** With `OmitEmpty` in `flags`, the properties count as fields, and empty ones are left out. */
export function writeProperties(writer: WriteState, object: object, encode: Encode, flags: number): void {
  const omitsEmpty = hasFlag(flags, Flags.OmitEmpty);
  openContainer(writer);
  let key: string | undefined;
  try {
    // An iterator would take more of the stack than deep nesting can spare.
    for (let keys = ownKeys(object, flags), index = 0; index < keys.length; index++) {
      key = keys[index];
      const value = (object as Record<string, unknown>)[key];
      if (!omitsEmpty || !isEmpty(value, true)) writeEntry(writer, key, encode, value, flags);
    }
  } catch (error) {
    throw within(error, key);
  }
  closeContainer(writer, OPEN_BRACE, isPretty(flags));
}
