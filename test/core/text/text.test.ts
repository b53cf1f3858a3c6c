import { compact, htmlEscape, indent, JsonSyntaxError, valid } from 'classwire';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { thrown } from '../../support/helpers.js';
import { runs } from '../../support/runs.js';

const spelled = ' { "b" : 1.0E+2 , "a" : [ "\\u0041 <é>" , { } , [ ] ] , "b" : 9007199254740993 }\n';

test('spelling and order are kept', () => {
  expect(compact(spelled)).toBe('{"b":1.0E+2,"a":["\\u0041 <é>",{},[]],"b":9007199254740993}');
  expect(indent(spelled, '>', '.')).toBe(
    '{\n>."b": 1.0E+2,\n>."a": [\n>.."\\u0041 <é>",\n>..{},\n>..[]\n>.],\n>."b": 9007199254740993\n>}\n',
  );
  expect(htmlEscape(' ["<a>&\u2028\u2029" ]')).toBe(' ["\\u003ca\\u003e\\u0026\\u2028\\u2029" ]');
});

test('bytes give bytes', () => {
  const bytes = (text) => new TextEncoder().encode(text);
  expect(compact(Buffer.from('[ 1 ]'))).toEqual(bytes('[1]'));
  expect(indent(bytes('[1]').buffer, '', ' ')).toEqual(bytes('[\n 1\n]'));
  expect(htmlEscape(bytes('"&"'))).toEqual(bytes('"\\u0026"'));
});

test('the layout is that of JSON.stringify', () => {
  fc.assert(
    fc.property(fc.jsonValue({ stringUnit: 'binary' }), (value) => {
      const [tight, loose] = [JSON.stringify(value), JSON.stringify(value, null, 2)];
      expect([valid(loose), compact(loose), indent(tight, '', '  ')]).toEqual([true, tight, loose]);
    }),
    { seed: 1, numRuns: runs(500) },
  );
});

test.each(['', '[1 2]', '{"a":1,}', '1 1', '"\n"'])('%j is refused', (json) => {
  expect(valid(json)).toBe(false);
  for (const reformat of [compact, htmlEscape, (src) => indent(src, '', ' ')]) {
    expect(() => reformat(json)).toThrow(JsonSyntaxError);
  }
});

test('the limits hold, and can be raised', () => {
  const deep = '['.repeat(1001) + ']'.repeat(1001);
  expect([valid(deep), valid(deep, { maxDepth: 1001 })]).toEqual([false, true]);
  expect(thrown(() => compact(deep)).code).toBe('MAX_DEPTH');
  expect(compact(deep, { maxDepth: 1001 })).toBe(deep);
});
