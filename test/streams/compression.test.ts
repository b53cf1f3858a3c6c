import { createServer } from 'node:http';
import { Encoder } from 'classwire';
import * as rjson from 'classwire/rjson';
import compression from 'compression';
import express from 'express';
import { describe, expect, test } from 'vitest';
import { closing, EXCHANGES, ignore, listen, signal } from '../support/loopback.js';
import { SILENT_SOURCES } from '../support/silent-sources.js';

const SERVERS = {
  Express: () => EXCHANGES['HTTP/1.1'](express().use(compression(), (_, res) => res.type('json'))),
  'HTTP/2': () =>
    EXCHANGES['HTTP/2']((req, res) => compression()(req, res, () => res.setHeader('content-type', 'application/json'))),
};

const ROW = { text: 'é'.repeat(1000) };

function endless() {
  const released = signal();
  function* rows() {
    try {
      for (;;) yield ROW;
    } finally {
      released.resolve();
    }
  }
  return { source: rows(), released };
}

const SOURCES = {
  ...SILENT_SOURCES,
  'a generator': endless,
  'an async generator'() {
    const { source, released } = endless();
    async function* rows() {
      yield* source;
    }
    return { source: rows(), released };
  },
};

describe.each(Object.keys(SERVERS))('%s behind compression', (server) => {
  async function deserted() {
    const { res, leave } = await SERVERS[server]();
    await Promise.all([closing(res), leave()]);
    return res;
  }

  test.each([
    ['a new Encoder', (res) => new Encoder(res)],
    ["rjson's Encoder", (res) => new rjson.Encoder(res)],
    [
      'an Encoder that is reset',
      (res) => {
        const encoder = new Encoder({ write: ignore });
        encoder.reset(res);
        return encoder;
      },
    ],
  ])('%s rejects when the client has left', async (_, encoderOf) => {
    await expect(encoderOf(await deserted()).encode(ROW)).rejects.toThrow(/closed/);
  });

  describe.each(Object.keys(SOURCES))('encodeArray releases %s', (kind) => {
    test('when the client has left', async () => {
      const { source, released } = SOURCES[kind]();
      await expect(new Encoder(await deserted()).encodeArray(source)).rejects.toThrow(/closed/);
      await released;
    });

    test('when the client leaves', async () => {
      const { res, status, leave } = await SERVERS[server]();
      const { source, released } = SOURCES[kind](ROW);
      status.then(leave);
      res.writeHead(200).flushHeaders();
      await expect(new Encoder(res).encodeArray(source)).rejects.toThrow();
      await released;
    });
  });
});

test('a client that stays gets every line', async () => {
  const app = express().use(compression(), async (_, res) => {
    const encoder = new Encoder(res.type('json'));
    for (let count = 0; count < 500; count++) await encoder.encode(ROW);
    await encoder.flush();
    res.end();
  });
  const response = await fetch(`http://127.0.0.1:${await listen(createServer(app))}/`);
  expect(response.headers.get('content-encoding')).toBe('gzip');
  expect(await response.text()).toBe(`${JSON.stringify(ROW)}\n`.repeat(500));
});
