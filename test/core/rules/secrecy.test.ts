// What a message may show.
import { inspect } from 'node:util';
import { Decoder, defineClass, fromPlain, Json, marshal, schemaOf, t, unmarshal, unmarshalInto } from 'classwire';
import * as rjson from 'classwire/rjson';
import { describe, expect, test } from 'vitest';
import { box, collect, failure, make, thrown } from '../../support/helpers.js';
import { CLASS_READERS, READERS, TEXT_READERS } from '../../support/routes.js';

const logged = (error) =>
  inspect(error, { depth: 9, maxStringLength: null, showHidden: true }).replace(/ {4}at .*$/gm, '');

class Picky {
  @Json({ type: String }) set code(value) {
    throw new Error(`bad code ${value}`);
  }
}
class Login {
  @Json() user = '';
  @Json({ writeOnly: true }) password = '';
  @Json({ writeOnly: true, type: t.record(Number) }) tokens = {};
  @Json({ writeOnly: true, type: t.map(t.int, Number) }) pins = new Map();
  @Json({ writeOnly: true }) picky = new Picky();
}
const QUOTING = t.codec({
  wire: Login,
  encode: (login) => login,
  decode(login) {
    throw new Error(JSON.stringify(login));
  },
});
const twice = JSON.stringify('{"password":"hunter2"}');

describe.each(Object.entries(CLASS_READERS))('no part of a writeOnly value is in an error of %s', (_, read) => {
  test.each([
    ['encoded twice', twice, Login],
    ['encoded three times', JSON.stringify(twice), Login],
    ['encoded twice, in a field', `{"v":${twice}}`, box([Login])],
    ['encoded twice, for another type', `{"v":${twice}}`, box(t.oneOf(Number, Login))],
    ['encoded as a form', '"password=hunter2"', Login],
    ['sent as the key of a form', `{${twice}:""}`, Login],
    ['a key of a record', '{"tokens":{"hunter2":"x"}}', Login],
    ['a key of a Map', '{"pins":{"hunter2":1}}', Login],
    ['an unknown key', '{"picky":{"hunter2":1}}', Login],
    ['the reason of a setter', '{"picky":{"code":"hunter2"}}', Login],
    ['the reason of a codec around it', '{"v":{"password":"hunter2"}}', box(QUOTING)],
    ['the JSON of a key', `{"v":{${twice}:"x"}}`, box(t.map(Login, Number))],
    ['an inlined record', '{"hunter2":"hunter2"}', box(t.record(Number), { inline: true, writeOnly: true })],
    ['an inlined class', '{"code":"hunter2"}', box(Picky, { inline: true, writeOnly: true })],
  ])('%s', async (_, json, type) => {
    const error = await failure(() => read(json, type, { disallowUnknownFields: true }));
    expect(error.name).toMatch(/^(UnmarshalTypeError|MarshalerError)$/);
    expect(logged(error)).not.toContain('hunter');
  });
});

describe.each(Object.entries(TEXT_READERS))('nor in a syntax error of %s', (_, read) => {
  const Tagged = t.union('kind', { login: Login });
  test.each([
    (secret) => `{"password":${secret},"kind":"login"}`,
    (secret) => `{"PASSWORD":"a\\${secret}","kind":"login"}`,
    (secret) => `{"password":"a"${secret}","kind":"login"}`,
    (secret) => `{"tokens":{"${secret}":?},"kind":"login"}`,
    (secret) => `{"tokens":{"${secret}":1,"${secret}":2},"kind":"login"}`,
  ])('case %#', async (body) => {
    const [one, other] = await Promise.all(
      ['xyz', 'QRS'].map((secret) => failure(() => read(body(secret), Tagged, { strict: true }))),
    );
    expect(one.path).toMatch(/^\$\.(password|tokens)$/i);
    expect([one.path, one.message]).toEqual([other.path, other.message]);
  });
});

test.each([Decoder, rjson.Decoder])(
  'nor in one that a stream finds in an item that is still arriving',
  async (Reader) => {
    const chunks = ['{"data":[{"tokens":{"hunter2":[?', ...Array(40).fill(' '.repeat(1000))];
    expect((await failure(() => collect(new Reader(chunks).items(Login, ['data'])))).path).toBe('$.data[0].tokens');
  },
);

test('the real classes of a target, or of what fromPlain is given, have secrets too', () => {
  const Open = box(Number);
  const Secret = defineClass(class extends Open {}, { v: { type: Number, writeOnly: true } });
  const calls = [
    () => unmarshalInto('{"v":"hunter2"}', new Secret(), { type: Open }),
    () => unmarshalInto('{"any":{"v":"hunter2"}}', { any: new Secret() }),
    () => unmarshalInto('{"1":{"v":"hunter2"}}', new Map([[1, new Secret()]]), { type: t.map(t.int, Open) }),
    () => unmarshalInto('{"v":"hunter2"}', make(box(Open, { inline: true }), { v: new Secret() })),
    () => fromPlain([make(Secret, { v: 'hunter2' })], [Open]),
    () => fromPlain({ tokens: { hunter2: NaN } }, Login),
    () =>
      fromPlain(
        {
          picky: {
            get code() {
              throw new Error('hunter2');
            },
          },
        },
        Login,
      ),
  ];
  for (const call of calls) expect(logged(thrown(call))).not.toContain('hunter');
  expect(inspect(schemaOf(Login)['~standard'].validate({ tokens: { hunter2: '' } }).issues)).not.toContain('hunter');
});

test('other values of the same class are still shown, and so is the likely cause', () => {
  expect(thrown(() => unmarshal('{"user":1234,"password":"x"}', Login)).message).toContain('number 1234');
  expect(thrown(() => unmarshal('{"user":oops}', Login)).message).toContain("found 'o'");
  expect(thrown(() => unmarshal(twice, Login)).message).toContain('encoded twice');
});

describe('paths and messages have a bounded length', () => {
  const key = 'k'.repeat(20_000);
  const duplicates = `{${Array(102).fill('"a":1')}}`;
  const expectBounded = (error) => {
    for (const { path, message } of [error, ...(error.issues ?? [])]) {
      expect(path.length).toBeLessThanOrEqual(4000);
      expect(message.length).toBeLessThan(1000);
    }
  };

  test.each(Object.entries(TEXT_READERS).filter(([name]) => name !== 'Decoder'))(
    'under a long key, in %s',
    async (_, read) => {
      const error = await failure(() => read(`{"${key}":${duplicates}}`, t.any, { strict: true }));
      expect(error.issues).toHaveLength(100);
      expect(error.path).toBe(`$["${'k'.repeat(100)}…${'k'.repeat(100)}"].a`);
      expectBounded(error);
      expectBounded(await failure(() => read(`{"${key}":[?]}`, t.any)));
    },
  );

  test('under many keys, in writing, and with a long reason', async () => {
    const deep = `${`{"${'\\n'.repeat(200)}":`.repeat(900)}${duplicates}${'}'.repeat(900)}`;
    expectBounded(thrown(() => unmarshal(deep, t.any, { strict: true })));
    expectBounded(thrown(() => marshal({ [key]: NaN })));
    for (const read of [READERS.unmarshal, READERS.fromPlain])
      expectBounded(thrown(() => read(`{"code":"${key}"}`, Picky)));
  });
});

describe('a recursion gives a short error that names it', () => {
  class Merging {
    @Json() a = 0;
    unmarshalJSON(raw) {
      unmarshalInto(raw, this);
    }
  }
  class Reading {
    unmarshalJSON(raw) {
      Object.assign(this, unmarshal(raw, Reading));
    }
  }
  class Growing {
    unmarshalJSON(raw) {
      unmarshal(`"${raw.toString().length % 2 ? 'ab' : 'a'}"`, Growing);
    }
  }
  class Writing {
    marshalJSON() {
      return marshal(this);
    }
  }

  test.each([
    [() => unmarshal('[{"a":1}]', [Merging]), 'Merging.unmarshalJSON'],
    [() => unmarshalInto('{"a":1}', new Merging()), 'Merging.unmarshalJSON'],
    [() => fromPlain({ a: 1 }, Reading), 'Reading.unmarshalJSON'],
    [() => unmarshal('""', Growing), 'hook'],
    [() => marshal(new Writing()), 'hook'],
  ])('case %#', (call, culprit) => {
    const { name, message } = thrown(call);
    expect([name, message]).toEqual(['LimitError', expect.stringMatching(/^.{0,150}recursion.{0,150}$/)]);
    expect(message).toContain(culprit);
  });

  test('a hook can merge into itself as its base class', () => {
    const Base = box(Number);
    class Hooked extends Base {
      unmarshalJSON(raw) {
        unmarshalInto(raw, this, { type: Base });
      }
    }
    expect(unmarshal('{"v":1}', Hooked)).toStrictEqual(make(Hooked, { v: 1 }));
  });
});
