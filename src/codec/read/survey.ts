// The keys of an object that count for a class, with those inside the outer objects of its paths.
import { OPEN_BRACE } from '../../wire/text/ascii.js';
import { type Entry, type Survey, surveyObject } from '../rules/keys.js';
import type { ReadField, ReadTable } from './contract.js';
import { atValues } from './irregular.js';
import type { Reader } from './reader.js';

interface Findings {
  readonly entries: Entry<ReadField>[];
  readonly repeats: number[];
}

function surveyLevel(reader: Reader, { keys }: ReadTable, nesting: number, found: Findings): Findings {
  const { entries, repeats } = surveyObject(reader, keys, reader.caseSensitive);
  for (const keyStart of repeats) found.repeats.push(keyStart);
  for (const entry of atValues(reader, entries)) {
    const { field } = entry;
    if (field?.outer && reader.bytes[reader.pos] === OPEN_BRACE)
      surveyLevel(reader, field.outer.table, nesting + 1, found);
    else found.entries.push({ ...entry, field: field?.whole ?? field, nesting });
  }
  return found;
}

/**
 * Equals `surveyObject`, but the entries of an outer object stand in its place. So each field is one of the table's,
 * unless it stands for an outer object and has been sent something else.
 */
export function surveyFields(reader: Reader, { keys, topLevel }: ReadTable): Survey<ReadField> {
  if (topLevel === undefined) return surveyObject(reader, keys, reader.caseSensitive);
  return surveyLevel(reader, topLevel, 0, { entries: [], repeats: [] });
}
