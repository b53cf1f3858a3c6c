// The field table: the reference engine for writing a class.
import { within } from '../../errors/trail.js';
import { type FieldModel, type Holder, isRest } from '../../registry/field-model.js';
import type { ClassModel } from '../../registry/model.js';
import { containsType, type TypeNode, withoutNull } from '../../registry/type-node.js';
import { isInView } from '../../registry/view.js';
import { OPEN_BRACE } from '../../wire/ascii.js';
import { closeContainer, openContainer, startEntry, writeBytes } from '../../wire/output.js';
import { putWords, toWords } from '../../wire/words.js';
import { entryBytes } from '../../wire/write-string.js';
import type { Encode, WritePlan } from '../contracts.js';
import { Flags, hasFlag, isPretty } from '../flags.js';
import { isEmpty, refuseCode } from './entries.js';
import { extrasEncoder, holderValue, restEncoder } from './spread.js';
import { enterObject, leaveObject } from './state.js';
import type { Writer } from './writer.js';

export interface WriteField {
  readonly kind: 'field';
  readonly model: FieldModel;
  /** The quoted key and its colon. */
  readonly prefix: Uint8Array;
  /** A comma and the prefix, eight bytes to a double. */
  readonly words: readonly number[];
  /** The plan's flags, with the field's own `omitEmpty` and `asString`. */
  readonly flags: number;
  readonly mayBeRecord: boolean;
  readonly encode: Encode;
}

/** An inlined class. */
interface WriteHolder {
  readonly kind: 'holder';
  readonly model: FieldModel;
  readonly steps: readonly WriteStep[];
}

/** Entries whose keys only the value knows. */
interface WriteSpread {
  readonly kind: 'spread';
  /** Is given the object that the steps around it are given. */
  readonly encode: Encode;
}

export type WriteStep = WriteField | WriteHolder | WriteSpread;

/** Types whose values can lead back to the object that holds them. */
const NESTING = new Set<TypeNode['kind']>(['class', 'any', 'untyped']);

export class WriteTable {
  readonly model: ClassModel;
  readonly plan: WritePlan;
  steps: readonly WriteStep[] = [];
  /** False for a class of scalars, which need not be watched for cycles. */
  nests: boolean = false;
  /** Writes an object with these fields. Generated code takes its place where it can. */
  write: Encode = (writer: Writer, object: unknown): void => writeObject(this, writer, object as object);

  constructor(model: ClassModel, plan: WritePlan) {
    this.model = model;
    this.plan = plan;
  }

  /** The fields with a key of their own, inlined ones too. */
  get fields(): WriteField[] {
    return this.steps.flatMap(fieldsOfStep);
  }

  fill(): void {
    const { model, plan } = this;
    const written = model.fields.filter((field: FieldModel): boolean => !field.writeOnly && isInView(field, plan.view));
    const steps = this.#compileSteps(written, 0);
    if (model.knownProperties !== undefined) steps.push({ kind: 'spread', encode: extrasEncoder(model, plan) });
    this.steps = steps;
    const mayNest = ({ type }: FieldModel): boolean =>
      containsType(type, ({ kind }: TypeNode): boolean => NESTING.has(kind));
    this.nests = model.knownProperties !== undefined || written.some(mayNest);
  }

  /** Neighbours with one holder become one step, so that the holder is read once. */
  #compileSteps(fields: readonly FieldModel[], depth: number): WriteStep[] {
    const steps: WriteStep[] = [];
    for (let start = 0, end = 1; start < fields.length; start = end++) {
      const field = fields[start];
      const holder: Holder | undefined = field.holders[depth];
      if (holder !== undefined) {
        while (fields[end]?.holders[depth] === holder) end++;
        steps.push({
          kind: 'holder',
          model: holder.field,
          steps: this.#compileSteps(fields.slice(start, end), depth + 1),
        });
      } else if (isRest(field)) {
        steps.push({ kind: 'spread', encode: restEncoder(field, this.model, this.plan) });
      } else {
        steps.push(compileField(field, this.plan));
      }
    }
    return steps;
  }
}

function fieldsOfStep(step: WriteStep): WriteField[] {
  if (step.kind === 'holder') return step.steps.flatMap(fieldsOfStep);
  return step.kind === 'field' ? [step] : [];
}

function compileField(model: FieldModel, plan: WritePlan): WriteField {
  // A tag is neither left out nor quoted, whatever the call's flags.
  const common = model.tag === undefined ? plan.flags : plan.flags & ~(Flags.OmitEmpty | Flags.NeedQuotes);
  const flags = common | (model.omitEmpty ? Flags.OmitEmpty : 0) | (model.asString ? Flags.NeedQuotes : 0);
  const entry = entryBytes(model.key, flags, isPretty(flags));
  const prefix = entry.slice(1);
  return {
    kind: 'field',
    model,
    prefix,
    words: toWords(entry),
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
  if (isPretty(field.flags)) {
    startEntry(writer, true);
    writeBytes(writer, field.prefix);
  } else {
    writer.length = putWords(writer, start, field.words, field.prefix.length + 1);
  }
  const valueStart = writer.length;
  field.encode(writer, value);
  if (writer.length !== valueStart) return;
  refuseCode(value);
  writer.length = start;
}

function writeSteps(steps: readonly WriteStep[], writer: Writer, object: object): void {
  let key: string | undefined;
  try {
    for (const step of steps) {
      key = step.kind === 'field' ? step.model.key : undefined;
      if (step.kind === 'field') {
        writeField(step, writer, step.model.access.get(object));
      } else if (step.kind === 'spread') {
        step.encode(writer, object);
      } else {
        const inner = holderValue(step.model, object);
        if (inner !== undefined) writeSteps(step.steps, writer, inner);
      }
    }
  } catch (error) {
    throw within(error, key);
  }
}

function writeObject(table: WriteTable, writer: Writer, object: object): void {
  if (table.nests && !enterObject(writer, object, table)) return;
  const start = openContainer(writer);
  writeSteps(table.steps, writer, object);
  closeContainer(writer, start, OPEN_BRACE, isPretty(table.plan.flags));
  if (table.nests) leaveObject(writer);
}
