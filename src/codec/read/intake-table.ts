// Reads a class that has fields with intakes, around either engine.

import { keysTo } from '../../registry/fields/field-model.js';
import { OPEN_BRACE } from '../../wire/text/ascii.js';
import type { Entry } from '../rules/keys.js';
import { passingOn } from '../settings/passing.js';
import { finishedBy } from './chain.js';
import type { Decode, ReadField, ReadTable } from './contract.js';
import { resultDecoder, store } from './fields.js';
import { asHolder, runIntake } from './intake.js';
import type { Reader } from './reader.js';
import { surveyFields } from './survey.js';

export function withIntakes(table: ReadTable, read: Decode): Decode {
  const fields = table.fields.filter(({ model }: ReadField): boolean => model.intake !== undefined && !model.readOnly);
  if (fields.length === 0) return read;
  const unconditional = fields
    .filter(({ model }: ReadField): unknown => model.intake?.runsWhenAbsent)
    .map((field: ReadField): [ReadField, Decode] => [field, resultDecoder(field.model, table.plan)]);

  const addAbsent = (reader: Reader, value: unknown, offset: number): unknown => {
    const object = value as object;
    reader.pos = offset;
    const { entries } = surveyFields(reader, table);
    for (const [field, decode] of unconditional) {
      if (entries.some((entry: Entry<ReadField>): boolean => entry.field === field)) continue;
      const value = runIntake(reader, field.model, decode, undefined, { offset, below: keysTo(field.model) });
      if (value !== undefined) store(field, object, value, offset);
    }
    return object;
  };
  const readWhole = unconditional.length === 0 ? read : finishedBy((): Decode => read, addAbsent);
  const pick = (reader: Reader): Decode =>
    reader.bytes[reader.pos] === OPEN_BRACE ? asHolder.bind(undefined, reader, readWhole) : read;
  return passingOn((reader: Reader): unknown => pick(reader)(reader), pick);
}
