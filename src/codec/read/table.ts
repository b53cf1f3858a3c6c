// The field table: the reference engine for reading a class.
import { creationFailed } from '../../registry/instances.js';
import { type ClassModel, type FieldModel, instantiate } from '../../registry/model.js';
import { takesNull } from '../../registry/type-node.js';
import { CLOSE_BRACE, LOWER_N, OPEN_BRACE, OPEN_BRACKET } from '../../wire/ascii.js';
import { KeyIndex } from '../../wire/key-index.js';
import { skipTrusted } from '../../wire/skip-trusted.js';
import { enter, next, readNull, skipValue } from '../../wire/structure.js';
import type { Decode, ReadPlan } from '../contracts.js';
import { warnOfMissingMetadata } from './metadata-warning.js';
import { duplicateKey, mismatch, report, userCodeFailed } from './problems.js';
import type { Reader } from './reader.js';

export interface ReadField {
  readonly index: number;
  readonly model: FieldModel;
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
  fields: readonly ReadField[] = [];
  required: readonly ReadField[] = [];
  keys: KeyIndex<ReadField> = new KeyIndex([]);
  /** Reads one value into a new instance. Generated code takes its place where it can. */
  read: Decode = (reader: Reader): unknown => readObject(this, reader);

  constructor(model: ClassModel, plan: ReadPlan) {
    this.model = model;
    this.plan = plan;
  }

  fill(): void {
    const { model, plan } = this;
    warnOfMissingMetadata(model);
    this.fields = model.fields.map(
      (field: FieldModel, index: number): ReadField => ({ index, model: field, decode: fieldDecoder(field, plan) }),
    );
    const isRequired = ({ model }: ReadField): boolean => model.required && !model.readOnly && !plan.isTrusted;
    this.required = this.fields.filter(isRequired);
    this.keys = new KeyIndex(this.fields.map((field: ReadField): [string, ReadField] => [field.model.key, field]));
  }
}

export function newInstance(model: ClassModel): object {
  try {
    return instantiate(model);
  } catch (error) {
    throw creationFailed(model.prototype, error);
  }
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
  const decode = (reader: Reader): unknown => {
    if (reader.bytes[reader.pos] !== LOWER_N) return decodeValue(reader);
    if (field.isNullable()) return readNull(reader);
    if (takesNull(field.type) || reader.rejectsNull || (field.required && !plan.isTrusted)) return decodeValue(reader);
    return ignoreValue(reader);
  };
  return field.writeOnly ? secretly(decode) : decode;
}

/** The key at `keyStart` has been consumed, and matches no field. */
export function readUnknown(table: ReadTable, reader: Reader, keyStart: number): void {
  if (table.plan.isTrusted) {
    skipTrusted(reader);
    return;
  }
  if (reader.disallowUnknownFields || table.model.disallowUnknownFields) {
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
    field.model.access.set(object, value);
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
  const object = newInstance(table.model);
  const seen: Seen | undefined = table.required.length > 0 || table.plan.rejectsDuplicates ? [] : undefined;
  for (let more = enter(reader, CLOSE_BRACE); more; more = next(reader, CLOSE_BRACE)) {
    const keyStart = reader.pos;
    const field = table.keys.read(reader, reader.caseSensitive);
    if (field === undefined) {
      readUnknown(table, reader, keyStart);
      continue;
    }
    if (seen !== undefined) markSeen(table, reader, seen, field, keyStart);
    const value = field.decode(reader);
    if (value !== undefined) store(field, reader, object, value, keyStart);
  }
  if (seen !== undefined) reportMissing(table.required, reader, seen);
  return object;
}
