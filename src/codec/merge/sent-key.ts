// Which entity a value of the input names, where a relation is declared.

import { keyFields, type PrimaryKey } from '../../registry/dispatch/entities.js';
import type { FieldModel } from '../../registry/fields/field-model.js';
import { skipValue } from '../../wire/input/structure.js';
import { LOWER_N, OPEN_BRACE } from '../../wire/text/ascii.js';
import type { ReadField, ReadTable } from '../read/contract.js';
import { fieldDecoder, isForRest, reportRepeats, skipUnknown } from '../read/fields.js';
import { atValues } from '../read/irregular.js';
import type { Reader } from '../read/reader.js';
import { surveyFields } from '../read/survey.js';
import type { Entry, Survey } from '../rules/keys.js';

export interface SentKey {
  /** Nothing unless all parts were sent, and the type has a field for each. */
  readonly values: readonly unknown[] | undefined;
  /** The value is an object, and has more to set than the key. */
  readonly hasMore: boolean;
  /** The keys of an object. */
  readonly survey?: Survey<ReadField>;
}

/** A key that may not be set still says which entity is meant. */
function readPart(reader: Reader, { plan }: ReadTable, { model, decode }: ReadField): unknown {
  const settable: FieldModel = { ...model, readOnly: false };
  return (model.readOnly ? fieldDecoder(settable, plan) : decode)(reader);
}

function keyInObject(reader: Reader, table: ReadTable, fields: readonly ReadField[]): SentKey {
  const survey = surveyFields(reader, table);
  const values: unknown[] = fields.map((): undefined => undefined);
  let hasMore = false;
  for (const entry of atValues(reader, survey.entries)) {
    const { field } = entry;
    const index = field === undefined ? -1 : fields.indexOf(field);
    if (index >= 0) {
      if (reader.bytes[reader.pos] !== LOWER_N) values[index] = readPart(reader, table, fields[index]);
    } else if (field === undefined) {
      hasMore ||= isForRest(table, reader, entry);
    } else {
      hasMore ||= !field.model.readOnly && field.model.tag === undefined;
    }
  }
  return { values: fields.length === 0 || values.includes(undefined) ? undefined : values, hasMore, survey };
}

/** Consumes an object, or a bare key. */
export function readSentKey(reader: Reader, table: ReadTable, key: PrimaryKey): SentKey {
  const fields = keyFields(table.fields, key) ?? [];
  if (reader.bytes[reader.pos] === OPEN_BRACE) return keyInObject(reader, table, fields);
  if (fields.length === 1) return { values: [readPart(reader, table, fields[0])], hasMore: false };
  skipValue(reader);
  return { values: undefined, hasMore: false };
}

/** Reports what a merge would, of an object that has nothing to set. */
export function checkKeys(reader: Reader, table: ReadTable, { survey }: SentKey): void {
  if (survey === undefined) return;
  const unknown = survey.entries.filter(({ field }: Entry<ReadField>): boolean => field === undefined);
  for (const { keyStart } of atValues(reader, unknown)) skipUnknown(table, reader, keyStart);
  reportRepeats(table, reader, survey);
}
