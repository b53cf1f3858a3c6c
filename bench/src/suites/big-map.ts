import assert from 'node:assert/strict';
import { appendFast, appendPrettyFast, Writer } from 'classwire';
import { race } from '../harness.js';
import { allocatedBytes, formatMegabytes } from '../memory.js';
import { makeWideRecords } from '../models/records.js';
import { type Row, raceRow, type Suite } from '../report.js';

async function run(): Promise<Row[]> {
  const map = makeWideRecords(100_000);
  // Native JSON cannot write a Map, so it gets the same objects in a record, made ahead.
  const record = Object.fromEntries(map);
  const dst = new Writer();
  const appender = (append: typeof appendFast) => (): Writer => {
    dst.reset();
    return append(dst, map);
  };
  const contenders = {
    native: (): Buffer => Buffer.from(JSON.stringify(record)),
    appendFast: appender(appendFast),
    appendPrettyFast: appender(appendPrettyFast),
  };
  assert.ok(Buffer.from(JSON.stringify(record, null, '\t')).equals(contenders.appendPrettyFast().bytes()));
  assert.ok(contenders.native().equals(contenders.appendFast().bytes()));
  const name = `100,000 objects, ${formatMegabytes(dst.length)}`;
  const row = raceRow('A Map into a warm Writer', name, await race(contenders, 5));
  return [
    { ...row, cells: { ...row.cells, 'appendFast allocates': formatMegabytes(allocatedBytes(contenders.appendFast)) } },
  ];
}

export const suite: Suite = { 'wide records': run };
