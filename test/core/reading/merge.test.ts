import { InvalidUnmarshalError, Json, t, unmarshalInto } from 'classwire';
import { expect, test } from 'vitest';
import { issues, make, thrown } from '../../support/helpers.js';

class Server {
  @Json() host = 'localhost';
  @Json() port = 80;
}
class Settings {
  @Json({ required: true }) name = 'default';
  @Json() server = new Server();
  @Json({ type: Server }) backup?: Server;
  @Json({ type: [Number] }) ports = [1, 2];
  @Json({ type: t.map(t.int, Server) }) byId = new Map([[1, make(Server, { host: 'one' })]]);
  @Json({ type: t.any }) extra = { a: { b: 1 } };
}

test('objects merge, and arrays are replaced', () => {
  const settings = new Settings();
  const { server } = settings;
  const json = '{"server":{"port":1},"backup":{},"ports":[3],"byId":{"1":{"port":2},"2":{}},"extra":{"a":{"c":2}}}';
  expect(unmarshalInto(json, settings)).toBe(settings);
  expect(settings.server).toBe(server);
  expect(settings).toStrictEqual(
    make(Settings, {
      server: make(Server, { port: 1 }),
      backup: new Server(),
      ports: [3],
      byId: new Map().set(1, make(Server, { host: 'one', port: 2 })).set(2, new Server()),
      extra: { a: { b: 1, c: 2 } },
    }),
  );
});

test('a Map or a record is a target, with a type if one is given', () => {
  expect(unmarshalInto('{"b":[2]}', new Map([['a', 1]]))).toEqual(new Map().set('a', 1).set('b', [2]));
  expect(unmarshalInto('{"b":{}}', {}, { type: t.record(Server) })).toStrictEqual({ b: new Server() });
});

test('no key reaches a prototype', () => {
  const record = unmarshalInto('{"__proto__":{"x":1},"constructor":{"prototype":{"x":1}}}', {});
  expect(Object.keys(record)).toEqual(['__proto__', 'constructor']);
  expect({}.x).toBeUndefined();
});

test.each(['{"name":"x","server":{"port":1},"ports":"bad"}', '{"name":"x","byId":{"2":{}},', '[]'])(
  'after %s the target is as it was',
  (json) => {
    const settings = new Settings();
    expect(() => unmarshalInto(json, settings)).toThrow();
    expect(settings).toStrictEqual(new Settings());
  },
);

test('a setter that refuses takes the earlier changes back', () => {
  class Checked extends Settings {
    @Json() set level(_: number) {
      throw new RangeError('too high');
    }
  }
  const target = new Checked();
  expect(thrown(() => unmarshalInto('{"name":"x","byId":{"5":{}},"level":9}', target)).path).toBe('$.level');
  expect(target).toStrictEqual(new Checked());
});

test('a required key may be missing only if the target has the value', () => {
  expect(issues(() => unmarshalInto('{}', make(Settings, { name: undefined })))).toEqual([
    ['$.name', 'a value', 'missing'],
  ]);
});

test("a target's own hook reads for it", () => {
  class Word {
    unmarshalText(text) {
      this.text = text;
    }
  }
  expect(unmarshalInto('"hi"', new Word()).text).toBe('hi');
});

test.each([[null], [5], [[]], [Settings], [new Date()], [Object.freeze(new Server())]])('%o is no target', (target) => {
  expect(() => unmarshalInto('{}', target)).toThrow(InvalidUnmarshalError);
});
