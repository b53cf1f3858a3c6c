// Gives an intake the value of its field, and the object around it, as they were sent.

import { type FieldModel, keysTo } from '../../registry/fields/field-model.js';
import type { Sent } from '../../registry/fields/intake.js';
import { containsType, holdsNull, isConstrained } from '../../registry/types/type-node.js';
import type { Decode, ReadPlan } from './contract.js';
import { runForeign } from './foreign.js';
import type { UnmarshalOptions } from './options.js';
import { MISSING, report } from './problems.js';
import { readRawObject, readRawValue } from './raw-values.js';
import type { Reader } from './reader.js';
import type { Mark, Run } from './run.js';
import { readAt } from './values.js';
import { verified } from './verified.js';
import { messageFor } from './wording.js';

/** How the result of an intake is read: as a value of this field. */
export interface ResultReading {
  readonly field: FieldModel;
  readonly plan: ReadPlan;
}

export type SentValue = Sent<UnmarshalOptions, ResultReading>;

/** Reads the object at `reader.pos`, and lets the intakes of its fields find it. */
export function asHolder<T>(reader: Reader, read: (reader: Reader) => T): T {
  const outer = reader.holderStart;
  reader.holderStart = reader.pos;
  try {
    return read(reader);
  } finally {
    reader.holderStart = outer;
  }
}

/** The field as it reads what its intake has given. */
export function resultField(field: FieldModel): FieldModel {
  const type = field.intake?.type ?? field.type;
  const refusesNull = containsType(type, isConstrained);
  if (!field.required && !refusesNull) return { ...field, type };
  // The field's own type, which is for writing, takes anything.
  return { ...field, type, isNullable: (): boolean => holdsNull(type) || field.isDeclaredNullable(), refusesNull };
}

/** A `value` of `undefined` stands for a key that the object at the mark lacks. */
export function runIntake(
  run: Run,
  reading: ResultReading,
  { value, holder, source }: Pick<Sent, 'value' | 'holder' | 'source'>,
  at: Mark,
): unknown {
  const { field, plan } = reading;
  const { type, convert } = field.intake as NonNullable<FieldModel['intake']>;
  const problemCount = run.problems.length;
  const spot = {
    at,
    below: value === undefined ? keysTo(field) : [],
    isInItem: plan.isInItem,
    isSecret: field.writeOnly,
  };
  const verify = (result: unknown): unknown =>
    result === null && field.isDeclaredNullable() ? result : verified(run, type, result, spot);
  const result = runForeign(run, spot, `The @Transform of ${field.label}`, (options: UnmarshalOptions): unknown => {
    const sent: SentValue = { value, holder, source, options, type, decode: reading, verified: verify };
    return convert(sent as Sent);
  });
  if (result !== undefined || value === undefined || !field.required || run.problems.length > problemCount)
    return result;
  const message = messageFor(type, MISSING.code);
  const advice = 'This key is required, but its value converts to nothing. Correct the value.';
  return report(run, { cause: MISSING, at, expected: 'a value', received: 'missing', message }, advice);
}

/** For a value in the object that `asHolder` reads. */
export function sentInHolder(reader: Reader, value: unknown): Pick<Sent, 'value' | 'holder' | 'source'> {
  const holder = (): object => readAt(reader, reader.holderStart, Math.max(0, reader.depth - 1), readRawObject);
  return { value, holder, source: undefined };
}

export function intakeDecoder(field: FieldModel, plan: ReadPlan): Decode {
  const reading = { field: resultField(field), plan };
  // A wrong type shows when the class is compiled.
  plan.decoder(reading.field.type, field.asString);
  return (reader: Reader): unknown => {
    const start = reader.pos;
    return runIntake(reader, reading, sentInHolder(reader, readRawValue(reader)), start);
  };
}
