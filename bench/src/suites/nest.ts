// Requests a second of a route that returns 100 DTOs. Each server is a process, and this one makes the load.
import assert from 'node:assert/strict';
import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import autocannon from 'autocannon';
import { quantile, ratioOf } from '../harness.js';
import type { Row, Suite } from '../report.js';

const SERIALIZERS = ['ClassSerializerInterceptor', 'no serializer', 'JsonModule'];
const ROUNDS = 5;

async function requestsASecond(url: string, seconds: number): Promise<number> {
  const result = await autocannon({ url, duration: seconds, connections: 8 });
  assert.equal(result.non2xx + result.errors, 0);
  return result.requests.total / result.duration;
}

async function run(platform: string): Promise<Row[]> {
  const servers = SERIALIZERS.map((name: string): ChildProcess => fork('build/nest-server.js', [platform, name]));
  try {
    const urls = await Promise.all(
      servers.map(async (server: ChildProcess): Promise<string> => (await once(server, 'message'))[0]),
    );
    const bodies = await Promise.all(urls.map(async (url: string): Promise<string> => (await fetch(url)).text()));
    assert.equal(new Set(bodies).size, 1);
    for (const url of urls) await requestsASecond(url, 2);
    const rates = urls.map((): number[] => []);
    for (let round = 0; round < ROUNDS; round++) {
      for (const [index, url] of urls.entries()) rates[index].push(await requestsASecond(url, 1));
    }
    const cells: Row['cells'] = { [SERIALIZERS[0]]: `${Math.round(quantile(rates[0], 0.5))} a second` };
    for (const index of [1, 2]) {
      cells[SERIALIZERS[index]] = ratioOf(
        rates[index].map((rate: number, round: number): number => rate / rates[0][round]),
      );
    }
    return [{ table: 'A Nest route of 100 users', name: platform, cells }];
  } finally {
    for (const server of servers) server.kill();
  }
}

export const suite: Suite = {
  Express: (): Promise<Row[]> => run('Express'),
  Fastify: (): Promise<Row[]> => run('Fastify'),
};
