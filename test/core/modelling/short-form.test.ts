import {
  DefinitionError,
  defineClass,
  fromPlain,
  Json,
  JsonClass,
  jsonSchema,
  stringify,
  t,
  unmarshal,
} from 'classwire';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { issues, make } from '../../support/helpers.js';
import { CLASS_READERS, WRITERS } from '../../support/routes.js';

describe('the short form', () => {
  class Tag {
    @Json(String) text = '';
  }
  class Post {
    @Json(BigInt, { asString: true }) id!: bigint;
    @Json(Date) createdAt!: Date;
    @Json([Tag], { name: 'labels' }) tags: Tag[] = [];
    @Json(t.nullable(String)) title: string | null = 'untitled';
    @Json(() => Later) later?: object;
    secret = 'kept';
  }
  class Later {
    @Json(Boolean) admin!: boolean;
  }
  const json =
    '{"id":"9007199254740993","createdAt":"2026-01-02T00:00:00.000Z","labels":[{"text":"a"}],"title":null,"later":{"admin":true}}';
  const post = make(Post, {
    id: 2n ** 53n + 1n,
    createdAt: new Date(Date.UTC(2026, 0, 2)),
    tags: [make(Tag, { text: 'a' })],
    title: null,
    later: make(Later, { admin: true }),
  });

  test.each(Object.entries(CLASS_READERS))('is read by %s', async (_, read) => {
    expect(await read(json, Post)).toStrictEqual(post);
  });

  test.each(Object.entries(WRITERS))('is written by %s', async (_, write) => {
    expect(await write(post)).toBe(json);
  });

  test('checks each value, and shows its type in the schema', () => {
    const found = issues(() => unmarshal('{"createdAt":1,"labels":[{"text":2}],"later":{"admin":"false"}}', Post));
    expect(found).toHaveLength(3);
    expect(jsonSchema(Post).properties.title).toEqual({ type: ['string', 'null'] });
  });

  test('works in defineClass', () => {
    const Log = defineClass(class {}, { at: Date, ids: [BigInt], note: t.nullable(String), tag: () => Tag });
    expect({ ...unmarshal('{"at":"1970-01-01","ids":[1],"note":null,"tag":{}}', Log) }).toStrictEqual({
      at: new Date(0),
      ids: [1n],
      note: null,
      tag: new Tag(),
    });
  });

  test('a class after a name is the type too, since the compiler lets it pass', () => {
    class Event {}
    Json('on', Date)(Event.prototype, 'day');
    expect(unmarshal('{"on":"1970-01-01"}', Event).day).toStrictEqual(new Date(0));
  });

  test('refuses a second type, and what is no type', () => {
    expect(() => Json(String, { type: Number })).toThrow(/two types/);
    expect(() => Json(5)).toThrow(/type, name or options, but got a number/);
    class Pair {
      @Json([String, Number]) both;
    }
    expect(() => stringify(new Pair())).toThrow(DefinitionError);
  });

  test.each([
    ['a static field', [class {}, 'count']],
    ['a getter, as a standard decorator', [() => 1, { kind: 'getter', name: 'count', addInitializer() {} }]],
  ])('is not confused with an uncalled @Json on %s', (_, args) => {
    expect(() => Json(...args)).toThrow(/Call the decorator/);
  });
});

describe('a field that is left with no type', () => {
  function warnings() {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    return warn.mock.calls;
  }

  test.each(Object.entries(CLASS_READERS))('is named once by %s, with its fix', async (_, read) => {
    const calls = warnings();
    class Row {
      note = null;
      size = 0;
    }
    defineClass(Row, { createdAt: {}, note: 'remark', size: {}, id: { readOnly: true }, open: t.any, hidden: '-' });
    stringify(new Row());
    expect(calls).toEqual([]);
    await read('{}', Row);
    await read('{}', Row, { strict: true });
    expect(calls).toEqual([[expect.stringMatching(/^classwire: Row .* unchecked: createdAt, note\. /)]]);
    expect(calls[0][0]).toContain('@Json(Type) createdAt, @Json(t.nullable(Type)) note.');
  });

  test("is named in a class inside another, and under fields: 'all'", () => {
    const calls = warnings();
    class Inner {
      at = undefined;
      size = 0;
    }
    JsonClass({ fields: 'all' })(Inner);
    fromPlain({ inner: [{}] }, defineClass(class {}, { inner: [Inner] }));
    expect(calls).toEqual([[expect.stringMatching(/Inner .* unchecked: at\. /)]]);
  });

  test('is named once, in the class that declares it', () => {
    const calls = warnings();
    class Base {}
    defineClass(Base, { at: {} });
    class Child extends Base {}
    defineClass(Child, { id: {} });
    const Holder = defineClass(class {}, { base: { type: Base, inline: true } });
    for (const type of [Child, Holder, class extends Base {}, Base]) unmarshal('{}', type);
    expect(calls.flat()).toEqual([expect.stringMatching(/Base .*: at\. /), expect.stringMatching(/Child .*: id\. /)]);
  });

  test('is named where its rules leave the type open', () => {
    const calls = warnings();
    const rules = { id: { minimum: 1 }, list: { minItems: 1 }, name: { minLength: 1 }, cents: { minimum: 1n } };
    unmarshal('{}', defineClass(class {}, rules));
    expect(calls).toEqual([[expect.stringContaining('unchecked: id, list. ')]]);
  });

  test('is not named where the compiler has emitted what it knows', () => {
    const calls = warnings();
    class Note {
      @Json() text!: string | null;
    }
    expect(unmarshal('{"text":null}', Note).text).toBeNull();
    expect(calls).toEqual([]);
  });
});
