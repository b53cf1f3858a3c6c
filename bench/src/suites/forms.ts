// The other ways to call classwire, each against the same call of native JSON.
import { marshal, marshalFast, marshalToString, unmarshal } from 'classwire';
import { contest, forWorkloads, NATIVE } from '../contest.js';
import type { Row, Suite } from '../report.js';
import { typeOf, type Workload } from '../workloads.js';

async function run(name: string, workload: Workload): Promise<Row[]> {
  const type = typeOf(workload);
  const text = workload.body.toString();
  const plain = { ...workload, value: JSON.parse(text) };
  const standard = await contest('', name, workload, {
    marshalFast: { write: (value: unknown): Uint8Array => marshalFast(value) },
    classwire: { write: (value: unknown): Uint8Array => marshal(value) },
  });
  const strings = await contest(' strings', name, workload, {
    native: { write: (value: unknown): string => JSON.stringify(value), read: (): unknown => JSON.parse(text) },
    classwire: {
      write: (value: unknown): string => marshalToString(value),
      read: (): unknown => unmarshal(text, type),
    },
  });
  const untyped = await contest(' plain values', name, plain, {
    native: NATIVE,
    classwire: {
      write: (value: unknown): Uint8Array => marshalFast(value),
      read: (body: Buffer): unknown => unmarshal(body),
    },
  });
  const columns = [{ ...standard[0], table: 'marshal, to marshalFast' }, ...strings, ...untyped];
  const cells = Object.fromEntries(
    columns.map((row: Row): [string, Row['cells'][string]] => [row.table, row.cells.classwire]),
  );
  return [{ table: 'Other forms', name, cells }];
}

export const suite: Suite = forWorkloads(/^(?!100 users, (indented|shuffled|unknown))/, run);
