// Gives an intake the value of its field, and the object around it, as they were sent.

import { isDeclared } from '../../registry/declarations/store.js';
import { prototypeOf } from '../../registry/dispatch/rules.js';
import { type FieldModel, namesOf } from '../../registry/fields/field-model.js';
import type { Sent } from '../../registry/fields/intake.js';
import { skipValue } from '../../wire/input/structure.js';
import type { Decode } from './contract.js';
import { runForeign, type Spot } from './foreign.js';
import type { UnmarshalOptions } from './options.js';
import { report } from './problems.js';
import { readAt, readRawObject, readRawValue } from './raw-values.js';
import type { Reader } from './reader.js';
import { verified } from './refined.js';

export type SentValue = Sent<UnmarshalOptions, Decode>;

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

/** The text of `fromPlain` lacks what no field reads. An instance of a declared class has other keys than its text. */
function givenHolder({ live, holderStart }: Reader): Record<string, unknown> | undefined {
  const source = live?.get(holderStart) as Record<string, unknown> | undefined;
  return source && !isDeclared(prototypeOf(source)) ? source : undefined;
}

function parsedHolder(reader: Reader): object {
  return readAt(reader, reader.holderStart, Math.max(0, reader.depth - 1), readRawObject);
}

export function runIntake(reader: Reader, field: FieldModel, decode: Decode, value: unknown, spot: Spot): unknown {
  const intake = field.intake as NonNullable<FieldModel['intake']>;
  const holder = (): object => givenHolder(reader) ?? parsedHolder(reader);
  const source = reader.live?.get(reader.holderStart) as object | undefined;
  const verify = (result: unknown): unknown =>
    result === null && field.isDeclaredNullable() ? result : verified(reader, intake.type, result, spot);
  return runForeign(
    reader,
    { ...spot, isSecret: field.writeOnly },
    `The @Transform of ${field.label}`,
    (options: UnmarshalOptions): unknown => {
      const sent: SentValue = { value, holder, source, options, type: intake.type, decode, verified: verify };
      return intake.convert(sent as Sent);
    },
  );
}

export function intakeDecoder(field: FieldModel, decodeResult: Decode, isInItem: boolean): Decode {
  return (reader: Reader): unknown => {
    const { pos: offset, problems } = reader;
    const problemCount = problems.length;
    const given = field.innerKeys === undefined ? givenHolder(reader) : undefined;
    const key = given && namesOf(field).find((name: string): boolean => given[name] !== undefined);
    if (key !== undefined) skipValue(reader);
    const sent = key === undefined ? readRawValue(reader) : given?.[key];
    const value = runIntake(reader, field, decodeResult, sent, { offset, below: [], isInItem });
    if (value === undefined && field.required && problems.length === problemCount) {
      const message = 'This key is required, but its value converts to nothing. Correct the value.';
      report(reader, { offset, expected: 'a value', received: 'missing' }, message);
    }
    return value;
  };
}
