import { defineClass, t, unmarshal, unmarshalInto } from 'classwire';
import { describe, expect, test } from 'vitest';
import { make, thrown } from '../../support/helpers.js';
import { agreedAnswer, agreedCodes, READERS } from '../../support/routes.js';

const differ = ({ first, second }) => (first === second ? undefined : { field: 'second', code: 'differ' });
const CHECKS = { checks: [{ fields: ['first', 'second'], check: differ }] };
const FIELDS = { first: { type: String, minLength: 1, aliases: ['one'] }, second: { type: String } };
const OTHERS = { before: { type: t.int }, after: { type: [t.int] } };
const construct = (values, Type) => Object.assign(new Type(), values);
const Pair = defineClass(class {}, FIELDS, CHECKS);

const SHAPES = {
  plain: defineClass(class {}, { ...FIELDS, ...OTHERS }, CHECKS),
  inherited: defineClass(class extends Pair {}, OTHERS),
  built: defineClass(class {}, { ...FIELDS, ...OTHERS }, { ...CHECKS, construct }),
  inlined: defineClass(class {}, { pair: { type: Pair, inline: true }, ...OTHERS }),
};

describe.each(Object.entries(SHAPES))('in a class that is %s', (_, type) => {
  const codes = (body, options?) => agreedCodes(READERS, JSON.stringify(body), type, options);

  test('it runs whatever else has failed, and its issue stands where its field does', async () => {
    expect(await codes({ first: 'a', second: 'a' })).toEqual([]);
    expect(await codes({ before: 'x', first: 'a', second: 'b', after: ['x'] })).toEqual([
      '$.before type',
      '$.second differ',
      '$.after[0] type',
    ]);
    expect(await codes({ second: 'b', before: 'x', first: 'a' })).toEqual(['$.second differ', '$.before type']);
  });

  test('it waits for its own fields, under any of their names', async () => {
    expect(await codes({ first: '', second: 'b' })).toEqual(['$.first minLength']);
    expect(await codes({ ONE: 5, second: 'b' })).toEqual(['$.ONE type']);
  });

  test.each([true, 'objects'])('under partial: %s, all or none are sent', async (partial) => {
    expect(await codes({ before: 1 }, { partial })).toEqual([]);
    expect(await codes({ first: 'a', second: 'b' }, { partial })).toEqual(['$.second differ']);
    expect(await codes({ first: 'a' }, { partial })).toEqual(['$.second required']);
    expect(await codes({ second: 5, before: 'x' }, { partial })).toEqual([
      '$.second type',
      '$.before type',
      '$.first required',
    ]);
  });
});

test('outside a patch it sees defaults, and a missing required field is reported alone', async () => {
  class Defaulted {
    first = 'a';
  }
  defineClass(Defaulted, FIELDS, CHECKS);
  expect(await agreedCodes(READERS, '{"second":"a"}', Defaulted)).toEqual([]);
  expect(await agreedCodes(READERS, '{}', Defaulted)).toEqual(['$.second differ']);
  const Required = defineClass(class {}, FIELDS, { ...CHECKS, required: true });
  expect(await agreedCodes(READERS, '{"first":"a"}', Required)).toEqual(['$.second required']);
});

test('an item of a patch cannot switch it off, and two checks ask for a field once', async () => {
  expect(await agreedCodes(READERS, '[{"first":"a"},{}]', [Pair], { partial: true })).toEqual(['$[0].second required']);
  const Twice = defineClass(class extends Pair {}, {}, CHECKS);
  expect(await agreedCodes(READERS, '{"first":"a"}', Twice, { partial: true })).toEqual(['$.second required']);
});

test('a class that is not built still blames a field by its key, in its words', async () => {
  const second = { type: String, name: 'other', messages: { differ: 'Anders' } };
  const type = defineClass(class {}, { ...FIELDS, second, ...OTHERS }, { ...CHECKS, construct });
  const { issues } = await agreedAnswer(READERS, '{"first":"a","other":"b","before":"x"}', type);
  expect(issues).toMatchObject([{ path: '$.other', message: 'Anders' }, { path: '$.before' }]);
});

test('it works under a path, and a whole check waits for it', async () => {
  const fields = { first: { type: String, path: ['p', 'a'] }, second: { type: String, path: ['p', 'b'] }, ...OTHERS };
  const type = defineClass(class {}, fields, { ...CHECKS, check: () => 'No.' });
  expect(await agreedCodes(READERS, '{"p":{"a":"x","b":"y"}}', type)).toEqual(['$.p.b differ']);
  expect(await agreedCodes(READERS, '{"p":{"a":"x"}}', type, { partial: true })).toEqual(['$.p.b required']);
  expect(await agreedCodes(READERS, '{"p":{"a":"x","b":"x"}}', type)).toEqual(['$ check']);
});

test('a merge goes by what was sent under partial, and else by the merged object', () => {
  const target = make(SHAPES.plain, { first: 'stored hash' });
  const codes = (body, options?) => thrown(() => unmarshalInto(body, target, options)).issues.map(({ code }) => code);
  expect(unmarshalInto('{"before":1}', target, { partial: true }).before).toBe(1);
  expect(codes('{"first":"a"}', { partial: true })).toEqual(['required']);
  expect(codes('{"first":"a","second":"b"}', { partial: true })).toEqual(['differ']);
  expect(codes('{"before":2}')).toEqual(['differ']);
  expect({ ...target }).toEqual({ first: 'stored hash', before: 1 });
});

test("a merge runs the target's own check, although the type has the same function for other fields", () => {
  const check = ({ after }) => (after?.length ? 'No.' : undefined);
  const Base = defineClass(class {}, OTHERS, { checks: [{ fields: ['before'], check }] });
  const Real = defineClass(class extends Base {}, {}, { checks: [{ fields: ['after'], check }] });
  expect(() => unmarshalInto('{"after":[1]}', new Real(), { type: Base, partial: true })).toThrow('No.');
});

test.each([
  [[{ fields: ['first', 'secnod'], check: differ }], 'A check names secnod'],
  [[{ fields: [], check: differ }], 'a list of { fields, check }'],
  [[{ fields: ['first'] }], 'a list of { fields, check }'],
  [[differ], 'a list of { fields, check }'],
  [{ fields: ['first'], check: differ }, 'a list of { fields, check }'],
])('case %#: a check that could never run is refused', (checks, text) => {
  expect(() => unmarshal('{}', defineClass(class {}, FIELDS, { checks }))).toThrow(text);
});
