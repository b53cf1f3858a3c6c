// A second copy of the package, as two installs or `jest.resetModules` give.
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import * as json from 'classwire';
import { instanceToPlain, plainToInstance } from 'classwire/class-transformer';
import { afterAll, describe, expect, test } from 'vitest';
import { BUNDLE } from '../../support/bundle.js';
import { failure, make, thrown } from '../../support/helpers.js';
import { CLASS_READERS, READERS, WRITERS } from '../../support/routes.js';

const folder = mkdtempSync(resolve(`${BUNDLE}-second-`));
cpSync(BUNDLE, folder, { recursive: true });
const other = await import(`${folder}/index.mjs`);
afterAll(() => rmSync(folder, { recursive: true }));

const { DefinitionError, defineClass, stringify, t } = json;

class Legacy {
  @other.Json(String) name = 'Ada';
  @other.Json(String, { writeOnly: true }) password = 'hunter2';
}
const Defined = other.defineClass(
  class Defined {
    password = 'hunter2';
  },
  { password: '-' },
);
class Standard {
  static [Symbol.metadata] = Object.create(null);
  password = 'hunter2';
}
other.Json('-')(undefined, { kind: 'field', name: 'password', metadata: Standard[Symbol.metadata] });
class Derived extends Legacy {
  @json.Json(Number) age = 36;
}
class Coded {
  password = 'hunter2';
}
other.addCodec(Coded, { wire: String, encode: () => '***', decode: () => new Coded() });
class Encoded {
  password = 'hunter2';
  marshalJSON() {
    return JSON.stringify(this.password);
  }
}
other.addValueEncoder(Encoded, () => (dst) => dst.string('***'));

function expectRefusal(error) {
  expect(error).toBeInstanceOf(DefinitionError);
  expect(error.message).toContain('Two copies of classwire');
  expect(error.message).toContain(`${basename(folder)}/`);
  expect(error.message).toContain(`${basename(BUNDLE)}/`);
}

const CLASSES = { Legacy, Defined, Standard, Derived, Coded, Encoded };

describe.each(Object.entries(CLASSES))('the class %s of the other copy', (_, Type) => {
  const Holder = defineClass(class Holder {}, { v: Type, any: t.any });
  const Open = defineClass(class Open {}, { any: t.any, password: String });

  test.each(Object.entries(WRITERS))('is not written by %s', async (_, write) => {
    const value = new Type();
    for (const [given, options] of [
      [value],
      [{ deep: [new Map([['key', value]])] }],
      [make(Open, { any: [value] })],
      [make(Holder, { v: value })],
      [value, { type: Open }],
      [{ password: 'hunter2' }, { type: Type }],
    ])
      expectRefusal(await failure(() => write(given, options)));
  });

  test.each(Object.entries(CLASS_READERS))('is not read by %s', async (_, read) => {
    expectRefusal(await failure(() => read('{"password":"x"}', Type)));
    expectRefusal(await failure(() => read('{"v":{}}', Holder)));
  });

  test('has no schema, no hash, and no way through class-transformer', () => {
    expectRefusal(thrown(() => json.jsonSchema([Type])));
    expectRefusal(thrown(() => json.schemaOf(Type)['~standard'].validate({})));
    expectRefusal(thrown(() => json.hash(new Type())));
    expectRefusal(thrown(() => instanceToPlain({ list: [new Type()] })));
    expectRefusal(thrown(() => plainToInstance(Type, {})));
  });

  test('is not merged into', () => {
    const target = make(defineClass(class {}, { v: Open }), { v: new Type() });
    expectRefusal(thrown(() => json.unmarshalInto('{"v":{"password":"x"}}', target)));
    expect(target.v.password).toBe('hunter2');
  });
});

test.each(Object.entries(READERS))('%s refuses a type of the other copy', async (_, read) => {
  class Count {
    @json.Json(other.t.int, { required: true }) v;
  }
  for (const type of [other.t.int, [other.t.int], t.nullable(other.t.int), Count, other.JsonNumber])
    expectRefusal(await failure(() => read('1', type)));
});

test.each(Object.entries(WRITERS))('%s refuses the value classes of the other copy', async (_, write) => {
  for (const value of [new other.RawMessage('1'), new other.JsonNumber('1'), new other.Complex(1, 2)])
    expectRefusal(await failure(() => write({ value })));
});

test('a schema of the other copy checks values, and is refused as a component', () => {
  const schema = other.schemaOf(other.t.uint8);
  expect(thrown(() => json.unmarshal('300', t.refine(Number, { check: schema }))).issues).toHaveLength(1);
  expectRefusal(thrown(() => json.openApiSchemas({ Byte: schema }, '3.1')));
});

test('no message quotes what a codec has put into an instance of the other copy', () => {
  const user = t.codec({ wire: t.any, encode: () => null, decode: (sent) => other.fromPlain(sent, Legacy) });
  const Login = defineClass(class {}, { user }, { check: (login) => `${login.user.password} is weak` });
  expect(thrown(() => json.unmarshal('{"user":{"password":"letmein"}}', Login)).message).toContain('withheld');
});

test('a copy of a schema is still a component', () => {
  expect(json.openApiSchemas({ Flag: { ...json.schemaOf(Boolean) } }, '3.1')).toEqual({
    Flag: { type: 'boolean' },
  });
});

test('each copy serves its own classes, the built-in ones, and those that both have declared', () => {
  class Shared {
    id = 1;
    secret = 2;
  }
  class Money {}
  for (const copy of [json, other]) {
    copy.defineClass(Shared, { id: copy.t.int });
    copy.addCodec(Money, { wire: String, encode: () => '1 EUR', decode: () => new Money() });
  }
  other.addCodec(URL, { wire: Number, encode: () => 0, decode: () => new URL('a:b') });
  expect(stringify([new Shared(), new Money(), new URL('a:b')])).toBe('[{"id":1},"1 EUR","a:b"]');
  expect(other.stringify([new Shared(), new Money(), new Legacy()])).toBe('[{"id":1},"1 EUR",{"name":"Ada"}]');
});

test('errors are instances across copies', () => {
  const error = thrown(() => other.unmarshal('{'));
  expect([json.JsonError, json.JsonSyntaxError, json.LimitError].map((type) => error instanceof type)).toEqual([
    true,
    true,
    false,
  ]);
  for (const [name, type] of Object.entries(json).filter(([key]) => key.endsWith('Error')))
    expect(Object.create(other[name].prototype)).toBeInstanceOf(type);
  for (const value of [null, undefined, 1, new Error(), json.JsonError.prototype])
    expect(value instanceof json.JsonError).toBe(false);
});

test("a user's subclass of an error takes only its own instances", () => {
  class Mine extends DefinitionError {}
  const named = { DefinitionError: class extends DefinitionError {} }.DefinitionError;
  expect(new Mine('') instanceof Mine && new Mine('') instanceof other.DefinitionError).toBe(true);
  expect([Mine, named].map((type) => new DefinitionError('') instanceof type)).toEqual([false, false]);
});
