import { runInNewContext } from 'node:vm';
import {
  append,
  appendFast,
  Json,
  JsonClass,
  LimitError,
  MarshalerError,
  marshal,
  marshalFast,
  marshalToString,
  t,
  UnsupportedTypeError,
  UnsupportedValueError,
  Writer,
} from 'classwire';
import { describe, expect, test } from 'vitest';
import { box, make, text, thrown, writeAs } from '../../support/helpers.js';

class User {
  @Json() name = 'Ada';
  password = 'secret';
}
class Admin extends User {
  @Json() level = 9;
}
const row = { name: 'Row', password: 'secret', level: 1 };

describe('nothing undeclared leaves', () => {
  test('a class keeps its rules inside plain wrappers', () => {
    const wrapped = { a: [new User()], m: new Map([['k', new User()]]), s: new Set([new User()]) };
    expect(marshalToString(wrapped)).toBe('{"a":[{"name":"Ada"}],"m":{"k":{"name":"Ada"}},"s":[{"name":"Ada"}]}');
  });

  test('a plain row is written as the type that the call or the field names', () => {
    expect(marshalToString(row, { type: User })).toBe('{"name":"Row"}');
    expect(marshalToString([row], { type: User })).toBe('[{"name":"Row"}]');
    expect(writeAs(User, row)).toBe('{"name":"Row"}');
    expect(writeAs(User, Object.assign(Object.create(null), row))).toBe('{"name":"Row"}');
    expect(writeAs(User, make(class Other {}, row))).toBe('{"name":"Row"}');
    expect(writeAs([User], new Set([row]))).toBe('[{"name":"Row"}]');
    expect(writeAs(t.record(User), new Map([['a', row]]))).toBe('{"a":{"name":"Row"}}');
    expect(writeAs(t.map(String, User), { a: row })).toBe('{"a":{"name":"Row"}}');
  });

  test('a row where a list of a class is declared is an error', () => {
    expect(thrown(() => writeAs([User], row))).toMatchObject({ code: 'UNSUPPORTED_TYPE', path: '$.v' });
  });

  test('a subclass is written with its own fields, unless the call names a type', () => {
    const Box = box([User]);
    const value = make(Box, { v: [new Admin()] });
    expect(marshalToString(value)).toBe('{"v":[{"name":"Ada","level":9}]}');
    expect(marshalToString(value, { type: Box })).toBe('{"v":[{"name":"Ada"}]}');
  });

  test('under a type, an object without rules in an untyped field is an error that names the field', () => {
    class Post {
      @Json() author!: unknown;
      @Json({ type: t.any }) meta!: unknown;
    }
    for (const author of [row, [row], { toJSON: () => row }]) {
      const error = thrown(() => marshal({ author }, { type: Post }));
      expect(error).toBeInstanceOf(UnsupportedTypeError);
      expect(error.message).toContain('Post.author');
    }
    const allowed = { author: [new User(), new Date(0)], meta: { a: 1 } };
    expect(marshalToString(allowed, { type: Post })).toBe(
      '{"author":[{"name":"Ada"},"1970-01-01T00:00:00.000Z"],"meta":{"a":1}}',
    );
  });

  test('declared fields come before toJSON', () => {
    class Entity extends User {
      toJSON() {
        return { ...this };
      }
    }
    expect(marshalToString(new Entity())).toBe('{"name":"Ada"}');
  });
});

describe('a scalar of another kind', () => {
  test.each([
    [Number, '12', '12'],
    [Number, '12.50', '12.5'],
    [Number, '9007199254740993', '"9007199254740993"'],
    [Number, '', '""'],
    [Number, 2n ** 64n, '18446744073709551616'],
    [Number, null, 'null'],
    [String, null, 'null'],
    [String, 12, '"12"'],
    [Boolean, 1, 'true'],
    [Boolean, 2, '2'],
    [BigInt, '9007199254740993', '9007199254740993'],
    [Date, '2026-01-02', '"2026-01-02"'],
    [User, 5, '5'],
  ])('case %#: %2$o is %3$s', (type, value, json) => {
    expect(writeAs(type, value)).toBe(json);
  });
});

describe('leaving fields out', () => {
  const empties = [false, 0, -0, 0n, '', null, [], new Map(), new Set(), {}, new Uint8Array(0)];
  test.each(empties.map((value) => [value]))('omitEmpty leaves out %o, and omitNull only null', (v) => {
    expect(marshalToString(make(box(t.any, { omitEmpty: true }), { v }))).toBe('{}');
    expect(marshalToString(make(box(t.any, { omitNull: true }), { v })) === '{}').toBe(v === null);
  });

  test('omitEmpty keeps what is not empty', () => {
    const options = { omitEmpty: true };
    expect(writeAs(Date, new Date(0), options)).toBe('"1970-01-01T00:00:00.000Z"');
    expect(writeAs(User, {}, options)).toBe('{}');
    expect(writeAs([Number], [0], options)).toBe('[0]');
    expect(writeAs(t.record(Number), { a: 0 }, options)).toBe('{"a":0}');
    expect(writeAs(t.any, { a: 0 }, options)).toBe('{"a":0}');
  });

  test("a field overrides its class's policy", () => {
    @JsonClass({ omitEmpty: true })
    class Sparse {
      @Json({ type: [String] }) list = [];
      @Json({ omitEmpty: false }) count = 0;
      @Json() name = '';
    }
    expect(marshalToString(new Sparse())).toBe('{"count":0}');
  });

  test('undefined is left out of objects, and is null elsewhere', () => {
    expect(marshalToString(make(User, { name: undefined }))).toBe('{}');
    expect(marshalToString(undefined)).toBe('null');
    expect(writeAs([String], [undefined])).toBe('[null]');
  });
});

describe('undecorated values', () => {
  test.each([
    [{ f() {}, s: Symbol(), u: undefined, a: [() => {}, undefined] }],
    [[new String('a'), new Number(1), new Boolean(false), -0]],
    [{ toJSON: () => ({ a: 1, toJSON: () => 'inner' }) }],
    [{ gone: { toJSON() {} } }],
    [make(class Plain {}, { a: 1 })],
    [runInNewContext('({ list: [1], when: new Date(0) })')],
  ])('case %# is written as JSON.stringify writes it', (value) => {
    expect(text(marshalFast(value))).toBe(JSON.stringify(value));
  });

  test('built-in classes of another realm keep their content', () => {
    const foreign = runInNewContext('[new Map([["a", new Set([1n])]]), Uint8Array.of(1)]');
    expect(marshalToString(foreign)).toBe('[{"a":[1]},"AQ=="]');
  });
});

describe('what JSON cannot hold is an error with a path', () => {
  test.each([
    [Number, NaN, UnsupportedValueError],
    [t.any, -Infinity, UnsupportedValueError],
    [Date, new Date(NaN), UnsupportedValueError],
    [String, () => {}, UnsupportedTypeError],
    [t.any, Symbol('s'), UnsupportedTypeError],
    [t.any, Promise.resolve(), UnsupportedTypeError],
    [User, Promise.resolve(), UnsupportedTypeError],
    [User, new Map(), UnsupportedTypeError],
    [t.any, new WeakMap(), UnsupportedTypeError],
    [t.any, [1].values(), UnsupportedTypeError],
  ])('case %#: %2$o', (type, v, Expected) => {
    const error = thrown(() => marshal({ 'the list': [0, make(box(type), { v })] }));
    expect(error).toBeInstanceOf(Expected);
    expect(error.path).toBe('$["the list"][1].v');
    expect(error.message.startsWith('$["the list"][1].v: ')).toBe(true);
    expect(marshalToString([new User()])).toBe('[{"name":"Ada"}]');
  });

  test('in a declared list', () => {
    expect(thrown(() => writeAs([[Number]], [[1], [2, NaN]])).path).toBe('$.v[1][1]');
  });

  test("unless nonFinite is 'null'", () => {
    expect(writeAs([Number], [NaN, Infinity], { asString: true }, { nonFinite: 'null' })).toBe('[null,null]');
  });

  test('a getter that throws is the cause', () => {
    const cause = new Error('boom');
    class Faulty {
      @Json('x') get value(): number {
        throw cause;
      }
    }
    const error = thrown(() => marshal([new Faulty()]));
    expect(error).toBeInstanceOf(MarshalerError);
    expect(error).toMatchObject({ path: '$[0].x', cause });
  });
});

describe('cycles and limits', () => {
  class Author {
    @Json({ type: () => [Post] }) posts = [];
  }
  class Post {
    @Json() id = 1;
    @Json({ type: () => Author }) author?: object;
  }
  const author = new Author();
  author.posts.push(make(Post, { author }));

  test('a cycle is an error at the back-reference', () => {
    expect(thrown(() => marshal(author))).toMatchObject({ code: 'CYCLE', path: '$.posts[0].author' });
    const plain = { list: [] };
    plain.list.push(plain);
    expect(thrown(() => marshal(plain))).toMatchObject({ code: 'CYCLE', path: '$.list[0]' });
  });

  test("cycles: 'omit' leaves the back-reference out", () => {
    expect(marshalToString(author, { cycles: 'omit' })).toBe('{"posts":[{"id":1}]}');
    expect(marshalToString(author.posts[0], { cycles: 'omit' })).toBe('{"id":1,"author":{"posts":[]}}');
  });

  test('a shared reference is no cycle', () => {
    const shared = make(Post, { author: new Author() });
    const once = '{"id":1,"author":{"posts":[]}}';
    expect(marshalToString([shared, shared])).toBe(`[${once},${once}]`);
  });

  class Link {
    @Json({ type: () => t.nullable(Link) }) next?: Link;
  }
  test.each([
    ['arrays', () => [], (inner) => [inner]],
    ['objects', () => ({}), (next) => ({ next })],
    ['Maps', () => new Map(), (inner) => new Map([['a', inner]])],
    ['classes', () => new Link(), (next) => make(Link, { next })],
  ])('%s nest 1,000 levels and no more', (_, innermost, wrap) => {
    let value = innermost();
    for (let level = 1; level < 1000; level++) value = wrap(value);
    expect(() => JSON.parse(marshalToString(value))).not.toThrow();
    expect(thrown(() => marshal(wrap(value)))).toMatchObject({ name: 'LimitError', code: 'MAX_DEPTH' });
  });

  test('an empty list counts as a level', () => {
    expect(() => writeAs([Number], [], {}, { maxDepth: 1 })).toThrow(LimitError);
    expect(writeAs([Number], [], {}, { maxDepth: 2 })).toBe('[]');
  });

  test('maxBytes is exact', () => {
    expect(marshal('abc', { maxBytes: 5 })).toHaveLength(5);
    expect(thrown(() => marshal('abcd', { maxBytes: 5 })).code).toBe('MAX_BYTES');
  });
});

describe('buffers', () => {
  test('returned bytes are not changed by later calls', () => {
    const first = marshal('first');
    marshal('other');
    expect(text(first)).toBe('"first"');
  });

  test('a getter may call marshal', () => {
    class Nested {
      @Json() before = 1;
      @Json() get inner(): string {
        return marshalToString(new User());
      }
    }
    expect(JSON.parse(marshalToString(new Nested()))).toEqual({ before: 1, inner: '{"name":"Ada"}' });
  });

  test('append adds to a Writer, and leaves it as it was on an error', () => {
    const dst = new Writer(0);
    expect(append(dst, '<')).toBe(dst);
    expect(() => append(dst, [new User(), NaN])).toThrow(UnsupportedValueError);
    expect(appendFast(dst, '<').toString()).toBe('"\\u003c""<"');
    dst.reset();
    expect(text(append(dst, 1).bytes())).toBe('1');
  });

  test('the output is right wherever the buffer happens to grow', () => {
    class Mixed {
      @Json() text = 'é\n'.repeat(50);
      @Json({ type: [Date] }) dates = [new Date(0), new Date(8.64e15)];
      @Json({ type: [[Number]] }) numbers = [[-1.2345678901234567e-6], []];
      @Json({ type: User }) user = { name: 'a' };
      @Json() last = true;
    }
    for (let capacity = 0; capacity < 700; capacity++) {
      expect(append(new Writer(capacity), new Mixed()).toString()).toBe(JSON.stringify(new Mixed()));
    }
  });
});
