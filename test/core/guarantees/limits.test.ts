// The limits hold on every route, and just below them each call works.
import * as json from 'classwire';
import { defineClass, Json, LimitError, RawMessage, t } from 'classwire';
import * as dropIn from 'classwire/class-transformer';
import * as rjson from 'classwire/rjson';
import { describe, expect, test } from 'vitest';
import { box, collect, failure, make, readAs, text, thrown } from '../../support/helpers.js';
import { runs } from '../../support/runs.js';

class Link {
  @Json({ type: () => Link }) a?: Link;
}
class Empty {
  @Json() other: number;
}
class Converted {}
defineClass(Converted, {
  a: { type: t.codec({ wire: () => Converted, encode: (value) => value, decode: (value) => value }) },
});
class Tagged {
  @Json({ type: () => TAGGED }) a?: Tagged;
}
const TAGGED = t.union('tag', { x: Tagged });
class Legacy {
  @dropIn.Type(() => Legacy) a?: Legacy;
}

const nested = (depth, last = '') => `${'{"a":'.repeat(depth - 1)}{${last.slice(1)}}${`${last}}`.repeat(depth - 1)}`;
const chain = (depth, wrap = (a) => ({ a })) => Array.from({ length: depth - 1 }).reduce(wrap, {});
const instances = (depth) => chain(depth + 1, (a) => make(Link, { a: a instanceof Link ? a : undefined }));
const sink = { write() {} };

const TEXT_ROUTES = {
  untyped: (data, options) => json.unmarshal(data, undefined, options),
  'untyped, with useNumber': (data, options) => json.unmarshal(data, undefined, { ...options, useNumber: true }),
  't.any': (data, options) => json.unmarshal(data, t.oneOf(t.any), options),
  skipped: (data, options) => json.unmarshal(data, Empty, options),
  'checked for duplicates': (data, options) => json.unmarshal(data, Empty, { ...options, rejectDuplicateKeys: true }),
  raw: (data, options) => json.unmarshal(data, RawMessage, options),
  unmarshalInto: (data, options) => json.unmarshalInto(data, {}, options),
  Decoder: (data, options) => new json.Decoder(data, options).decode(),
  readJson: (data, options) => json.readJson(new Response(data), undefined, options),
  compact: json.compact,
  indent: (data, options) => json.indent(data, '', '', options),
  htmlEscape: json.htmlEscape,
  'rjson.unmarshal': (data, options) => rjson.unmarshal(data, undefined, options),
  'rjson.Decoder': (data, options) => new rjson.Decoder(data, options).decode(),
  'rjson.toJson': rjson.toJson,
  'rjson.compact': rjson.compact,
  'rjson.indent': (data, options) => rjson.indent(data, '', '', options),
  'rjson.htmlEscape': rjson.htmlEscape,
};

const DEEP_ROUTES = {
  ...Object.fromEntries(Object.entries(TEXT_ROUTES).map(([name, read]) => [name, (depth) => read(nested(depth))])),
  typed: (depth) => json.unmarshal(nested(depth), Link),
  trusted: (depth) => json.unmarshalTrusted(nested(depth), Link),
  'codecs, reading': (depth) => json.unmarshal(nested(depth), Converted),
  'unions with their tags last': (depth) => json.unmarshal(nested(depth, ',"tag":"x"'), TAGGED),
  merging: (depth) => json.unmarshalInto(nested(depth), chain(1000)),
  'merging into instances': (depth) => json.unmarshalInto(nested(depth), instances(1000)),
  'keys in another case': (depth) => json.unmarshal(nested(depth).toUpperCase(), Link),
  fromPlain: (depth) => json.fromPlain(chain(depth), Link),
  'fromPlain, of instances': (depth) => json.fromPlain(instances(depth), Link),
  items: (depth) => collect(new json.Decoder(`[${nested(depth - 1)}]`).items(Link)),
  entries: (depth) => collect(new json.Decoder(nested(depth)).entries(Link)),
  marshal: (depth) => json.marshal(chain(depth)),
  marshalPretty: (depth) => json.marshalPretty(chain(depth)),
  'marshal with a type': (depth) => json.marshal(chain(depth), { type: Link }),
  'codecs, writing': (depth) => json.marshal(chain(depth), { type: Converted }),
  'unions, writing': (depth) =>
    json.marshal(
      chain(depth + 1, (a) => make(Tagged, { a: a instanceof Tagged ? a : undefined })),
      { type: TAGGED },
    ),
  'Maps, writing': (depth) => json.marshal(chain(depth, (a) => new Map([['a', a]]))),
  'Maps, unsorted': (depth) => json.marshalFast(chain(depth, (a) => new Map([['a', a]]))),
  'raw, writing': (depth) => json.marshal(new RawMessage(nested(depth))),
  toPlain: (depth) => json.toPlain(chain(depth)),
  hash: (depth) => json.hash(chain(depth)),
  Encoder: (depth) => new json.Encoder(sink).encodeArray([chain(depth - 1)]),
  'rjson.marshalIndent': (depth) => rjson.marshalIndent(chain(depth), '', ''),
  plainToInstance: (depth) => dropIn.plainToInstance(Legacy, chain(depth)),
  instanceToPlain: (depth) => dropIn.instanceToPlain(chain(depth)),
  deserialize: (depth) => dropIn.deserialize(Legacy, nested(depth)),
  "class-transformer's decorators, reading": (depth) => json.unmarshal(nested(depth), Legacy),
  "class-transformer's decorators, writing": (depth) => json.marshal(chain(depth, (a) => make(Legacy, { a }))),
};

test.each(Object.keys(DEEP_ROUTES))('%s: 1,000 levels and no more', async (name) => {
  await DEEP_ROUTES[name](1000);
  for (const depth of [1001, runs(100_000)]) {
    const error = await failure(() => DEEP_ROUTES[name](depth));
    expect(error).toBeInstanceOf(LimitError);
    expect(error.message).toContain('deeper than 1000 levels');
  }
});

describe.each(Object.entries(TEXT_ROUTES))('%s', (_, read) => {
  test('a number has at most 5,000 characters', async () => {
    const body = (length) => `{"a":0.${'1'.repeat(length - 2)}}`;
    await read(body(5000));
    expect(await failure(() => read(body(5001)))).toMatchObject({
      name: 'LimitError',
      code: 'MAX_NUMBER_LENGTH',
      path: '$.a',
    });
  });

  test('maxBytes counts bytes', async () => {
    await read('{"a":"é"}', { maxBytes: 10 });
    expect(await failure(() => read('{"a":"é"}', { maxBytes: 9 }))).toMatchObject({
      name: 'LimitError',
      code: 'MAX_BYTES',
    });
  });
});

test('an exponent does not make a huge bigint', () => {
  expect(readAs(BigInt, '1e308')).toBe(10n ** 308n);
  expect(() => readAs(BigInt, '1e309')).toThrow('Expected integer');
});

test('a cycle is found on its first lap', () => {
  const value = { big: 'x'.repeat(1000), a: undefined };
  value.a = value;
  const options = { maxBytes: 1500 };
  for (const call of [
    () => json.marshal(value, options),
    () => json.toPlain(value, options),
    () => json.fromPlain(value, Link, options),
  ]) {
    expect(thrown(call).code).toBe('CYCLE');
  }
});

test('shared references that multiply end at maxBytes', () => {
  expect(
    thrown(() =>
      json.marshal(
        chain(100, (a) => [a, a]),
        { maxBytes: 1e6 },
      ),
    ).code,
  ).toBe('MAX_BYTES');
});

test('a million wrong values give a hundred issues, and run no codec', () => {
  let calls = 0;
  const counted = t.codec({ wire: Number, encode: Number, decode: () => ++calls });
  const error = thrown(() => json.unmarshal(`[${'"x",'.repeat(runs(1e6))}1]`, [counted]));
  expect([error.issues.length, error.issues[99].path, calls]).toEqual([100, '$[99]', 0]);
});

test.each([
  '__proto__',
  'constructor',
  'prototype',
  '"]);globalThis.ran=1;//',
  `\`\${globalThis.ran=1}\``,
  '*/globalThis.ran=1/*',
  '\u2028\\',
])('%j is only ever text', (name) => {
  const Member = box(t.enum([name]), { name, aliases: [`${name}2`] });
  const Tag = defineClass(class {}, { [`p${name}`]: { type: t.record(t.any), inline: true } });
  const key = JSON.stringify(name);
  const hostile = `{${key}:{${key}:{"polluted":1}}}`;
  expect(text(json.marshalFast(json.unmarshal(`{${key}:${key}}`, Member)))).toBe(`{${key}:${key}}`);
  const type = t.union(name, Object.fromEntries([[name, Empty]]));
  expect(text(json.marshalFast(json.unmarshal(`{${key}:${key}}`, type), { type }))).toBe(`{${key}:${key}}`);
  const results = [
    json.unmarshal(hostile, Tag),
    json.unmarshal(hostile, t.record(t.record(t.any))),
    json.unmarshalInto(hostile, {}),
    json.fromPlain(JSON.parse(hostile), t.map(String, t.any)),
    rjson.unmarshal(hostile),
  ];
  for (const result of results) expect(text(json.marshalFast(result))).toBe(hostile);
  for (let use = 0; use < 20; use++)
    expect(dropIn.plainToInstance(Legacy, JSON.parse(hostile)).polluted).toBeUndefined();
  expect([globalThis.ran, {}.polluted, Object.polluted]).toEqual([undefined, undefined, undefined]);
});

test('returned bytes have an ArrayBuffer of their own', () => {
  for (const size of [1, 100, 5000]) {
    const value = 'x'.repeat(size);
    const bytes = json.marshal(value);
    const results = [
      bytes,
      json.compact(bytes),
      rjson.toJson(bytes),
      new json.Encoder(sink).encodeRaw(value),
      readAs(Buffer, `"${value.repeat(4)}"`),
    ];
    for (const result of results) expect(result.buffer.byteLength).toBe(result.length);
  }
});
