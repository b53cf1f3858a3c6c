// A merge whose type names other classes than its target declares.
import { addCodec, DefinitionError, defineClass, Json, JsonClass, stringify, t, unmarshalInto } from 'classwire';
import { describe, expect, test } from 'vitest';
import { box, issues, make, thrown } from '../../support/helpers.js';

@JsonClass({ check: (card: Card) => (card.number === '0' ? 'No such card.' : undefined) })
class Card {
  @Json(String, { required: true }) number: string;
  @Json(String, { writeOnly: true }) cvc: string;
  @Json(Boolean, { readOnly: true }) isVerified = false;
}

@JsonClass({ check: (card: CardInput) => (card.cvc === '000' ? 'No such code.' : undefined) })
class CardInput {
  @Json(String) number: string;
  @Json(String) cvc: string;
  @Json(Boolean) isVerified: boolean;
}

class Bank {
  @Json(String, { required: true }) iban: string;
}
class BankInput {
  @Json(String, { required: true }) iban: string;
}

const same = (text) => text;
const tagged = (text) => text.replace('{', '{"k":"card",');
const SHAPES = [
  ['a field', (card) => card, same, (held) => held],
  ['a list', (card) => [card], (text) => `[${text}]`, (held) => held[0]],
  ['a Set', t.set, (text) => `[${text}]`, (held) => [...held][0]],
  ['a tuple', (card) => t.tuple(t.nullable(card)), (text) => `[${text}]`, (held) => held[0]],
  ['a record', (type) => t.record(type), (text) => `{"a":${text}}`, (held) => held.a],
  ['a Map', (card) => t.map(String, card), (text) => `{"a":${text}}`, (held) => held.get('a')],
  ['a new object', (card) => [box(card)], (text) => `[{"v":${text}}]`, (held) => held[0].v],
  ['a union', (card, bank) => t.union('k', { card, bank }), tagged, (held) => held],
  ['an envelope', (card, bank) => t.keyed({ card, bank }), (text) => `{"card":${text}}`, (held) => held],
  ['a t.oneOf', (card, bank) => t.oneOf(card, bank, String), same, (held) => held],
];

describe.each(SHAPES)('what a merge makes in %s', (_, shape, wrap, cardIn) => {
  const [Entity, type] = [box(shape(Card, Bank)), box(shape(CardInput, BankInput))];
  const merge = (card, options = {}) => unmarshalInto(`{"v":${wrap(card)}}`, new Entity(), { type, ...options });

  test.each([{}, { mergePatch: true }])('has the class that the target declares, with %j', (options) => {
    const entity = merge('{"number":"1","cvc":"123","isVerified":true}', options);
    expect(cardIn(entity.v)).toStrictEqual(make(Card, { number: '1', cvc: '123' }));
    expect(stringify(entity)).toBe(`{"v":${wrap('{"number":"1","isVerified":false}')}}`);
  });

  test('keeps to the rules of both classes', () => {
    expect(thrown(() => merge('{"number":"0"}')).message).toContain('No such card.');
    expect(thrown(() => merge('{"number":"1","cvc":"000"}')).message).toContain('No such code.');
    expect(issues(() => merge('{"cvc":"1"}'))).toEqual([[expect.stringMatching(/number$/), 'a value', 'missing']]);
  });
});

test('an object that is there needs no field that only its own class requires', () => {
  const target = make(box(Card), { v: new Card() });
  unmarshalInto('{"v":{"cvc":"1","number":null}}', target, { type: box(CardInput) });
  expect(target.v).toEqual(make(Card, { cvc: '1' }));
});

test("a class that the type inlines is made as the target's", () => {
  const type = box(CardInput, { inline: true });
  const [Entity, List] = [box(Card), box([box(Card)])];
  expect(unmarshalInto('{"number":"1"}', new Entity(), { type }).v).toStrictEqual(make(Card, { number: '1' }));
  expect(() => unmarshalInto('{"number":"0"}', new Entity(), { type })).toThrow('No such card.');
  const into = (number) => unmarshalInto(`{"v":[{"number":"${number}"}]}`, new List(), { type: box([type]) });
  expect(into(1).v[0].v).toStrictEqual(make(Card, { number: '1' }));
  expect(() => into(0)).toThrow('No such card.');
});

test("the target's construct builds it, and the afterRead of each class runs once", () => {
  const calls = [];
  const noting = (name) => (instance) => calls.push([name, instance.constructor.name]);
  const Base = defineClass(class {}, { amount: { type: Number } }, { afterRead: noting('base') });
  const Input = defineClass(class extends Base {}, {}, { afterRead: noting('input') });
  const Money = defineClass(
    class Money extends Base {},
    {},
    {
      construct: ({ amount }) => Object.freeze(make(Money, { amount })),
      afterRead: noting('money'),
    },
  );
  const { v } = unmarshalInto('{"v":{"amount":2}}', new (box(Money))(), { type: box(Input) });
  expect([v instanceof Money, Object.isFrozen(v), v.amount]).toEqual([true, true, 2]);
  expect(calls.toSorted()).toEqual(['base', 'input', 'money'].map((name) => [name, 'Money']));
});

test('a subclass is made for its tag, which it holds where it declares that', () => {
  @JsonClass({ tagKey: 'kind' })
  class Pet {
    @Json(String, { name: 'kind' }) species: string;
  }
  const [, Dog] = ['cat', 'dog'].map((tag) => defineClass(class extends Pet {}, { name: { type: String } }, { tag }));
  const Named = defineClass(class {}, { name: { type: String } });
  const type = box(t.union('kind', { dog: Named, fish: defineClass(class {}, { name: { type: String } }) }));
  const { v } = unmarshalInto('{"v":{"kind":"dog","name":"Rex"}}', new (box(Pet))(), { type });
  expect(v).toStrictEqual(make(Dog, { species: 'dog', name: 'Rex' }));
  const target = new (box(Pet))();
  for (const [body, unfit] of [
    ['{"kind":"fish"}', type],
    ['{"name":"Rex"}', box(Named)],
  ])
    expect(thrown(() => unmarshalInto(`{"v":${body}}`, target, { type: unfit }))).toBeInstanceOf(DefinitionError);
  expect(target.v).toBeUndefined();
});

test('a class that stands under two tags is written with the one that was sent', () => {
  const Entity = box(t.union('k', { a: Bank, b: Bank }));
  const type = box(t.union('k', { b: BankInput }));
  expect(stringify(unmarshalInto('{"v":{"k":"b","iban":"I"}}', new Entity(), { type }))).toBe(
    '{"v":{"k":"b","iban":"I"}}',
  );
});

test("the type's checks can use its getters and methods, which do not stay", () => {
  const Range = defineClass(class {}, { from: { type: Number }, to: { type: Number } });
  @JsonClass({ check: (range: RangeInput) => (range.isLong() ? 'Too long.' : undefined) })
  class RangeInput {
    @Json(Number) from: number;
    @Json(Number) to: number;
    get span() {
      return this.to - this.from;
    }
    isLong() {
      return this.span > 9;
    }
  }
  const type = box([RangeInput], { check: (all) => (all.some(({ span }) => span < 0) ? 'Backwards.' : undefined) });
  const merge = (to) => unmarshalInto(`{"v":[{"from":1,"to":${to}}]}`, new (box([Range]))(), { type });
  expect(() => merge(0)).toThrow('Backwards.');
  expect(() => merge(20)).toThrow('Too long.');
  expect(Reflect.ownKeys(merge(2).v[0])).toEqual(['from', 'to']);
});

test("a secret of the type is not written by a class with fields: 'all'", () => {
  const Open = defineClass(class {}, { n: { type: Number } }, { fields: 'all' });
  const Input = defineClass(class {}, { n: { type: Number }, password: { type: String, writeOnly: true } });
  const body = '{"n":1,"password":"p"}';
  const made = unmarshalInto(`{"v":${body}}`, new (box(Open))(), { type: box(Input) }).v;
  for (const open of [made, unmarshalInto(body, new Open(), { type: Input })])
    expect([stringify(open), open.password]).toEqual(['{"n":1}', 'p']);
});

test.each([
  [String, t.enum(['a']), '"b"'],
  [[t.nullable(Number)], [t.uint8], '[256]'],
  [t.record(t.any), Card, '{"number":"0"}'],
])("a looser type takes nothing that the target's would refuse: %#", (loose, own, body) => {
  expect(issues(() => unmarshalInto(`{"v":${body}}`, new (box(own))(), { type: box(loose) }))).toHaveLength(1);
});

test("the type's defaults fill in for those that the target's class lacks and does not guard", () => {
  const fields = { a: { type: Number }, b: { type: [Number] }, c: { type: Number } };
  const Item = defineClass(
    class {
      a = 1;
    },
    { ...fields, c: { type: Number, readOnly: true } },
  );
  const Input = defineClass(
    class {
      a = 2;
      b = [2];
      c = 2;
    },
    fields,
  );
  const merge = (partial) => unmarshalInto('{"v":[{},{}]}', new (box([Item]))(), { type: box([Input]), partial }).v;
  const [first, second] = merge(false);
  expect([stringify(first), first.b === second.b]).toEqual(['{"a":1,"b":[2]}', false]);
  expect(stringify(merge(true))).toBe('[{},{}]');
});

describe.each(SHAPES.slice(0, 7))('a class that a hook or a codec reads, in %s', (_, shape, wrap, cardIn) => {
  const Entity = box(shape(Card));
  const merge = (Input, text, target = new Entity()) =>
    unmarshalInto(`{"v":${wrap(text)}}`, target, { type: box(shape(Input)) });
  const withCodec = (decode) => {
    class Input {}
    addCodec(Input, { wire: String, encode: ({ number }) => number, decode: (text) => decode(text, Input) });
    return Input;
  };
  class Hooked {
    @Json(String) number: string;
    unmarshalText(text) {
      this.number = text;
    }
  }

  test.each([
    ['hook', Hooked],
    ['codec', withCodec((number, Input) => make(Input, { number }))],
  ])("is refused where its %s does not make the target's class", (_, Input) => {
    const target = new Entity();
    const error = thrown(() => merge(Input, '"0"', target));
    expect(error).toBeInstanceOf(DefinitionError);
    expect(error.message).toContain('the target declares Card');
    expect(target.v).toBeUndefined();
  });

  test("keeps to the check of the target's class where it makes that", () => {
    const Input = withCodec((number) => make(Card, { number }));
    expect(cardIn(merge(Input, '"1"').v)).toStrictEqual(make(Card, { number: '1' }));
    expect(thrown(() => merge(Input, '"0"')).message).toContain('No such card.');
  });
});

test("a class that only a hook writes still gives way to the target's class", () => {
  class Shown {
    @Json(String) number: string;
    marshalText() {
      return this.number;
    }
  }
  const merge = (number) => unmarshalInto(JSON.stringify({ v: { number } }), new (box(Card))(), { type: box(Shown) });
  expect(merge('1').v).toStrictEqual(make(Card, { number: '1' }));
  expect(thrown(() => merge('0')).message).toContain('No such card.');
});

describe("a class that is itself an option of the target's t.oneOf", () => {
  class Code {
    text: string;
  }
  addCodec(Code, { wire: String, encode: ({ text }) => text, decode: (text) => make(Code, { text }) });
  const merged = (own, type, text) => unmarshalInto(`{"v":${text}}`, new (box(own))(), { type: box(type) }).v;

  test.each([
    ['first', t.oneOf(Code, Card), Code],
    ['last', t.oneOf(Card, Code), Code],
    ['beside a class of the type', t.oneOf(Code, Card), t.oneOf(Code, CardInput)],
  ])('is made by its codec, where it stands %s', (_, own, type) => {
    expect(merged(own, type, '"a"')).toStrictEqual(make(Code, { text: 'a' }));
  });

  test.each([
    ['first', t.oneOf(Card, Bank), Card],
    ['last', t.oneOf(Bank, Card), Card],
    ['among the same classes', t.oneOf(Card, Bank), t.oneOf(Card, Bank, Number)],
  ])('is not made as its sibling, where it stands %s', (_, own, type) => {
    expect(merged(own, type, '{"number":"1"}')).toStrictEqual(make(Card, { number: '1' }));
  });
});
