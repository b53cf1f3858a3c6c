// A gigabyte through Encoder and Decoder, against the same work on a list in memory. No disk or socket is involved.
import assert from 'node:assert/strict';
import { Readable, Writable } from 'node:stream';
import { Decoder, Encoder, marshal, marshalToString, unmarshal } from 'classwire';
import { type Job, race, ratioOf, sink } from '../harness.js';
import { formatMegabytes, MB, peakResidentBytes } from '../memory.js';
import { makeUsers, User } from '../models/users.js';
import { formatTime, type Row, type Suite } from '../report.js';

const users = makeUsers(1000);
const list = Buffer.from(marshal(users));
const BLOCKS = Math.ceil(1e9 / list.length);
const BLOCKS_A_ROUND = 100;
const CHUNK = 64 * 1024;

/** Counts the blocks of a stream. After each round of them it stops the clock, and times the work in memory. */
class Pace {
  readonly speeds: number[] = [];
  readonly #inMemory: Job;
  #start: number = performance.now();
  #streamTime: number = 0;

  constructor(inMemory: Job) {
    this.#inMemory = inMemory;
  }

  *blocks(): Generator<number> {
    for (let block = 1; block <= BLOCKS; block++) {
      yield block;
      if (block % BLOCKS_A_ROUND !== 0) continue;
      const pause = performance.now();
      for (let i = 0; i < BLOCKS_A_ROUND / 4; i++) sink.value = this.#inMemory();
      const resume = performance.now();
      this.speeds.push(((resume - pause) * 4) / (pause - this.#start));
      this.#streamTime += pause - this.#start;
      this.#start = resume;
    }
  }

  row(name: string): Row[] {
    const megabytes = (this.speeds.length * BLOCKS_A_ROUND * list.length) / MB;
    const cells = {
      'against in memory': ratioOf(this.speeds),
      speed: `${Math.round((megabytes / this.#streamTime) * 1000)} MB/s`,
      'peak resident memory': formatMegabytes(peakResidentBytes()),
    };
    return [{ table: '1 GB of users', name, cells }];
  }
}

async function write(name: string, asArray: boolean): Promise<Row[]> {
  const pace = new Pace((): unknown => marshal(users));
  let size = 0;
  const counter = new Writable({
    write(chunk: Buffer, _: string, done: () => void): void {
      size += chunk.length;
      done();
    },
  });
  function* all(): Generator<User> {
    for (const _ of pace.blocks()) yield* users;
  }
  const encoder = new Encoder(counter);
  if (asArray) await encoder.encodeArray(all());
  else for (const user of all()) await encoder.encode(user);
  assert.equal(size, BLOCKS * (list.length - 1) + (asArray ? 2 : 0));
  return pace.row(name);
}

function* cut(bytes: Buffer, size: number): Generator<Buffer> {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

async function read(name: string, asArray: boolean): Promise<Row[]> {
  const pace = new Pace((): unknown => unmarshal(list, [User]));
  const separator = asArray ? ',' : '\n';
  const block = Buffer.from(users.map((user: User): string => marshalToString(user)).join(separator));
  function* chunks(): Generator<Buffer> {
    for (const number of pace.blocks()) {
      yield Buffer.from(number > 1 ? separator : asArray ? '[' : '');
      yield* cut(block, CHUNK);
    }
    yield Buffer.from(asArray ? ']' : '\n');
  }
  const decoder = new Decoder(Readable.from(chunks(), { objectMode: false }));
  let count = 0;
  for await (const user of asArray ? decoder.items(User) : decoder.values(User)) {
    if (user.id === users[count % users.length].id) count++;
  }
  assert.equal(count, BLOCKS * users.length);
  return pace.row(name);
}

/** If time is linear, one value of 50 MB takes as long as ten of 5 MB. */
async function oneLargeValue(): Promise<Row[]> {
  const readTimes = (times: number, megabytes: number): Job => {
    const count = Math.round((megabytes * MB) / list.length);
    const body = Buffer.from(`[${Array(count).fill(list).join()}]`);
    return async (): Promise<void> => {
      for (let i = 0; i < times; i++) assert.equal((await new Decoder(cut(body, 1024)).decode([[User]])).length, count);
    };
  };
  const { nanoseconds, ratios } = await race({ small: readTimes(10, 5), large: readTimes(1, 50) }, 5);
  const cells = { 'ten values of 5 MB': formatTime(nanoseconds), 'one of 50 MB': ratios.large };
  return [{ table: 'Chunks of 1 KB', name: 'decode', cells }];
}

export const suite: Suite = {
  'write JSON Lines': (): Promise<Row[]> => write('write JSON Lines', false),
  'write one array': (): Promise<Row[]> => write('write one array', true),
  'read JSON Lines': (): Promise<Row[]> => read('read JSON Lines', false),
  'read one array': (): Promise<Row[]> => read('read one array', true),
  'one large value': oneLargeValue,
};
