// Checks that all contenders give a workload's data, and then races them.
import assert from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';
import { marshalFast, unmarshal } from 'classwire';
import { type Job, race } from './harness.js';
import type { Contender } from './peers/peer.js';
import { type Row, raceRow, type Suite } from './report.js';
import { typeOf, WORKLOADS, type Workload } from './workloads.js';

export const NATIVE: Contender = {
  write: (value: unknown): Buffer => Buffer.from(JSON.stringify(value)),
  read: (body: Buffer): unknown => JSON.parse(body.toString()),
};

export function classwire(workload: Workload): Contender {
  const type = typeOf(workload);
  return {
    write: (value: unknown): Uint8Array => marshalFast(value),
    read: (body: Buffer): unknown => unmarshal(body, type),
  };
}

export async function contest(
  table: string,
  name: string,
  workload: Workload,
  contenders: Record<string, Contender>,
): Promise<Row[]> {
  const { value, body, isOnlyRead } = workload;
  const expected: unknown = JSON.parse(JSON.stringify(value));
  // Native JSON keeps the keys that no field claims, and so do the peers that only check what it gives.
  const asSent: unknown = JSON.parse(body.toString());
  const writers: Record<string, Job> = {};
  const readers: Record<string, Job> = {};
  for (const [peer, { write, read }] of Object.entries(contenders)) {
    if (write !== undefined && !isOnlyRead) {
      const written = write(value);
      assert.deepEqual(
        JSON.parse(typeof written === 'string' ? written : Buffer.from(written).toString()),
        expected,
        `${peer} writes other data`,
      );
      writers[peer] = (): unknown => write(value);
    }
    if (read !== undefined) {
      const result: unknown = JSON.parse(JSON.stringify(read(body)));
      assert.ok(isDeepStrictEqual(result, expected) || isDeepStrictEqual(result, asSent), `${peer} reads other data`);
      readers[peer] = (): unknown => read(body);
    }
  }
  const rows: Row[] = [];
  for (const [job, jobs] of Object.entries({ Writing: writers, Reading: readers })) {
    if (Object.keys(jobs).length > 1) rows.push(raceRow(`${job}${table}`, name, await race(jobs)));
  }
  return rows;
}

/** A case for each workload whose name matches. */
export function forWorkloads(names: RegExp, run: (name: string, workload: Workload) => Promise<Row[]>): Suite {
  const chosen = Object.keys(WORKLOADS).filter((name: string): boolean => names.test(name));
  return Object.fromEntries(
    chosen.map((name: string): [string, Suite[string]] => [name, (): Promise<Row[]> => run(name, WORKLOADS[name]())]),
  );
}
