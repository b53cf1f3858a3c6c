// The main comparison where Node is not at hand. This file and its imports also run in a browser.
import { classwire, contest, forWorkloads, NATIVE, stringContest } from '../contest.js';
import { jsonType } from '../peers/json-type.js';
import type { Contender } from '../peers/peer.js';
import { typiaPeer } from '../peers/typia.js';
import type { Row, Suite } from '../report.js';
import { type Workload } from '../workloads.js';

/** fast-json-stringify needs Node's modules. */
async function serverPeers(workload: Workload): Promise<Record<string, Contender>> {
  if (globalThis.process === undefined) return {};
  const { fastJsonStringify } = await import('../peers/fast-json-stringify.js');
  return { 'fast-json-stringify': fastJsonStringify(workload) };
}

async function run(name: string, workload: Workload): Promise<Row[]> {
  const bytes = await contest('', name, workload, {
    native: NATIVE,
    classwire: classwire(workload),
    ...(await serverPeers(workload)),
    'json-type': jsonType(workload),
    typia: typiaPeer(workload),
  });
  return [...bytes, ...(await stringContest(name, workload))];
}

export const suite: Suite = forWorkloads(/^(100 (members.*|users, no dates|posts)|generated .*|one user)$/, run);
