import { PassThrough } from 'node:stream';
import { Decoder, Json, JsonSyntaxError, t } from 'classwire';
import * as rjson from 'classwire/rjson';
import { describe, expect, test, vi } from 'vitest';
import { collect, everyCut, make, rejection } from '../../support/helpers.js';

class Row {
  @Json() id = 0;
}
const row = (id) => make(Row, { id });

class Login {
  @Json({ writeOnly: true, type: t.record(Number) }) tokens = {};
}

const OBJECT =
  '{ "é😀\\"}" : {"a":"}","b":[{}]} ,"":-12.5e+3,"__proto__":{"x":1},"\\ud83d\\ude00":true,"a:":null,"z":0}';
const PAIRS = Object.entries(JSON.parse(OBJECT));

function* endless(first, rest) {
  yield first;
  for (;;) yield rest;
}

describe.each([
  ['JSON', Decoder],
  ['rjson', rjson.Decoder],
])('entries of %s', (_, Reader) => {
  test.each([
    [`\ufeff ${OBJECT} `, []],
    [`{"x":{"data":"}"},"Page":{"n":1,"d\\u0061ta":${OBJECT},"more":[1]},"z":2}`, ['page', 'data']],
    [`{"DATA":{"a":1},"data":null,"data":${OBJECT}}`, ['data']],
  ])('gives what JSON.parse gives, wherever %s is cut', async (json, path) => {
    const wide = Buffer.from(json, 'utf16le');
    for (const data of [json, Buffer.from(json), wide, Buffer.from(wide).swap16()]) {
      for (const chunks of everyCut(data))
        expect(await collect(new Reader(chunks).entries(undefined, path))).toEqual(PAIRS);
    }
  });

  test('gives keys as they came, in their order, and reads each value as the type', async () => {
    const decoder = new Reader('{"2":{"id":1},"1":{},"\ud800":{},"2":{"id":3}} {} 4');
    expect(await collect(decoder.entries(Row))).toStrictEqual([
      ['2', row(1)],
      ['1', row(0)],
      ['\ud800', row(0)],
      ['2', row(3)],
    ]);
    expect([await collect(decoder.entries(Row)), await decoder.decode()]).toEqual([[], 4]);
  });

  test('gives an entry as soon as it is whole', async () => {
    const source = new PassThrough();
    source.write('{"a":{"id":1}');
    expect((await new Reader(source).entries(Row).next()).value).toStrictEqual(['a', row(1)]);
  });

  test('goes on after a type error, and only with entries', async () => {
    const decoder = new Reader('{"data":{"a b":{"id":"x"},"c":{"id":3}}} [1,"x",2]');
    const error = await rejection(collect(decoder.entries(Row, ['data'])));
    expect([error.path, error.partial]).toStrictEqual(['$.data["a b"].id', ['a b', row(0)]]);
    for (const other of [() => decoder.decode(), () => decoder.more(), () => decoder.items().next()])
      await expect(other()).rejects.toThrow('in the middle of an object. Go on with entries().');
    expect(await collect(decoder.entries(Row, ['data']))).toStrictEqual([['c', row(3)]]);
    await rejection(collect(decoder.items(Number)));
    await expect(decoder.entries().next()).rejects.toThrow('in the middle of an array. Go on with items().');
    expect(await collect(decoder.items(Number))).toEqual([2]);
  });

  test.each([
    ['{"data":[1]}', '$.data', /Expected object, but received array\..* Give entries\(\) the keys .* one object/],
    ['{"other":{}}', '$.data', /missing/],
    ['[{}]', '$', /Expected object/],
    ['{"data":{},"data":{"a":1}}', '$.data', /duplicate key/],
  ])('goes on with the next document after %s', async (first, path, message) => {
    const decoder = new Reader([...`${first}\n{"data":{"a":3}}`]);
    const next = () => collect(decoder.entries(Number, ['data']));
    expect(await rejection(next())).toMatchObject({ path, message: expect.stringMatching(message) });
    expect(await next()).toEqual([['a', 3]]);
  });

  test.each([{ strict: true }, { rejectDuplicateKeys: true }])('refuses a duplicate under %j', async (options) => {
    const decoder = new Reader('{"a":{},"A":{},"\\u0061":{"id":2},"b":{"id":1,"id":2},"c":{}} {"a":{}}', options);
    const entries = decoder.entries(Row);
    expect([(await entries.next()).value[0], (await entries.next()).value[0]]).toEqual(['a', 'A']);
    for (const path of ['$.a', '$.b.id'])
      expect((await rejection(entries.next())).issues).toMatchObject([{ path, received: 'duplicate key' }]);
    expect(await collect(entries)).toStrictEqual([['c', row(0)]]);
    expect(await collect(decoder.entries(Row))).toStrictEqual([['a', row(0)]]);
  });

  test('holds no more than maxBytes of keys to find duplicates', async () => {
    const json = `{${Array.from({ length: 50 }, (_, index) => `"key${index}":1`)}}`;
    const read = (options) => collect(new Reader(json, { maxBytes: 100, ...options }).entries(Number));
    expect(await read({ strict: true, rejectDuplicateKeys: false })).toHaveLength(50);
    await expect(read({ strict: true })).rejects.toThrow(/more than 100 bytes.*rejectDuplicateKeys: false/);
  });

  test('every truncation is an error with its offset, and no cut number is given out', async () => {
    const json = Buffer.from('{"a":[true],"data":{"n":123,"é":"é","o":{"b":null}},"z":1}');
    const whole = Object.entries(JSON.parse(json.toString()).data);
    for (let length = 1; length < json.length; length++) {
      const read = [];
      const readAll = async () => {
        for await (const pair of new Reader(json.subarray(0, length)).entries(undefined, ['data'])) read.push(pair);
      };
      expect(await rejection(readAll())).toMatchObject({ code: 'UNEXPECTED_END', offset: length });
      expect(read).toEqual(whole.slice(0, read.length));
    }
  });

  test.each(['{"a":1 "b":2}', '{"a" 1}', '{"a":}', '{1:2}', '{,}', '{"a":1]', '{"a":1}}', '{"a":1,,"b":2}'])(
    'a syntax error in %s is final',
    async (json) => {
      for (const chunks of everyCut(json)) {
        const decoder = new Reader(chunks);
        const error = await rejection(collect(decoder.entries()));
        expect(error).toBeInstanceOf(JsonSyntaxError);
        expect(await rejection(decoder.entries().next())).toBe(error);
      }
    },
  );

  test.each([
    ['key', endless('{"a":1,"', 'kkkk'), { maxBytes: 1000 }, { code: 'MAX_BYTES', path: '$' }],
    ['value', endless('{"a":"', 'aaaa'), { maxBytes: 1000 }, { code: 'MAX_BYTES', path: '$.a' }],
    ['nesting', endless('{"a":', '[[[['), {}, { code: 'MAX_DEPTH' }],
  ])('an endless %s is refused early', async (_, source, options, expected) => {
    expect(await rejection(collect(new Reader(source, options).entries()))).toMatchObject(expected);
  });

  test('a long key is given whole, and shortened in an error', async () => {
    const key = 'k'.repeat(40_000);
    const chunks = `{"${key}":1}`.match(/.{1,1000}/g);
    expect(await collect(new Reader(chunks).entries())).toEqual([[key, 1]]);
    expect((await rejection(collect(new Reader(chunks).entries(String)))).path.length).toBeLessThan(300);
  });

  const asKey = JSON.stringify('{"tokens":{"hunter2":1}}');
  test.each([
    ['a value', ['{"data":{"a":{"tokens":{"hunter2":"x"}}}}'], {}, '$.data.a.tokens'],
    [
      'a value that is still arriving',
      ['{"data":{"a":{"tokens":{"hunter2":[?', ' '.repeat(40_000)],
      {},
      '$.data.a.tokens',
    ],
    ['a key that is JSON', [`{"data":{${asKey}:""}}`], {}, '$.data'],
    ['such a key, twice', [`{"data":{${asKey}:{},${asKey}:{}}}`], { strict: true }, '$.data'],
    ['such a key, before a syntax error', [`{"data":{${asKey}:{}?`], {}, '$.data'],
    ['such a key, of too large a value', [`{"data":{${asKey}:"${'x'.repeat(99)}"}}`], { maxBytes: 50 }, '$.data'],
  ])('no error shows a secret in %s', async (_, chunks, options, path) => {
    const error = await rejection(collect(new Reader(chunks, options).entries(Login, ['data'])));
    expect(error.path).toBe(path);
    expect(error.message).not.toContain('hunter');
  });

  test('nor after going on without the path', async () => {
    const decoder = new Reader('{"data":{"a":1,"b":{"tokens":{"hunter2":"x"}}}}');
    await rejection(collect(decoder.entries(Login, ['data'])));
    expect((await rejection(collect(decoder.entries(Login)))).path).toBe('$.data.b.tokens');
  });

  test('leaving the loop early releases the source', async () => {
    const cancel = vi.fn();
    const start = (controller) => controller.enqueue(Buffer.from('{"a":1,"b":2,'));
    for await (const _ of new Reader(new ReadableStream({ start, cancel })).entries()) break;
    expect(cancel).toHaveBeenCalledOnce();
  });

  test('the path is a list', () => {
    expect(() => new Reader('{}').entries(Row, 'data')).toThrow(/list of keys/);
  });
});

test('JSON has no trailing comma', async () => {
  await expect(collect(new Decoder('{"a":1,}').entries())).rejects.toThrow(JsonSyntaxError);
});

test('rjson has bare keys of any length, comments, line ends and a trailing comma', async () => {
  const text = "{ // all\n été /* k */ : 1\n 'it\\'s': {id: 2}, true: 'x', // last\n}";
  for (const chunks of everyCut(Buffer.from(text))) {
    expect(await collect(new rjson.Decoder(chunks).entries())).toEqual([
      ['été', 1],
      ["it's", { id: 2 }],
      ['true', 'x'],
    ]);
  }
  const key = 'k'.repeat(40_000);
  expect(await collect(new rjson.Decoder(`{${key}:1}`.match(/.{1,1000}/g)).entries())).toEqual([[key, 1]]);
  const error = await rejection(collect(new rjson.Decoder('{a: 1\n a: 2}', { strict: true }).entries()));
  expect(error.issues).toMatchObject([{ path: '$.a', line: 2, column: 5 }]);
});
