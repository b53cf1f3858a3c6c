// Reads a class that has fields with intakes, around either engine.

import { OPEN_BRACE } from '../../wire/text/ascii.js';
import type { Entry } from '../rules/keys.js';
import { passingOn } from '../settings/passing.js';
import { finished } from './chain.js';
import type { Decode, ReadField, ReadTable } from './contract.js';
import { store } from './fields.js';
import { asHolder, resultField, runIntake, sentInHolder } from './intake.js';
import type { Reader } from './reader.js';
import type { Mark, Run } from './run.js';
import { surveyFields } from './survey.js';

export function withIntakes(table: ReadTable, read: Decode): Decode {
  const fields = table.fields.filter(({ model }: ReadField): boolean => model.intake !== undefined && !model.readOnly);
  if (fields.length === 0) return read;
  const unconditional = fields.filter(({ model }: ReadField): unknown => model.intake?.runsWhenAbsent);
  const addAbsent = (run: Run, object: unknown, at: Mark): unknown => {
    const [reader, start] = [run as Reader, at as number];
    reader.pos = start;
    const { entries } = surveyFields(reader, table);
    for (const field of unconditional) {
      if (entries.some((entry: Entry<ReadField>): boolean => entry.field === field)) continue;
      const reading = { field: resultField(field.model), plan: table.plan };
      const value = runIntake(reader, reading, sentInHolder(reader, undefined), start);
      if (value !== undefined) store(field, object as object, value, start);
    }
    return object;
  };
  const readWhole = finished(read, unconditional.length === 0 ? undefined : addAbsent);
  const pick = (reader: Reader): Decode =>
    reader.bytes[reader.pos] === OPEN_BRACE ? asHolder.bind(undefined, reader, readWhole) : read;
  return passingOn((reader: Reader): unknown => pick(reader)(reader), pick);
}
