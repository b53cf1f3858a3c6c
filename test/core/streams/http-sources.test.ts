import { once } from 'node:events';
import { createServer, get } from 'node:http';
import { Decoder } from 'classwire';
import * as rjson from 'classwire/rjson';
import { describe, expect, test } from 'vitest';
import { rejection } from '../../support/helpers.js';
import { closing, EXCHANGES, listen, signal } from '../../support/loopback.js';

/** What a Decoder has done before it is closed. Its source gives one value, and falls silent. */
const STATES = {
  unread: async () => {},
  'between values': (decoder) => decoder.decode(),
  waiting: async (decoder) => {
    await decoder.decode();
    rejection(decoder.decode());
  },
};

describe.each([
  ['Decoder', Decoder],
  ['rjson.Decoder', rjson.Decoder],
])('%s', (_, Reader) => {
  describe.each(Object.keys(STATES))('close, when %s', (state) => {
    test('ends the connection of a response', async () => {
      const left = signal();
      const port = await listen(createServer((_, res) => res.on('close', left.resolve).write('[1]\n')));
      const [response] = await once(get({ host: '127.0.0.1', port, agent: false }), 'response');
      const decoder = new Reader(response);
      await STATES[state](decoder);
      await decoder.close();
      expect(response.destroyed).toBe(true);
      await left;
    });

    test.each(Object.keys(EXCHANGES))('lets a server answer its %s request', async (protocol) => {
      const { client, req, res, status } = await EXCHANGES[protocol]();
      client.write('[1]\n');
      const decoder = new Reader(req);
      await STATES[state](decoder);
      await decoder.close();
      res.writeHead(400).end();
      expect(await status).toBe(400);
    });
  });

  test.each(Object.keys(EXCHANGES))('an %s upload that breaks off between values is an error', async (protocol) => {
    const { client, req, res, leave } = await EXCHANGES[protocol]();
    client.write('[1]\n');
    const decoder = new Reader(req);
    expect(await decoder.decode()).toEqual([1]);
    await Promise.all([rejection(decoder.more()), closing(res), leave()]);
  });

  test.each(Object.keys(EXCHANGES))('an %s upload that is whole just ends', async (protocol) => {
    const { client, req } = await EXCHANGES[protocol]();
    client.end('[1]\n');
    const decoder = new Reader(req, null);
    expect([await decoder.decode(), await decoder.more()]).toEqual([[1], false]);
  });
});
