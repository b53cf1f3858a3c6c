import {
  DefinitionError,
  defineClass,
  jsonSchema,
  marshalToString,
  openApiSchemas,
  t,
  unmarshal,
  unmarshalInto,
} from 'classwire';
import { describe, expect, test } from 'vitest';
import { box, make, readAs, thrown, writeAs } from '../../support/helpers.js';
import { refused, roundTrip } from '../../support/round-trip.js';

describe('t.lazy', () => {
  const Outer = t.lazy(() => t.nullable(t.oneOf(String, [Outer], t.record(Outer))));
  const Inner = t.nullable(t.oneOf(String, [t.lazy(() => Inner)], t.record(t.lazy(() => Inner))));

  test.each([Outer, Inner])('reads a type that holds itself, wherever it stands: %#', async (Exports) => {
    const json = '{".":{"import":["./a.js",{"node":null}],"default":"./b.js"}}';
    await roundTrip(Exports, json, JSON.parse(json));
    await roundTrip([Exports], `[${json},null]`, [JSON.parse(json), null]);
    await refused(Exports, '{"a":[{"b":{"c":1}}]}', '.a[0].b.c');
  });

  test('lets two types hold each other', async () => {
    const Odd = t.record(t.lazy(() => Even));
    const Even = t.tuple(t.unixSeconds, Odd);
    await roundTrip(Odd, '{"a":[1,{"b":[2,{}]}]}', { a: [new Date(1000), { b: [new Date(2000), {}] }] });
  });

  const User = defineClass(class User {}, { id: { type: Number }, pin: { type: t.int, writeOnly: true } });
  const Users = t.oneOf(User, [t.lazy(() => Users)]);

  test('keeps the rules of the classes inside', async () => {
    expect(marshalToString([[{ id: 1, pin: 2, hidden: 3 }]], { type: Users })).toBe('[[{"id":1}]]');
    expect(await refused(Users, '[[[{"pin":"s3cret"}]]]', '[0][0][0].pin')).not.toContain('s3cret');
  });

  test('keeps what a subclass hides by giving the field another type', () => {
    const Shy = defineClass(class Shy extends User {}, { id: '-' });
    const Shies = t.oneOf(Shy, [t.lazy(() => Shies)]);
    const Base = box(Users);
    const Sub = defineClass(class extends Base {}, { v: { type: Shies } });
    expect(marshalToString(make(Sub, { v: [[[{ id: 1 }]]] }), { type: Base })).toBe('{"v":[[[{}]]]}');
  });

  test('passes asString and type arguments on', () => {
    const Tree = t.lazy(() => t.oneOf(t.param(0), [Tree]));
    expect(unmarshal('{"v":[[1]]}', t.generic(box(Tree), t.unixMillis)).v).toEqual([[new Date(1)]]);
    const Numbers = t.oneOf(BigInt, [t.lazy(() => Numbers)]);
    expect(writeAs(Numbers, [[1n]], { asString: true })).toBe('[["1"]]');
    expect(readAs(Numbers, '[["1"]]', { asString: true })).toEqual([[1n]]);
  });

  test('is one type wherever it stands, and one definition', () => {
    const Box = defineClass(class Box {}, { v: { type: t.param(0) }, meta: { type: () => t.generic(Box, Outer) } });
    expect(unmarshal('{"v":1,"meta":{"meta":{"v":[["a"]]}}}', t.generic(Box, Number)).meta.meta.v).toEqual([['a']]);
    const Twice = defineClass(class Twice {}, { a: { type: Outer }, b: { type: t.tuple(Outer, Outer) } });
    expect(Object.keys(openApiSchemas({ Twice, Outer }, '3.1'))).toEqual(['Twice', 'Outer']);
  });

  test('lets many types all hold each other', () => {
    const types = Array.from({ length: 14 }, () => t.lazy(() => t.record(t.tuple(...types))));
    const json = JSON.stringify({ a: types.map(() => ({})) });
    expect(marshalToString(unmarshal(json, types[0]), { type: types[0] })).toBe(json);
    expect(Object.keys(jsonSchema(types[0]).$defs)).toHaveLength(14);
  });

  test('is merged into at every level', () => {
    const holder = make(box(Outer), { v: { a: { b: { c: '1' } } } });
    expect(unmarshalInto('{"v":{"a":{"b":{"d":"2"}}}}', holder).v).toEqual({ a: { b: { c: '1', d: '2' } } });
  });

  test('finds a cycle, and keeps to the limit of depth', () => {
    const cycle = {};
    cycle.a = cycle;
    expect(thrown(() => marshalToString(cycle, { type: Outer })).code).toBe('CYCLE');
    const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);
    expect(marshalToString(unmarshal(nested(1000), Outer), { type: Outer })).toBe(nested(1000));
    expect(thrown(() => unmarshal(nested(1001), Outer)).code).toBe('MAX_DEPTH');
  });

  test('is refused where it would never end', () => {
    const Itself = t.lazy(() => Itself);
    const Choice = t.oneOf(String, t.nullable(t.lazy(() => Choice)));
    const anew = () => t.record(t.lazy(() => anew()));
    for (const type of [Itself, Choice, anew()]) expect(() => unmarshal('{}', type)).toThrow(DefinitionError);
  });
});

describe('t.optional', () => {
  const Position = t.tuple(Number, Number, t.optional(Number), t.optional(t.nullable(String)));

  test('lets an array end early', async () => {
    const json = '[[1,2],[1,2,3],[1,2,3,null]]';
    await roundTrip([Position], json, JSON.parse(json));
    expect(marshalToString([1, 2, undefined], { type: Position })).toBe('[1,2]');
  });

  test('keeps the bounds', async () => {
    for (const json of ['[1]', '[1,2,3,"a",5]']) {
      expect(await refused(Position, json, '')).toContain('Send 2 to 4.');
      expect(() => marshalToString(JSON.parse(json), { type: Position })).toThrow('a tuple of 2 to 4 items');
    }
    await refused(Position, '[1,2,null]', '[2]');
  });

  test('writes no gap that could not be read again', () => {
    expect(thrown(() => marshalToString([1, 2, undefined, 'a'], { type: Position })).path).toBe('$[2]');
  });

  test('stands nowhere else', () => {
    for (const type of [t.optional(String), t.tuple(t.optional(String), String), box(t.optional(String))])
      expect(() => unmarshal('[]', type)).toThrow('only for the last items');
  });
});
