import { DefinitionError, Flags, Json, marshalPrecacheFor, marshalToString, t, unmarshal } from 'classwire';
import { describe, expect, test, vi } from 'vitest';
import { issues, make, readAs, thrown, writeAs } from '../../support/helpers.js';

class Cat {
  @Json() lives = 9;
}
class Dog {
  @Json() name = 'Rex';
  @Json('kind') species: string = 'dog';
}
class Ghost {}
const Pet = t.union('kind', { cat: Cat, dog: () => Dog, ghost: Ghost });

describe('t.union', () => {
  const json = '[{"kind":"cat","lives":9},{"name":"Rex","kind":"dog"},{"kind":"ghost"}]';

  test('gives the right class for each item, and writes each tag once', () => {
    expect(unmarshal(json, [Pet], { strict: true })).toStrictEqual([new Cat(), new Dog(), new Ghost()]);
    expect(writeAs([Pet], [new Cat(), new Dog(), new Ghost()])).toBe(json);
  });

  test.each(['{ "kind" : "cat" }', '{"x":{"kind":"dog"},"y":["kind"],"KIND":"c\\u0061t"}'])(
    'finds the tag in %s',
    (text) => {
      expect(unmarshal(text, Pet)).toStrictEqual(new Cat());
    },
  );

  test('a plain row is written by its tag, and a subclass by its base', () => {
    class Lion extends Cat {
      @Json() mane = true;
    }
    const rows = [{ kind: 'cat', secret: 1 }, { species: 'dog' }, new Lion()];
    expect(writeAs([Pet], rows)).toBe('[{"kind":"cat"},{"kind":"dog"},{"kind":"cat","lives":9,"mane":true}]');
    expect(thrown(() => writeAs(Pet, { kind: 'cow' })).message).toMatch(/^\$\.v: .*"cat", "dog", "ghost"/);
  });

  test('an unknown or missing tag lists the allowed ones, and reading goes on', () => {
    const bad = '[{"kind":"constructor"},{},{"kind":{}},{"kind":"cat","kind":"cow"},null]';
    const allowed = 'one of "cat", "dog", "ghost"';
    expect(issues(() => unmarshal(bad, [Pet]))).toEqual([
      ['$[0].kind', allowed, 'string'],
      ['$[1].kind', allowed, 'missing'],
      ['$[2].kind', allowed, 'object'],
      ['$[3].kind', allowed, 'string'],
      ['$[4]', 'object', 'null'],
    ]);
  });

  test('a tag is a number if its field is, and no flag hides or quotes it', () => {
    class Zero {
      @Json() op: number = 0;
    }
    const Op = t.union('op', { 0: Zero });
    expect(marshalToString(new Zero(), { type: Op, flags: Flags.OmitEmpty | Flags.NeedQuotes })).toBe('{"op":0}');
    expect(unmarshal('{"op":0}', Op)).toStrictEqual(new Zero());
  });

  test('two tags may share a class', () => {
    const Canine = t.union('kind', { dog: Dog, wolf: Dog });
    expect(writeAs(Canine, readAs(Canine, '{"kind":"wolf"}'))).toBe('{"name":"Rex","kind":"wolf"}');
  });

  test('unions nest, by another key', () => {
    class Rock {}
    const Thing = t.union('realm', { animal: Pet, mineral: Rock });
    const text = '[{"realm":"animal","kind":"cat","lives":9},{"realm":"mineral"}]';
    expect(unmarshal(text, [Thing], { strict: true })).toStrictEqual([new Cat(), new Rock()]);
    expect(marshalToString([new Cat(), new Rock()], { type: [Thing] })).toBe(text);
  });

  test('tags that come last, 1,000 levels deep, make each instance once', () => {
    const made = vi.fn();
    class Wrap {
      @Json({ type: () => Tree }) inner?: object;
      constructor() {
        made();
      }
    }
    const Tree = t.union('kind', { wrap: Wrap, cat: Cat });
    const text = `${'{"inner":'.repeat(999)}{"kind":"cat"}${',"kind":"wrap"}'.repeat(999)}`;
    let node = unmarshal(text, Tree);
    expect(made).toHaveBeenCalledTimes(999);
    expect(JSON.parse(marshalToString(node, { type: Tree })).inner.kind).toBe('wrap');
    for (let level = 0; level < 999; level++) node = node.inner;
    expect(node).toStrictEqual(new Cat());
  });

  test('a member that cannot carry a tag is refused', () => {
    expect(() => unmarshal('{}', t.union('kind', { a: String }))).toThrow(DefinitionError);
    class Hooked {
      marshalText() {}
    }
    expect(() => unmarshal('{}', t.union('kind', { a: Hooked }))).toThrow(DefinitionError);
  });
});

describe('t.oneOf', () => {
  const Mixed = t.oneOf(Date, t.int64, Boolean, [String], t.nullable(Pet));

  test('tells types apart by their kind of JSON', () => {
    const values = [new Date(0), 2n ** 60n, true, ['a'], new Cat(), null];
    const json = '["1970-01-01T00:00:00.000Z",1152921504606846976,true,["a"],{"kind":"cat","lives":9},null]';
    expect(writeAs([Mixed], values)).toBe(json);
    expect(readAs([Mixed], json)).toStrictEqual(values);
    expect(writeAs(t.oneOf(Number, Cat), { lives: 1, secret: 1 })).toBe('{"lives":1}');
  });

  test('quotes only where that is not ambiguous', () => {
    const quoted = { asString: true };
    expect(writeAs([t.oneOf(String, Number)], ['1', 1], quoted)).toBe('["1",1]');
    expect(readAs([t.oneOf(Boolean, Number)], '["1","true"]', quoted)).toEqual([1, true]);
  });

  test('refuses another kind, and types of one kind', () => {
    expect(issues(() => readAs(t.oneOf(String, Number), '[]'))).toEqual([['$.v', 'string or number', 'array']]);
    expect(() => readAs(t.oneOf(Cat, Dog), '{}')).toThrow(/t\.union/);
  });
});

describe('t.generic', () => {
  class Page {
    @Json({ type: [t.param(0)] }) items = [];
  }
  class Envelope {
    @Json({ type: t.generic(Page, t.param(1)) }) page = new Page();
    @Json({ type: t.map(String, t.param(0)) }) extra = new Map();
  }

  test('fills the parameters, at any depth', () => {
    const type = t.generic(Envelope, BigInt, Pet);
    const json = '{"page":{"items":[{"kind":"cat","lives":9}]},"extra":{"a":1}}';
    const value = make(Envelope, { page: make(Page, { items: [new Cat()] }), extra: new Map([['a', 1n]]) });
    expect(unmarshal(json, type)).toStrictEqual(value);
    expect(marshalToString(value, { type })).toBe(json);
    expect(marshalToString({ items: [{ lives: 1, secret: 1 }] }, { type: t.generic(Page, Cat) })).toBe(
      '{"items":[{"lives":1}]}',
    );
  });

  test('a parameter that nothing fills is untyped', () => {
    expect(marshalToString(make(Page, { items: [new Cat()] }))).toBe('{"items":[{"lives":9}]}');
    expect(thrown(() => unmarshal('{"items":[{}]}', Page)).message).toContain('Page.items');
  });

  test('a type that never ends is refused', () => {
    class Growing {
      @Json({ type: () => t.generic(Growing, [t.param(0)]) }) next?: object;
    }
    const deep = `${'{"next":'.repeat(200)}{}${'}'.repeat(200)}`;
    expect(() => unmarshal(deep, t.generic(Growing, Cat))).toThrow(DefinitionError);
    expect(() => marshalPrecacheFor(t.generic(Growing, Cat))).toThrow(DefinitionError);
    const Endless = t.oneOf(String, [() => Endless]);
    expect(() => marshalToString('', { type: Endless })).toThrow(DefinitionError);
  });
});
