/** A library, set up for one workload as its own documentation advises. It lacks the jobs that it does not do. */
export interface Contender {
  readonly write?: (value: unknown) => Uint8Array | string;
  readonly read?: (body: Uint8Array) => unknown;
}
