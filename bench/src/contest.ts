// Checks that all contenders give a workload's data, and then races them.

import { marshalFast, stringify, unmarshal } from 'classwire';
import { toBytes, toText } from './bytes.js';
import { type Job, race } from './harness.js';
import type { Contender } from './peers/peer.js';
import { type Row, raceRow, type Suite } from './report.js';
import { type Entry, typeOf, WORKLOADS, type Workload } from './workloads.js';

export const NATIVE: Contender = {
  write: (value: unknown): Uint8Array => toBytes(JSON.stringify(value)),
  read: (body: Uint8Array): unknown => JSON.parse(toText(body)),
};

export function classwire(workload: Workload): Contender {
  const type = typeOf(workload);
  return {
    write: (value: unknown): Uint8Array => marshalFast(value),
    read: (body: Uint8Array): unknown => unmarshal(body, type),
  };
}

/** The same text for the same data, whatever the order of its keys. */
function canonical(json: string): string {
  const sorted = (_: string, value: unknown): unknown =>
    value?.constructor === Object
      ? Object.fromEntries(Object.entries(value).sort(([a]: Entry, [b]: Entry): number => (a < b ? -1 : 1)))
      : value;
  return JSON.stringify(JSON.parse(json), sorted);
}

export async function contest(
  table: string,
  name: string,
  workload: Workload,
  contenders: Record<string, Contender>,
): Promise<Row[]> {
  const { value, body, isOnlyRead } = workload;
  const expected = canonical(JSON.stringify(value));
  // Native JSON keeps the keys that no field claims, and so do the peers that only check what it gives.
  const asSent = canonical(toText(body));
  const writers: Record<string, Job> = {};
  const readers: Record<string, Job> = {};
  for (const [peer, { write, read }] of Object.entries(contenders)) {
    if (write !== undefined && !isOnlyRead) {
      const written = write(value);
      if (canonical(typeof written === 'string' ? written : toText(written)) !== expected)
        throw new Error(`${peer} writes other data`);
      writers[peer] = (): unknown => write(value);
    }
    if (read !== undefined) {
      if (![expected, asSent].includes(canonical(JSON.stringify(read(body)))))
        throw new Error(`${peer} reads other data`);
      readers[peer] = (): unknown => read(body);
    }
  }
  const rows: Row[] = [];
  for (const [job, jobs] of Object.entries({ Writing: writers, Reading: readers })) {
    if (Object.keys(jobs).length > 1) rows.push(raceRow(`${job}${table}`, name, await race(jobs)));
  }
  return rows;
}

/** To a string and from one, where the other contests use bytes. */
export function stringContest(name: string, workload: Workload): Promise<Row[]> {
  const type = typeOf(workload);
  const text = toText(workload.body);
  return contest(' strings', name, workload, {
    native: { write: (value: unknown): string => JSON.stringify(value), read: (): unknown => JSON.parse(text) },
    classwire: {
      write: (value: unknown): string => stringify(value),
      read: (): unknown => unmarshal(text, type),
    },
  });
}

/** A case for each workload whose name matches. */
export function forWorkloads(names: RegExp, run: (name: string, workload: Workload) => Promise<Row[]>): Suite {
  const chosen = Object.keys(WORKLOADS).filter((name: string): boolean => names.test(name));
  return Object.fromEntries(
    chosen.map((name: string): [string, Suite[string]] => [name, (): Promise<Row[]> => run(name, WORKLOADS[name]())]),
  );
}
