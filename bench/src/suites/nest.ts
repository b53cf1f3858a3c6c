// Nest routes. Each server is a process, and this one makes the load.

import assert from 'node:assert/strict';
import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import autocannon from 'autocannon';
import { quantile, type Ratio, ratioOf } from '../harness.js';
import { makeUsers } from '../models/users.js';
import type { Row, Suite } from '../report.js';

const SERIALIZERS = ['ClassSerializerInterceptor', 'no serializer', 'JsonModule'];
const VALIDATORS = [
  'ValidationPipe',
  'the two drop-ins',
  'JsonModule',
  'JsonModule, once',
  'JsonModule, once, own rules',
];
const WARM_UPS = 2;
const ROUNDS = 7;

interface Server {
  readonly url: string;
  readonly process: ChildProcess;
}

async function load(options: autocannon.Options): Promise<autocannon.Result> {
  const result = await autocannon({ connections: 8, ...options });
  assert.equal(result.non2xx + result.errors, 0);
  return result;
}

async function withServers<T>(
  program: string,
  platform: string,
  names: string[],
  use: (servers: Server[]) => Promise<T>,
): Promise<T> {
  const processes = names.map((name: string): ChildProcess => fork(`build/${program}.js`, [platform, name]));
  const started = async (process: ChildProcess): Promise<Server> => ({
    process,
    url: (await once(process, 'message'))[0],
  });
  try {
    return await use(await Promise.all(processes.map(started)));
  } finally {
    for (const process of processes) process.kill();
  }
}

/** Each server's median rate, and the others' rates as multiples of the first one's. */
async function compare(servers: Server[], rateOf: (server: Server) => Promise<number>): Promise<[number, Ratio[]]> {
  const rates = servers.map((): number[] => []);
  for (let round = -WARM_UPS; round < ROUNDS; round++) {
    for (const [index, server] of servers.entries()) {
      const rate = await rateOf(server);
      if (round >= 0) rates[index].push(rate);
    }
  }
  const [first, ...others] = rates;
  const relative = (own: number[]): Ratio =>
    ratioOf(own.map((rate: number, round: number): number => rate / first[round]));
  return [quantile(first, 0.5), others.map(relative)];
}

async function sameBody(servers: Server[], path: string): Promise<string> {
  const bodies = await Promise.all(
    servers.map(async ({ url }: Server): Promise<string> => (await fetch(url + path)).text()),
  );
  assert.equal(new Set(bodies).size, 1);
  return bodies[0];
}

async function requestsASecond({ url }: Server): Promise<number> {
  const { requests, duration } = await load({ url, duration: 1 });
  return requests.total / duration;
}

function byRate(platform: string): Promise<Row[]> {
  return withServers('nest-server', platform, SERIALIZERS, async (servers: Server[]): Promise<Row[]> => {
    await sameBody(servers, '');
    const [rate, [none, own]] = await compare(servers, requestsASecond);
    const cells = { [SERIALIZERS[0]]: `${Math.round(rate)} a second`, [SERIALIZERS[1]]: none, [SERIALIZERS[2]]: own };
    return [{ table: 'A Nest route of 100 users', name: platform, cells }];
  });
}

async function microsecondsUsed({ process }: Server): Promise<number> {
  process.send('cpu');
  const [{ user, system }] = await once(process, 'message');
  return user + system;
}

/** The load shares the machine, so a rate shows the server's own cost only in part. */
function compareCpu(servers: Server[], path: string, request: Partial<autocannon.Options>): Promise<[number, Ratio[]]> {
  return compare(servers, async (server: Server): Promise<number> => {
    const before = await microsecondsUsed(server);
    const { requests } = await load({ ...request, url: server.url + path, duration: 1 });
    return requests.total / ((await microsecondsUsed(server)) - before);
  });
}

function post(body: string): { method: 'POST'; body: string; headers: Record<string, string> } {
  return { method: 'POST', body, headers: { 'content-type': 'application/json' } };
}

function byCpu(platform: string, path: string, table: string, bodyOf: (reply: string) => string): Promise<Row[]> {
  return withServers('nest-server', platform, SERIALIZERS.slice(1), async (servers: Server[]): Promise<Row[]> => {
    const body = bodyOf(await sameBody(servers, path));
    const rows: Row[] = [];
    for (const request of [{ method: 'GET' } as const, post(body)]) {
      const [rate, [own]] = await compareCpu(servers, path, request);
      const cells = { [SERIALIZERS[1]]: `${Math.round(1 / rate)} µs`, [SERIALIZERS[2]]: own };
      rows.push({ table: `Server CPU for ${table}`, name: `${platform}, ${request.method}`, cells });
    }
    return rows;
  });
}

function members(platform: string): Promise<Row[]> {
  return byCpu(
    platform,
    '/members',
    '100 members with some Japanese',
    (reply: string): string => `{"members":${reply}}`,
  );
}

function oneUser(platform: string): Promise<Row[]> {
  return byCpu(platform, '/user', 'one user, who is validated in a POST', String);
}

function validating(platform: string): Promise<Row[]> {
  return withServers('validating-server', platform, VALIDATORS, async (servers: Server[]): Promise<Row[]> => {
    const body = JSON.stringify({ users: makeUsers(100) });
    for (const { url } of servers) {
      assert.equal(await (await fetch(url, post(body))).text(), '100');
      assert.equal((await fetch(url, post(body.replace('@', '')))).status, 400);
    }
    const [rate, ratios] = await compareCpu(servers, '', post(body));
    const figures = [`${Math.round(1 / rate)} µs`, ...ratios];
    const cells = Object.fromEntries(
      VALIDATORS.map((way: string, index: number): [string, string | Ratio] => [way, figures[index]]),
    );
    return [{ table: 'Server CPU for a validated POST of 100 users', name: platform, cells }];
  });
}

export const suite: Suite = {
  Express: (): Promise<Row[]> => byRate('Express'),
  Fastify: (): Promise<Row[]> => byRate('Fastify'),
  'Express, CPU': (): Promise<Row[]> => members('Express'),
  'Fastify, CPU': (): Promise<Row[]> => members('Fastify'),
  'Express, one user': (): Promise<Row[]> => oneUser('Express'),
  'Fastify, one user': (): Promise<Row[]> => oneUser('Fastify'),
  'Express, validation': (): Promise<Row[]> => validating('Express'),
  'Fastify, validation': (): Promise<Row[]> => validating('Fastify'),
};
