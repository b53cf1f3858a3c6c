import { measure } from 'mitata';

export type Job = () => unknown;

/** A speed, as a multiple of the first contender's. */
export interface Ratio {
  readonly median: number;
  /** Half the distance between the quartiles of the rounds, as a share of the median. */
  readonly spread: number;
}

export interface Race {
  /** The first contender's time for one call. */
  readonly nanoseconds: number;
  readonly ratios: Record<string, Ratio>;
}

const ROUNDS = 9;
const WARM_UP_MS = 300;
const TURN_MS = 60;

/** Holds each result, so that no compiler can drop the work. */
export const sink: { value?: unknown } = {};

export function quantile(values: readonly number[], share: number): number {
  return [...values].sort((a: number, b: number): number => a - b)[Math.round((values.length - 1) * share)];
}

export function ratioOf(speeds: readonly number[]): Ratio {
  const median = quantile(speeds, 0.5);
  return { median, spread: (quantile(speeds, 0.75) - quantile(speeds, 0.25)) / 2 / median };
}

/** The mean, which unlike a median of calls includes the garbage collections that a job causes. */
async function meanTime(job: Job, milliseconds: number): Promise<number> {
  const run = (): unknown => {
    sink.value = job();
    return sink.value;
  };
  const options = { min_cpu_time: milliseconds * 1e6, min_samples: 1, warmup_samples: 0, batch_samples: 256 };
  return (await measure(run, { ...options, gc: false, samples_threshold: Infinity })).avg;
}

/** Contenders take short turns, and each ratio is taken within a round, so that a busy machine slows all alike. */
export async function race(contenders: Record<string, Job>, rounds: number = ROUNDS): Promise<Race> {
  const jobs = Object.values(contenders);
  const times = jobs.map((): number[] => []);
  for (const job of jobs) await meanTime(job, WARM_UP_MS);
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < jobs.length; turn++) {
      const index = (turn + round) % jobs.length;
      times[index].push(await meanTime(jobs[index], TURN_MS));
    }
  }
  const ratios = Object.keys(contenders).map((name: string, index: number): [string, Ratio] => {
    const speeds = times[index].map((time: number, round: number): number => times[0][round] / time);
    return [name, ratioOf(speeds)];
  });
  return { nanoseconds: quantile(times[0], 0.5), ratios: Object.fromEntries(ratios) };
}
