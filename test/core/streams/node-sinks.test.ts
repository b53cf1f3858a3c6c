import { EventEmitter, once } from 'node:events';
import { mkdtemp, open, readFile, rm } from 'node:fs/promises';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PassThrough, Writable } from 'node:stream';
import { Encoder, Json } from 'classwire';
import { describe, expect, test, vi } from 'vitest';
import { rejection, text } from '../../support/helpers.js';
import { closing, EXCHANGES, ignore, listen, signal } from '../../support/loopback.js';
import { SILENT_SOURCES } from '../../support/silent-sources.js';

describe.each(Object.keys(EXCHANGES))('an %s client', (protocol) => {
  describe.each(Object.keys(SILENT_SOURCES))('and %s that is silent', (kind) => {
    test.each(['before', 'during'])('the client leaves %s encodeArray', async (when) => {
      const { res, leave } = await EXCHANGES[protocol]();
      const { source, released } = SILENT_SOURCES[kind]();
      if (when === 'before') await Promise.all([closing(res), leave()]);
      const call = rejection(new Encoder(res).encodeArray(source));
      leave();
      expect((await call).message).toMatch(/closed/);
      await released;
    });
  });
});

test.each(['before', 'during'])('a client leaves %s a response that waits behind another', async (when) => {
  const second = signal();
  const port = await listen(createServer((req, res) => req.url === '/2' && second.resolve(res)));
  const client = connect(port, '127.0.0.1').on('error', ignore);
  client.write('GET /1 HTTP/1.1\r\nHost: a\r\n\r\nGET /2 HTTP/1.1\r\nHost: a\r\n\r\n');
  const res = await second;
  if (when === 'before') await Promise.all([closing(res.req.socket), client.destroy()]);
  const call = rejection(new Encoder(res).encode(1));
  client.destroy();
  // Newer versions of Node destroy such a response themselves.
  expect((await call).message).toMatch(/closed|aborted/);
});

test('a stream that is closed gives the code that a plain write gives', async () => {
  for (const close of ['destroy', 'end']) {
    const stream = new PassThrough().resume();
    await closing(stream[close]());
    const { code } = await new Promise((resolve) => stream.write('1', resolve));
    expect((await rejection(new Encoder(stream).encode(1))).code).toBe(code);
  }
});

test('an Encoder listens for errors only while a call waits', async () => {
  const stream = new PassThrough().resume();
  const encoder = new Encoder(stream);
  const counts = [stream.listenerCount('error')];
  for (const call of [
    () => encoder.encode(1),
    () => encoder.encodeArray([1]),
    () => rejection(encoder.encodeArray([NaN])),
    () => encoder.flush(),
    () => encoder.reset(new PassThrough()),
  ]) {
    await call();
    counts.push(stream.listenerCount('error'));
  }
  expect(counts).toEqual([0, 0, 0, 0, 0, 0]);
});

test.each([
  ['destroys itself', () => new PassThrough(), (stream, error) => stream.destroy(error)],
  ['stays', () => new PassThrough(), (stream, error) => process.nextTick(() => stream.emit('error', error))],
  [
    'is a bare emitter',
    () => Object.assign(new EventEmitter(), { write: () => true }),
    (stream, error) => process.nextTick(() => stream.emit('error', error)),
  ],
])('a stream that fails between calls and %s rejects the next one', async (_, create, fail) => {
  const [stream, failure] = [create(), new Error('gone')];
  const encoder = new Encoder(stream);
  await encoder.encode(1);
  fail(stream, failure);
  await once(stream, 'error');
  expect(await rejection(encoder.encode(2))).toBe(failure);
  expect(await rejection(encoder.encodeArray(SILENT_SOURCES['a Node stream']().source))).toBe(failure);
});

test('flush rejects for a failed stream whose write is wrapped', async () => {
  const failure = new Error('disk full');
  const stream = new Writable({ write: (_, __, done) => setImmediate(done, failure) });
  stream.write = (chunk) => Writable.prototype.write.call(stream, chunk);
  const encoder = new Encoder(stream);
  await encoder.encode(1);
  await once(stream, 'error');
  expect(await rejection(encoder.flush())).toBe(failure);
});

test('a source is released once, and only a stream is destroyed', async () => {
  const sink = new PassThrough();
  const item = signal();
  const iterator = { next: () => item, return: vi.fn(async () => ({ done: true })) };
  const rows = { [Symbol.asyncIterator]: () => iterator, destroy: vi.fn() };
  const call = rejection(new Encoder(sink).encodeArray(rows));
  sink.destroy();
  await call;
  item.resolve({ done: false, value: 1 });
  await new Promise(setImmediate);
  expect([iterator.return.mock.calls.length, rows.destroy.mock.calls.length, sink.read()]).toEqual([1, 0, null]);
});

test('options may be inherited, getters or null, as for marshal', () => {
  class Row {
    @Json() id = 0;
  }
  class Options {
    #type = Row;
    get type() {
      return this.#type;
    }
  }
  const write = (options) => text(new Encoder(new PassThrough(), options).encodeRaw({ id: 1, secret: 2 }));
  expect([new Options(), Object.create({ type: Row }), null].map(write)).toEqual([
    '{"id":1}',
    '{"id":1}',
    '{"id":1,"secret":2}',
  ]);
});

test('a FileHandle is written to, though it is no stream', async () => {
  const folder = await mkdtemp(join(tmpdir(), 'classwire-'));
  const file = await open(join(folder, 'lines'), 'w');
  const encoder = new Encoder(file);
  await encoder.encode(1);
  await encoder.encodeArray([2]);
  await file.close();
  expect(await readFile(join(folder, 'lines'), 'utf8')).toBe('1\n[2]\n');
  await rm(folder, { recursive: true });
});
