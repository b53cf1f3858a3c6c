// The reader of parsed values takes fields in the order of their class where it can. Nothing may show that.
import { defineClass, fromPlain, marshalToString, RawMessage, t, unmarshal } from 'classwire';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { classes } from '../../support/arbitraries.js';
import { box, make, thrown } from '../../support/helpers.js';
import { runs } from '../../support/runs.js';

function outcome(call) {
  try {
    return { value: call() };
  } catch ({ name, message, issues }) {
    return { name, message, issues };
  }
}

const expectAsBytes = (plain, type, options?) =>
  expect(outcome(() => fromPlain(plain, type, options))).toEqual(
    outcome(() => unmarshal(JSON.stringify(plain), type, options)),
  );

describe('issues have the order of the keys', () => {
  const failing = t.codec({
    wire: Number,
    encode: Number,
    decode() {
      throw new Error('No.');
    },
  });

  test('with the first hundred of the input', () => {
    const Lists = defineClass(class {}, {
      a: { type: [Number], maxItems: 1 },
      b: { type: [Number] },
      c: { type: Number, required: true },
    });
    for (const length of [2, 70, 150]) {
      const wrong = Array(length).fill('x');
      expectAsBytes({ c: 1, b: wrong, a: wrong }, Lists);
      expectAsBytes({ b: wrong, a: wrong }, Lists);
    }
  });

  test('and so has code that throws', () => {
    const Two = defineClass(class {}, { a: { type: [failing] }, b: { type: [failing] } });
    expect(thrown(() => fromPlain({ b: [1], a: [1] }, Two)).path).toBe('$.b[0]');
  });

  test('for any class, as in bytes', () => {
    const STRAYS = [null, true, 1.5, 300, 'x', [], [null], {}];
    const disturbed = (value, dice) => {
      const roll = dice.next().value;
      if (roll % 7 === 0) return STRAYS[(roll >> 4) % STRAYS.length];
      if (Object(value) !== value) return value;
      if (Array.isArray(value)) return value.map((item) => disturbed(item, dice));
      const entries = Object.entries(value).map(([key, inner]) => [
        roll % 11 === 1 ? key.toUpperCase() : key,
        disturbed(inner, dice),
      ]);
      return Object.fromEntries(roll % 2 === 1 ? entries.reverse() : entries);
    };
    const cases = classes.chain(({ type, values }) => fc.tuple(fc.constant(type), values));
    const places = ({ issues }) => issues?.map(({ code, segments }) => [code, segments]);
    let refused = 0;
    const check = ([type, value], dice, strict) => {
      // A double cannot hold each integer, and only parsed values may give one as a string.
      const text = marshalToString(value, { type }).replace(/([:,[])-?\d{16,}(?=[,\]}])/g, '$11');
      const plain = disturbed(JSON.parse(text), dice);
      const expected = places(outcome(() => unmarshal(JSON.stringify(plain), type, { strict })));
      expect(places(outcome(() => fromPlain(plain, type, { strict })))).toEqual(expected);
      if (expected !== undefined) refused++;
    };
    const numRuns = runs(3000);
    fc.assert(fc.property(cases, fc.infiniteStream(fc.noBias(fc.nat())), fc.boolean(), check), { seed: 28, numRuns });
    expect(refused).toBeGreaterThan(numRuns / 5);
  });
});

test('setters run in the order of the keys', () => {
  const calls = [];
  class Range {
    set from(_) {
      calls.push('from');
    }
    set to(_) {
      calls.push('to');
    }
  }
  fromPlain({ to: 1, from: 2 }, defineClass(Range, { from: { type: Number }, to: { type: Number } }));
  expect(calls).toEqual(['to', 'from']);
});

test('what Object.prototype has is no key, even if it came after the class was compiled', () => {
  const Member = defineClass(class {}, { isAdmin: { type: Boolean }, valueOf: { type: String } });
  fromPlain({ isAdmin: false }, Member);
  Object.defineProperty(Object.prototype, 'isAdmin', { value: true, configurable: true, writable: true });
  try {
    expect(Object.keys(fromPlain({}, Member))).toEqual([]);
  } finally {
    delete Object.prototype.isAdmin;
  }
});

test('a getter of the input runs once, although a later value is wrong', () => {
  let count = 0;
  const plain = {
    get a() {
      return ++count;
    },
    b: 'x',
  };
  const error = thrown(() => fromPlain(plain, defineClass(class {}, { a: { type: Number }, b: { type: Number } })));
  expect([count, error.partial.a]).toEqual([1, 1]);
});

test('a cycle is reported at its first lap, also where it branches', () => {
  const Node = defineClass(class {}, { a: { type: () => Node }, b: { type: () => [Node] } });
  const inner = { b: [], a: undefined };
  inner.a = inner;
  inner.b.push(inner);
  expect(thrown(() => fromPlain({ b: [inner] }, Node))).toMatchObject({
    code: 'CYCLE',
    path: expect.stringMatching(/^\$\.b\[0\]\.(a|b\[0\])$/),
  });
});

test('maxBytes counts the bytes of the JSON', () => {
  const Sample = defineClass(class {}, { 'é"': { type: [String] }, at: { type: Date }, more: { type: t.any } });
  const plain = { 'é"': ['ü\n', ''], at: new Date(0), more: { a: [], b: {}, c: [null, -1.5] }, unknown: 'text' };
  const size = Buffer.byteLength(JSON.stringify(plain));
  expect(fromPlain(plain, Sample, { maxBytes: size }).at).toEqual(plain.at);
  expect(thrown(() => fromPlain(plain, Sample, { maxBytes: size - 1 })).code).toBe('MAX_BYTES');
});

test('a hook that reads its own value again is named', () => {
  class Loop {
    unmarshalJSON(raw) {
      fromPlain(JSON.parse(String(raw)), Loop);
    }
  }
  expect(() => fromPlain({ a: 1 }, Loop)).toThrow(/^Loop.unmarshalJSON calls itself/);
});

describe('an instance shows no hidden field', () => {
  const Login = defineClass(class Login {}, {
    kind: { type: String },
    password: { type: String, writeOnly: true },
    salt: '-',
  });
  const login = make(Login, { kind: 'other', password: 'hunter2', salt: 'hunter2' });
  const Other = defineClass(class Other {}, { kind: { type: String }, rest: { type: t.record(t.any), inline: true } });
  const Known = defineClass(class Known {}, {
    password: { type: String, writeOnly: true },
    id: { type: Number, required: true },
  });

  test.each([
    ['a fallback', t.union('kind', { known: Known }, { fallback: Other })],
    ['another member', t.union('kind', { known: Known, other: Other })],
    [
      'a class of a t.oneOf',
      t.oneOf(Known, defineClass(class extends Other {}, { kind: { type: String, required: true } })),
    ],
  ])('to %s, where a sibling has that field', (_, type) => {
    expect(marshalToString(fromPlain(login, type))).toBe('{"kind":"other"}');
  });

  test('to raw JSON in a member', () => {
    const type = t.union('k', { known: box(Known), raw: box(RawMessage) });
    expect(String(fromPlain({ k: 'raw', v: login }, type).v)).toBe('{"kind":"other"}');
  });

  test('as the tag of a fallback', () => {
    const type = t.union('password', { known: box(Number) }, { fallback: box(Number) });
    const { issues } = thrown(() => fromPlain(login, type));
    expect([issues[0].code, JSON.stringify(issues).includes('hunter2')]).toEqual(['tag', false]);
  });

  test('in a key that differs from a field only in its case', () => {
    const type = defineClass(class extends Other {}, { Password: { type: String } });
    expect(marshalToString(fromPlain(login, type, { caseSensitive: true }))).toBe('{"kind":"other"}');
  });

  test('where it stands for an inlined record, which is refused as in writing', () => {
    const holder = make(Other, { rest: login });
    for (const type of [Other, t.record(t.any), RawMessage])
      expect(thrown(() => fromPlain(holder, type)).message).toContain(
        thrown(() => marshalToString(holder)).message.slice(3),
      );
  });
});

test('what JSON has no form for is no outer object', () => {
  const Nested = box(Number, { path: ['out', 'in'] });
  for (const out of [NaN, /a/, () => {}]) expect(thrown(() => fromPlain({ out }, Nested)).path).toBe('$.out');
});

test('parts that are shared over and over end at the size limit, and do not fill the heap', () => {
  const Pair = defineClass(class {}, { a: { type: () => Pair }, b: { type: () => Pair } });
  let plain = {};
  for (let level = 0; level < 40; level++) plain = { a: plain, b: plain };
  for (const type of [t.any, Pair]) expect(thrown(() => fromPlain(plain, type)).code).toBe('MAX_BYTES');
  expect(fromPlain(Array(9).fill('x'.repeat(2 ** 20)), [String])).toHaveLength(9);
});

test("a field's key that the object does not list is read, and hides no other key", () => {
  const plain = Object.defineProperty({ other: 1 }, 'v', { value: 2 });
  expect(fromPlain(plain, box(Number)).v).toBe(2);
  expect(thrown(() => fromPlain(plain, box(Number), { strict: true })).path).toBe('$.other');
  const Open = defineClass(class {}, { v: { type: Number }, rest: { type: t.record(Number), inline: true } });
  expect({ ...fromPlain(plain, Open) }).toEqual({ v: 2, rest: { other: 1 } });
  expect(fromPlain(plain, t.union('v', [[2, Open]])).rest).toEqual({ other: 1 });
});

test.each([
  ['a revoked proxy', () => Proxy.revocable({}, {}), t.record(String)],
  ['a revoked proxy of an array', () => Proxy.revocable([], {}), [String]],
  ['a proxy of a Date', () => ({ proxy: new Proxy(new Date(0), {}) }), Date],
  [
    'a proxy whose trap throws',
    () => ({ proxy: new Proxy({}, { ownKeys: () => JSON.parse('hunter2') }) }),
    box(String),
  ],
])('%s is an error with a path, which keeps a secret', (_, makeProxy, type) => {
  const { proxy, revoke } = makeProxy();
  revoke?.();
  const error = thrown(() => fromPlain([{ v: proxy }], [box(type, { writeOnly: true })]));
  expect(error).toMatchObject({ name: 'MarshalerError', path: '$[0].v', cause: undefined });
  expect(thrown(() => fromPlain(proxy, type))).toMatchObject({ name: 'MarshalerError', path: '$' });
});

describe('the writeOnly value of an instance further inside', () => {
  const inner = make(box(String, { writeOnly: true }), { v: 'hunter2' });
  const failureOf = (options) =>
    thrown(() => fromPlain({ inner }, defineClass(class {}, { inner: { type: box(String) } }, options)));

  test.each([
    ['the message of a check', { check: (own) => `No ${own.inner.v}.` }],
    ['the path of a check', { check: (own) => ({ field: own.inner.v, message: 'No.' }) }],
    ['what afterRead throws', { afterRead: (own) => JSON.parse(own.inner.v) }],
  ])('is not in %s', (_, options) => {
    const { message, issues, cause } = failureOf(options);
    expect(JSON.stringify([message, issues, cause?.message])).not.toContain('hunter2');
  });

  test('withholds no other message', () => {
    expect(failureOf({ check: () => 'Not today.' }).message).toBe('$: Not today.');
  });

  test('is no member of an envelope', () => {
    const holder = make(box(t.record(String), { writeOnly: true }), { v: { pin: 'hunter2' } });
    const type = t.keyed({ v: box(t.record(String), { inline: true }) });
    expect(thrown(() => fromPlain(holder, type)).issues[0].code).toBe('tag');
  });
});

test('a bigint keeps to the limit on the length of a number', () => {
  expect(thrown(() => fromPlain([10n ** 6000n], [BigInt]))).toMatchObject({ code: 'MAX_NUMBER_LENGTH', path: '$[0]' });
});
