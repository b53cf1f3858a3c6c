import { parse as parseFlat } from 'node:querystring';
import {
  defineClass,
  fromForm,
  Json,
  JsonClass,
  JsonNumber,
  marshalToString,
  RawMessage,
  t,
  toForm,
  UnsupportedValueError,
} from 'classwire';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { samples } from '../../support/arbitraries.js';
import { box, make, thrown } from '../../support/helpers.js';
import { runs } from '../../support/runs.js';

const pairs = (...call) => [...toForm(...call)].map((pair) => pair.join('=')).join('&');

class Point {
  @Json(Number) lat = 0;
}

@JsonClass({ naming: 'snake_case' })
class Trip {
  @Json(Number, { readOnly: true }) tripId?: number;
  @Json(String, { writeOnly: true }) pinCode?: string;
  @Json('-') hidden = 'x';
  @Json([String]) tag?: string[];
  @Json([Number], { separator: ',' }) ids?: number[];
  @Json(Point) near?: Point;
  @Json([Point]) stops?: Point[];
  @Json(Boolean) inStock?: boolean;
  @Json(t.nullable(Date)) since?: Date | null;
  @Json(t.nullable(String)) nick: string | null = null;
  @Json(t.record(t.any)) extra?: object;
  @Json([File]) photos?: File[];
}

test.each([
  [{}, ''],
  [{ tag: ['a', 'b'], ids: [1, 2] }, 'tag=a&tag=b&ids=1,2'],
  [{ tag: [], ids: [] }, 'tag[0][]=&ids[]='],
  [{ tag: [''] }, 'tag[0]='],
  [{ near: make(Point, { lat: 5 }), stops: [new Point()] }, 'near[lat]=5&stops[0][lat]=0'],
  [{ inStock: false, since: null, nick: '' }, 'in_stock=false&since=&nick='],
  [{ since: new Date(0) }, 'since=1970-01-01T00:00:00.000Z'],
  [{ extra: { a: 'x' } }, 'extra[a]=x'],
  [{ extra: { a: 1 } }, 'extra={"a":1}'],
  [{ extra: { 'a]': 'x' } }, 'extra={"a]":"x"}'],
  [{ extra: { 5: 'x' } }, 'extra={"5":"x"}'],
  [{ extra: {} }, 'extra={}'],
])('%j', (values, expected) => {
  const trip = make(Trip, values);
  expect(toForm(trip)).toBeInstanceOf(URLSearchParams);
  expect(pairs(trip)).toBe(expected);
  expect(pairs({ ...trip }, { type: Trip })).toBe(expected);
  expect(fromForm(toForm(trip), Trip)).toStrictEqual(trip);
});

test('a JsonNumber keeps its digits, in a key and in JSON', () => {
  const price = new JsonNumber('19.90');
  expect(pairs(make(box(JsonNumber), { v: price }))).toBe('v=19.90');
  expect(pairs(make(box(t.record(JsonNumber)), { v: { 'a]': price } }))).toBe('v={"a]":19.90}');
});

test('side and keys choose the fields and their names', () => {
  const trip = make(Trip, { tripId: 1, pinCode: '2' });
  expect([pairs(trip), pairs(trip, { side: 'client' })]).toEqual(['trip_id=1', 'pin_code=2']);
  expect(pairs(trip, { side: 'client', keys: 'properties' })).toBe('pinCode=2');
});

test('an object of no class goes as text', () => {
  expect(pairs({ page: 2, tag: ['a'], near: { lat: 1 }, none: null, gone: undefined })).toBe(
    'page=2&tag=a&near[lat]=1&none=',
  );
});

test('a file makes it a FormData, which survives the way through a request', async () => {
  const photos = [new File(['abc'], 'a.png', { type: 'image/png' }), new File([], 'empty.txt')];
  const body = toForm(make(Trip, { photos, near: new Point() }));
  expect(body).toBeInstanceOf(FormData);
  expect(body.getAll('photos')).toEqual(photos);
  const trip = fromForm(await new Response(body).formData(), Trip);
  expect(trip.near).toStrictEqual(new Point());
  expect(trip.photos.map(({ name }) => name)).toEqual(['a.png', 'empty.txt']);
  expect([trip.photos[0].type, await trip.photos[0].text()]).toEqual(['image/png', 'abc']);
  expect(toForm({ inside: { file: photos[0] } }).get('inside[file]')).toBe(photos[0]);
});

test.each([
  ['null', box(t.nullable(String)), null],
  ['separator', box([String], { separator: ',' }), ['a,b']],
  ['a number', box(t.oneOf(String, Number)), 5],
  ['a number', box(t.any), 5],
  ['a number', box(t.enum([1, '1'])), 1],
  ['null', box(RawMessage), new RawMessage('null')],
  ['surrogate', box(String), '\ud800'],
  ['a number', box(t.record(t.any)), { file: new Blob([]), count: 1 }],
])('what would not come back is refused: %s', (words, Type, v) => {
  const error = thrown(() => toForm(make(Type, { v })));
  expect(error).toBeInstanceOf(UnsupportedValueError);
  expect(error.message).toMatch(new RegExp(`^\\$\\.v.*${words}`));
});

test('a refusal shows no key of a writeOnly value', () => {
  const Type = box(t.record(t.nullable(String)), { writeOnly: true, inline: true });
  expect(thrown(() => toForm(make(Type, { v: { hunter2: null } }), { side: 'client' })).message).not.toContain(
    'hunter2',
  );
});

test('only an object or a list is a form, and a file cannot stand in a key', () => {
  expect(thrown(() => toForm('a=1')).message).toContain('Give an object');
  expect(thrown(() => toForm(new Map([[{ file: new Blob([]) }, 1]]))).message).toContain('key of its own');
});

test('fromForm reads what toForm writes, from text and from a parser', () => {
  const counts = { written: 0, refused: 0 };
  fc.assert(
    fc.property(samples, ({ type, instances }) => {
      const Outer = defineClass(class {}, { inner: { type } });
      for (const instance of instances) {
        // Inside a class, JSON is there for whatever keys cannot hold.
        const forms = [[Outer, make(Outer, { inner: instance })]];
        try {
          toForm(instance);
          forms.push([type, instance]);
          counts.written++;
        } catch (error) {
          expect(error.message).toContain('A form cannot hold');
          counts.refused++;
        }
        for (const [Type, value] of forms) {
          const text = String(toForm(value));
          const expected = JSON.parse(marshalToString(value));
          for (const form of [text, parseFlat(text)])
            expect(JSON.parse(marshalToString(fromForm(form, Type, { strict: true }))), text).toEqual(expected);
        }
      }
    }),
    { numRuns: runs(400), seed: 1 },
  );
  expect(counts.written).toBeGreaterThan(4 * counts.refused);
});
