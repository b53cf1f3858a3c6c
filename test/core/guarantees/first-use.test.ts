// A class is compiled when a value reaches it, and gets generated code once it has done enough work.
import * as json from 'classwire';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { generatedBy } from '../../support/compilations.js';
import { DEEP_SHAPES } from '../../support/deep-shapes.js';
import { engine } from '../../support/engine.js';
import { failure, make, thrown } from '../../support/helpers.js';
import { CLASS_READERS, WRITERS } from '../../support/routes.js';

const { configure, DefinitionError, defineClass, t } = json;
const USUAL = 64 * 1024;
afterEach(() => configure({ jitThreshold: 0 }));

/** For each way to hold a class: its type, and the JSON of a value that reaches it. */
const LINKS = {
  'a field': [(Inner) => Inner, '{}'],
  'a list': [(Inner) => [Inner], '[{}]'],
  'a record': [(Inner) => t.record(Inner), '{"k":{}}'],
  'a Map': [(Inner) => t.map(String, Inner), '{"k":{}}'],
  'a tuple': [(Inner) => t.tuple(Inner), '[{}]'],
  'a t.oneOf': [(Inner) => t.oneOf(String, Inner), '{}'],
  'a codec': [(Inner) => t.codec({ wire: Inner, encode: (value) => value, decode: (value) => value }), '{}'],
};

describe.each([0, 100, USUAL])('with a jitThreshold of %i', (jitThreshold) => {
  describe.each(Object.entries(LINKS))('a wrongly declared class behind %s', (name, [around, reaching]) => {
    function model() {
      configure({ jitThreshold });
      const Wrong = defineClass(class Wrong {}, { a: 'same', b: 'same' });
      const Middle = defineClass(class Middle {}, { link: { type: around(Wrong) } });
      return [defineClass(class Outer {}, { id: Number, middle: Middle }), Middle];
    }

    test('is refused by each read that reaches it, and by no other', async () => {
      const [Outer] = model();
      for (const [route, read] of [...Object.entries(CLASS_READERS), ...Object.entries(CLASS_READERS)]) {
        expect(await read('{"id":1,"middle":{}}', Outer), route).toEqual({ id: 1, middle: {} });
        const error = await failure(() => read(`{"id":1,"middle":{"link":${reaching}}}`, Outer));
        expect(error, route).toBeInstanceOf(DefinitionError);
        expect(error.message, route).toContain('Wrong.a and Wrong.b');
      }
    });

    test('is refused by each write that reaches it, and by no other', async () => {
      const [Outer, Middle] = model();
      const link = name === 'a Map' ? new Map([['k', {}]]) : JSON.parse(reaching);
      for (const [route, write] of [...Object.entries(WRITERS), ...Object.entries(WRITERS)]) {
        expect(await write(make(Outer, { middle: new Middle() })), route).toBe('{"middle":{}}');
        const error = await failure(() => write(make(Outer, { middle: make(Middle, { link }) })));
        expect(error, route).toBeInstanceOf(DefinitionError);
        expect(error.message, route).toContain('Wrong.a and Wrong.b');
      }
    });

    test('leaves the target of a merge as it was', () => {
      const [Outer, Middle] = model();
      const target = make(Outer, { id: 1, middle: new Middle() });
      for (const mergePatch of [false, true]) {
        const merge = () => json.unmarshalInto(`{"id":2,"middle":{"link":${reaching}}}`, target, { mergePatch });
        expect(merge).toThrow(DefinitionError);
        expect(target).toStrictEqual(make(Outer, { id: 1, middle: new Middle() }));
      }
    });

    test('is found by the functions that compile ahead, also after a use that has missed it', () => {
      const [Outer] = model();
      json.marshal(new Outer());
      expect(() => json.marshalPrecache({ list: [new Outer()] })).toThrow('Wrong.a and Wrong.b');
      expect(() => json.marshalPrecacheFor([Outer])).toThrow('Wrong.a and Wrong.b');
      expect(() => json.fieldTable(Outer)).toThrow('Wrong.a and Wrong.b');
    });
  });
});

test.each([{ groups: ['admin'] }, { until: 2 }, { writeOnly: true }])(
  'marshalPrecacheFor looks behind %o',
  (options) => {
    const Wrong = defineClass(class Wrong {}, { a: 'same', b: 'same' });
    const behind = (type) => defineClass(class {}, { link: { type, ...options } });
    expect(() => json.marshalPrecacheFor(behind(Wrong))).toThrow('Wrong.a and Wrong.b');
    expect(() => json.marshalPrecacheFor(behind(t.oneOf(String, Date)))).toThrow('both a JSON string');
  },
);

test.each([0, USUAL])(
  'past the last issue, partial has the sound values, with a jitThreshold of %i',
  (jitThreshold) => {
    configure({ jitThreshold });
    const Item = defineClass(class {}, { a: { type: String, minLength: 3 } });
    const items = [...Array(100).fill({ a: 1 }), { a: 'abc' }, { a: 'ab' }];
    for (const read of [() => json.unmarshal(JSON.stringify(items), [Item]), () => json.fromPlain(items, [Item])])
      expect(thrown(read).partial.slice(100)).toEqual([{ a: 'abc' }, {}]);
  },
);

test('a first call looks no further than its value', async () => {
  configure({ jitThreshold: USUAL });
  const typeInside = vi.fn(() => String);
  const Far = defineClass(class Far {}, { name: { type: () => typeInside() } });
  const Near = defineClass(class Near {}, { far: Far, all: [Far], either: t.oneOf(String, Far) });
  for (const read of Object.values(CLASS_READERS)) await read('{"all":[],"either":"x"}', Near);
  for (const write of Object.values(WRITERS)) await write(make(Near, { either: 'x' }));
  expect(typeInside).not.toHaveBeenCalled();
  json.unmarshal('{"far":{}}', Near);
  expect(typeInside).toHaveBeenCalled();
});

describe('generated code', () => {
  function probe(options = {}) {
    configure({ jitThreshold: USUAL });
    const stacks = [];
    class Probe {
      get value() {
        stacks.push(new Error().stack);
        return 1;
      }
      set value(_) {
        stacks.push(new Error().stack);
      }
    }
    defineClass(Probe, { value: { type: Number, ...options }, text: String });
    const lastEngine = () => (/(write|read|convert)Generated|copyFields/.test(stacks.at(-1)) ? 'generated' : 'table');
    return [Probe, lastEngine];
  }

  test.each([
    ['marshal', (Probe) => json.marshal(new Probe())],
    ['marshal, of a list', (Probe) => json.marshal([new Probe()])],
    ['toPlain', (Probe) => json.toPlain(new Probe())],
    ['unmarshal', (Probe) => json.unmarshal('{"value":1}', Probe)],
    ['fromPlain', (Probe) => json.fromPlain({ value: 1 }, Probe)],
    ['marshal, of a path', (Probe) => json.marshal(new Probe()), { path: ['a', 'b'] }],
  ])('takes over from the table in %s, and is made once', async (_, call, options = {}) => {
    const [Probe, lastEngine] = probe(options);
    call(Probe);
    expect(lastEngine()).toBe('table');
    const often = () => Array.from({ length: 2000 }, () => call(Probe));
    often();
    expect(lastEngine()).toBe(engine);
    expect(await generatedBy(often)).toBe(0);
  });

  test('is not made for a few small values', async () => {
    const [Probe] = probe();
    const few = () =>
      Array.from({ length: 20 }, () => json.fromPlain({ ...json.unmarshal(json.marshal(new Probe()), Probe) }, Probe));
    expect(await generatedBy(few)).toBe(0);
  });

  test('reads the first object of a large input', () => {
    const [Probe, lastEngine] = probe();
    json.unmarshal(JSON.stringify({ value: 1, text: 'x'.repeat(2 ** 20) }), Probe);
    expect(lastEngine()).toBe(engine);
  });

  test('takes over deep inside a first value', () => {
    const [Probe, lastEngine] = probe();
    defineClass(Probe, { next: Probe });
    const body = `${'{"next":'.repeat(100)}{"value":1}${'}'.repeat(100)}`;
    const value = json.unmarshal(body, Probe);
    expect(lastEngine()).toBe(engine);
    json.marshal(value);
    expect(lastEngine()).toBe(engine);
  });

  test('writes the first value after marshalPrecache', () => {
    const [Probe, lastEngine] = probe();
    json.marshalPrecache(new Probe());
    json.marshal(new Probe());
    expect(lastEngine()).toBe(engine);
  });

  test.each(['built unions in a t.oneOf', 'beside a @Transform', 'beside a path'])(
    'may be made 1,000 levels deep, in %s',
    (name) => {
      configure({ jitThreshold: 1 });
      const [makeType, documentOf] = DEEP_SHAPES[name];
      const [type, body] = [makeType(), documentOf(1000)];
      expect(json.stringify(json.unmarshal(body, type), { type })).toBe(body);
    },
  );
});

test.each([-1, 1.5, '0', Number.NaN, null])('%s is no jitThreshold', (jitThreshold) => {
  expect(() => configure({ jitThreshold })).toThrow('jitThreshold must be');
});
