// A merge loses nothing that it was not sent, and a refused one changes nothing.
import { DefinitionError, defineClass, Json, JsonClass, stringify, t, unmarshal, unmarshalInto } from 'classwire';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { box, make, thrown } from '../../support/helpers.js';
import { runs } from '../../support/runs.js';

describe('an instance that is built anew', () => {
  const mergedInto = (old, options = {}, body = '{"amount":2}') => {
    const target = make(box(old.constructor, options), { v: old });
    return unmarshalInto(options.inline ? body : `{"v":${body}}`, target).v;
  };

  test.each([{}, { inline: true }])(
    'keeps what construct does not pass on, and derives the rest anew: %j',
    (options) => {
      @JsonClass({ construct: ({ amount }) => new Money(amount) })
      class Money {
        @Json(Number) amount: number;
        @Json(Number, { readOnly: true }) id: number;
        @Json('-') account = 'none';
        @Json('-') cents: number;
        @Json('-') log: string[] = [];
        halves: number;
        constructor(amount: number) {
          [this.amount, this.cents, this.halves] = [amount, amount * 100, amount * 2];
        }
      }
      const old = Object.assign(new Money(1), { id: 7, account: 'DE1', log: ['made'] });
      const expected = { amount: 2, id: 7, account: 'DE1', cents: 200, log: ['made'], halves: 4 };
      expect({ ...mergedInto(old, options, '{"amount":2,"account":"X"}') }).toEqual(expected);
    },
  );

  test('takes a new hash for a password that is sent, and keeps the old one otherwise', () => {
    let salt = 0;
    const construct = ({ name, password }) => make(Login, { name, hash: `${password}${salt++}` });
    const own = { name: { type: String }, password: { type: String, writeOnly: true }, hash: '-' };
    const Login = defineClass(class {}, own, { construct });
    const old = unmarshal('{"password":"old"}', Login);
    expect(mergedInto(old, {}, '{"name":"a"}').hash).toBe('old0');
    expect(mergedInto(old, {}, '{"password":"new"}').hash).toMatch(/^new/);
  });

  const frozen = (construct) => {
    class Money {
      constructor(amount, account = 'none') {
        Object.freeze(Object.assign(this, { amount, account }));
      }
    }
    return defineClass(Money, { amount: { type: Number }, account: '-' }, { construct });
  };

  test('gives construct its hidden values', () => {
    const construct = vi.fn(({ amount, account }, Type) => new Type(amount, account));
    expect({ ...mergedInto(new (frozen(construct))(1, 'DE1')) }).toEqual({ amount: 2, account: 'DE1' });
    expect(construct).toHaveBeenCalledOnce();
  });

  test('is refused where a hidden value cannot be kept', () => {
    const Money = frozen(({ amount }, Type) => new Type(amount));
    expect(thrown(() => mergedInto(new Money(1, 'DE1')))).toBeInstanceOf(DefinitionError);
    expect(mergedInto(new Money(1)).amount).toBe(2);
  });
});

describe('a refused merge', () => {
  const counting = (afterRead) => {
    @JsonClass({ afterRead: (part: Part) => afterRead(part.count()) })
    class Part {
      #runs = 0;
      #double = 2;
      @Json(Number) n = 1;
      @Json(Number) get double() {
        return this.#double;
      }
      runs = () => this.#runs;
      count() {
        this.#runs++;
        this.#double = this.n * 2;
        return this;
      }
    }
    return Part;
  };
  const AFTER_READS = [
    ['changes #private state', () => {}],
    ['freezes', Object.freeze],
  ];
  const holding = (Part, options, field = {}) =>
    make(defineClass(class {}, { v: { type: Part, ...field }, w: { type: Number } }, options), { v: new Part(), w: 0 });

  describe.each(AFTER_READS)('where afterRead %s', (_, afterRead) => {
    test.each([
      ['the parent', { check: ({ w }) => (w > 0 ? 'No.' : undefined) }, {}],
      ['the parent, of the part', { check: ({ v }) => (v.n > 1 ? 'No.' : undefined) }, {}],
      ['the field', {}, { check: ({ n }) => (n > 1 ? 'No.' : undefined) }],
    ])('runs it on no object of the target, if a check of %s objects', (_, options, field) => {
      const target = holding(counting(afterRead), options, field);
      const part = target.v;
      expect(() => unmarshalInto('{"v":{"n":5},"w":1}', target)).toThrow('No.');
      expect([target.v === part, Object.isFrozen(part), part.runs()]).toEqual([true, false, 0]);
      expect(stringify(target)).toBe('{"v":{"n":1,"double":2},"w":0}');
    });

    const fail = () => {
      throw new Error('No.');
    };
    test.each([
      ['a later afterRead throws', { afterRead: fail }],
      ['a check objects to what it has derived', { check: ({ v }) => (v.double > 2 ? 'No.' : undefined) }],
    ])('leaves the target as it was written, if %s', (_, options) => {
      const target = holding(counting(afterRead), options);
      expect(() => unmarshalInto('{"v":{"n":5},"w":1}', target)).toThrow('No.');
      expect(stringify(target)).toBe('{"v":{"n":1,"double":2},"w":0}');
    });

    test('is none where a check needs what it derives', () => {
      const target = holding(counting(afterRead), { check: ({ v, w }) => (v.double === w ? undefined : 'No.') });
      const part = target.v;
      unmarshalInto('{"v":{"n":5},"w":10}', target);
      expect([target.v === part, part.runs(), stringify(target)]).toEqual([
        true,
        1,
        '{"v":{"n":5,"double":10},"w":10}',
      ]);
    });
  });

  test('is none where a check needs what afterRead derives from #private state', () => {
    @JsonClass({ afterRead: (price: Price) => price.derive() })
    class Price {
      #rate: number;
      @Json(Number) net = 1;
      gross = 2;
      constructor(rate = 1) {
        this.#rate = rate;
      }
      derive() {
        this.gross = this.net * this.#rate;
      }
    }
    const target = holding(Price, { check: ({ v, w }) => (v.gross === w ? undefined : 'No.') });
    target.v = new Price(2);
    expect(unmarshalInto('{"v":{"net":5},"w":10}', target).v.gross).toBe(10);
  });

  test('leaves no entry in a record that afterRead has frozen, nor a field in an instance that it has sealed', () => {
    const afterRead = (part) => Object.seal(part) && Object.freeze(part.byName);
    const Part = defineClass(class {}, { byName: { type: t.record(Number) }, n: { type: Number } }, { afterRead });
    const target = holding(Part, { afterRead: ({ none }) => none.length });
    target.v.byName = { a: 1 };
    expect(() => unmarshalInto('{"v":{"byName":{"b":2},"n":1}}', target)).toThrow('afterRead');
    expect(stringify(target)).toBe('{"v":{"byName":{"a":1}},"w":0}');
  });

  test('leaves any target written as before', () => {
    const refuses = (number) => (number === 13 ? 'Unlucky.' : undefined);
    const afterRead = (node) => {
      node.derive();
      node.tags?.sort();
      if (node.n === 7) Object.freeze(node);
      if (node.n === 9) throw new Error('Nine.');
    };
    @JsonClass({ construct: ({ n }) => Object.freeze(make(Built, { n })), check: ({ n }) => refuses(n) })
    class Built {
      @Json(Number) n: number;
    }
    @JsonClass({ afterRead, check: (node: Node) => refuses(node.n) ?? refuses(node.child?.sum) })
    class Node {
      #sum = 0;
      #kept = 0;
      @Json(Number) n = 0;
      @Json([Number]) tags: number[];
      @Json(() => Node) child: Node;
      @Json(t.record(() => Node)) byName: Record<string, Node>;
      @Json(t.map(String, Number), { check: (map) => refuses(map.get('a')) }) map: Map<string, number>;
      @Json(Built) built: Built;
      @Json(t.any) data: unknown;
      @Json(Number) get kept() {
        return this.#kept;
      }
      set kept(value) {
        if (value === 9) throw new Error('Nine.');
        this.#kept = value;
      }
      @Json(Number) get sum() {
        return this.#sum;
      }
      derive() {
        this.#sum = (this.n ?? 0) + (this.child?.sum ?? 0);
      }
    }
    const nodes = (number) => {
      const keyed = (value) => fc.dictionary(fc.constantFrom('c', 'a', 'b'), value, { maxKeys: 3 });
      const some = (fields) => fc.record(fields, { requiredKeys: [] });
      const own = { n: number, kept: number, tags: fc.array(fc.nat(9), { maxLength: 3 }), map: keyed(number) };
      const leaf = { ...own, built: some({ n: number }), data: keyed(keyed(number)) };
      const around = (inner) => some({ ...leaf, child: inner, byName: keyed(some(leaf)) });
      return around(around(some(leaf)));
    };
    const patches = nodes(fc.oneof({ arbitrary: fc.nat(7), weight: 12 }, fc.constantFrom(9, 13, null, 'x')));
    const options = fc.record({ mergePatch: fc.boolean(), partial: fc.constantFrom(false, true, 'objects') });
    let refusals = 0;
    const holds = (stored, patch, chosen) => {
      const target = unmarshal(JSON.stringify(stored), Node);
      const before = stringify(target);
      try {
        unmarshalInto(JSON.stringify(patch), target, chosen);
      } catch {
        refusals++;
        expect(stringify(target)).toBe(before);
      }
    };
    fc.assert(fc.property(nodes(fc.nat(4)), patches, options, holds), { seed: 8, numRuns: runs(5000) });
    expect(refusals).toBeGreaterThan(100);
  });
});

describe('a constructor that fails for a while', () => {
  function flaky(failures, options) {
    const shared = { a: { n: 1 } };
    let left = failures;
    class Settings {
      constructor(isSure = false) {
        if (!isSure && left-- > 0) throw new Error('Not connected.');
        Object.assign(this, { limits: shared, since: new Date(0), note: null });
      }
    }
    return { shared, Settings: defineClass(Settings, options) };
  }

  test.each([1, 3])('lets no merge change a shared default, after %i failures or during them', (failures) => {
    const { shared, Settings } = flaky(failures, { limits: { type: t.record(t.record(Number)) } });
    for (let turn = 0; turn < 5; turn++)
      expect(unmarshalInto('{"limits":{"a":{"n":2}}}', new Settings(true)).limits).toEqual({ a: { n: 2 } });
    expect(shared).toEqual({ a: { n: 1 } });
  });

  test('leaves no field without the type or the null that its initial value gives', () => {
    const { Settings } = flaky(1, { since: {}, note: { type: String } });
    stringify(new Settings(true));
    const { since, note } = unmarshal('{"since":"2026-01-02","note":null}', Settings, { strict: true });
    expect([since, note]).toEqual([new Date('2026-01-02'), null]);
  });
});

test.each([{}, { mergePatch: true }])('a merge reaches the deepest level, with %j', (options) => {
  const Link = defineClass(class {}, { a: { type: () => Link }, n: { type: Number } }, { check() {}, afterRead() {} });
  const Tagged = t.union('k', { x: defineClass(class {}, { a: { type: () => Tagged }, n: { type: Number } }) });
  const Any = t.lazy(() => t.oneOf(Number, t.record(Any)));
  const Maps = t.lazy(() => t.oneOf(Number, t.map(String, Maps)));
  for (const [type, opening] of [[Link], [Tagged, '"k":"x",'], [t.any], [Any], [Maps]]) {
    const body = (n) => `{"v":${`{${opening ?? ''}"a":`.repeat(998)}{${opening ?? ''}"n":${n}}${'}'.repeat(999)}`;
    const target = unmarshalInto(body(1), new (box(type))(), options);
    expect(stringify(unmarshalInto(body(2), target, options))).toBe(body(2));
  }
});
