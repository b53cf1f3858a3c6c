// Groups and versions that select the same fields share compiled code, and none shows another caller's fields.
import * as realTransformer from 'class-transformer';
import * as realValidator from 'class-validator';
import {
  addValueEncoder,
  Decoder,
  defineClass,
  fromPlain,
  Json,
  marshalToString,
  schemaOf,
  t,
  toPlain,
  unmarshal,
  unmarshalInto,
} from 'classwire';
import { Expose, instanceToPlain, plainToInstance, Transform } from 'classwire/class-transformer';
import { IsInt, IsString, validateSync } from 'classwire/class-validator';
import * as rjson from 'classwire/rjson';
import { describe, expect, test, vi } from 'vitest';
import { generatedBy } from '../../support/compilations.js';
import { collect, make } from '../../support/helpers.js';

const names = (count, prefix) => Array.from({ length: count }, (_, index) => `${prefix} ${index}`);

const READERS = {
  unmarshal: (plain, Type, options) => unmarshal(JSON.stringify(plain), Type, options),
  rjson: (plain, Type, options) => rjson.unmarshal(JSON.stringify(plain), Type, options),
  fromPlain,
  unmarshalInto: (plain, Type, options) => unmarshalInto(JSON.stringify(plain), new Type(), options),
  schemaOf: (plain, Type, options) => schemaOf(Type, options)['~standard'].validate(plain).value,
  decode: (plain, Type, options) => new Decoder(JSON.stringify(plain), options).decode(Type),
  items: async (plain, Type, options) => (await collect(new Decoder(JSON.stringify([plain]), options).items(Type)))[0],
  entries: async (plain, Type, options) =>
    (await collect(new Decoder(JSON.stringify({ plain }), options).entries(Type)))[0][1],
};

const WRITERS = {
  marshal: (value, options) => JSON.parse(marshalToString(value, options)),
  toPlain,
  schemaOf: (value, options) =>
    schemaOf(value.constructor, { ...options, direction: 'output' })['~standard'].validate(value).value,
};

const ALL = { id: 1, role: 2, fresh: 3 };
const ALL_BUT_ROLE = { id: 1, fresh: 3 };
const account = () =>
  defineClass(class {}, { id: Number, role: { type: Number, groups: ['admin'] }, fresh: { type: Number, since: 2 } });

/** The options of a call, and the fields that they select. */
const CALLERS = [
  (round) => [{ groups: [`junk ${round}`] }, ALL_BUT_ROLE],
  (round) => [{ groups: [`junk ${round}`, 'admin'] }, ALL],
  (round) => [{ groups: names(500, round), version: 2 + round }, ALL_BUT_ROLE],
  (round) => [{ version: 1 / (round + 1) }, { id: 1 }],
];

async function callInTurn(from, to, call) {
  for (let round = from; round < to; round++) {
    for (const [options, expected] of CALLERS.map((caller) => caller(round)))
      expect({ ...(await call(options)) }).toEqual(expected);
  }
}

describe('names and versions that select nothing new compile nothing', () => {
  test.each(Object.entries(READERS))('%s', async (_, read) => {
    const Account = account();
    const call = (options) => read(ALL, Account, options);
    await callInTurn(0, 2, call);
    expect(await generatedBy(() => callInTurn(2, 40, call))).toBe(0);
  });

  test.each(Object.entries(WRITERS))('%s', async (_, write) => {
    const value = make(account(), ALL);
    const call = (options) => write(value, options);
    await callInTurn(0, 2, call);
    expect(await generatedBy(() => callInTurn(2, 40, call))).toBe(0);
  });

  test('an encoder, also through writeValue and after a call that fails', () => {
    class Counted {}
    class Outer {}
    const compile = vi.fn(() => (dst) => dst.writeNull());
    addValueEncoder(Counted, compile);
    addValueEncoder(Outer, () => (dst) => dst.writeValue(new Counted()));
    for (const name of names(500, 'junk')) {
      expect(marshalToString(new Outer(), { groups: [name] })).toBe('null');
      expect(() => marshalToString(Number.NaN, { groups: [name] })).toThrow();
      expect(() => unmarshal('{', Object, { groups: [name] })).toThrow();
    }
    expect(compile).toHaveBeenCalledTimes(1);
  });
});

describe('a class that is declared in the middle of a call', () => {
  /** Its inner class comes into being when the outer one is first used. */
  function lateClass(guard) {
    const made = [];
    const inner = () => {
      made[0] ??= defineClass(class {}, { open: Number, secret: { type: Number, ...guard } });
      return made[0];
    };
    return defineClass(class {}, { inner: { type: inner } });
  }
  const BODY = { inner: { open: 1, secret: 2 } };
  let count = 0;
  const cases = () => {
    count++;
    return [
      [{ groups: [`late ${count}`] }, { groups: [`late ${count}`] }, { groups: ['other'] }],
      [{ since: 1000 + count }, { version: 1000 + count }, { version: 999.5 + count }],
    ];
  };

  async function check(call) {
    for (const order of [(list) => list, (list) => list.reverse()]) {
      for (const [guard, entitled, other] of cases()) {
        const Outer = lateClass(guard);
        const callers = order([
          [entitled, BODY.inner],
          [other, { open: 1 }],
        ]);
        for (const [options] of callers) marshalToString(1, options);
        for (const [options, expected] of [...callers, ...callers])
          expect({ ...(await call(Outer, options)).inner }).toEqual(expected);
      }
    }
  }

  test.each(Object.entries(READERS))("follows each caller's own view in %s", (_, read) =>
    check((Outer, options) => read(BODY, Outer, options)),
  );

  test.each(Object.entries(WRITERS))("follows each caller's own view in %s", (_, write) =>
    check((Outer, options) => write(make(Outer, BODY), options)),
  );

  test.each([
    ['inside', { secret: 1 }, {}],
    ['outside', {}, { secret: 1 }],
  ])('does not follow a call that a getter makes, where the group is %s', (group, inside, outside) => {
    class Outer {
      @Json(t.any) get both() {
        const late = make(defineClass(class {}, { secret: { type: Number, groups: [group] } }), { secret: 1 });
        return [JSON.parse(marshalToString(late, { groups: ['inside'] })), late];
      }
    }
    expect(JSON.parse(marshalToString(new Outer(), { groups: ['outside'] }))).toEqual({ both: [inside, outside] });
  });
});

test('open streams keep their own groups for a class that is first met between their items', async () => {
  const Inner = defineClass(class {}, { secret: { type: Number, groups: ['streamed'] } });
  // The wire type of a codec is compiled when a value first needs it.
  const Row = defineClass(class {}, { v: t.codec({ wire: Inner, encode: (v) => v, decode: (v) => ({ ...v }) }) });
  const open = (group) => new Decoder('[{},{"v":{"secret":1}},{"v":{"secret":2}}]', { groups: [group] }).items(Row);
  const streams = [open('guest'), open('streamed'), open('visitor')];
  const seen = [];
  for (let item = 0; item < 3; item++) for (const stream of streams) seen.push((await stream.next()).value.v);
  expect(seen.slice(3)).toEqual([{}, { secret: 1 }, {}, {}, { secret: 2 }, {}]);
});

describe('class-transformer', () => {
  class Profile {
    @Expose() @Transform(({ options }) => `${options.groups} ${options.version}`) told = '';
    @Expose({ groups: ['admin'] }) role = 1;
    @Expose({ groups: [] }) ungrouped = 2;
    @Expose({ since: 2 }) fresh = 3;
    @Transform(() => 'masked', { groups: ['guest'] }) mail = 'a@b';
  }
  const PLAIN = { told: '', role: 4, ungrouped: 5, fresh: 6, mail: 'c@d' };
  const OPTIONS = [1, 2, 3].flatMap((round) => [
    { groups: [`junk ${round}`] },
    { groups: ['admin', `junk ${round}`] },
    { groups: ['guest', `junk ${round}`], version: round },
    { version: round },
  ]);

  test("gives the real package's results, and tells a transform the groups of its own call", () => {
    for (const options of OPTIONS) {
      const written = realTransformer.instanceToPlain(new Profile(), options);
      expect(instanceToPlain(new Profile(), options)).toEqual(written);
      expect(toPlain(new Profile(), options)).toEqual(written);
      const read = realTransformer.plainToInstance(Profile, PLAIN, options);
      expect(plainToInstance(Profile, PLAIN, options)).toEqual(read);
      expect(unmarshal(JSON.stringify(PLAIN), Profile, options)).toEqual(read);
    }
  });

  test('compiles nothing for names that no decorator has', async () => {
    const call = (name) =>
      instanceToPlain(
        names(20, '').map(() => new Profile()),
        { groups: [name] },
      );
    call('first');
    expect(await generatedBy(() => names(100, 'junk').map(call))).toBe(0);
  });
});

test('class-validator compiles nothing for names that no decorator has', async () => {
  class Form {
    @IsInt({ groups: ['admin'] }) level = 'high';
    @IsString() name = 1;
    @IsString({ always: true }) note = 1;
  }
  const check = (name) => {
    for (const groups of [[name], ['admin', name], []])
      expect(validateSync(new Form(), { groups })).toEqual(realValidator.validateSync(new Form(), { groups }));
  };
  check('first');
  expect(await generatedBy(() => names(100, 'junk').map(check))).toBe(0);
});
