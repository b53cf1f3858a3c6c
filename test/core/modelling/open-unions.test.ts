import { DefinitionError, defineClass, fromPlain, marshalToString, t, unmarshal, unmarshalInto } from 'classwire';
import { describe, expect, test } from 'vitest';
import { box, issues, make, readAs, thrown } from '../../support/helpers.js';
import { refused, roundTrip } from '../../support/round-trip.js';

const Card = defineClass(class Card {}, { last4: { type: String }, brand: { type: String } });
const Bank = defineClass(class Bank {}, { type: { type: String }, iban: { type: String } });
const Other = defineClass(class Other {}, { type: { type: String }, rest: { type: t.record(t.any), inline: true } });
const members = { card: Card, bank: Bank };

describe('a fallback', () => {
  const Open = t.union('type', members, { fallback: Other });

  test('reads an unknown tag, and is written back whole', async () => {
    const expected = [make(Other, { type: 'cash', rest: { notes: [5, { a: null }] } }), make(Card, { last4: '1' })];
    await roundTrip([Open], '[{"type":"cash","notes":[5,{"a":null}]},{"type":"card","last4":"1"}]', expected);
    await roundTrip(Open, '{"n":1,"type":"x"}', make(Other, { type: 'x', rest: { n: 1 } }), '{"type":"x","n":1}');
  });

  test('keeps the tag even with no field for it, or with a read-only one', async () => {
    for (const fields of [{}, { type: { type: String, readOnly: true } }]) {
      const Bare = defineClass(class Bare {}, fields);
      await roundTrip(t.union('type', members, { fallback: Bare }), '{"type":"x"}', new Bare());
    }
  });

  test.each([
    ['{"type":"card","last4":1}', '.last4'],
    ['{"last4":"1"}', '.type'],
    ['{"type":null}', '.type'],
    ['{"type":{}}', '.type'],
    ['{"type":5}', '.type'],
  ])('takes no object that is wrong: %s', async (json, path) => {
    expect(await refused(Open, json, path)).toContain(path);
  });

  test('follows the last of two tags', () => {
    expect(unmarshal('{"type":"x","last4":"1","type":"card"}', Open)).toStrictEqual(make(Card, { last4: '1' }));
    expect(unmarshal('{"type":"card","type":"x"}', Open)).toStrictEqual(make(Other, { type: 'x' }));
    expect(unmarshal('{"Type":"x","type":"card"}', Open)).toBeInstanceOf(Card);
  });

  test('writes a row by its tag', () => {
    const rows = [
      { type: 'x', rest: { a: 1 }, hidden: 2 },
      { type: 'card', last4: '1', rest: { a: 1 } },
    ];
    expect(marshalToString(rows, { type: [Open] })).toBe('[{"type":"x","a":1},{"type":"card","last4":"1"}]');
  });

  test.each([[{}], [{ type: 'card' }]])('writes nothing that would be read as another class: %o', (values) => {
    const error = thrown(() => marshalToString([make(Other, values)], { type: [Open] }));
    expect([error.name, error.path]).toEqual(['UnsupportedValueError', '$[0]']);
  });

  test('may be a member too', async () => {
    const type = t.union('type', { card: Card, other: Other }, { fallback: Other });
    for (const tag of ['other', 'x']) await roundTrip(type, `{"type":"${tag}"}`, make(Other, { type: tag }));
  });

  test('is merged into under its own tag, and else replaced', () => {
    const merged = (json) => unmarshalInto(json, unmarshal('{"v":{"type":"x","a":1}}', box(Open))).v;
    expect(merged('{"v":{"type":"x","b":2}}').rest).toEqual({ a: 1, b: 2 });
    expect(merged('{"v":{"type":"y","b":2}}')).toStrictEqual(make(Other, { type: 'y', rest: { b: 2 } }));
  });

  test('shows no tag that its class guards', () => {
    const Shy = defineClass(class Shy {}, { type: { type: String, writeOnly: true } });
    expect(() => unmarshal('{}', t.union('type', members, { fallback: Shy }))).toThrow('Remove its guards');
  });
});

describe('a default', () => {
  const Method = t.union('type', members, { default: 'bank' });

  test('reads an object with no tag, and stores that tag', async () => {
    await roundTrip(Method, '{"iban":"DE"}', make(Bank, { type: 'bank', iban: 'DE' }), '{"type":"bank","iban":"DE"}');
    await roundTrip(Method, '{"last4":"1","type":"card"}', make(Card, { last4: '1' }), '{"type":"card","last4":"1"}');
    expect(Object.keys(unmarshal('{"iban":"DE"}', Method, { partial: true }))).toEqual(['iban']);
    expect(marshalToString({ iban: 'DE' }, { type: Method })).toBe('{"type":"bank","iban":"DE"}');
  });

  test('takes no unknown tag', async () => {
    expect(await refused(Method, '{"type":"x"}', '.type')).toContain('one of "card", "bank"');
  });

  test('does not take the place of another member in a merge', () => {
    const holder = unmarshal('{"v":{"type":"card","last4":"1"}}', box(Method));
    expect(unmarshalInto('{"v":{"brand":"b"}}', holder).v).toStrictEqual(make(Card, { last4: '1', brand: 'b' }));
  });

  test('lets a merge into that member do without the tag', () => {
    const holder = unmarshal('{"v":{"iban":"DE"}}', box(Method));
    const { v } = holder;
    expect(unmarshalInto('{"v":{"iban":"FR"}}', holder).v).toBe(v);
    expect(v.iban).toBe('FR');
  });
});

describe('members as pairs', () => {
  const Frame = t.union('op', [
    [9, Card],
    [90, Bank],
    [false, Other],
    ['s', Card],
  ]);

  test('have numbers and booleans as tags', async () => {
    const expected = [make(Bank, { iban: 'a' }), make(Card, { last4: 'b' }), new Other(), new Card(), new Card()];
    await roundTrip([Frame], '[{"op":90,"iban":"a"},{"op":9,"last4":"b"},{"op":false},{"op":"s"},{"op":9}]', expected);
    expect(fromPlain({ op: '9' }, Frame, { coerce: true })).toBeInstanceOf(Card);
  });

  test('take no tag of another kind', async () => {
    expect(await refused(Frame, '{"op":"9"}', '.op')).toContain('Expected one of 9, but received string "9"');
    expect(await refused(Frame, '{"op":1}', '.op')).toContain('one of 9, 90, false, "s"');
  });

  test('have a default and a fallback', async () => {
    const Rest = defineClass(class Rest {}, {});
    const type = t.union('op', [[0, Card]], { default: 0, fallback: Rest });
    await roundTrip([type], '[{},{"op":7}]', [new Card(), new Rest()], '[{"op":0},{"op":7}]');
  });

  test('are what the error of the object form points to', () => {
    expect(() => unmarshal('{"op":9}', t.union('op', { 9: Card }))).toThrow(/received number 9\. .*as pairs/);
  });
});

test.each([
  ['a default that is no member', () => t.union('k', members, { default: 'x' })],
  ['a misspelt option', () => t.union('k', members, { fallbak: Other })],
  [
    'two tags with one text',
    () =>
      t.union('k', [
        [1, Card],
        ['1', Bank],
      ]),
  ],
  ['a tag that is null', () => t.union('k', [[null, Card]])],
  ['a pair without its brackets', () => t.union('k', [9, Card])],
  ['content under the key of the tag', () => t.union('k', members, { content: 'k' })],
  ['a fallback that is no class', () => unmarshal('{}', t.union('k', members, { fallback: String }))],
  [
    'a fallback that an import cycle has left out',
    () => unmarshal('{}', t.union('k', members, { fallback: undefined })),
  ],
  ['the fallback of an enum that is no member', () => unmarshal('1', t.enum(['a'], { fallback: 'b' }))],
  ['an open enum as the key of a Map', () => unmarshal('{}', t.map(t.enum(['a'], { fallback: 'a' }), String))],
])('%s is a DefinitionError', (_, define) => {
  expect(define).toThrow(DefinitionError);
});

describe('the fallback of an enum', () => {
  const State = t.enum({ Open: 'open', Unknown: 'unknown' }, { fallback: 'unknown' });

  test('stands for any other value of its kind', async () => {
    await roundTrip([State], '["open","new"]', ['open', 'unknown'], '["open","unknown"]');
    const Level = t.enum({ 0: 'None', None: 0, 1: 'Low', Low: 1 }, { fallback: 0 });
    expect([readAs(Level, '7'), readAs(Level, '"7"', { asString: true }), readAs(State, '"x"')]).toEqual([
      0,
      0,
      'unknown',
    ]);
    expect(issues(() => readAs(Level, '"7"'))).toEqual([['$.v', 'one of 0, 1', 'string']]);
  });

  test.each(['1', 'null', '{}'])('does not stand for %s', async (json) => {
    expect(await refused([State], `[${json}]`, '[0]')).toContain('one of "open", "unknown"');
  });
});
