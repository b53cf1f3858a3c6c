// Rules where two classes describe one object, and beside other ways to convert a value.
import {
  addCodec,
  defineClass,
  fromPlain,
  Json,
  marshalToString,
  t,
  toPlain,
  unmarshal,
  unmarshalInto,
} from 'classwire';
import { Transform, Type } from 'classwire/class-transformer';
import { describe, expect, test } from 'vitest';
import { box, make, thrown } from '../../support/helpers.js';

const passes = () => undefined;
const refuses = () => 'It is refused.';
const rulesOf = (action) => thrown(action).issues.map(({ rule, received }) => rule ?? received);

function pair(inBase, inSubclass) {
  const Base = defineClass(class {}, { v: inBase });
  return [Base, defineClass(class extends Base {}, { v: inSubclass })];
}

describe('a rule changes nothing that is written', () => {
  const codec = (encode, wire = String) => t.codec({ wire, encode, decode: (value) => value });

  test.each([
    [{ check: passes }, {}],
    [{}, { check: passes }],
    [{ check: passes, nullable: true }, { check: passes }],
  ])('a subclass still masks and hides: %#', (ofBase, ofSubclass) => {
    const [Card, Masked] = pair({ type: codec(String), ...ofBase }, { type: codec(() => '****'), ...ofSubclass });
    const card = make(Masked, { v: '4111' });
    for (const write of [marshalToString, toPlain]) expect(() => write(card, { type: Card })).toThrow('differently');

    const Public = defineClass(class {}, { name: { type: String } });
    const Full = defineClass(class {}, { name: { type: String }, pay: { type: Number } });
    const [Base, Sub] = pair({ type: Public, ...ofBase }, { type: codec((user) => user, Full), ...ofSubclass });
    expect(marshalToString(make(Sub, { v: { name: 'a', pay: 5 } }), { type: Base })).toBe('{"v":{"name":"a"}}');
  });

  test('one codec stays one', () => {
    const type = codec((cents) => [cents], [Number]);
    const [Base, Sub] = pair({ type }, { type, check: passes });
    expect(marshalToString(make(Sub, { v: 1 }), { type: Base })).toBe('{"v":[1]}');
  });

  test('a day stays a day on its way through fromPlain', () => {
    const given = make(box(t.dateOnly, { check: passes }), { v: new Date('2026-01-02T03:00Z') });
    expect(fromPlain(given, box(t.dateOnly)).v).toEqual(new Date('2026-01-02'));
  });
});

describe('a merge under another type keeps to the rules of the target', () => {
  const Member = box(Number);
  const short = t.refine(String, { maxLength: 1 });

  test.each([
    ['a keyword', { type: Number }, { type: Number, minimum: 1 }, '{"v":0}', 'minimum'],
    ['keys', { type: t.map(String, Number) }, { type: t.map(short, Number) }, '{"v":{"ab":1}}', 'maxLength'],
    ['items under t.any', { type: t.any }, { type: [short] }, '{"v":["ab"]}', 'maxLength'],
    [
      'a member of a union',
      { type: t.union('k', { m: Member }) },
      { type: t.union('k', { m: t.refine(Member, { check: refuses }) }) },
      '{"v":{"k":"m"}}',
      'check',
    ],
    [
      'an inlined field',
      { type: Member, inline: true },
      { type: Member, inline: true, check: refuses },
      '{"v":1}',
      'check',
    ],
  ])('%s', (_, inType, inTarget, body, rule) => {
    const [Base, Sub] = pair(inType, inTarget);
    for (const Target of [Sub, defineClass(class {}, { v: inTarget })]) {
      const target = new Target();
      expect(rulesOf(() => unmarshalInto(body, target, { type: Base }))).toEqual([rule]);
      expect(target.v).toBeUndefined();
    }
  });

  test('a class’s check, also of an inlined object', () => {
    const Checked = defineClass(class extends Member {}, {}, { check: refuses });
    expect(rulesOf(() => unmarshalInto('{"v":1}', new Checked(), { type: box(Number) }))).toEqual(['check']);
    const outer = make(defineClass(class {}, { in: { type: Member, inline: true } }), { in: new Checked() });
    expect(rulesOf(() => unmarshalInto('{"v":1}', outer))).toEqual(['check']);
  });

  test('but a check for a Set is not given an array', () => {
    const [Base, Sub] = pair(
      { type: [String] },
      { type: t.set(String), check: (set) => (set.has('a') ? 'No.' : null) },
    );
    expect([...unmarshalInto('{"v":["b"]}', new Sub(), { type: Base }).v]).toEqual(['b']);
  });
});

describe('beside @Transform', () => {
  const same = ({ value }) => value;

  test('a value of another kind does not get past a keyword', () => {
    class Dto {
      @Transform(same) @Json({ format: 'email' }) email: unknown;
      @Transform(same, { toPlainOnly: true }) @Json({ minimum: 18 }) age: unknown;
    }
    expect(rulesOf(() => unmarshal('{"email":{"$ne":1},"age":"3"}', Dto))).toEqual(['object', 'string']);
    expect(rulesOf(() => unmarshal('{"email":"a","age":3}', Dto))).toEqual(['format', 'minimum']);
  });

  test('neither does a null that it gives, unless the field is nullable', () => {
    const orNull = ({ value }) => value.trim() || null;
    class Dto {
      @Transform(orNull) @Json({ minLength: 1 }) ruled: string;
      @Transform(orNull) @Json({ required: true }) needed: string;
      @Transform(orNull) @Json({ minLength: 1, nullable: true }) free: string | null;
    }
    expect(rulesOf(() => unmarshal('{"ruled":" ","needed":" ","free":" "}', Dto))).toEqual(['null', 'null']);
  });

  test('the rules inside a t.oneOf or a union hold for what @Type has made', () => {
    const Item = box(Number);
    class Dto {
      @Transform(same) @Type(() => Item) @Json({ type: t.oneOf([Item], String), maxItems: 1 }) list: unknown;
      @Transform(same)
      @Type(() => Item)
      @Json({ type: t.union('k', { i: t.refine(Item, { check: refuses }) }) })
      one: unknown;
    }
    expect(rulesOf(() => unmarshal('{"list":[{},{}],"one":{"k":"i"}}', Dto))).toEqual(['maxItems', 'check']);
  });
});

test('the field that holds a tag keeps its check', () => {
  const Member = defineClass(class {}, { k: { type: String, check: refuses } });
  expect(rulesOf(() => unmarshal('{"k":"a"}', t.union('k', { a: Member })))).toEqual(['check']);
});

test('a codec that is registered for its own wire type keeps that type’s rules', () => {
  const wire = t.refine(BigInt, { maximum: 9 });
  addCodec(BigInt, { wire, encode: (value) => value, decode: (value) => value });
  expect(rulesOf(() => unmarshal('10', BigInt))).toEqual(['maximum']);
});
