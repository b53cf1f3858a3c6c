import { Encoder } from 'classwire';
import { describe, expect, test } from 'vitest';
import { rejection, text } from '../../support/helpers.js';
import { signal } from '../../support/loopback.js';
import { SILENT_SOURCES } from '../../support/silent-sources.js';

/** Whether the promise still waits once everything that is ready has run. */
const isPending = (promise) => Promise.race([promise.then(() => false), new Promise((go) => setImmediate(go, true))]);

/** A stream that finishes no write before `gate` is fulfilled. */
function gated(highWaterMark) {
  const [gate, chunks] = [signal(), []];
  const write = (chunk) => gate.then(() => void chunks.push(text(chunk)));
  return { gate, chunks, stream: new WritableStream({ write }, { highWaterMark }) };
}

describe.each([
  ['a WritableStream', (stream) => stream],
  ['the writer of a WritableStream', (stream) => stream.getWriter()],
])('%s', (_, sinkOf) => {
  test('encode waits for room, and flush for the writes', async () => {
    const { gate, chunks, stream } = gated(3);
    const encoder = new Encoder(sinkOf(stream));
    expect([await isPending(encoder.encode(1)), await isPending(encoder.encode(2))]).toEqual([false, false]);
    expect(await isPending(encoder.encode(3))).toBe(true);
    gate.resolve();
    await encoder.flush();
    expect(chunks).toEqual(['1\n', '2\n', '3\n']);
  });

  test('a queue without a limit always has room', async () => {
    const encoder = new Encoder(sinkOf(gated(Infinity).stream));
    expect([await isPending(encoder.encode(1)), await isPending(encoder.flush())]).toEqual([false, true]);
  });

  test('a queue that never has room takes one value at a time', async () => {
    const { gate, chunks, stream } = gated(0);
    gate.resolve();
    const encoder = new Encoder(sinkOf(stream));
    await encoder.encode(1);
    await encoder.encodeArray([2]);
    expect(chunks).toEqual(['1\n', '[2]\n']);
  });

  test('a late failure rejects flush, close and every later call', async () => {
    const failure = new Error('disk full');
    const gate = signal();
    const write = () => gate.then(() => Promise.reject(failure));
    const sink = sinkOf(new WritableStream({ write }, { highWaterMark: 9 }));
    const encoder = new Encoder(sink);
    await encoder.encode(1);
    const closed = sink.close();
    gate.resolve();
    const calls = [closed, encoder.flush(), encoder.encode(2), encoder.encodeArray([])];
    expect(await Promise.all(calls.map(rejection))).toEqual(Array(4).fill(failure));
  });

  test.each([1, 9, Infinity])('a stream that is closing takes nothing, with room for %d', async (room) => {
    const sink = sinkOf(gated(room).stream);
    sink.close();
    await expect(new Encoder(sink).encode(1)).rejects.toThrow(TypeError);
  });

  describe.each(Object.keys(SILENT_SOURCES))('and %s that is silent', (kind) => {
    test.each(['before', 'during'])('a cancel %s encodeArray ends the call and the source', async (when) => {
      const { readable, writable } = new TransformStream();
      const reader = readable.getReader();
      const { source, released } = when === 'before' ? SILENT_SOURCES[kind]() : SILENT_SOURCES[kind](1);
      const reason = new Error('left');
      if (when === 'before') await reader.cancel(reason);
      const call = rejection(new Encoder(sinkOf(writable)).encodeArray(source));
      await reader.read();
      await reader.cancel(reason);
      expect(await call).toBe(reason);
      await released;
    });
  });

  test('a cancel without a reason is an Error', async () => {
    const { readable, writable } = new TransformStream();
    const encoder = new Encoder(sinkOf(writable));
    const calls = [encoder.encode(1), encoder.encodeArray(new ReadableStream())].map(rejection);
    await readable.cancel();
    for (const error of await Promise.all(calls)) expect(error.message).toMatch(/closed/);
  });
});

test('streams are unlocked after each call', async () => {
  const { gate, chunks, stream } = gated(9);
  const encoder = new Encoder(stream);
  await encoder.encode(1);
  expect(stream.locked).toBe(false);
  gate.resolve();
  const source = ReadableStream.from([2]);
  await encoder.encodeArray(source);
  await stream.close();
  expect([chunks.join(''), source.locked]).toEqual(['1\n[2]\n', false]);
});

test('a source that fails while a batch waits leaves the stream free to be aborted', async () => {
  const writing = signal();
  const stream = new WritableStream({ write: () => writing.resolve() ?? signal() });
  async function* items() {
    yield 1;
    await writing;
    throw new Error('query failed');
  }
  await expect(new Encoder(stream).encodeArray(items())).rejects.toThrow('query failed');
  expect(stream.locked).toBe(false);
});

test('a stream that another writer holds rejects the call, which releases its source', async () => {
  const stream = new WritableStream();
  const writer = stream.getWriter();
  const encoder = new Encoder(stream);
  const { source, released } = SILENT_SOURCES['a Node stream']();
  await expect(encoder.encodeArray(source)).rejects.toThrow(/locked/);
  await released;
  writer.releaseLock();
  await encoder.encode(1);
});

test('two Encoders share a stream', async () => {
  const { gate, chunks, stream } = gated(1);
  const calls = [new Encoder(stream).encode(1), new Encoder(stream).encode(2)];
  gate.resolve();
  await Promise.all(calls);
  expect([chunks, stream.locked]).toEqual([['1\n', '2\n'], false]);
});

test.each([{}, { desiredSize: 1, ready: Promise.resolve() }])(
  'case %#: a writer that does not count its queue is waited for',
  async (members) => {
    const written = signal();
    const call = new Encoder({ getWriter: () => ({ ...members, write: () => written, releaseLock() {} }) }).encode(1);
    expect(await isPending(call)).toBe(true);
    written.resolve();
    await call;
  },
);
