// What every way of reading a class does with one key: the table, generated code and merges.
import type { FieldModel } from '../../registry/field-model.js';
import { takesNull } from '../../registry/type-node.js';
import type { Match } from '../../wire/input/key-index.js';
import { skipTrusted } from '../../wire/input/skip-trusted.js';
import { readNull, skipValue } from '../../wire/input/structure.js';
import { LOWER_N } from '../../wire/text/ascii.js';
import { copyOf } from '../rules/defaults.js';
import { addEntries, addEntry } from '../rules/entries.js';
import { type Entry, keyAt, mayBeDataBeside, type Survey } from '../rules/keys.js';
import type { Decode, ReadField, ReadPlan, ReadTable } from './contract.js';
import { duplicateKey, missingKey, report } from './problems.js';
import type { Reader } from './reader.js';
import { userCodeFailed } from './refusal.js';

/** The keys that an inlined record has been sent, until they are stored together. */
export type RestEntries = Record<string, unknown> | undefined;

export function isRequired({ required, readOnly }: FieldModel, plan: ReadPlan): boolean {
  return required && !readOnly && !plan.isTrusted && !plan.isPartial;
}

function ignoreValue(reader: Reader): undefined {
  skipValue(reader);
  return undefined;
}

export function fieldDecoder(field: FieldModel, plan: ReadPlan): Decode {
  if (field.readOnly) return ignoreValue;
  const decodeValue = plan.decoder(field.type, field.asString);
  const isNeeded = isRequired(field, plan) || field.tag !== undefined;
  return (reader: Reader): unknown => {
    if (reader.bytes[reader.pos] !== LOWER_N) return decodeValue(reader);
    if (field.isNullable()) return readNull(reader);
    return takesNull(field.type) || reader.rejectsNull || isNeeded ? decodeValue(reader) : ignoreValue(reader);
  };
}

/** Whether the inlined record takes an unknown key. It takes none that it could not write again. */
export function isForRest({ rest }: ReadTable, match: Match<ReadField | null> | undefined): boolean {
  return (
    rest !== undefined && (match === undefined || (match.value !== null && mayBeDataBeside(match, match.value.model)))
  );
}

export function skipUnknown(table: ReadTable, reader: Reader, keyStart: number): void {
  if (table.plan.isTrusted) {
    skipTrusted(reader);
    return;
  }
  if (reader.disallowUnknownFields || table.model.options.disallowUnknownFields) {
    const message = `${table.model.name} has no field with this key. Remove it, or check its spelling.`;
    report(reader, { offset: keyStart, expected: 'a known key', received: 'unknown key' }, message);
  }
  skipValue(reader);
}

/** The key at `keyStart` has been consumed, and names no field. */
export function readUnknown(
  table: ReadTable,
  reader: Reader,
  keyStart: number,
  match: Match<ReadField | null> | undefined,
  sent: RestEntries,
): RestEntries {
  if (!isForRest(table, match)) {
    skipUnknown(table, reader, keyStart);
    return sent;
  }
  const key = keyAt(reader, keyStart);
  const value = (table.rest as ReadField).decode(reader);
  if (value === undefined) return sent;
  const entries = sent ?? {};
  addEntry(entries, key, value);
  return entries;
}

export function setterFailed({ model }: Pick<ReadField, 'model'>, keyStart: number, thrown: unknown): unknown {
  return userCodeFailed(keyStart, `Setting ${model.label}`, thrown);
}

export function store(field: ReadField, object: object, value: unknown, keyStart: number): void {
  try {
    field.access.set(object, value);
  } catch (error) {
    throw setterFailed(field, keyStart, error);
  }
}

/** The record that the field holds is its default, and may be shared. So a new one takes its place. */
export function storeRest({ rest }: ReadTable, object: object, sent: RestEntries, start: number): void {
  if (rest === undefined || sent === undefined) return;
  try {
    const initial = rest.access.get(object) ?? undefined;
    rest.access.set(object, initial === undefined ? sent : addEntries(copyOf(initial), sent));
  } catch (error) {
    throw setterFailed(rest, start, error);
  }
}

/** The object's closing brace has just been consumed. */
export function reportMissing(fields: readonly ReadField[], reader: Reader): void {
  for (const { model } of fields)
    missingKey(reader, model.key, 'a value', 'This key is required, but missing. Send it.');
}

export function missingIn({ required }: ReadTable, { entries }: Survey<ReadField>): ReadField[] {
  return required.filter(
    (field: ReadField): boolean => !entries.some((entry: Entry<ReadField>): boolean => entry.field === field),
  );
}

export function reportRepeats({ plan }: ReadTable, reader: Reader, { repeats }: Survey<ReadField>): void {
  if (plan.rejectsDuplicates) for (const keyStart of repeats) duplicateKey(reader, keyStart);
}
