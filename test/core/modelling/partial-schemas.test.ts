import { addCodec, defineClass, jsonSchema, openApiSchemas, schemaOf, t, toPlain, unmarshal } from 'classwire';
import { describe, expect, test } from 'vitest';
import { ajvFor, TARGETS } from '../../support/ajv.js';

const needed = (type) => ({ type, required: true });
const Place = defineClass(class Place {}, { city: needed(String) });
const Line = defineClass(class Line {}, { sku: needed(String), from: { type: Place } });
const Note = defineClass(class Note {}, { text: { type: String } });
const Extras = defineClass(class Extras {}, { rest: { type: t.record(Line), inline: true } });
const Tree = defineClass(class Tree {}, {
  id: needed(t.int),
  next: { type: () => Tree },
  below: { type: () => [Tree] },
});
const same = { wire: Place, encode: (value) => value, decode: (value) => value };
class Point {}
addCodec(Point, { wire: Place, encode: () => ({ city: 'a' }), decode: () => new Point() });
const Nested = t.lazy(() => t.oneOf(Place, [Nested]));
const holding = (type) => defineClass(class Holder {}, { id: needed(t.int), value: { type }, other: { type: Line } });

const OBJECTS = { partial: 'objects' } as const;
const [line, place] = [{ sku: 'a' }, { city: 'a' }];

/** A type, the values that `partial: 'objects'` takes, and those that only `partial: true` takes. */
const CASES = [
  ['an object', Line, [{}, { from: {} }], []],
  ['a list', [Line], [[line], [{ ...line, from: place }]], [[{}], [{ ...line, from: {} }]]],
  ['a Set', t.set(Line), [[line]], [[{}]]],
  ['a Map', t.map(String, Line), [{ a: line }], [{ a: {} }]],
  ['a record', t.record(t.nullable(Line)), [{ a: line, b: null }], [{ a: {} }]],
  ['a tuple', t.tuple(Line, Place), [[line, place]], [[{}, place]]],
  ['an inlined record', Extras, [{ a: line }], [{ a: {} }]],
  ['a codec', t.codec(same), [place], [{}]],
  ['a registered codec', Point, [place], [{}]],
  ['a union', t.union('kind', { line: Line }), [{ kind: 'line' }], []],
  ['a list of a union', [t.union('kind', { line: Line })], [[{ kind: 'line', ...line }]], [[{ kind: 'line' }]]],
  ['an envelope', t.union('kind', { line: Line }, { content: 'data' }), [{ kind: 'line', data: {} }], []],
  ['a list of envelopes', [t.keyed({ line: Line })], [[{ line }]], [[{ line: {} }]]],
  ['a t.oneOf', t.oneOf(Line, Place), [{ ...line, from: {} }], []],
  ['a list of a t.oneOf', [t.oneOf(Line, Place)], [[line, place]], [[{ ...line, from: {} }]]],
  ['a class that holds itself', Tree, [{ next: { below: [{ id: 1 }] } }], [{ below: [{}] }]],
  ['a type that holds itself', Nested, [{}, [place]], []],
];

function isRead(body, type, options) {
  try {
    unmarshal(JSON.stringify(body), type, options);
    return true;
  } catch {
    return false;
  }
}

describe.each(CASES)('%s', (_, type, taken, incomplete) => {
  const Holder = holding(type);
  const bodies = [...taken, ...incomplete].map((value) => ({ value, other: {} }));
  const expected = bodies.map((_, at) => at < taken.length);
  const verdicts = (accepts) => bodies.map((body) => accepts(body));

  test('is read so', () => {
    expect(verdicts((body) => isRead(body, Holder, OBJECTS))).toEqual(expected);
    expect(verdicts((body) => isRead(body, Holder, { partial: true }))).not.toContain(false);
  });

  test.each(TARGETS)('has a schema for %s that agrees', (target) => {
    const compiled = (partial) => ajvFor(target).compile(jsonSchema(Holder, { direction: 'input', target, partial }));
    expect(verdicts(compiled('objects'))).toEqual(expected);
    expect(verdicts(compiled(true))).not.toContain(false);
  });

  test('has a Standard Schema that agrees, in what it takes and in what it gives', () => {
    const { jsonSchema: of, validate } = schemaOf(Holder, OBJECTS)['~standard'];
    const [input, output] = [of.input, of.output].map((side) =>
      ajvFor(TARGETS[0]).compile(side({ target: TARGETS[0] })),
    );
    expect([verdicts(input), verdicts((body) => !validate(body).issues)]).toEqual([expected, expected]);
    for (const body of bodies.slice(0, taken.length)) expect(output(toPlain(validate(body).value))).toBe(true);
  });

  test('has components that agree, beside those of other forms', () => {
    const form = (partial) => ({ type: Holder, direction: 'input', partial });
    const schemas = openApiSchemas({ Whole: form(false), Loose: form(true), Patch: form('objects') }, '3.1');
    const ajv = ajvFor(TARGETS[0]).addKeyword('components');
    const compiled = (name) => ajv.compile({ $ref: `#/components/schemas/${name}`, components: { schemas } });
    expect(verdicts(compiled('Patch'))).toEqual(expected);
    expect(verdicts(compiled('Loose'))).not.toContain(false);
  });
});

test('the items of a list at the top are whole', () => {
  const accepts = ajvFor(TARGETS[0]).compile(jsonSchema([Line], { direction: 'input', ...OBJECTS }));
  expect([[line], [{}]].map((body) => accepts(body))).toEqual([true, false]);
});

test('a definition has the plainest name that fits it', () => {
  const Cart = defineClass(class Cart {}, { lines: { type: [Line] }, last: { type: Line }, note: { type: Note } });
  const names = (partial) =>
    Object.keys(openApiSchemas({ Patch: { type: holding(Cart), direction: 'input', partial } }, '3.1')).sort();
  const shared = ['Line_input_partial', 'Note', 'Patch', 'Place_input_partial'];
  expect(names(true)).toEqual(['Cart_input_partial', ...shared]);
  expect(names('objects')).toEqual(['Cart_input_partial_objects', 'Line', 'Place', ...shared].sort());
});

test('a misspelt word is refused', () => {
  expect(() => jsonSchema(Line, { direction: 'input', partial: 'object' })).toThrow(/partial must be/);
});
