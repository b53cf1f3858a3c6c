import { PassThrough, Readable } from 'node:stream';
import { Decoder, Json, JsonNumber, JsonSyntaxError, UnmarshalTypeError } from 'classwire';
import { describe, expect, test, vi } from 'vitest';
import { collect, everyCut, make, rejection, text } from '../../support/helpers.js';

class Row {
  @Json() id = 0;
}
const row = (id) => make(Row, { id });

const PARTS = ['{"a":"é😀\\"}\\\\","b":[{}]}', '-12.5e+3', '"\\ud83d\\ude00日"', 'true', 'null', '[]', 'false', '0'];
const VALUES = PARTS.map((part) => JSON.parse(part));

describe('the same values, wherever the input is cut', () => {
  test.each([
    ['JSON Lines', `\ufeff${PARTS.join('\r\n\n')}`, (decoder) => decoder.values()],
    ['values back to back', PARTS.join(''), (decoder) => decoder.values()],
    ['an array', ` [ ${PARTS.join(' , ')} ] `, (decoder) => decoder.items()],
    [
      'an array under keys',
      `{"x":{"data":"]"},"Page":{"n":1,"d\\u0061ta":[${PARTS}],"more":[1]},"z":2}`,
      (decoder) => decoder.items(undefined, ['page', 'data']),
    ],
  ])('%s', async (_, json, read) => {
    for (const chunks of [...everyCut(Buffer.from(json)), ...everyCut(json)]) {
      expect(await collect(read(new Decoder(chunks)))).toEqual(VALUES);
    }
  });

  test('and the same error', async () => {
    for (const chunks of everyCut(Buffer.from('{"id":1}\n"é"\n {"id":é}\n'))) {
      const error = await rejection(collect(new Decoder(chunks).values()));
      expect(error).toMatchObject({ code: 'SYNTAX', offset: 21, line: 3, column: 8, path: '$.id' });
    }
  });
});

test.each([
  ['a string', (json) => json],
  ['bytes', (json) => Buffer.from(json)],
  ['a Node stream', (json) => Readable.from([Buffer.from(json)])],
  ['a web stream', (json) => new Blob([json]).stream()],
])('%s is a source, at any size', async (_, source) => {
  const rows = Array.from({ length: 40_000 }, (_, id) => row(id));
  const decoder = new Decoder(source(`${rows.map((item) => JSON.stringify(item)).join('\n')}\n!`));
  const read = [];
  const error = await rejection(
    (async () => {
      for await (const item of decoder.values(Row)) read.push(item);
    })(),
  );
  expect(read).toStrictEqual(rows);
  expect(error).toMatchObject({ line: 40_001, column: 1 });
});

test('more, decode, buffered and inputOffset', async () => {
  const decoder = new Decoder(Buffer.from('{"id":1} 2.0 {"x":1}'));
  expect([await decoder.more(), await decoder.decode(Row)]).toStrictEqual([true, row(1)]);
  expect([decoder.inputOffset, text(decoder.buffered())]).toEqual([8, ' 2.0 {"x":1}']);
  expect(await decoder.useNumber().decode()).toStrictEqual(new JsonNumber('2.0'));
  await expect(decoder.disallowUnknownFields().decode(Row)).rejects.toThrow(UnmarshalTypeError);
  expect(await decoder.more()).toBe(false);
  await expect(decoder.decode()).rejects.toThrow(JsonSyntaxError);
});

test('calls that are not awaited keep their order', async () => {
  const decoder = new Decoder(Readable.from(['1', '1 2', '2 33']));
  expect(await Promise.all([decoder.decode(), decoder.decode(), decoder.decode()])).toEqual([11, 22, 33]);
});

test('a value is given as soon as it is whole', async () => {
  const source = new PassThrough();
  source.write('{"id":1}');
  expect(await new Decoder(source).decode(Row)).toStrictEqual(row(1));
});

describe('bad input', () => {
  test('after a type error, values and items go on', async () => {
    const lines = new Decoder('{"id":"x"}\n{"id":2}');
    expect((await rejection(collect(lines.values(Row)))).path).toBe('$.id');
    expect(await collect(lines.values(Row))).toStrictEqual([row(2)]);
    const array = new Decoder('{"data":[{"id":1},{"id":"x"},{"id":3}]} 4');
    expect((await rejection(collect(array.items(Row, ['data'])))).path).toBe('$.data[1].id');
    await expect(array.decode()).rejects.toThrow(/middle of an array/);
    expect(await collect(array.items(Row, ['data']))).toStrictEqual([row(3)]);
    expect(await array.decode()).toBe(4);
  });

  test('every truncation is an error with its offset, and no cut number is given out', async () => {
    const json = Buffer.from('{"a":[true],"data":[123,"é",{"b":null}],"z":1}');
    for (let length = 1; length < json.length; length++) {
      const cut = json.subarray(0, length);
      const read = [];
      const readItems = async () => {
        for await (const item of new Decoder(cut).items(undefined, ['data'])) read.push(item);
      };
      for (const reading of [readItems, () => collect(new Decoder(cut).values())]) {
        expect(await rejection(reading())).toMatchObject({ code: 'UNEXPECTED_END', offset: length });
      }
      expect(read).toEqual([123, 'é', { b: null }].slice(0, read.length));
    }
  });

  test.each([
    ['[1,]', [], 'SYNTAX'],
    ['[1 2]', [], 'SYNTAX'],
    ['[1]]', [], 'SYNTAX'],
    ['<html>', [], 'SYNTAX'],
    ['{"data":[]}', [], 'TYPE_MISMATCH'],
    ['{"data":null}', ['data'], 'TYPE_MISMATCH'],
    ['{"other":[]}', ['data'], 'TYPE_MISMATCH'],
    ['{"data":[],"data":[]}', ['data'], 'TYPE_MISMATCH'],
    ['{"x":[1,,2],"data":[]}', ['data'], 'SYNTAX'],
  ])('items refuses %s', async (json, path, code) => {
    expect((await rejection(collect(new Decoder(json).items(undefined, path)))).code).toBe(code);
  });

  function* endless(first, rest) {
    yield first;
    for (;;) yield rest;
  }

  test.each([
    ['an unclosed line', endless('{"a":1\n', '{"b":2}\n'), {}, 'SYNTAX'],
    ['endless nesting', endless('', '[[[['), {}, 'MAX_DEPTH'],
    ['an endless number', endless('', '1111'), {}, 'MAX_NUMBER_LENGTH'],
    ['an endless string', endless('"', 'aaaa'), { maxBytes: 1000 }, 'MAX_BYTES'],
  ])('%s is refused early', async (_, source, options, code) => {
    expect((await rejection(new Decoder(source, options).decode())).code).toBe(code);
  });

  test('a failing source rejects the pending call, and every later one', async () => {
    const source = new PassThrough();
    const decoder = new Decoder(source);
    const pending = rejection(decoder.decode());
    const failure = new Error('reset');
    source.destroy(failure);
    expect([await pending, await rejection(decoder.more())]).toEqual([failure, failure]);
  });
});

test('leaving a loop early, or a syntax error, releases the source', async () => {
  const node = new PassThrough();
  node.write('1 2 ');
  for await (const _ of new Decoder(node).values()) break;
  expect(node.destroyed).toBe(true);

  const cancel = vi.fn();
  const web = (json) => new ReadableStream({ start: (controller) => controller.enqueue(Buffer.from(json)), cancel });
  for await (const _ of new Decoder(web('[1,2,')).items()) break;
  await rejection(new Decoder(web('{]')).decode());
  expect(cancel).toHaveBeenCalledTimes(2);
});

test('close releases a Node stream that is silent or was never read, and ends a pending call', async () => {
  const [unread, silent] = [new PassThrough(), new PassThrough()];
  await new Decoder(unread).close();
  const decoder = new Decoder(silent);
  const pending = rejection(decoder.decode());
  await decoder.close();
  expect([(await pending).message, unread.destroyed, silent.destroyed]).toEqual([
    expect.stringContaining('is closed'),
    true,
    true,
  ]);
});
