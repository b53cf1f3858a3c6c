// The field table: the reference engine for writing a class.
import { within } from '../../errors/trail.js';
import type { ClassModel, FieldModel } from '../../registry/model.js';
import { containsType, type TypeNode, withoutNull } from '../../registry/type-node.js';
import { COLON, OPEN_BRACE, SPACE } from '../../wire/ascii.js';
import { closeContainer, openContainer, startEntry, writeBytes } from '../../wire/output.js';
import { quotedBytes } from '../../wire/write-string.js';
import type { Encode, WritePlan } from '../contracts.js';
import { Flags, hasFlag, isPretty } from '../flags.js';
import { isEmpty, refuseCode } from './entries.js';
import { enterObject, leaveObject } from './state.js';
import type { Writer } from './writer.js';

export interface WriteField {
  readonly model: FieldModel;
  /** The quoted key and its colon. */
  readonly prefix: Uint8Array;
  /** The plan's flags, with the field's own `omitEmpty` and `asString`. */
  readonly flags: number;
  readonly mayBeRecord: boolean;
  readonly encode: Encode;
}

/** Types whose values can lead back to the object that holds them. */
const NESTING = new Set<TypeNode['kind']>(['class', 'any', 'untyped']);

export class WriteTable {
  readonly model: ClassModel;
  readonly plan: WritePlan;
  fields: readonly WriteField[] = [];
  /** False for a class of scalars, which need not be watched for cycles. */
  nests: boolean = false;
  /** Writes an object with these fields. Generated code takes its place where it can. */
  write: Encode = (writer: Writer, object: unknown): void => writeObject(this, writer, object as object);

  constructor(model: ClassModel, plan: WritePlan) {
    this.model = model;
    this.plan = plan;
  }

  fill(): void {
    const written = this.model.fields.filter((field: FieldModel): boolean => !field.writeOnly);
    this.fields = written.map((field: FieldModel): WriteField => compileField(field, this.plan));
    this.nests = written.some((field: FieldModel): boolean =>
      containsType(field.type, ({ kind }: TypeNode): boolean => NESTING.has(kind)),
    );
  }
}

function compileField(model: FieldModel, plan: WritePlan): WriteField {
  const flags = plan.flags | (model.omitEmpty ? Flags.OmitEmpty : 0) | (model.asString ? Flags.NeedQuotes : 0);
  const colon = isPretty(flags) ? [COLON, SPACE] : [COLON];
  return {
    model,
    prefix: Uint8Array.from([...quotedBytes(model.key, flags), ...colon]),
    flags,
    mayBeRecord: withoutNull(model.type).kind !== 'class',
    encode: plan.encoder(model.type, flags),
  };
}

export function isOmitted(field: WriteField, value: unknown): boolean {
  if (value === undefined || (value === null && field.model.omitNull)) return true;
  return hasFlag(field.flags, Flags.OmitEmpty) && isEmpty(value, field.mayBeRecord);
}

export function writeField(field: WriteField, writer: Writer, value: unknown): void {
  if (isOmitted(field, value)) return;
  const start = writer.length;
  startEntry(writer, isPretty(field.flags));
  writeBytes(writer, field.prefix);
  const valueStart = writer.length;
  field.encode(writer, value);
  if (writer.length !== valueStart) return;
  refuseCode(value);
  writer.length = start;
}

function writeObject(table: WriteTable, writer: Writer, object: object): void {
  const { fields, nests } = table;
  if (nests && !enterObject(writer, object, table)) return;
  const start = openContainer(writer);
  let index = 0;
  try {
    for (; index < fields.length; index++) writeField(fields[index], writer, fields[index].model.access.get(object));
  } catch (error) {
    throw within(error, fields[index].model.key);
  }
  closeContainer(writer, start, OPEN_BRACE, isPretty(table.plan.flags));
  if (nests) leaveObject(writer);
}
