// What every way of reading a class does with one key: the table, generated code and merges.

import { type FieldModel, keysTo } from '../../registry/fields/field-model.js';
import { wholeField } from '../../registry/fields/paths.js';
import { isRead } from '../../registry/fields/view.js';
import { isByValue, isConstrained, takesNull } from '../../registry/types/type-node.js';
import type { Match } from '../../wire/input/key-index.js';
import { skipTrusted } from '../../wire/input/skip-trusted.js';
import { readNull, skipValue, takeNull } from '../../wire/input/structure.js';
import { CASE_BIT, LOWER_N, OPEN_BRACE } from '../../wire/text/ascii.js';
import { copyOf } from '../rules/copy.js';
import { addEntries, addEntry } from '../rules/entries.js';
import { type Entry, keyAt, mayBeDataBeside, readCaseSensitively, type Survey, spellsHidden } from '../rules/keys.js';
import { brought } from './brought.js';
import { forNext } from './chain.js';
import type { Decode, ReadField, ReadPlan, ReadTable } from './contract.js';
import { AS_USUAL } from './dialect.js';
import { duplicateKey, MISSING, missingKey, unknownKey } from './problems.js';
import { readRawValue } from './raw-values.js';
import type { Reader } from './reader.js';
import { userCodeFailed } from './refusal.js';
import type { Mark, Run } from './run.js';
import { verified } from './verified.js';
import { messageFor } from './wording.js';

/** The keys that an inlined record has been sent, until they are stored together. */
export type RestEntries = Record<string, unknown> | undefined;

export function isRequired(field: FieldModel, plan: ReadPlan): boolean {
  const { required, isRequiredByLimit = false, staysRequired = false } = field;
  return (
    (required || isRequiredByLimit) && isRead(field, plan.view) && !plan.isTrusted && (!plan.isPartial || staysRequired)
  );
}

/** For `mergePatch`: whether `null` unsets the field. Otherwise it is a value of the field, or an error. */
export function isUnsetByNull(field: FieldModel): boolean {
  const { required, isRequiredByLimit, tag, intake } = field;
  const { type } = intake ?? field;
  const isAnyJson = type.kind === 'raw' || (type.kind === 'any' && !type.isNullable);
  const isValue = field.isDeclaredNullable() || (takesNull(type) && !isAnyJson);
  return !required && !isRequiredByLimit && tag === undefined && !isValue;
}

/** Whether `null` is stored unchecked. Rules on `t.any` or on no type see it too, unless the field is declared nullable. */
export function sparesNull({ type, isNullable, isDeclaredNullable }: FieldModel): boolean {
  return isConstrained(type) && isByValue(type) ? isDeclaredNullable() : isNullable();
}

function ignoreValue(reader: Reader): undefined {
  skipValue(reader);
  return undefined;
}

/** What `null` does in a field: it counts as a missing key, is stored unchecked, or is read as the field's type. */
export function nullIn(field: FieldModel, plan: ReadPlan, run: Run): 'missing' | 'stored' | 'read' {
  if (plan.isMergePatch && isUnsetByNull(field)) return 'missing';
  if (sparesNull(field)) return 'stored';
  const isRefused = run.rejectsNull || field.refusesNull || plan.isMergePatch || run.dialect !== undefined;
  return isRefused || isRequired(field, plan) || takesNull(field.type) ? 'read' : 'missing';
}

/** What the run's dialect makes of a scalar in a field, or `AS_USUAL`. */
export function inDialect(run: Run, field: FieldModel, plan: ReadPlan, scalar: unknown, at: Mark): unknown {
  if (run.dialect === undefined || (scalar === null && isRequired(field, plan))) return AS_USUAL;
  const value = run.dialect.scalarIn(field, scalar);
  return value === AS_USUAL || value === null ? value : verified(run, field.type, value, { at, below: [] });
}

export function decodeInDialect(reader: Reader, field: FieldModel, plan: ReadPlan): unknown {
  const { pos } = reader;
  return inDialect(reader, field, plan, readRawValue(reader), pos);
}

export function fieldDecoder(field: FieldModel, plan: ReadPlan): Decode {
  if (!isRead(field, plan.view)) return ignoreValue;
  if (field.intake !== undefined) return brought.intakeDecoder(field, plan);
  const decodeValue = plan.decoder(field.type, field.asString);
  return (reader: Reader): unknown => {
    const { pos } = reader;
    if (reader.dialect !== undefined && (reader.bytes[pos] | CASE_BIT) !== OPEN_BRACE) {
      const value = brought.decodeInDialect(reader, field, plan);
      if (value !== AS_USUAL) return value;
      reader.pos = pos;
    }
    if (reader.bytes[pos] !== LOWER_N) return forNext(decodeValue, reader)(reader);
    const use = nullIn(field, plan, reader);
    return (use === 'read' ? decodeValue : use === 'stored' ? readNull : ignoreValue)(reader);
  };
}

/** Whether the inlined record takes an unknown key. It takes none that it could not write again. */
export function restTakes(table: ReadTable, run: Run, key: string, lost: Match<ReadField | null> | undefined): boolean {
  if (table.rest === undefined || spellsHidden(table.model, key)) return false;
  const match = run.caseSensitive ? table.keys.find(key, false) : lost;
  if (match === undefined) return true;
  const field = match.value?.model;
  const mayBeLeftOut = field?.omitEmpty || field?.omitDefault;
  return field !== undefined && mayBeDataBeside(match, field) && (run.caseSensitive || !mayBeLeftOut);
}

/** The inlined record takes no key from inside an outer object. */
export function isForRest(table: ReadTable, reader: Reader, { keyStart, match, nesting }: Entry<ReadField>): boolean {
  return !nesting && table.rest !== undefined && restTakes(table, reader, keyAt(reader, keyStart), match);
}

export function noteCaseSensitivity(table: ReadTable, run: Run, record: object, key: string): void {
  if (run.caseSensitive && table.keys.find(key, false) !== undefined) readCaseSensitively.set(record, true);
}

export function refusesUnknown({ model }: ReadTable, run: Run): boolean {
  return run.disallowUnknownFields || model.options.disallowUnknownFields === true;
}

/** For a key that nothing takes. */
export function refuseUnknown(table: ReadTable, run: Run, at: Mark): void {
  if (refusesUnknown(table, run)) unknownKey(run, at, table.model.name);
}

export function skipUnknown(table: ReadTable, reader: Reader, keyStart: number): void {
  if (!table.plan.isTrusted) refuseUnknown(table, reader, keyStart);
  (table.plan.isTrusted ? skipTrusted : skipValue)(reader);
}

/** The key at `keyStart` has been consumed, and names no field. */
export function readUnknown(
  table: ReadTable,
  reader: Reader,
  keyStart: number,
  match: Match<ReadField | null> | undefined,
  sent: RestEntries,
): RestEntries {
  const key = table.rest && keyAt(reader, keyStart);
  // A new object has nothing to remove. A patch that changes the member of a union names the keys of the old one.
  if (table.plan.isMergePatch && takeNull(reader)) {
    if (key !== undefined) delete sent?.[key];
    return sent;
  }
  if (key === undefined || !restTakes(table, reader, key, match)) {
    skipUnknown(table, reader, keyStart);
    return sent;
  }
  const value = forNext((table.rest as ReadField).decode, reader)(reader);
  if (value === undefined) return sent;
  const entries = sent ?? {};
  addEntry(entries, key, value);
  noteCaseSensitivity(table, reader, entries, key);
  return entries;
}

export function setterFailed({ model }: Pick<ReadField, 'model'>, at: Mark, thrown: unknown): unknown {
  return userCodeFailed(at, `Setting ${model.label}`, thrown);
}

export function store(field: ReadField, object: object, value: unknown, at: Mark): void {
  try {
    field.access.set(object, value);
  } catch (error) {
    throw setterFailed(field, at, error);
  }
}

/** Whether it is `{}`, the usual default. */
function isEmptyLiteral(record: object): boolean {
  for (const _ in record) return false;
  return Object.getPrototypeOf(record) === Object.prototype;
}

/** The record that the field holds is its default, and may be shared. So a new one takes its place. */
export function storeRest({ rest }: ReadTable, object: object, sent: RestEntries, at: Mark): void {
  if (rest === undefined || sent === undefined) return;
  try {
    const initial = rest.access.get(object) ?? undefined;
    const record = initial === undefined || isEmptyLiteral(initial) ? sent : addEntries(copyOf(initial), sent);
    if (readCaseSensitively.get(sent)) readCaseSensitively.set(record, true);
    rest.access.set(object, record);
  } catch (error) {
    throw setterFailed(rest, at, error);
  }
}

/** For the object that has just been read. */
export function reportMissingField(run: Run, field: FieldModel): void {
  const message = messageFor(field.type, MISSING.code);
  missingKey(run, keysTo(field), 'a value', 'This key is required, but missing. Send it.', MISSING, message);
}

export function reportMissing(fields: readonly ReadField[], run: Run): void {
  for (const field of fields.flatMap(
    ({ model, outer }: ReadField): readonly FieldModel[] => outer?.required ?? [model],
  ))
    reportMissingField(run, field);
}

export function missingIn({ required }: ReadTable, { entries }: Survey<ReadField>): ReadField[] {
  // An outer object that is none has had its own error.
  const covers = (sent: ReadField | undefined, field: ReadField): boolean =>
    sent === field || sent?.outer?.required.map(wholeField).includes(field.model) === true;
  return required.filter(
    (field: ReadField): boolean => !entries.some((entry: Entry<ReadField>): boolean => covers(entry.field, field)),
  );
}

export function reportRepeats({ plan }: ReadTable, reader: Reader, { repeats }: Survey<ReadField>): void {
  if (plan.rejectsDuplicates) for (const keyStart of repeats) duplicateKey(reader, keyStart);
}
