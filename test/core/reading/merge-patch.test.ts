import { defineClass, Json, JsonClass, RawMessage, stringify, t, unmarshal, unmarshalInto } from 'classwire';
import fc from 'fast-check';
import { observable } from 'mobx';
import { describe, expect, test } from 'vitest';
import { box, issues, make } from '../../support/helpers.js';
import { runs } from '../../support/runs.js';

const patched = (patch, target, options = {}) => unmarshalInto(patch, target, { mergePatch: true, ...options });

/** From RFC 7396, appendix A. */
const EXAMPLES = [
  [{ a: 'b' }, { a: 'c' }, { a: 'c' }],
  [{ a: 'b' }, { b: 'c' }, { a: 'b', b: 'c' }],
  [{ a: 'b' }, { a: null }, {}],
  [{ a: 'b', b: 'c' }, { a: null }, { b: 'c' }],
  [{ a: ['b'] }, { a: 'c' }, { a: 'c' }],
  [{ a: 'c' }, { a: ['b'] }, { a: ['b'] }],
  [{ a: { b: 'c' } }, { a: { b: 'd', c: null } }, { a: { b: 'd' } }],
  [{ a: [{ b: 'c' }] }, { a: [1] }, { a: [1] }],
  [{ e: null }, { a: 1 }, { e: null, a: 1 }],
  [{}, { a: { bb: { ccc: null } } }, { a: { bb: {} } }],
];

const isObject = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);

function byTheRfc(target, patch) {
  if (!isObject(patch)) return patch;
  const result = new Map(isObject(target) ? Object.entries(target) : []);
  for (const [key, value] of Object.entries(patch)) {
    if (value === null) result.delete(key);
    else result.set(key, byTheRfc(result.get(key), value));
  }
  return Object.fromEntries(result);
}

const Open = defineClass(class {}, { rest: { type: t.record(t.any), inline: true } });
const inField = (type) => (target, patch) =>
  JSON.parse(stringify(patched(`{"v":${patch}}`, unmarshal(`{"v":${target}}`, box(type))))).v;
const Declared = defineClass(class {}, Object.fromEntries(['a', 'b', 'e'].map((name) => [name, { type: t.any }])));
const TARGETS = {
  'a plain object': (target, patch) => patched(patch, JSON.parse(target)),
  'a Map': (target, patch) => Object.fromEntries(patched(patch, new Map(Object.entries(JSON.parse(target))))),
  'an inlined record': (target, patch) => JSON.parse(stringify(patched(patch, unmarshal(target, Open)))),
  't.any': inField(t.any),
  't.record': inField(t.record(t.any)),
  't.map': inField(t.map(String, t.any)),
};

describe.each(Object.entries(TARGETS))('%s', (_, apply) => {
  test.each(EXAMPLES)('%j with %j is %j', (target, patch, result) => {
    expect(apply(JSON.stringify(target), JSON.stringify(patch))).toStrictEqual(result);
  });

  test('agrees with the algorithm of the RFC', () => {
    const { object } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom(null, 1, 'x'),
        fc.array(tie('value'), { maxLength: 2 }),
        tie('object'),
      ),
      object: fc.dictionary(fc.constantFrom('a', 'b', '1000', '__proto__'), tie('value'), { maxKeys: 3 }),
    }));
    const agrees = (target, patch) => {
      const expected = JSON.parse(JSON.stringify(byTheRfc(target, patch)));
      expect(apply(JSON.stringify(target), JSON.stringify(patch))).toEqual(expected);
    };
    fc.assert(fc.property(object, object, agrees), { seed: 8, numRuns: runs(1000) });
  });
});

test.each(EXAMPLES)('in fields of t.any, %j with %j is %j', (target, patch, result) => {
  expect({ ...patched(JSON.stringify(patch), unmarshal(JSON.stringify(target), Declared)) }).toStrictEqual(result);
});

test.each([{ type: t.nullable(t.any) }, { type: t.any, nullable: true }, { type: t.any, required: true }, {}])(
  'a field of any value takes the null with %j',
  (v) => {
    expect(patched('{"v":null}', make(defineClass(class {}, { v }), { v: 1 })).v).toBe(null);
  },
);

class Address {
  @Json(String, { required: true }) city = 'Oslo';
  @Json(String, { minLength: 4 }) zip?: string;
  @Json(t.nullable(String)) floor?: string | null;
  @Json(t.record(Number)) doors?: Record<string, number>;
}

class User {
  @Json(Number, { readOnly: true }) id = 1;
  @Json(String, { required: true }) name = 'Ada';
  @Json(String) nick?: string = 'A';
  @Json(t.nullable(String)) bio: string | null = 'Hi';
  @Json(String, { groups: ['admin'] }) role = 'user';
  @Json('-') hash = 'h';
  @Json(Address) address?: Address;
  @Json([Address]) past?: Address[];
  @Json(t.map(Date, t.nullable(Number))) visits?: Map<Date, number | null>;
  @Json(RawMessage) raw?: RawMessage;
}

describe.each([{}, { partial: true }, { partial: 'objects' }, { strict: true, disallowUnknownFields: false }])(
  'with %j',
  (options) => {
    test('null unsets an optional field, is stored in a nullable one, and leaves a protected one', () => {
      const target = make(User, { raw: new RawMessage('1') });
      const user = patched('{"id":null,"nick":null,"bio":null,"role":null,"hash":null,"raw":null}', target, options);
      expect({ ...user }).toEqual({ id: 1, name: 'Ada', bio: null, role: 'user', hash: 'h' });
      expect('nick' in user).toBe(false);
    });

    test('null for a required field is an issue, in a new object too', () => {
      const user = new User();
      const found = issues(() => patched('{"nick":null,"name":null,"address":{"city":null}}', user, options));
      expect(found.map(([path]) => path)).toEqual(['$.name', '$.address.city']);
      expect(user).toStrictEqual(new User());
    });

    test('a new object is a patch too, but an item of an array is none', () => {
      const body = '{"address":{"city":"Rome","zip":null,"floor":null,"doors":{"a":1,"b":null}}}';
      const { address } = patched(body, new User(), options);
      expect(stringify(address)).toBe('{"city":"Rome","floor":null,"doors":{"a":1}}');
      const found = issues(() => patched('{"past":[{"city":"Rome","doors":{"a":null}}]}', new User(), options));
      expect(found).toEqual([['$.past[0].doors.a', 'number', 'null']]);
    });
  },
);

test('null deletes the entry of a Map whose key is written alike, even if its values may be null', () => {
  const user = unmarshal('{"name":"A","visits":{"2026-01-01":1,"2026-01-02":2}}', User);
  patched('{"visits":{"2026-01-01T00:00:00Z":null,"2026-01-03":null}}', user);
  expect([...user.visits]).toEqual([[new Date('2026-01-02'), 2]]);
});

test('the last of two equal keys counts in a new object', () => {
  expect(patched('{"v":{"a":1,"a":null,"b":null,"b":2}}', {})).toEqual({ v: { b: 2 } });
  expect(patched('{"v":{"a":1,"a":null}}', new (box(Open))()).v.rest ?? {}).toEqual({});
});

test('without the option, null deletes nothing', () => {
  expect(unmarshalInto('{"a":null}', { a: 1 })).toEqual({ a: null });
  expect(unmarshalInto('{"nick":null}', new User()).nick).toBe('A');
});

test('a check sees what is left, and its refusal puts entries back in their order', () => {
  const check = (entries) => (stringify(entries).includes('"a"') ? undefined : 'It needs a.');
  for (const type of [t.record(Number), t.map(String, Number)]) {
    const target = unmarshal('{"v":{"z":1,"a":2,"m":3}}', box(type, { check }));
    expect(() => patched('{"v":{"m":4,"z":null,"n":5,"a":null}}', target)).toThrow('It needs a.');
    expect(stringify(target)).toBe('{"v":{"z":1,"a":2,"m":3}}');
  }
});

test('so it does in an observable of MobX', () => {
  const record = observable({ a: 1, b: 2 });
  const type = t.refine(t.record(Number), { check: () => 'No.' });
  expect(() => patched('{"a":null}', record, { type })).toThrow('No.');
  expect(JSON.stringify(record)).toBe('{"a":1,"b":2}');
});

test("what the target's class requires or protects holds under a type that does not", () => {
  const Changes = defineClass(class {}, { id: { type: Number }, name: { type: String }, nick: { type: String } });
  expect(issues(() => patched('{"name":null}', new User(), { type: Changes }))).toEqual([['$.name', 'string', 'null']]);
  const { id, nick } = patched('{"id":null,"nick":null}', new User(), { type: Changes });
  expect([id, nick]).toEqual([1, undefined]);
});

test('a shared default is not changed', () => {
  const shared = { a: 1, b: 2 };
  class Settings {
    @Json(t.record(Number)) limits = shared;
  }
  expect(patched('{"limits":{"a":null}}', new Settings()).limits).toEqual({ b: 2 });
  expect(shared).toEqual({ a: 1, b: 2 });
});

test('setters, inlined classes, paths and built instances are unset too', () => {
  @JsonClass({ construct: ({ amount, note }) => Object.freeze(make(Money, { amount, note })) })
  class Money {
    @Json(Number) amount: number;
    @Json(String) note?: string;
  }
  class Pod {
    #label = 'l';
    @Json(String) get label() {
      return this.#label;
    }
    set label(text) {
      this.#label = text;
    }
    @Json(Address, { inline: true }) address = make(Address, { zip: '0150' });
    @Json(String, { path: ['meta', 'tag'] }) tag = 't';
    @Json(String, { path: ['meta', 'deep', 'note'] }) note = 'n';
    @Json(Number, { path: ['meta', 'id'], readOnly: true }) id = 1;
    @Json(Money) price = unmarshal('{"amount":1,"note":"n"}', Money);
  }
  const pod = patched('{"label":null,"zip":null,"meta":null,"price":{"note":null}}', new Pod());
  expect(stringify(pod)).toBe('{"city":"Oslo","meta":{"id":1},"price":{"amount":1}}');
});

test('a member of a union stays without its tag, which cannot be unset', () => {
  const Card = defineClass(class {}, { last: { type: String }, name: { type: String } });
  const Bank = defineClass(class {}, { iban: { type: String } });
  const paying = unmarshal('{"v":{"k":"card","last":"1","name":"A"}}', box(t.union('k', { card: Card, bank: Bank })));
  expect(stringify(patched('{"v":{"name":null}}', paying))).toBe('{"v":{"k":"card","last":"1"}}');
  expect(issues(() => patched('{"v":{"k":null}}', paying))[0][0]).toBe('$.v.k');
  expect(stringify(patched('{"v":{"k":"bank","last":null,"iban":"I"}}', paying))).toBe('{"v":{"k":"bank","iban":"I"}}');
  const keyed = unmarshal('{"v":{"card":{"last":"1"}}}', box(t.keyed({ card: Card, bank: Bank })));
  expect(issues(() => patched('{"v":{"card":null}}', keyed))[0][0]).toBe('$.v');
  expect(stringify(patched('{"v":{"card":null,"bank":{"iban":"I"}}}', keyed))).toBe('{"v":{"bank":{"iban":"I"}}}');
});

test('in a Map that the patch creates, the key of a null is read like any other', () => {
  const Days = box(t.map(t.dateOnly, Number));
  const twice = '{"v":{"2026-01-01":1,"2026-01-01T00:00:00Z":null}}';
  expect(patched(twice, new Days()).v).toEqual(new Map());
  expect(() => patched(twice, new Days(), { strict: true })).toThrow('came before');
  expect(() => patched('{"v":{"x":null}}', new Days())).toThrow('$.v.x');
});
