// classwire/class-transformer against the real package, on the same decorated classes.
import assert from 'node:assert/strict';
import * as real from 'class-transformer';
import * as dropIn from 'classwire/class-transformer';
import { race } from '../harness.js';
import { LegacyUser, makeLegacyUsers } from '../models/legacy-users.js';
import { type Row, raceRow, type Suite } from '../report.js';

async function compare(name: string, job: (api: typeof dropIn) => unknown): Promise<Row> {
  assert.deepStrictEqual(job(dropIn), job(real));
  const result = await race({ 'class-transformer': (): unknown => job(real), classwire: (): unknown => job(dropIn) });
  return raceRow('The drop-in, 100 users', name, result);
}

async function run(): Promise<Row[]> {
  const users = makeLegacyUsers(100);
  const plain: unknown[] = JSON.parse(JSON.stringify(real.instanceToPlain(users)));
  return [
    await compare('instanceToPlain', (api: typeof dropIn): unknown => api.instanceToPlain(users)),
    await compare('plainToInstance', (api: typeof dropIn): unknown => api.plainToInstance(LegacyUser, plain)),
  ];
}

export const suite: Suite = { users: run };
