// What every way of reading a class does with one key: the table, generated code and merges.

import { type FieldModel, keysTo } from '../../registry/fields/field-model.js';
import { wholeField } from '../../registry/fields/paths.js';
import { containsRules, hasRules, holdsNull, isByValue, takesNull } from '../../registry/types/type-node.js';
import type { Match } from '../../wire/input/key-index.js';
import { skipTrusted } from '../../wire/input/skip-trusted.js';
import { peekKind, readNull, skipValue, takeNull } from '../../wire/input/structure.js';
import { LOWER_N } from '../../wire/text/ascii.js';
import { copyOf } from '../rules/copy.js';
import { addEntries, addEntry } from '../rules/entries.js';
import { type Entry, keyAt, mayBeDataBeside, readCaseSensitively, type Survey, spellsHidden } from '../rules/keys.js';
import { forNext } from './chain.js';
import type { Decode, ReadField, ReadPlan, ReadTable } from './contract.js';
import { AS_USUAL, type Dialect } from './dialect.js';
import { intakeDecoder } from './intake.js';
import { duplicateKey, missingKey, report } from './problems.js';
import { readRawValue } from './raw-values.js';
import type { Reader } from './reader.js';
import { verified } from './refined.js';
import { userCodeFailed } from './refusal.js';

/** The keys that an inlined record has been sent, until they are stored together. */
export type RestEntries = Record<string, unknown> | undefined;

export function isRequired(field: FieldModel, plan: ReadPlan): boolean {
  const { required, isRequiredByLimit = false, staysRequired = false, readOnly } = field;
  return (required || isRequiredByLimit) && !readOnly && !plan.isTrusted && (!plan.isPartial || staysRequired);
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
  return hasRules(type) && isByValue(type) ? isDeclaredNullable() : isNullable();
}

function ignoreValue(reader: Reader): undefined {
  skipValue(reader);
  return undefined;
}

/** Consumes the next value, unless that gives `AS_USUAL`. */
function readInDialect(reader: Reader, dialect: Dialect, field: FieldModel): unknown {
  const { pos } = reader;
  const kind = peekKind(reader);
  if (kind === 'object' || kind === 'array' || reader.live?.has(pos)) return AS_USUAL;
  const value = dialect.scalarIn(field, readRawValue(reader));
  if (value === AS_USUAL) reader.pos = pos;
  else if (value !== null) return verified(reader, field.type, value, { offset: pos, below: [] });
  return value;
}

/** For a value that no intake has to convert first. */
function valueDecoder(field: FieldModel, plan: ReadPlan): Decode {
  const decodeValue = plan.decoder(field.type, field.asString);
  const required = isRequired(field, plan);
  const isNeeded = required || field.refusesNull;
  return (reader: Reader): unknown => {
    const { dialect } = reader;
    const isUsual = dialect === undefined || (required && reader.bytes[reader.pos] === LOWER_N);
    const inDialect = isUsual ? AS_USUAL : readInDialect(reader, dialect, field);
    if (inDialect !== AS_USUAL) return inDialect;
    if (reader.bytes[reader.pos] !== LOWER_N) return forNext(decodeValue, reader)(reader);
    if (plan.isMergePatch && isUnsetByNull(field)) return ignoreValue(reader);
    if (sparesNull(field)) return readNull(reader);
    const isRefused = reader.rejectsNull || isNeeded || plan.isMergePatch || dialect !== undefined;
    return takesNull(field.type) || isRefused ? decodeValue(reader) : ignoreValue(reader);
  };
}

export function fieldDecoder(field: FieldModel, plan: ReadPlan): Decode {
  const { readOnly, intake } = field;
  if (readOnly) return ignoreValue;
  return intake === undefined
    ? valueDecoder(field, plan)
    : intakeDecoder(field, resultDecoder(field, plan), plan.isInItem);
}

/** Reads what the intake of a field has given. */
export function resultDecoder(field: FieldModel, plan: ReadPlan): Decode {
  const type = field.intake?.type ?? field.type;
  const refusesNull = containsRules(type);
  if (!field.required && !refusesNull) return valueDecoder({ ...field, type }, plan);
  // The field's own type, which is for writing, takes anything.
  const isNullable = (): boolean => holdsNull(type) || field.isDeclaredNullable();
  return valueDecoder({ ...field, type, isNullable, refusesNull }, plan);
}

/** The text of an unknown key, if the inlined record takes it. It takes none that it could not write again. */
function restKey(
  table: ReadTable,
  reader: Reader,
  keyStart: number,
  lost: Match<ReadField | null> | undefined,
): string | undefined {
  if (table.rest === undefined) return undefined;
  const key = keyAt(reader, keyStart);
  if (spellsHidden(table.model, key)) return undefined;
  const match = reader.caseSensitive ? table.keys.find(key, false) : lost;
  if (match === undefined) return key;
  const field = match.value?.model;
  const mayBeLeftOut = field?.omitEmpty || field?.omitDefault;
  return field && mayBeDataBeside(match, field) && (reader.caseSensitive || !mayBeLeftOut) ? key : undefined;
}

/** Whether the inlined record takes an unknown key. It takes none from inside an outer object. */
export function isForRest(table: ReadTable, reader: Reader, { keyStart, match, nesting }: Entry<ReadField>): boolean {
  return !nesting && restKey(table, reader, keyStart, match) !== undefined;
}

export function noteCaseSensitivity(table: ReadTable, reader: Reader, record: object, key: string): void {
  if (reader.caseSensitive && table.keys.find(key, false) !== undefined) readCaseSensitively.set(record, true);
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
  const key = restKey(table, reader, keyStart, match);
  if (key === undefined) {
    skipUnknown(table, reader, keyStart);
    return sent;
  }
  const isRemoved = table.plan.isMergePatch && takeNull(reader);
  if (isRemoved) delete sent?.[key];
  const value = isRemoved ? undefined : forNext((table.rest as ReadField).decode, reader)(reader);
  if (value === undefined) return sent;
  const entries = sent ?? {};
  addEntry(entries, key, value);
  noteCaseSensitivity(table, reader, entries, key);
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

/** Whether it is `{}`, the usual default. */
function isEmptyLiteral(record: object): boolean {
  for (const _ in record) return false;
  return Object.getPrototypeOf(record) === Object.prototype;
}

/** The record that the field holds is its default, and may be shared. So a new one takes its place. */
export function storeRest({ rest }: ReadTable, object: object, sent: RestEntries, start: number): void {
  if (rest === undefined || sent === undefined) return;
  try {
    const initial = rest.access.get(object) ?? undefined;
    const record = initial === undefined || isEmptyLiteral(initial) ? sent : addEntries(copyOf(initial), sent);
    if (readCaseSensitively.get(sent)) readCaseSensitively.set(record, true);
    rest.access.set(object, record);
  } catch (error) {
    throw setterFailed(rest, start, error);
  }
}

/** The object's closing brace has just been consumed. */
export function reportMissing(fields: readonly ReadField[], reader: Reader): void {
  for (const field of fields.flatMap(
    ({ model, outer }: ReadField): readonly FieldModel[] => outer?.required ?? [model],
  ))
    missingKey(reader, keysTo(field), 'a value', 'This key is required, but missing. Send it.');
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
