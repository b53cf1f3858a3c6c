import { defineClass, fieldTable, jsonSchema, marshalToString, t, unmarshal, unmarshalInto } from 'classwire';
import { expect, test } from 'vitest';
import { box, make, thrown } from '../../support/helpers.js';
import { refused, roundTrip } from '../../support/round-trip.js';

function shapes(fields = {}) {
  const Shape = defineClass(class Shape {}, { ...fields, id: { type: Number } }, { tagKey: 'kind' });
  const Circle = defineClass(class Circle extends Shape {}, { r: { type: Number } }, { tag: 'circle' });
  const Rect = defineClass(class Rect extends Shape {}, { w: { type: Number } }, { tag: 'rect' });
  const Square = defineClass(class Square extends Rect {}, { lid: { type: Boolean } }, { tag: 4 });
  return { Shape, Circle, Rect, Square };
}
const { Shape, Circle, Rect, Square } = shapes();

test('the base is the union of its subclasses, at any depth', async () => {
  const json = '[{"kind":"circle","id":1,"r":2},{"kind":"rect","w":3},{"kind":4,"w":1,"lid":true}]';
  const expected = [make(Circle, { id: 1, r: 2 }), make(Rect, { w: 3 }), make(Square, { w: 1, lid: true })];
  await roundTrip([Shape], json, expected);
  expect(marshalToString(expected)).toBe(json);
  await refused(Shape, '{"id":1}', '.kind');
  expect(await refused(Shape, '{"kind":"line"}', '.kind')).toContain('one of "circle", "rect", 4');
});

test('a subclass admits only itself and its own subclasses', async () => {
  await roundTrip(Rect, '{"kind":4}', new Square());
  await roundTrip(Rect, '{"w":1}', make(Rect, { w: 1 }), '{"kind":"rect","w":1}');
  await refused(Rect, '{"kind":"circle"}', '.kind');
  await refused(Circle, '{"kind":"rect"}', '.kind');
  expect(unmarshal('{"r":1}', Circle)).toStrictEqual(make(Circle, { r: 1 }));
  for (const value of [new Rect(), { kind: 'rect', r: 1 }])
    expect(thrown(() => marshalToString(value, { type: Circle })).name).toBe('UnsupportedValueError');
  expect(thrown(() => marshalToString(new Circle(), { type: Rect })).name).toBe('UnsupportedValueError');
});

test('a subclass that loads later joins wherever the base is a type', () => {
  const { Shape, Circle } = shapes();
  const [Holder, Ref] = [box([Shape]), t.nullable(Circle)];
  expect(() => unmarshal('{"v":[{"kind":"ring"}]}', Holder)).toThrow('Send one of those tags');
  expect(() => unmarshal('{"kind":"ring"}', Ref)).toThrow('one of "circle"');
  const Ring = defineClass(class Ring extends Circle {}, { hole: { type: Number } }, { tag: 'ring' });
  const json = '{"kind":"ring","hole":1}';
  for (const value of [unmarshal(`{"v":[${json}]}`, Holder).v[0], unmarshal(json, Ref), unmarshal(json, Shape)]) {
    expect(value).toStrictEqual(make(Ring, { hole: 1 }));
    expect(marshalToString(value, { type: Shape })).toBe(json);
  }
  expect(jsonSchema(Shape).oneOf).toHaveLength(4);
});

test('a base with no subclass is never made', () => {
  const Base = defineClass(class Base {}, {}, { tagKey: 'k' });
  expect(() => unmarshal('{"k":"a"}', Base)).toThrow('of which none is loaded');
  expect(() => marshalToString(new Shape(), { type: Shape })).toThrow('A subclass needs @JsonClass({ tag })');
});

test('a field for the tag holds it, sent or not', () => {
  const { Shape, Circle } = shapes({ kind: { type: String } });
  expect([unmarshal('{"kind":"circle"}', Shape).kind, unmarshal('{}', Circle).kind]).toEqual(['circle', 'circle']);
});

test('a subclass with no tag stands for the one that it extends', () => {
  const Fancy = defineClass(class Fancy extends Circle {}, { note: { type: String } });
  const fancy = make(Fancy, { r: 1, note: 'n' });
  expect(marshalToString(fancy)).toBe('{"kind":"circle","r":1,"note":"n"}');
  expect(marshalToString(fancy, { type: Shape })).toBe('{"kind":"circle","r":1}');
  expect(unmarshal('{"kind":"circle"}', Fancy)).toBeInstanceOf(Fancy);
});

test('rows are written by their tags', () => {
  expect(marshalToString([{ kind: 'circle', r: 1, w: 2 }], { type: [Shape] })).toBe('[{"kind":"circle","r":1}]');
});

test('a merge keeps the class, or replaces the instance', () => {
  expect(unmarshalInto('{"r":2}', make(Circle, { id: 1 }), { type: Shape })).toStrictEqual(
    make(Circle, { id: 1, r: 2 }),
  );
  expect(thrown(() => unmarshalInto('{"kind":"rect"}', new Circle())).path).toBe('$.kind');
  const holder = make(box(Shape), { v: make(Rect, { id: 1 }) });
  expect(unmarshalInto('{"v":{"kind":"rect","w":2}}', holder).v).toStrictEqual(make(Rect, { id: 1, w: 2 }));
  expect(unmarshalInto('{"v":{"kind":4}}', holder).v).toStrictEqual(new Square());
  for (const type of [Shape, Rect])
    expect(unmarshalInto('{"v":{"w":5}}', make(box(type), { v: new Square() })).v).toStrictEqual(
      make(Square, { w: 5 }),
    );
});

test('t.union makes it open, and finds the subclasses of its members', async () => {
  const Unknown = defineClass(class Unknown extends Shape {}, { kind: { type: String } });
  const Open = t.union('kind', { circle: Circle, rect: Rect }, { fallback: Unknown });
  const expected = [new Square(), make(Unknown, { kind: 'line' }), new Circle()];
  await roundTrip([Open], '[{"kind":4},{"kind":"line"},{"kind":"circle"}]', expected);
  await roundTrip(t.union('is', { shape: Shape }), '{"is":"shape","kind":4}', new Square());
});

test('a subclass may have a key of its own for its subclasses', async () => {
  const { Shape } = shapes();
  const Curve = defineClass(class Curve extends Shape {}, {}, { tag: 'curve', tagKey: 'degree' });
  const Cubic = defineClass(class Cubic extends Curve {}, {}, { tag: 3 });
  await roundTrip(Shape, '{"kind":"curve","degree":3}', new Cubic());
});

test('type arguments reach the subclasses', async () => {
  const Result = defineClass(class Result {}, {}, { tagKey: 'ok' });
  const Ok = defineClass(class Ok extends Result {}, { value: { type: t.param(0) } }, { tag: true });
  await roundTrip(t.generic(Result, t.unixSeconds), '{"ok":true,"value":1}', make(Ok, { value: new Date(1000) }));
});

test('each class has a field table', () => {
  expect(fieldTable(Rect).map(({ key }) => key)).toEqual(['kind', 'id', 'w']);
});

test('a tag with no key, and one tag twice, are refused', () => {
  expect(() => unmarshal('{}', defineClass(class Lone {}, {}, { tag: 'a' }))).toThrow('no key for it');
  const { Shape } = shapes();
  defineClass(class Oval extends Shape {}, {}, { tag: 'circle' });
  expect(() => unmarshal('{}', Shape)).toThrow('Circle and Oval both have the tag "circle"');
  expect(thrown(() => unmarshal('{}', [Shape])).name).toBe('DefinitionError');
});

test('a base with no subclass still guards its fields', () => {
  const Open = defineClass(class Open {}, { pw: { type: String } });
  const Shut = defineClass(class Shut extends Open {}, { pw: { type: String, writeOnly: true } }, { tagKey: 'k' });
  const Base = box(Open);
  const Sub = defineClass(class extends Base {}, { v: { type: Shut } });
  expect(marshalToString(make(Sub, { v: { pw: 'secret' } }), { type: Base })).toBe('{"v":{}}');
});
