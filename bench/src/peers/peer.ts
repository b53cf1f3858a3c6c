import type { Workload } from '../workloads.js';

/** A library, set up for one workload as its own documentation advises. It lacks the jobs that it does not do. */
export interface Contender {
  readonly write?: (value: unknown) => Uint8Array;
  readonly read?: (body: Buffer) => unknown;
}

export type Peer = (workload: Workload) => Contender;
