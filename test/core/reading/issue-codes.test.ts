// Each issue has a code, and its path as an array, on every route.
import { Decoder, defineClass, schemaOf, t, UnmarshalTypeError, unmarshal } from 'classwire';
import { describe, expect, test } from 'vitest';
import { box, collect, failure, thrown } from '../../support/helpers.js';
import { READERS } from '../../support/routes.js';

const [A, B] = [box(Number), box(String)];
const Aliased = box(Number, { aliases: ['w'] });

const CASES = [
  ['type', ['v'], A, '{"v":"x"}'],
  ['type', ['v', 1], box([t.int8]), '{"v":[1,300]}'],
  ['type', ['v'], box(Date), '{"v":"soon"}'],
  ['type', ['v', 'a b', '0'], box(t.record(t.record(Number))), '{"v":{"a b":{"0":true}}}'],
  ['required', ['v'], box(Number, { required: true }), '{}'],
  ['required', ['out', 'in'], box(Number, { required: true, path: ['out', 'in'] }), '{}'],
  ['unknown_key', ['x'], A, '{"x":1}', { disallowUnknownFields: true }],
  ['duplicate_key', ['w'], Aliased, '{"v":1,"w":2}', { rejectDuplicateKeys: true }],
  ['enum', ['v'], box(t.enum(['a'])), '{"v":"b"}'],
  ['tag', ['k'], t.union('k', { a: A, b: B }), '{"k":"c"}'],
  ['tag', ['k'], t.union('k', { a: A, b: B }), '{}'],
  ['tag', [], t.keyed({ a: A, b: B }), '{}'],
  ['check', ['v'], box(Number, { check: () => 'No.' }), '{"v":1}'],
  ['minLength', ['v'], box(String, { minLength: 2 }), '{"v":"a"}'],
  ['maxItems', ['v'], box(t.set(Number), { maxItems: 1 }), '{"v":[1,2]}'],
];

/** What a route puts before the path of the document. */
const PREFIXES = { items: [0], entries: ['v'], 'unmarshalInto, of a field': ['v'] };

describe.each(Object.entries(READERS))('%s', (route, read) => {
  test.each(CASES)('gives %s at %j', async (code, segments, type, body, options) => {
    const { issues } = await failure(() => read(body, type, options));
    expect(issues.map((issue) => [issue.code, issue.segments])).toEqual([
      [code, [...(PREFIXES[route] ?? []), ...segments]],
    ]);
  });

  test('shows no key of a writeOnly value', async () => {
    const { issues } = await failure(() => read('{"v":{"hunter2":"x"}}', box(t.record(Number), { writeOnly: true })));
    expect(issues[0].segments).toEqual([...(PREFIXES[route] ?? []), 'v']);
  });
});

test.each(CASES)('a Standard Schema gives %s at %j', (code, path, type, body, options) => {
  expect(schemaOf(type, options)['~standard'].validate(JSON.parse(body)).issues).toMatchObject([{ code, path }]);
});

test('the issues of a Standard Schema show no secret, and can be written as JSON', () => {
  const type = defineClass(class {}, {
    pins: { type: t.record(t.refine(String, { maxLength: 2 })), writeOnly: true },
    count: { type: BigInt, minimum: 5n },
  });
  const { issues } = schemaOf(type)['~standard'].validate({ pins: { hunter2: 'hunter2' }, count: 1 });
  expect(issues).toMatchObject([
    { code: 'maxLength', rule: 'maxLength', limit: 2, path: ['pins'] },
    { code: 'minimum', rule: 'minimum', limit: '5', path: ['count'] },
  ]);
  expect(JSON.stringify(issues)).not.toContain('hunter2');
});

test('an error that ends the reading is one issue of a Standard Schema, with its code', () => {
  const { issues } = schemaOf(t.any, { maxDepth: 1 })['~standard'].validate({ a: [] });
  expect(issues).toMatchObject([{ code: 'max_depth', path: ['a'] }]);
});

test('a stream that finds no array gives codes too', async () => {
  const first = async (body) => (await failure(() => collect(new Decoder(body).items(Number, ['a'])))).issues[0];
  expect(await first('{"a":1}')).toMatchObject({ code: 'type', segments: ['a'] });
  expect(await first('{}')).toMatchObject({ code: 'required', segments: ['a'] });
});

test('segments are as bounded as the path', () => {
  const [{ segments }] = thrown(() => unmarshal(`{"${'k'.repeat(1e5)}":"x"}`, t.record(Number))).issues;
  expect(segments[0].length).toBeLessThan(300);
});

test('an issue that a program makes gets its code and segments', () => {
  const error = new UnmarshalTypeError([{ path: '$.a[1]', expected: 'x', received: 'y', message: 'z' }], undefined);
  expect(error.issues[0]).toMatchObject({ code: 'type', segments: ['a', 1] });
});

test('t.record refuses a type for its keys, and names t.map', () => {
  expect(() => t.record(String, Number)).toThrow(/t\.map/);
  expect(unmarshal('{"a":1}', [Number].map(t.record)[0])).toEqual({ a: 1 });
});
