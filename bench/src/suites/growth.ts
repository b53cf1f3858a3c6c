// Time and memory at a usual size and at ten times that. Linear growth shows as about 10.
import assert from 'node:assert/strict';
import { marshal, marshalFast, type TypeSpec, t, unmarshal } from 'classwire';
import { type Job, race } from '../harness.js';
import { allocatedBytes, formatMegabytes } from '../memory.js';
import { Random } from '../random.js';
import { formatTime, type Row, type Suite } from '../report.js';

const random = new Random(7);
const entries = (count: number): [string, number][] =>
  random.shuffledInPlace(
    Array.from({ length: count }, (_: unknown, index: number): [string, number] => [`key${index}`, index]),
  );

async function compare(name: string, job: (size: 0 | 1) => unknown): Promise<Row> {
  const [usual, tenfold] = [0, 1].map(
    (size: number): Job =>
      (): unknown =>
        job(size as 0 | 1),
  );
  const { nanoseconds, ratios } = await race({ usual, tenfold }, 5);
  const cells = {
    time: formatTime(nanoseconds),
    'at 10×': `${(1 / ratios.tenfold.median).toFixed(1)} times that`,
    allocated: formatMegabytes(allocatedBytes(usual)),
    'allocated at 10×': formatMegabytes(allocatedBytes(tenfold)),
  };
  return { table: 'Growth', name, cells };
}

function growth(
  name: string,
  size: number,
  make: (size: number) => unknown,
  type: TypeSpec,
  write: typeof marshal = marshalFast,
): Suite {
  const run = async (): Promise<Row[]> => {
    const values = [make(size), make(size * 10)];
    const bodies = values.map((value: unknown): Uint8Array => write(value));
    assert.deepEqual(unmarshal(bodies[0], type), values[0]);
    return [
      await compare(`${name}, writing`, (index: 0 | 1): unknown => write(values[index])),
      await compare(`${name}, reading`, (index: 0 | 1): unknown => unmarshal(bodies[index], type)),
    ];
  };
  return { [name]: run };
}

export const suite: Suite = {
  ...growth(
    '100,000 items',
    100_000,
    (size: number): number[] => Array.from({ length: size }, (): number => random.int(0, 1e6)),
    [Number],
  ),
  ...growth('20,000 keys', 20_000, (size: number): object => Object.fromEntries(entries(size)), t.record(Number)),
  ...growth('a string of 1 MB', 100_000, (size: number): string => 'long text '.repeat(size), String),
  ...growth('500,000 escapes', 100_000, (size: number): string => '"\n\\\t\u0001'.repeat(size), String),
  ...growth(
    'a sorted Map of 20,000',
    20_000,
    (size: number): object => new Map(entries(size)),
    t.map(String, Number),
    marshal,
  ),
};
