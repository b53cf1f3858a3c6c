import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { PGlite } from '@electric-sql/pglite';
import { PGLiteSocketServer } from '@electric-sql/pglite-socket';
import { configure, UnmarshalTypeError, unmarshalInto } from 'classwire';
import { beforeEach, describe, inject } from 'vitest';

/** This suite is also copied beside TypeORM 0.3, MikroORM 7, Mongoose 9, Sequelize 7 and Prisma 6. */
export const IS_OTHER_MAJOR = import.meta.dirname.endsWith('build');

/** For a package that only one of the two folders has. */
export const load = (usual, other) => import(/* @vite-ignore */ IS_OTHER_MAJOR ? other : usual);

export const BIG_ID = '9007199254740993';
export const CREATED = '2026-01-02T03:04:05.000Z';

/** Postgres, in this process, on a loopback port. */
export async function startPostgres() {
  const db = await PGlite.create();
  const server = new PGLiteSocketServer({ db, host: '127.0.0.1', port: 0, maxConnections: 10 });
  await server.start();
  return {
    db,
    url: `postgresql://postgres@${server.getServerConn()}/postgres`,
    /** What the database holds, past the ORM. */
    rows: async (sql) => (await db.query(sql, [], { rowMode: 'array' })).rows,
    async stop() {
      await server.stop();
      await db.close();
    },
  };
}

/** MongoDB, on a loopback port that it chooses and logs. */
export async function startMongo() {
  const folder = mkdtempSync(join(tmpdir(), 'classwire-mongo-'));
  const options = ['--dbpath', folder, '--bind_ip', '127.0.0.1', '--port', '0', '--nounixsocket'];
  const server = spawn(inject('mongod'), options, { stdio: ['ignore', 'pipe', 'inherit'] });
  const exit = once(server, 'exit');
  let port: string | undefined;
  for await (const line of createInterface(server.stdout)) {
    port = /Waiting for connections.*"port":(\d+)/.exec(line)?.[1];
    if (port !== undefined) break;
  }
  if (port === undefined) throw new Error('mongod has ended before it listened.');
  server.stdout.resume();
  return {
    url: `mongodb://127.0.0.1:${port}/test`,
    async stop() {
      server.kill('SIGKILL');
      await exit;
      rmSync(folder, { recursive: true });
    },
  };
}

const SETTINGS = [true, false].flatMap((jit) => ['America/New_York', 'Europe/Berlin'].map((zone) => [jit, zone]));

/** Also in a zone on each side of UTC. */
export function onBothEngines(title, define) {
  describe.each(SETTINGS)(`${title}, with jit: %s, in %s`, (jit, zone) => {
    beforeEach(() => {
      configure({ jit, jitThreshold: 0 });
      process.env.TZ = zone;
    });
    define();
  });
}

/** Writes, waits for any query that the writing might have started, and gives the text with the count of those. */
export async function counting(queries, write) {
  const before = queries.length;
  const json = write();
  await new Promise((resolve) => setTimeout(resolve, 30));
  return [json, queries.length - before];
}

/** The paths of the issues that a merge is refused with. */
export function refusedAt(body, target, options) {
  try {
    unmarshalInto(JSON.stringify(body), target, options);
  } catch (error) {
    if (error instanceof UnmarshalTypeError) return error.issues.map(({ path }) => path);
    throw error;
  }
  return [];
}
