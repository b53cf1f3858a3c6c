import { reactive, readonly } from '@vue/reactivity';
import { Json, JsonClass, stringify, t, unmarshal, unmarshalInto } from 'classwire';
import { makeAutoObservable, observable } from 'mobx';
import { describe, expect, test } from 'vitest';
import { box, make } from '../../support/helpers.js';
import { READERS, WRITERS } from '../../support/routes.js';

class Move {
  @Json(Number) by = 0;
}
class Other {}
class Observed {
  @Json(Number) by = 0;
  constructor() {
    makeAutoObservable(this);
  }
}
@JsonClass({ construct: (values) => make(Built, values) })
class Built {
  @Json(Number) by = 0;
}

const deeply = (value) =>
  Object(value) === value
    ? new Proxy(value, {
        get: (target, key) =>
          typeof key === 'symbol' || typeof target[key] === 'function' ? target[key] : deeply(target[key]),
      })
    : value;

const PROXIES = { reactive, readonly, 'a plain proxy': deeply, MobX: (value) => observable({ value }).value };

const CASES = {
  'a second tag': [t.union('op', { up: Move, down: Move }), '{"op":"down","by":1}'],
  'an observable member': [t.union('op', { up: Observed, down: Observed }), '{"op":"down","by":1}'],
  'a built member': [t.union('op', { up: Built, down: Built }), '{"op":"down","by":1}'],
  "a fallback's tag": [t.union('op', { up: Move }, { fallback: Other }), '{"op":"jump"}'],
  'a tag beside content': [t.union('op', { up: Move, down: Move }, { content: 'c' }), '{"op":"down","c":{"by":1}}'],
  'a key around the member': [t.keyed({ up: Move, down: Move }), '{"down":{"by":1}}'],
};

describe.each(Object.entries(PROXIES))('behind %s', (_, wrap) => {
  test.each(Object.entries(CASES))('%s is written as it was read', async (_, [type, text]) => {
    for (const read of Object.values(READERS))
      expect(stringify(wrap([await read(text, type)]), { type: [type] })).toBe(`[${text}]`);
    for (const write of Object.values(WRITERS)) expect(await write(wrap(unmarshal(text, type)), { type })).toBe(text);
  });
});

describe.each([
  ['reactive', reactive],
  ['a plain proxy', deeply],
])('a merge through %s', (_, wrap) => {
  test.each(Object.entries(CASES))('notes and keeps %s', (_, [type, text]) => {
    const holder = new (box(type))();
    for (let round = 0; round < 2; round++) {
      unmarshalInto(`{"v":${text}}`, wrap(holder));
      expect([stringify(holder), stringify(wrap(holder))]).toEqual([`{"v":${text}}`, `{"v":${text}}`]);
    }
  });

  test('keeps the instance under its tag, and takes another tag', () => {
    const holder = unmarshal('{"v":{"op":"down","by":1}}', box(CASES['a second tag'][0]));
    unmarshalInto('{"v":{"op":"down"}}', wrap(holder));
    expect(stringify(holder)).toBe('{"v":{"op":"down","by":1}}');
    unmarshalInto('{"v":{"op":"up","by":3}}', wrap(holder));
    expect(stringify(holder)).toBe('{"v":{"op":"up","by":3}}');
  });

  test('leaves a default alone that instances share', () => {
    const [MOVE, LIMITS] = [new Move(), { daily: { count: 1 } }];
    class Settings {
      @Json(Move) move = MOVE;
      @Json(t.record(t.record(Number))) limits = LIMITS;
    }
    const settings = new Settings();
    unmarshalInto('{"move":{"by":5},"limits":{"daily":{"count":9}}}', wrap(settings));
    expect(stringify(settings)).toBe('{"move":{"by":5},"limits":{"daily":{"count":9}}}');
    expect([MOVE, LIMITS]).toStrictEqual([new Move(), { daily: { count: 1 } }]);
  });

  test('keeps a key of an inlined record that only differs from a field in case', () => {
    class Row {
      @Json(Number) id = 0;
      @Json(t.record(Number), { inline: true }) rest = {};
    }
    expect(stringify(wrap(unmarshal('{"id":1,"ID":2}', Row, { caseSensitive: true })))).toBe('{"id":1,"ID":2}');
  });
});

test('a tag that was read shows nowhere on the instance, and holds for a frozen one', () => {
  const [type, text] = CASES['a second tag'];
  const move = unmarshal(text, type);
  expect(move).toStrictEqual(make(Move, { by: 1 }));
  expect(Reflect.ownKeys({ ...move })).toEqual(['by']);
  @JsonClass({ afterRead: Object.freeze })
  class Frozen extends Move {}
  const frozen = t.union('op', { up: Frozen, down: Frozen });
  expect(stringify(reactive([unmarshal(text, frozen)]), { type: [frozen] })).toBe(`[${text}]`);
});

test("Vue's collections keep the rules of what they hold", () => {
  class User {
    @Json(Number) id = 1;
    password = 'hunter2';
  }
  const state = reactive({ set: new Set([new User()]), map: new Map([['a', new User()]]) });
  expect(stringify(state)).toBe('{"set":[{"id":1}],"map":{"a":{"id":1}}}');
});
