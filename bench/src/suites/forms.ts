// The other ways to call classwire, each against the same call of native JSON.

import { marshal, marshalFast, unmarshal } from 'classwire';
import { toText } from '../bytes.js';
import { contest, forWorkloads, NATIVE, stringContest } from '../contest.js';
import type { Row, Suite } from '../report.js';
import { type Workload } from '../workloads.js';

async function run(name: string, workload: Workload): Promise<Row[]> {
  const plain = { ...workload, value: JSON.parse(toText(workload.body)) };
  const standard = await contest('', name, workload, {
    marshalFast: { write: (value: unknown): Uint8Array => marshalFast(value) },
    classwire: { write: (value: unknown): Uint8Array => marshal(value) },
  });
  const strings = await stringContest(name, workload);
  const untyped = await contest(' plain values', name, plain, {
    native: NATIVE,
    classwire: {
      write: (value: unknown): Uint8Array => marshalFast(value),
      read: (body: Uint8Array): unknown => unmarshal(body),
    },
  });
  const columns = [{ ...standard[0], table: 'marshal, to marshalFast' }, ...strings, ...untyped];
  const cells = Object.fromEntries(
    columns.map((row: Row): [string, Row['cells'][string]] => [row.table, row.cells.classwire]),
  );
  return [{ table: 'Other forms', name, cells }];
}

export const suite: Suite = forWorkloads(/^(?!100 users, (indented|shuffled|unknown))/, run);
