// What a schema tells its readers beyond the rules: descriptions, examples, defaults and discriminators.
import { randomUUID } from 'node:crypto';
import Ajv from 'ajv/dist/2020.js';
import { defineClass, Json, JsonClass, jsonSchema, openApiSchemas, schemaOf, stringify, t, unmarshal } from 'classwire';
import { describe, expect, onTestFinished, test, vi } from 'vitest';

const picked = ({ properties }, keyword) =>
  Object.fromEntries(
    Object.entries<object>(properties).flatMap(([key, own]) => (keyword in own ? [[key, own[keyword]]] : [])),
  );

@JsonClass({ naming: 'snake_case' })
class Author {
  @Json(t.dateOnly) bornOn = new Date(0);
  @Json(String, { writeOnly: true }) pin = 'hunter2';
  @Json(String, { documented: false }) trace = 'x';
  hash = 'hunter3';
}

const cents = t.codec({ wire: String, encode: (n) => (n / 100).toFixed(2), decode: (text) => Number(text) * 100 });

test('a description belongs to one class', () => {
  @JsonClass({ description: 'A pet', tagKey: 'kind' })
  class Pet {}
  @JsonClass({ description: 'A cat', tag: 'cat' })
  class Cat extends Pet {}
  @JsonClass({ tag: 'dog' })
  class Dog extends Pet {}
  expect([Pet, Cat, Dog].map((type) => jsonSchema(type).description)).toEqual(['A pet', 'A cat', undefined]);
  expect(() => jsonSchema(defineClass(class {}, {}, { description: 1 }))).toThrow('must be a string');
});

describe('documented: false', () => {
  @JsonClass({ disallowUnknownFields: true, required: true })
  class Job {
    @Json(String) name: string;
    @Json(Number, { documented: false, aliases: ['try'] }) attempt: number;
    @Json(Author, { documented: false, inline: true }) author: Author;
  }
  class Open {
    @Json(Number, { documented: false }) attempt: number;
    @Json(t.record(String), { inline: true }) rest: Record<string, string>;
  }
  const sent = { name: 'a', attempt: 1 };

  test.each(['input', 'output'])('leaves the field out of an %s schema, which still takes it', (direction) => {
    const schema = jsonSchema(Job, { direction, strict: true });
    expect(schema).toMatchObject({ properties: { name: { type: 'string' } }, required: ['name'] });
    expect(
      JSON.stringify([schema, schemaOf(Job, { direction })['~standard'].jsonSchema.input({ target: 'draft-07' })]),
    ).not.toMatch(/attempt|try|born/);
    expect(new Ajv().validate(schema, sent)).toBe(true);
    expect(new Ajv().validate(jsonSchema(Open, { direction }), sent)).toBe(true);
  });

  test('changes nothing that is read, written or refused', () => {
    expect(stringify(unmarshal(JSON.stringify(sent), Job))).toBe(JSON.stringify(sent));
    expect(() => unmarshal('{"name":"a"}', Job)).toThrow('attempt');
    const { validate } = schemaOf(Job, { direction: 'output' })['~standard'];
    expect(validate(sent)).toEqual({ value: sent });
    expect(validate({ name: 'a' }).issues).toMatchObject([{ path: ['attempt'], code: 'required' }]);
    expect(validate({ name: 'a', attempt: null }).issues).toMatchObject([{ path: ['attempt'], code: 'type' }]);
  });

  test('is not named where it chooses a class', () => {
    class Mail {
      @Json(String, { required: true }) to: string;
    }
    class Debug {
      @Json(Number, { required: true, documented: false }) attempt: number;
    }
    const schema = jsonSchema(t.oneOf(Mail, Debug), { direction: 'input', partial: true });
    expect(JSON.stringify(schema)).not.toContain('attempt');
    for (const value of [{ to: 'a' }, { attempt: 1 }]) expect(new Ajv().validate(schema, value)).toBe(true);
  });
});

test.each([
  ['a Date', { type: t.unixSeconds }, new Date(5000), 5],
  ['a bigint', { type: BigInt }, 7n, 7],
  ['a long bigint', { type: BigInt }, 2n ** 60n, '1152921504606846976'],
  ['a quoted number', { type: Number, asString: true }, 7, '7'],
  ['a Map', { type: t.map(Number, t.dateOnly) }, new Map([[1, new Date(0)]]), { 1: '1970-01-01' }],
  ['bytes', { type: Uint8Array }, Uint8Array.of(1), 'AQ=='],
  ['the value of a codec', { type: cents }, 150, '1.50'],
  ['an instance', { type: [Author] }, [new Author()], [{ born_on: '1970-01-01' }]],
  ['a row', { type: Author }, { bornOn: new Date(0) }, { born_on: '1970-01-01' }],
  ['a Date under a wire name', { type: Author }, { born_on: new Date(0) }, { born_on: '1970-01-01' }],
  ['a Date with no type', { type: t.any }, { at: new Date(0) }, { at: '1970-01-01T00:00:00.000Z' }],
  ['an instance with no type', { type: t.any }, new Author(), { born_on: '1970-01-01' }],
  ['instances deep in no type', { type: t.any }, { all: [new Author()] }, { all: [{ born_on: '1970-01-01' }] }],
  ['the wire form of a codec', { type: cents }, '1.50', '1.50'],
  ['the wire form of a date', { type: Date }, '2020-01-01T00:00:00+01:00', '2020-01-01T00:00:00+01:00'],
  ['the wire form of a class', { type: Author }, { born_on: '2020-01-01', pin: '1' }, { born_on: '2020-01-01' }],
  ['null', { type: cents, nullable: true }, null, null],
])('an example that is %s', (_, options, example, wire) => {
  const type = defineClass(class {}, { value: { ...options, example } });
  expect(jsonSchema(type).properties.value.examples).toEqual([wire]);
  expect(openApiSchemas({ type }, '3.0').type.properties.value.example).toEqual(wire);
});

test.each([
  ['a class', Author, (row) => row],
  ['a tuple', t.tuple(Author), (row) => [row]],
  ['a choice', t.oneOf(String, [Author]), (row) => [row]],
])('a plain example of %s has a writeOnly value only for input', (_, type, around) => {
  const Holder = defineClass(class {}, { value: { type, example: around({ born_on: '2020-01-01', pin: '1' }) } });
  const shown = (direction) => jsonSchema(Holder, { direction }).properties.value.examples;
  expect(shown('input')).toEqual([around({ born_on: '2020-01-01', pin: '1' })]);
  expect(shown('output')).toEqual([around({ born_on: '2020-01-01' })]);
});

describe('a default', () => {
  let count = 0;
  class Base {
    @Json(Number) size = 1;
  }
  class Settings extends Base {
    size = 10;
    @Json(Boolean) isOn = false;
    @Json(String, { nullable: true }) note = null;
    @Json(cents) price = 150;
    @Json(BigInt) quota = 5n;
    @Json(Author) author = new Author();

    @Json(Date) now = new Date();
    @Json(Number) time = Date.now();
    @Json(String) id = randomUUID();
    @Json(Number) serial = ++count;
    @Json(BigInt) long = 2n ** 60n;
    @Json(String, { minLength: 1 }) refused = '';
    @Json(String, { required: true }) needed = 'a';
    @Json(String, { readOnly: true }) made = 'a';
    @Json(String, { writeOnly: true }) password = 'hunter2';
    @Json('-') hidden = 'hunter2';
  }

  test.each(['3.0', '3.1'])('in OpenAPI %s is a constant that reading would give and take', (version) => {
    const schemas = openApiSchemas(
      {
        Out: Settings,
        In: { type: Settings, direction: 'input' },
        Client: { type: Settings, side: 'client' },
        Patch: { type: Settings, direction: 'input', partial: true },
      },
      version,
    );
    const defaults = { size: 10, isOn: false, note: null, price: '1.50', quota: 5, author: { born_on: '1970-01-01' } };
    for (const name of ['Out', 'In', 'Client']) expect(picked(schemas[name], 'default')).toEqual(defaults);
    expect(picked(schemas.Patch, 'default')).toEqual({});
    expect(JSON.stringify(schemas)).not.toContain('hunter');
  });

  test.each(['draft-2020-12', 'draft-07', 'openapi-3.0'])('is in no schema for a validator of %s', (target) => {
    expect(JSON.stringify(jsonSchema(Settings, { direction: 'input', target }))).not.toContain('"default"');
  });
});

describe('no default or example shows', () => {
  const componentOf = (type, options = {}) => openApiSchemas({ Shown: { type, ...options } }, '3.1').Shown;

  class Profile {
    @Json(String) name = 'Ada';
    @Json(String, { writeOnly: true }) pin = 'hunter2';
    @Json(String, { groups: ['admin'] }) role = 'hunter3';
    @Json(String, { since: 2 }) plan = 'hunter4';
    @Json(String, { documented: false }) trace = 'hunter5';
  }
  class Named {
    @Json(String) name = 'Ada';
  }
  class Traced extends Named {
    @Json(String, { documented: false }) trace = 'hunter6';
  }
  class Open {
    @Json(t.record(String), { inline: true, documented: false }) rest = { key: 'hunter7' };
  }
  const VIEWS = [{}, { groups: ['admin'], version: 2 }, { side: 'client' }, { direction: 'input' }];

  test.each(VIEWS)('the value of a field that not all readers get, under %o', (view) => {
    class Account {
      @Json(Profile, { example: new Profile() }) profile = new Profile();
    }
    expect(picked(componentOf(Profile, view), 'default')).toEqual({ name: 'Ada' });
    expect(componentOf(Account, view).properties.profile).toMatchObject({
      default: { name: 'Ada' },
      examples: [{ name: 'Ada' }],
    });
    expect(JSON.stringify(componentOf(Account, view))).not.toContain('hunter');
  });

  test.each([
    ['a field with no type', { type: t.any }, () => ({ inner: new Profile() })],
    ['a tuple', { type: t.tuple(Profile) }, () => [new Profile()]],
    ['a Map', { type: t.map(String, Profile) }, () => new Map([['a', new Profile()]])],
    ['a choice', { type: t.oneOf(String, [Profile]) }, () => [new Profile()]],
    ['a subclass', { type: Named }, () => new Traced()],
    ['an inlined record', { type: Open }, () => new Open()],
  ])('such a value inside %s', (_, options, make) => {
    class Holder {
      @Json({ ...options, example: make() }) value = make();
      @Json(Number) size = 1;
    }
    for (const view of VIEWS) {
      expect(componentOf(Holder, view).properties.size.default).toBe(1);
      expect(JSON.stringify(componentOf(Holder, view))).not.toContain('hunter');
    }
  });

  test('a value from the clock or from chance that two instances may share', () => {
    let count = 0;
    const inTenYears = new Date().setUTCFullYear(new Date().getUTCFullYear() + 10);
    class Varying {
      @Json(Date) expiry = new Date(new Date(inTenYears).setUTCMilliseconds(123));
      @Json(Number) year = new Date().getFullYear();
      @Json(String) day = new Date().toDateString();
      @Json(Number) shard = Math.floor(++count / 10);
      @Json(Date) never = new Date('9999-12-31T23:59:59.999Z');
    }
    expect(picked(componentOf(Varying), 'default')).toEqual({ never: '9999-12-31T23:59:59.999Z' });
  });

  test('a value from the environment', () => {
    onTestFinished(() => void vi.unstubAllEnvs());
    vi.stubEnv('SHOP_KEY', 'correct-horse');
    vi.stubEnv('SHOP_PORT', '8123');
    const { env } = process;
    const key = env.SHOP_KEY;
    class Early {
      @Json(String) key = key;
      @Json([String]) headers = [`Bearer ${key}`];
      @Json(Number) size = 1;
    }
    class Client {
      @Json(Early, { example: new Early() }) early: Early;
    }
    expect(picked(componentOf(Client), 'examples')).toEqual({});
    class Late {
      @Json(Number) port = Number(process.env.SHOP_PORT);
    }
    expect(picked(componentOf(Early), 'default')).toEqual({ size: 1 });
    expect(picked(componentOf(Late), 'default')).toEqual({});
    expect(process.env).toBe(env);
  });
});

describe('a discriminator', () => {
  class A {}
  class B {}
  const of = (type, options = { discriminator: true }) => openApiSchemas({ type }, '3.1', options).type;

  test('leads from each tag to its component, where it is asked for', () => {
    const union = t.union('k', { a: A, b: B });
    const mapping = { a: '#/components/schemas/A_a', b: '#/components/schemas/B_b' };
    expect(of(union).discriminator).toEqual({ propertyName: 'k', mapping });
    expect(of([union]).items.discriminator).toEqual({ propertyName: 'k', mapping });
    expect(of(union, {}).discriminator).toBeUndefined();
  });

  test('leads to the envelopes of a union with content', () => {
    class Note {
      @Json(String) text: string;
    }
    const schemas = openApiSchemas({ type: t.union('k', { a: Note, b: B }, { content: 'data' }) }, '3.1', {
      discriminator: true,
    });
    const { oneOf, discriminator } = schemas.type;
    expect(discriminator).toEqual({ propertyName: 'k', mapping: { a: oneOf[0].$ref, b: oneOf[1].$ref } });
    expect(schemas[oneOf[0].$ref.split('/').at(-1)]).toEqual({
      type: 'object',
      properties: { k: { type: 'string', enum: ['a'] }, data: { $ref: '#/components/schemas/Note' } },
      required: ['k', 'data'],
    });
  });

  test.each([
    ['a fallback', t.union('k', { a: A }, { fallback: B })],
    ['a default', t.union('k', { a: A, b: B }, { default: 'a' })],
    ['a tag that is a number', t.union('k', [[1, A]])],
    ['a nested union', t.union('k', { a: t.union('j', { a: A, b: B }) })],
  ])('is left out where OpenAPI has none: with %s', (_, union) => {
    expect(Object.keys(of(union))).toEqual(['oneOf']);
  });
});
