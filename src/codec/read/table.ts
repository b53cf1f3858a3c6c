// The field table: the reference engine for reading a class.
import { type FieldModel, isRest, namesOf } from '../../registry/field-model.js';
import type { Access } from '../../registry/members.js';
import type { ClassModel } from '../../registry/model.js';
import { type RecordNode, takesNull } from '../../registry/type-node.js';
import { isInView } from '../../registry/view.js';
import { CLOSE_BRACE, LOWER_N, OPEN_BRACE, OPEN_BRACKET } from '../../wire/ascii.js';
import { KeyIndex } from '../../wire/key-index.js';
import { readString } from '../../wire/read-string.js';
import { skipTrusted } from '../../wire/skip-trusted.js';
import { enter, next, readNull, skipValue } from '../../wire/structure.js';
import type { Decode, ReadPlan } from '../contracts.js';
import { setOwn } from './entries.js';
import { accessFromRoot, instanceMaker } from './instances.js';
import { warnOfMissingMetadata } from './metadata-warning.js';
import { duplicateKey, mismatch, report, userCodeFailed } from './problems.js';
import type { Reader } from './reader.js';

export interface ReadField {
  readonly index: number;
  readonly model: FieldModel;
  /** From the instance that is being read. */
  readonly access: Access;
  /** Gives `undefined` where there is nothing to store. */
  readonly decode: Decode;
}

/** The fields that an object has had so far, one bit each. */
export type Seen = number[];

/** Bits that fit a small integer in every engine. */
export const SEEN_BITS = 30;

export class ReadTable {
  readonly model: ClassModel;
  readonly plan: ReadPlan;
  readonly create: () => object;
  fields: readonly ReadField[] = [];
  required: readonly ReadField[] = [];
  /** The inlined record. Its `decode` reads one of its values. */
  rest: ReadField | undefined;
  /** A field outside the view is here as `null`, so that its names lead nowhere else. */
  keys: KeyIndex<ReadField | null> = new KeyIndex([]);
  /** Reads one value into a new instance. Generated code takes its place where it can. */
  read: Decode = (reader: Reader): unknown => readObject(this, reader);

  constructor(model: ClassModel, plan: ReadPlan) {
    this.model = model;
    this.plan = plan;
    this.create = instanceMaker(model, plan.isPartial);
  }

  fill(): void {
    const { model, plan } = this;
    warnOfMissingMetadata(model);
    const fields: ReadField[] = [];
    const names: [string, ReadField | null][] = [];
    const hiddenNames: [string, null][] = [];
    for (const field of model.fields) {
      const isVisible = isInView(field, plan.view);
      if (isRest(field)) {
        if (isVisible && !field.readOnly) this.rest = compileRest(field, plan);
      } else if (isVisible) {
        const compiled = compileField(field, fields.length, fieldDecoder(field, plan), plan);
        fields.push(compiled);
        for (const name of namesOf(field)) names.push([name, compiled]);
      } else {
        for (const name of namesOf(field)) hiddenNames.push([name, null]);
      }
    }
    this.fields = fields;
    this.required = fields.filter((field: ReadField): boolean => isRequired(field.model, plan));
    this.keys = new KeyIndex([...names, ...hiddenNames]);
  }
}

function compileField(model: FieldModel, index: number, decode: Decode, plan: ReadPlan): ReadField {
  const access = accessFromRoot(model, plan.isPartial);
  return { index, model, access, decode: model.writeOnly ? secretly(decode) : decode };
}

function compileRest(model: FieldModel, plan: ReadPlan): ReadField {
  return compileField(model, -1, plan.decoder((model.type as RecordNode).value, model.asString), plan);
}

function isRequired({ required, readOnly }: FieldModel, plan: ReadPlan): boolean {
  return required && !readOnly && !plan.isTrusted && !plan.isPartial;
}

function ignoreValue(reader: Reader): undefined {
  skipValue(reader);
  return undefined;
}

export function secretly(decode: Decode): Decode {
  return (reader: Reader): unknown => {
    const wasSecret = reader.isSecret;
    reader.isSecret = true;
    const value = decode(reader);
    reader.isSecret = wasSecret;
    return value;
  };
}

function fieldDecoder(field: FieldModel, plan: ReadPlan): Decode {
  if (field.readOnly) return ignoreValue;
  const decodeValue = plan.decoder(field.type, field.asString);
  return (reader: Reader): unknown => {
    if (reader.bytes[reader.pos] !== LOWER_N) return decodeValue(reader);
    if (field.isNullable()) return readNull(reader);
    if (takesNull(field.type) || reader.rejectsNull || isRequired(field, plan)) return decodeValue(reader);
    return ignoreValue(reader);
  };
}

/** The text of a key that has been consumed, if the inlined record takes it. */
export function restKey(table: ReadTable, reader: Reader, keyStart: number): string | undefined {
  if (table.rest === undefined) return undefined;
  const valueStart = reader.pos;
  reader.pos = keyStart;
  const key = readString(reader);
  reader.pos = valueStart;
  return table.keys.find(key, reader.caseSensitive) === undefined ? key : undefined;
}

/** The key at `keyStart` has been consumed, and matches no field of the view. */
export function readUnknown(table: ReadTable, reader: Reader, object: object, keyStart: number): void {
  const key = restKey(table, reader, keyStart);
  if (table.rest === undefined || key === undefined) {
    skipUnknown(table, reader, keyStart);
    return;
  }
  const value = table.rest.decode(reader);
  if (value === undefined) return;
  const existing = table.rest.access.get(object) as Record<string, unknown> | null | undefined;
  const record = existing ?? {};
  setOwn(record, key, value);
  if (record !== existing) store(table.rest, reader, object, record, keyStart);
}

export function skipUnknown(table: ReadTable, reader: Reader, keyStart: number): void {
  if (table.plan.isTrusted) {
    skipTrusted(reader);
    return;
  }
  if (reader.disallowUnknownFields || table.model.options.disallowUnknownFields) {
    const message = `${table.model.name} has no field with this key. Remove it, or check its spelling.`;
    report(reader, { offset: keyStart, expected: 'a known key', received: 'unknown key', message });
  }
  skipValue(reader);
}

function hasSeen(seen: Seen, { index }: ReadField): boolean {
  return (seen[Math.floor(index / SEEN_BITS)] & (1 << (index % SEEN_BITS))) !== 0;
}

export function markSeen(table: ReadTable, reader: Reader, seen: Seen, field: ReadField, keyStart: number): void {
  if (table.plan.rejectsDuplicates && hasSeen(seen, field)) duplicateKey(reader, keyStart);
  seen[Math.floor(field.index / SEEN_BITS)] |= 1 << (field.index % SEEN_BITS);
}

/** The object's closing brace has just been consumed. */
export function reportMissing(required: readonly ReadField[], reader: Reader, seen: Seen): void {
  for (const field of required) {
    if (hasSeen(seen, field)) continue;
    const message = 'This key is required, but missing. Send it.';
    report(reader, { offset: reader.pos - 1, key: field.model.key, expected: 'a value', received: 'missing', message });
  }
}

export function setterFailed({ model }: ReadField, reader: Reader, keyStart: number, thrown: unknown): unknown {
  reader.isSecret ||= model.writeOnly;
  return userCodeFailed(reader, keyStart, `Setting ${model.label}`, thrown);
}

export function store(field: ReadField, reader: Reader, object: object, value: unknown, keyStart: number): void {
  try {
    field.access.set(object, value);
  } catch (error) {
    throw setterFailed(field, reader, keyStart, error);
  }
}

export function notAnObject(reader: Reader): undefined {
  const isArray = reader.bytes[reader.pos] === OPEN_BRACKET;
  return mismatch(reader, 'object', isArray ? 'For a list, put the type in brackets, as in [User].' : undefined);
}

function readObject(table: ReadTable, reader: Reader): unknown {
  if (reader.bytes[reader.pos] !== OPEN_BRACE) return notAnObject(reader);
  const object = table.create();
  const seen: Seen | undefined = table.required.length > 0 || table.plan.rejectsDuplicates ? [] : undefined;
  for (let more = enter(reader, CLOSE_BRACE); more; more = next(reader, CLOSE_BRACE)) {
    const keyStart = reader.pos;
    const field = table.keys.read(reader, reader.caseSensitive);
    if (!field) {
      readUnknown(table, reader, object, keyStart);
      continue;
    }
    if (seen !== undefined) markSeen(table, reader, seen, field, keyStart);
    const value = field.decode(reader);
    if (value !== undefined) store(field, reader, object, value, keyStart);
  }
  if (seen !== undefined) reportMissing(table.required, reader, seen);
  return object;
}
