// classwire against native JSON and other libraries, from instances to bytes and back.
import assert from 'node:assert/strict';
import { marshalFast, unmarshal } from 'classwire';
import { type Job, race } from '../harness.js';
import { classTransformer } from '../peers/class-transformer.js';
import type { Contender, Peer } from '../peers/peer.js';
import { type Row, raceRow, type Suite } from '../report.js';
import { WORKLOADS, type Workload } from '../workloads.js';

const PEERS: Record<string, Peer> = {
  native: (): Contender => ({
    write: (value: unknown): Buffer => Buffer.from(JSON.stringify(value)),
    read: (body: Buffer): unknown => JSON.parse(body.toString()),
  }),
  classwire: ({ model, isList }: Workload): Contender => ({
    write: (value: unknown): Uint8Array => marshalFast(value),
    read: (body: Buffer): unknown => unmarshal(body, isList ? [model] : model),
  }),
  'class-transformer': classTransformer,
};

async function run(name: string, workload: Workload): Promise<Row[]> {
  const { value, body } = workload;
  const expected: unknown = JSON.parse(JSON.stringify(value));
  const writers: Record<string, Job> = {};
  const readers: Record<string, Job> = {};
  for (const [peer, setUp] of Object.entries(PEERS)) {
    const { write, read } = setUp(workload);
    if (write !== undefined) {
      assert.deepEqual(JSON.parse(Buffer.from(write(value)).toString()), expected, `${peer} writes other data`);
      writers[peer] = (): unknown => write(value);
    }
    if (read !== undefined) {
      assert.deepEqual(JSON.parse(JSON.stringify(read(body))), expected, `${peer} reads other data`);
      readers[peer] = (): unknown => read(body);
    }
  }
  return [raceRow('Writing', name, await race(writers)), raceRow('Reading', name, await race(readers))];
}

export const suite: Suite = Object.fromEntries(
  Object.keys(WORKLOADS).map((name: string): [string, () => Promise<Row[]>] => [
    name,
    (): Promise<Row[]> => run(name, WORKLOADS[name]()),
  ]),
);
