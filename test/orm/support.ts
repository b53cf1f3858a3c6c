import { PGlite } from '@electric-sql/pglite';
import { PGLiteSocketServer } from '@electric-sql/pglite-socket';
import { configure } from 'classwire';
import { beforeEach, describe } from 'vitest';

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
    async stop() {
      await server.stop();
      await db.close();
    },
  };
}

export function onBothEngines(title, define) {
  describe.each([true, false])(`${title}, with jit: %s`, (jit) => {
    beforeEach(() => configure({ jit }));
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
