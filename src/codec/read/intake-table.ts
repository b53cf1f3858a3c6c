// Reads a class that has fields with intakes, around either engine.
import { keysTo } from '../../registry/field-model.js';
import { OPEN_BRACE } from '../../wire/text/ascii.js';
import type { Entry } from '../rules/keys.js';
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

  const readWhole = (reader: Reader): unknown => {
    const { pos: offset } = reader;
    const object = read(reader) as object;
    if (unconditional.length === 0) return object;
    reader.pos = offset;
    const { entries } = surveyFields(reader, table);
    for (const [field, decode] of unconditional) {
      if (entries.some((entry: Entry<ReadField>): boolean => entry.field === field)) continue;
      const value = runIntake(reader, field.model, decode, undefined, { offset, below: keysTo(field.model) });
      if (value !== undefined) store(field, object, value, offset);
    }
    return object;
  };
  return (reader: Reader): unknown =>
    reader.bytes[reader.pos] === OPEN_BRACE ? asHolder(reader, readWhole) : read(reader);
}
