import { once } from 'node:events';
import { createWriteStream } from 'node:fs';
import { createServer, get } from 'node:http';
import { PassThrough, Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { Decoder, Encoder, Flags, Json } from 'classwire';
import { describe, expect, onTestFinished, test } from 'vitest';
import { rejection, text } from '../../support/helpers.js';
import { isQuick } from '../../support/runs.js';

class Row {
  @Json() id = 0;
  @Json() body = '';
}

const SINKS = {
  node: (write) => new Writable({ write: (chunk, _, done) => write(chunk).then(() => done(), done) }),
  web: (write) => new WritableStream({ write }),
  plain: (write) => ({ write }),
};

function recording(kind = 'node') {
  const chunks = [];
  const sink = SINKS[kind](async (chunk) => void chunks.push(chunk));
  return { sink, written: () => Buffer.concat(chunks).toString() };
}

async function* slowly(items) {
  for (const item of items) {
    await sleep(15);
    yield item;
  }
}

describe.each(Object.keys(SINKS))('a %s sink', (kind) => {
  test('gets whole values, in the order of the calls', async () => {
    const { sink, written } = recording(kind);
    const encoder = new Encoder(sink);
    const calls = [
      encoder.encode('<'),
      rejection(encoder.encode([1, NaN])),
      encoder.encodeArray(slowly([1, undefined])),
      encoder.encodeArray([]),
      encoder.encode({ b: 1, a: 2 }),
    ];
    await Promise.all([...calls, encoder.flush()]);
    expect(written()).toBe('"\\u003c"\n[1,null]\n[]\n{"a":2,"b":1}\n');
  });

  test('that fails rejects the pending call', async () => {
    const failure = new Error('disk full');
    const failing = () => new Encoder(SINKS[kind](() => sleep(1).then(() => Promise.reject(failure))));
    expect(await rejection(failing().encode(1))).toBe(failure);
    expect(await rejection(failing().encodeArray([1]))).toBe(failure);
  });
});

test('settings', async () => {
  const { sink, written } = recording();
  const encoder = new Encoder(sink, { type: Row, flags: Flags.OmitEmpty });
  const value = { id: 0, body: '<', secret: 1 };
  const raw = () => text(encoder.encodeRaw(value));
  encoder.grow(10_000);
  encoder.growIndent(20_000);
  expect(raw()).toBe('{"body":"<"}');
  expect(encoder.setEscapeHTML(true) && raw()).toBe('{"body":"\\u003c"}');
  expect(encoder.setFastestFlags() && raw()).toBe('{"id":0,"body":"<"}');
  expect(encoder.setStandardFlags() && raw()).toBe('{"id":0,"body":"\\u003c"}');
  expect(encoder.setFlags(Flags.OmitEmpty).setPrettyFlags() && raw()).toBe('{\n\t"body": "<"\n}');
  expect(encoder.setIndent('', '') && raw()).toBe('{"body":"<"}');
  expect(written()).toBe('');

  const other = recording();
  encoder.reset(other.sink);
  await encoder.setIndent('', '  ').encodeArray([value, value]);
  expect(other.written()).toBe(`${JSON.stringify([{ body: '<' }, { body: '<' }], null, 2)}\n`);
});

test('a bad item names its index, ends the source and leaves the array unclosed', async () => {
  const { sink, written } = recording();
  const source = slowly([1, 2, { a: NaN }, 4]);
  expect((await rejection(new Encoder(sink).encodeArray(source))).path).toBe('$[2].a');
  expect(written()).toBe('[1,2');
  expect((await source.next()).done).toBe(true);
});

test('a Node stream that is closed, ended or cannot be opened never hangs a call', async () => {
  const blocked = new Writable({ write() {} });
  const pending = rejection(new Encoder(blocked).encode(1));
  blocked.destroy();
  expect((await pending).message).toMatch(/closed/);

  const idle = new PassThrough();
  const waiting = rejection(new Encoder(idle).encodeArray(new PassThrough({ objectMode: true })));
  idle.destroy(new Error('gone'));
  expect((await waiting).message).toBe('gone');

  expect((await rejection(new Encoder(new PassThrough().end()).encode(1))).code).toBe('ERR_STREAM_WRITE_AFTER_END');
  expect((await rejection(new Encoder(createWriteStream('no/such/folder')).encode(1))).code).toBe('ENOENT');
});

test.skipIf(isQuick)('a slow reader holds back a server on loopback', async () => {
  const total = 6000;
  const body = 'é'.repeat(5000);
  let produced = 0;
  function* rows() {
    while (produced < total) yield { id: produced++, body };
  }
  const server = createServer(async (_, response) => {
    await new Encoder(response, { type: Row }).encodeArray(rows());
    response.end();
  }).listen(0, '127.0.0.1');
  onTestFinished(() => server.close());
  await once(server, 'listening');
  const [response] = await once(get({ host: '127.0.0.1', port: server.address().port, agent: false }), 'response');

  let count = 0;
  for await (const row of new Decoder(response).items(Row)) {
    if (count === 0) {
      await sleep(500);
      expect(produced).toBeLessThan(total / 2);
    }
    expect([row.id, row.body]).toEqual([count++, body]);
  }
  expect(count).toBe(total);
});
