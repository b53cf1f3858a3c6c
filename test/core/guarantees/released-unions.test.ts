// The sample was written by a release, and is never edited.
import { readFileSync } from 'node:fs';
import { defineClass, marshalToString, t, unmarshal } from 'classwire';
import { expect, test } from 'vitest';
import { make } from '../../support/helpers.js';

test('the wire forms of unions are read whole, and written again', () => {
  const Square = defineClass(class Square {}, { side: { type: Number } });
  const Other = defineClass(class Other {}, { op: { type: Number }, rest: { type: t.record(t.any), inline: true } });
  const Shape = defineClass(class Shape {}, {}, { tagKey: 'kind' });
  const Dot = defineClass(class Dot extends Shape {}, {}, { tag: 'dot' });
  const Sample = defineClass(class Sample {}, {
    open: { type: [t.union('op', [[9, Square]], { fallback: Other })] },
    content: { type: t.union('kind', { square: Square }, { content: 'data' }) },
    keyed: { type: t.keyed({ square: Square }) },
    subclass: { type: Shape },
    position: { type: [t.tuple(Number, Number, t.optional(Number))] },
  });
  const expected = make(Sample, {
    open: [make(Square, { side: 1 }), make(Other, { op: 7, rest: { later: [true] } })],
    content: make(Square, { side: 2 }),
    keyed: make(Square, { side: 3 }),
    subclass: new Dot(),
    position: [
      [1, 2],
      [1, 2, 3],
    ],
  });
  const json = readFileSync('test/released/unions.json', 'utf8').trim();
  expect(unmarshal(json, Sample, { strict: true })).toStrictEqual(expected);
  expect(marshalToString(expected)).toBe(json);
});
