import { inspect } from 'node:util';
import {
  InvalidUnmarshalError,
  Json,
  JsonClass,
  JsonError,
  JsonNumber,
  JsonSyntaxError,
  RawMessage,
  t,
  UnmarshalTypeError,
  unmarshal,
  unmarshalTrusted,
} from 'classwire';
import { describe, expect, test } from 'vitest';
import { box, issues, make, readAs, thrown } from '../../support/helpers.js';

class Item {
  @Json() name = 'none';
  @Json('unit_price') price = 0;
  @Json({ type: [String] }) tags: string[] = [];
}
class Order {
  @Json({ required: true }) id!: number;
  @Json({ type: [Item] }) items: Item[] = [];
}
const pen = make(Item, { name: 'pen', price: 2, tags: ['a', 'b'] });

describe('keys', () => {
  test.each([
    '{"name":"pen","unit_price":2,"tags":["a","b"]}',
    '{"tags":["a","b"],"unit_price":2,"name":"pen"}',
    ' {\r\n\t"name" : "pen" ,\n"unit_price":\t2, "tags": [ "a" , "b" ] } ',
    '{"x":{"name":[1]},"name":"pen","nam":1,"unit_price":2,"names":null,"tags":["a","b"],"":0}',
    '{"NAME":"pen","Unit_Price":2,"t\\u0061gs":["a","b"]}',
    '{"name":"old","tags":["c"],"name":"pen","unit_price":2,"tags":["a","b"]}',
    '\ufeff{"name":"pen","unit_price":2,"tags":["a","b"]}',
  ])('%j', (json) => {
    expect(unmarshal(json, Item)).toStrictEqual(pen);
    expect(unmarshal(Buffer.from(json), Item)).toStrictEqual(pen);
    expect(unmarshalTrusted(json, Item)).toStrictEqual(pen);
  });

  test('an exact match comes before one in another case', () => {
    class Cases {
      @Json() id = 0;
      @Json() ID = 0;
    }
    expect(unmarshal('{"ID":2,"Id":1}', Cases)).toEqual({ id: 1, ID: 2 });
  });

  test('a missing key keeps the default, unless it is required', () => {
    expect(unmarshal('{}', Item)).toStrictEqual(new Item());
    expect(issues(() => unmarshal('[{"id":1},{}]', [Order]))).toEqual([['$[1].id', 'a value', 'missing']]);
    expect(issues(() => unmarshal('{"id":null}', Order))).toEqual([['$.id', 'number', 'null']]);
  });

  test('caseSensitive', () => {
    expect(unmarshal('{"NAME":"x"}', Item, { caseSensitive: true }).name).toBe('none');
  });

  test('disallowUnknownFields, in the call or on the class', () => {
    @JsonClass({ disallowUnknownFields: true })
    class Closed extends Item {}
    const expected = [['$.colour', 'a known key', 'unknown key']];
    expect(issues(() => unmarshal('{"colour":1}', Item, { disallowUnknownFields: true }))).toEqual(expected);
    expect(issues(() => unmarshal('{"colour":1}', Closed))).toEqual(expected);
  });

  test.each([
    ['{"name":"a","name":"b"}', Item, '$.name'],
    ['{"name":"a","NAME":"b"}', Item, '$.NAME'],
    ['{"x":[{"a":1,"\\u0061":2}]}', Item, '$.x[0].a'],
    ['{"a":1,"a":2}', undefined, '$.a'],
    ['{"1":1,"1.0":2}', t.map(Number, Number), '$["1.0"]'],
  ])('rejectDuplicateKeys refuses %s', (json, type, path) => {
    expect(issues(() => unmarshal(json, type, { rejectDuplicateKeys: true }))).toEqual([
      [path, 'each key once', 'duplicate key'],
    ]);
  });

  test('strict turns on all of these, and refuses null', () => {
    const json = '{"NAME":"a","unit_price":null,"tags":[],"tags":[]}';
    expect(issues(() => unmarshal(json, Item, { strict: true })).map(([path]) => path)).toEqual([
      '$.NAME',
      '$.unit_price',
      '$.tags',
    ]);
  });
});

test('null is stored only where the field can hold it', () => {
  class Nulls {
    @Json({ type: String }) plain = 'default';
    @Json({ type: String, nullable: true }) option = 'default';
    @Json({ type: t.nullable(String) }) wrapped = 'default';
    @Json({ type: t.any }) any = 'default';
    @Json({ type: String }) initial = null;
    @Json() untyped?: string | null;
  }
  const json = '{"initial":"a","plain":null,"option":null,"wrapped":null,"any":null,"initial":null,"untyped":null}';
  const nulls = { option: null, wrapped: null, any: null, initial: null, untyped: null };
  expect(unmarshal(json, Nulls)).toEqual({ plain: 'default', ...nulls });
  expect(issues(() => unmarshal('null', Nulls))).toEqual([['$', 'object', 'null']]);
});

describe('wrong types', () => {
  const json = '{"id":1,"items":[{"name":"ok"},{"name":5,"unit_price":"cheap","tags":["a",{}]}]}';

  test('are all reported, by wire name, with what could be read', () => {
    const error = thrown(() => unmarshal(json, Order));
    expect(error).toBeInstanceOf(UnmarshalTypeError);
    expect(error).toBeInstanceOf(JsonError);
    expect(error).toMatchObject({ code: 'TYPE_MISMATCH', path: '$.items[1].name' });
    expect(error.message).toMatch(/^\$\.items\[1\]\.name: Expected string, but received number 5\./);
    expect(error.issues.map(({ path }) => path)).toEqual([
      '$.items[1].name',
      '$.items[1].unit_price',
      '$.items[1].tags[1]',
    ]);
    expect(error.partial.items.map(({ name }) => name)).toEqual(['ok', 'none']);
    expect(unmarshal('{"id":2}', Order).id).toBe(2);
  });

  test('are listed up to a hundred', () => {
    const found = issues(() => unmarshal(JSON.stringify(Array(5000).fill(0)), [String]));
    expect(found.map(([path]) => path)).toEqual(Array.from({ length: 100 }, (_, index) => `$[${index}]`));
  });

  test("do not put the document's other values into a log", () => {
    expect(inspect(thrown(() => unmarshal('{"name":"hunter2","tags":1}', Item)))).not.toContain('hunter2');
  });

  test('a syntax error later on comes first', () => {
    expect(() => unmarshal('{"name":5,', Item)).toThrow(JsonSyntaxError);
  });

  test('a setter that throws is the cause', () => {
    const cause = new Error('no');
    class Guarded {
      @Json()
      get age(): number {
        return 0;
      }
      set age(_: number) {
        throw cause;
      }
    }
    expect(thrown(() => unmarshal('[{"age":1}]', [Guarded]))).toMatchObject({ path: '$[0].age', cause });
  });

  test('a class that declares nothing is never constructed', () => {
    class Decimal {
      constructor() {
        throw new Error('constructed');
      }
    }
    expect(thrown(() => readAs(Decimal, '"1.5"'))).toMatchObject({ code: 'UNSUPPORTED_TYPE', path: '$.v' });
  });
});

describe('syntax errors', () => {
  test('give the offset, line, column and path', () => {
    const json = '{"items":[\n {"name":"é" "x"}]}';
    const place = { code: 'SYNTAX', line: 2, column: 14, path: '$.items[0].name' };
    expect(thrown(() => unmarshal(json, Order))).toMatchObject({ ...place, offset: json.indexOf('"x"') });
    expect(thrown(() => unmarshal(Buffer.from(json), Order))).toMatchObject({ ...place, offset: 25 });
  });

  test('every truncation of a document is an unexpected end', () => {
    const bytes = Buffer.from('{"id":-1.5e1,"x":[true,false,null],"items":[{"name":"é\\u00e9","tags":["😀"]}]}');
    for (let length = 0; length < bytes.length; length++) {
      const error = thrown(() => unmarshal(bytes.subarray(0, length), Order));
      expect(error).toMatchObject({ code: 'UNEXPECTED_END', offset: length });
    }
  });

  test.each([
    ['', /empty/],
    ['<!DOCTYPE html><html>', /HTML/],
    ['{}\n{}', /Decoder/],
  ])('%j is explained', (json, advice) => {
    expect(() => unmarshal(json)).toThrow(advice);
  });

  test('invalid UTF-8 is refused, or replaced on request', () => {
    const bytes = Buffer.from('"caf\xe9!"', 'latin1');
    expect(thrown(() => unmarshal(bytes))).toMatchObject({ code: 'INVALID_UTF8', offset: 4 });
    expect(unmarshal(bytes, String, { invalidUtf8: 'replace' })).toBe('caf\ufffd!');
  });
});

describe('limits', () => {
  class Link {
    @Json({ type: () => Link }) a?: Link;
  }
  const nested = (depth) => `${'{"a":'.repeat(depth - 1)}{}${'}'.repeat(depth - 1)}`;

  test.each([
    ['untyped', undefined],
    ['typed', Link],
    ['skipped', Item],
    ['raw', RawMessage],
  ])('%s values nest 1,000 levels and no more', (_, type) => {
    expect(unmarshal(nested(1000), type)).toBeTypeOf('object');
    expect(thrown(() => unmarshal(nested(1001), type))).toMatchObject({ name: 'LimitError', code: 'MAX_DEPTH' });
    // Only the platform's parser, which reads untyped documents, needs no stack.
    const unlimited = () => unmarshal(nested(200_000), type, { maxDepth: Infinity, useNumber: true });
    expect(thrown(unlimited).code).toBe('MAX_DEPTH');
  });

  test('size and the length of a number', () => {
    expect(unmarshal('"é"', String, { maxBytes: 4 })).toBe('é');
    expect(thrown(() => unmarshal('"é"', String, { maxBytes: 3 })).code).toBe('MAX_BYTES');
    expect(unmarshal('9'.repeat(5000), BigInt)).toBe(10n ** 5000n - 1n);
    expect(thrown(() => unmarshal('9'.repeat(5001))).code).toBe('MAX_NUMBER_LENGTH');
  });
});

describe('arguments', () => {
  test('data may be text, any view of bytes, or a RawMessage', () => {
    const { buffer } = Uint8Array.from(Buffer.from('x[1]x'));
    const forms = [new DataView(buffer, 1, 3), buffer.slice(1, 4), new RawMessage('[1]'), new Uint8Array(buffer, 1, 3)];
    for (const data of forms) expect(unmarshal(data, [Number])).toEqual([1]);
  });

  test('anything else is refused', () => {
    expect(() => unmarshal({ id: 1 }, Order)).toThrow(InvalidUnmarshalError);
    expect(() => unmarshal('{}', new Order())).toThrow(InvalidUnmarshalError);
    expect(() => unmarshal('{}', Order, { maxDepth: -1 })).toThrow(/maxDepth/);
  });
});

test('an untyped field never rounds an integer, and useNumber keeps every literal', () => {
  class Loose {
    @Json() id?: unknown;
  }
  expect(issues(() => unmarshal('{"id":9007199254740993}', Loose))).toEqual([['$.id', 'number', 'number']]);
  const options = { useNumber: true };
  expect(unmarshal('{"id":[1.0]}', Loose, options).id).toStrictEqual([new JsonNumber('1.0')]);
  expect(unmarshal('{"a":1e400}', undefined, options)).toStrictEqual({ a: new JsonNumber('1e400') });
  expect(readAs(Number, '1.0', {}, options)).toBe(1);
});

describe('unmarshalTrusted', () => {
  test('skips unknown values, whatever their strings hold', () => {
    const json = '{"x":["]\\"}\\\\",{"é":"["}],"v":1}';
    expect(unmarshalTrusted(json, box(Number), { strict: true }).v).toBe(1);
  });

  test.each(['{"x":[[[', '{"x":["\\', '{"x":{"a', '{"__proto__":{"v":1},"v":'])('ends on %j', (json) => {
    expect(() => unmarshalTrusted(json, box(Number))).toThrow(JsonError);
    expect({}.v).toBeUndefined();
  });
});
