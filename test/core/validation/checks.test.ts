import {
  DefinitionError,
  defineClass,
  Json,
  JsonClass,
  MarshalerError,
  marshalToString,
  t,
  UnmarshalTypeError,
  unmarshal,
  unmarshalInto,
} from 'classwire';
import { describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { box, failure, make, readAs, thrown } from '../../support/helpers.js';
import { CLASS_READERS } from '../../support/routes.js';

/** `path: message` for each issue, from the document's own root. */
const said = (error) =>
  error.issues.map(({ message }) => message.replace(/^\$(\.v(?=[.:])|\[0\])?| \(line .*\)$/g, ''));

const inOrder = ({ firstDay, lastDay }) =>
  lastDay < firstDay ? { field: 'lastDay', message: 'It is before the first day.' } : undefined;

@JsonClass({ naming: 'snake_case', check: inOrder })
class Stay {
  @Json({ type: t.dateOnly }) firstDay: Date;
  @Json({ type: t.dateOnly }) lastDay: Date;
  @Json({ type: Number, minimum: 1 }) guests: number;
}

const BACKWARDS = '{"first_day":"2026-01-02","last_day":"2026-01-01"}';

describe.each(Object.entries(CLASS_READERS))('%s', (_, read) => {
  test('a field’s check runs once, with the value that was read and the context', async () => {
    const check = vi.fn((day, { closed }) => (day.getUTCDay() === closed ? 'We are closed.' : undefined));
    const Visit = defineClass(class {}, { day: { type: t.dateOnly, check }, guests: { type: Number } });
    const options = { context: { closed: 0 } };
    expect((await read('{"day":"2026-01-05"}', Visit, options)).day).toEqual(new Date('2026-01-05'));
    const error = await failure(() => read('{"day":"2026-01-04","guests":"x"}', Visit, options));
    expect(said(error)).toEqual(['.day: We are closed.', expect.stringContaining('.guests')]);
    expect(error.issues[0].rule).toBe('check');
    expect(check.mock.calls).toEqual([
      [new Date('2026-01-05'), options.context],
      [new Date('2026-01-04'), options.context],
    ]);
  });

  test('a check is not given a value of the wrong type, one that breaks a keyword, or a declared null', async () => {
    const check = vi.fn();
    const Named = defineClass(class {}, { name: { type: t.nullable(String), maxLength: 1, check } });
    await read('{"name":null}', Named);
    for (const bad of ['1', '"ab"']) expect(said(await failure(() => read(`{"name":${bad}}`, Named)))).toHaveLength(1);
    expect(check).not.toHaveBeenCalled();
  });

  test('a Standard Schema checks, with its own paths, and changes nothing', async () => {
    const Job = defineClass(class {}, {
      every: { type: String, check: z.iso.duration() },
      name: { type: String, check: z.string().trim() },
      meta: { type: t.any, check: z.object({ sizes: z.array(z.number('Not a number.')) }, 'Not an object.') },
    });
    expect({ ...(await read('{"every":"PT1H","name":" a "}', Job)) }).toEqual({ every: 'PT1H', name: ' a ' });
    expect(said(await failure(() => read('{"every":"1h","meta":{"sizes":[1,"2"]}}', Job)))).toEqual([
      '.every: Invalid ISO duration',
      '.meta.sizes[1]: Not a number.',
    ]);
    expect(said(await failure(() => read('{"meta":null}', Job)))).toEqual(['.meta: Not an object.']);
  });

  test('a class’s check names a field by its key, and waits until the fields are sound', async () => {
    expect(said(await failure(() => read(BACKWARDS, Stay)))).toEqual(['.last_day: It is before the first day.']);
    const error = await failure(() => read(BACKWARDS.replace('}', ',"guests":0}'), Stay));
    expect(error.issues.map(({ rule }) => rule)).toEqual(['minimum']);
  });

  test.each([
    ['a list', { type: [Stay] }, `{"in":[{},${BACKWARDS}]}`, '.in[1]'],
    ['a record', { type: t.record(Stay) }, `{"in":{"a":${BACKWARDS}}}`, '.in.a'],
    ['a union', { type: t.union('k', { s: Stay }) }, `{"in":${BACKWARDS.replace('}', ',"k":"s"}')}}`, '.in'],
    ['a subclass', { type: class extends Stay {} }, `{"in":${BACKWARDS}}`, '.in'],
    ['an inlined field', { type: Stay, inline: true }, BACKWARDS, ''],
  ])('a class’s check runs in %s', async (_, options, body, path) => {
    const error = await failure(() => read(body, defineClass(class {}, { in: options })));
    expect(said(error)).toEqual([`${path}.last_day: It is before the first day.`]);
  });

  test('a message that quotes a writeOnly value is withheld', async () => {
    const Login = defineClass(
      class {},
      { pin: { type: String, writeOnly: true, check: (pin) => (pin === '1234' ? `${pin} is weak.` : undefined) } },
      { check: ({ pin }) => [`${pin} is taken.`, { field: 'pin', message: 'Choose another.' }] },
    );
    expect(said(await failure(() => read('{"pin":"1234"}', Login)))).toEqual([expect.stringMatching(/^\.pin: \D+$/)]);
    expect(said(await failure(() => read('{"pin":"9876"}', Login)))).toEqual([
      expect.stringMatching(/^: \D+withheld\D+$/),
      '.pin: Choose another.',
    ]);
  });
});

test('the checks of a base and of its subclass both run', () => {
  const Long = defineClass(class extends Stay {}, {}, { check: () => 'It is too short.' });
  expect(said(thrown(() => unmarshal(BACKWARDS, Long)))).toEqual([
    '.last_day: It is before the first day.',
    ': It is too short.',
  ]);
});

test('under partial, a check that looks at an absent field has no say', () => {
  const check = ({ from, to }) => (from.getTime() > to.getTime() ? 'It is backwards.' : undefined);
  const Span = defineClass(class {}, { from: { type: t.unixSeconds }, to: { type: t.unixSeconds } }, { check });
  expect(Reflect.ownKeys(unmarshal('{"from":2}', Span, { partial: true }))).toEqual(['from']);
  expect(said(thrown(() => unmarshal('{"from":2,"to":1}', Span, { partial: true })))).toEqual([': It is backwards.']);
});

test('a merge is checked as a whole, and taken back if it fails', () => {
  const stay = make(Stay, { firstDay: new Date('2026-01-02'), lastDay: new Date('2026-01-03'), guests: 1 });
  const trip = make(defineClass(class {}, { stay: { type: Stay }, name: { type: String } }), { stay, name: 'old' });
  const before = marshalToString(trip);
  const error = thrown(() => unmarshalInto('{"name":"new","stay":{"guests":2,"last_day":"2026-01-01"}}', trip));
  expect(error).toBeInstanceOf(UnmarshalTypeError);
  expect([said(error), marshalToString(trip)]).toEqual([['.stay.last_day: It is before the first day.'], before]);
  expect(unmarshalInto('{"last_day":"2026-01-09"}', stay).lastDay).toEqual(new Date('2026-01-09'));
});

test('a field’s check sees the record that a merge leaves', () => {
  const check = (record) => (Object.keys(record).length > 1 ? 'It has too many keys.' : undefined);
  const target = make(box(t.record(Number), { check }), { v: { a: 1 } });
  expect(said(thrown(() => unmarshalInto('{"v":{"b":2}}', target)))).toEqual([': It has too many keys.']);
  expect(target.v).toEqual({ a: 1 });
});

test.each([
  ['true', () => true],
  ['false', () => false],
  ['a Promise', async () => {}],
  ['a Promise, as a schema', z.string().refine(async () => true)],
])('a check that returns %s is a DefinitionError', (_, check) => {
  expect(thrown(() => readAs(String, '"a"', { check }))).toBeInstanceOf(DefinitionError);
});

test('what a check throws is the cause of an error with a path', () => {
  const cause = new Error('down');
  const check = () => {
    throw cause;
  };
  const error = thrown(() => readAs(String, '"a"', { check }));
  expect(error).toBeInstanceOf(MarshalerError);
  expect(error).toMatchObject({ path: '$.v', cause });
});

test('under partial, the same holds for a field further down, and for a field’s check', () => {
  const Span = defineClass(class {}, { from: { type: Number }, to: { type: Number } });
  const isOrdered = ({ from, to }) => (from < to ? undefined : 'It is backwards.');
  for (const [Holder, wrap] of [
    [defineClass(class {}, { v: { type: Span } }, { check: ({ v }) => isOrdered(v) }), (span) => `{"v":${span}}`],
    [defineClass(class {}, { v: { type: Span, inline: true } }, { check: ({ v }) => isOrdered(v) }), String],
    [box(Span, { check: isOrdered }), (span) => `{"v":${span}}`],
  ]) {
    expect(marshalToString(unmarshal(wrap('{"from":2}'), Holder, { partial: true }))).toBe(wrap('{"from":2}'));
    expect(said(thrown(() => unmarshal(wrap('{"from":2,"to":1}'), Holder, { partial: true })))).toEqual([
      ': It is backwards.',
    ]);
  }
});

test('a writeOnly value is known as it was sent, too', () => {
  class Login {
    #kept = '';
    @Json({ type: String, writeOnly: true }) set password(text) {
      this.#kept = text;
    }
    shown = () => `weak: ${this.#kept}`;
  }
  const Secret = box(String, { writeOnly: true });
  const viaCodec = t.codec({ wire: Secret, encode: () => new Secret(), decode: ({ v }) => v });
  const asSent = (bytes) => `weak: ${Buffer.from(bytes).toString('base64')}`;
  for (const [type, body] of [
    [[t.refine(Login, { check: (login) => login.shown() })], '[{"password":"aHVudGVy"}]'],
    [box(Uint8Array, { writeOnly: true, check: asSent }), '{"v":"aHVudGVy"}'],
    [t.refine(viaCodec, { check: (text) => `weak: ${text}` }), '{"v":"aHVudGVy"}'],
  ]) {
    expect(said(thrown(() => unmarshal(body, type)))).toEqual([expect.stringContaining('withheld')]);
  }
});

test('a check on any value is spared a declared null', () => {
  const check = () => 'It is refused.';
  const Open = defineClass(
    class {
      v = null;
    },
    { v: { check }, w: { type: [t.nullable(t.refine(t.any, { check }))] } },
  );
  expect({ ...unmarshal('{"v":null,"w":[null]}', Open) }).toEqual({ v: null, w: [null] });
});
