import { Exclude, Type } from 'class-transformer';
import { defineClass, Json, stringify, unmarshal } from 'classwire';
import 'classwire/class-transformer';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';

let warnings: string[];
beforeEach(() => {
  warnings = [];
  vi.spyOn(console, 'warn').mockImplementation((message) => warnings.push(message));
});
afterEach(() => vi.restoreAllMocks());

function redeclared(...definitions) {
  class Base {
    pin = '1';
  }
  const extend = (Parent, pin) => defineClass(class Sub extends Parent {}, { pin });
  return definitions.slice(1).reduce(extend, defineClass(Base, { pin: definitions[0] }));
}

const CASES = [
  ['writeOnly', { writeOnly: true }, { writeOnly: false }, 'writeOnly: false'],
  ['readOnly', { readOnly: true }, { readOnly: false }, 'readOnly: false'],
  ['groups', { groups: ['admin'] }, { groups: undefined }, 'groups: undefined'],
  ['since', { since: 2 }, { since: undefined }, 'since: undefined'],
  ['until', { until: 1 }, { until: undefined }, 'until: undefined'],
  ["'-'", '-', { writeOnly: false }, 'writeOnly: false'],
];

test.each(CASES)('a subclass that drops %s exposes the field, with one warning', (name, guard, _, advice) => {
  const Sub = redeclared(guard, { required: true });
  for (const Type of [Sub, class extends Sub {}])
    expect(stringify(unmarshal('{"pin":"2"}', Type, { version: 1 }), { version: 1 })).toBe('{"pin":"2"}');
  expect(warnings).toHaveLength(1);
  for (const part of ['Sub declares pin again', `the ${name} of its base`, advice]) expect(warnings[0]).toContain(part);
});

test.each(CASES)('there is none where %s is lifted in words, repeated, or outdone', (_, guard, lift) => {
  for (const later of [[lift], [guard], ['-'], [lift, { required: true }]])
    stringify(new (redeclared(guard, ...later))());
  expect(warnings).toEqual([]);
});

test('lifting one protection says nothing of another', () => {
  stringify(new (redeclared({ readOnly: true, groups: ['admin'] }, { readOnly: false }))());
  expect(warnings).toEqual([expect.stringContaining('without the groups of')]);
});

test("a getter or class-transformer's @Exclude keeps a protection, and its @Type lifts none", () => {
  class Base {
    @Json(String, { readOnly: true }) id;
    @Json(String, { writeOnly: true }) pin;
    @Json(String, { writeOnly: true }) key;
  }
  class Sub extends Base {
    @Json(String) @Exclude({ toPlainOnly: true }) declare pin;
    @Json(String) @Type(() => String) declare key;
    @Json(String) get id() {
      return '1';
    }
  }
  stringify(new Sub());
  expect(warnings).toEqual([expect.stringContaining('Sub declares key again')]);
});
