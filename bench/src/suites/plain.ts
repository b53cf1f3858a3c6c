// Between instances and parsed values, with no text on either side.
import assert from 'node:assert/strict';
import { instanceToPlain } from 'class-transformer';
import { fromPlain, toPlain } from 'classwire';
import { toText } from '../bytes.js';
import { forWorkloads } from '../contest.js';
import { type Job, race } from '../harness.js';
import { zodSchema } from '../peers/zod.js';
import { type Row, raceRow, type Suite } from '../report.js';
import { typeOf, type Workload } from '../workloads.js';

async function run(name: string, workload: Workload): Promise<Row[]> {
  const text = toText(workload.body);
  const plain: unknown = JSON.parse(text);
  const [type, schema] = [typeOf(workload), zodSchema(workload)];
  const compare = async (table: string, jobs: Record<string, Job>): Promise<Row> => {
    for (const job of Object.values(jobs)) assert.deepEqual(JSON.parse(JSON.stringify(job())), plain);
    return raceRow(table, name, await race(jobs));
  };
  return [
    await compare('fromPlain', {
      zod: (): unknown => schema.parse(plain),
      classwire: (): unknown => fromPlain(plain, type),
    }),
    await compare('toPlain', {
      instanceToPlain: (): unknown => instanceToPlain(workload.value),
      classwire: (): unknown => toPlain(workload.value),
    }),
  ];
}

export const suite: Suite = forWorkloads(/^(100 (users(, no dates)?|members(, two dates)?|posts)|one user)$/, run);
