import { defineClass, Json, t, unmarshal, unmarshalInto } from 'classwire';
import { describe, expect, test } from 'vitest';
import { box, failure, make, thrown } from '../../support/helpers.js';
import { CLASS_READERS } from '../../support/routes.js';

const withCheck = (check) =>
  defineClass(class {}, { note: { type: String }, codes: { type: [String], writeOnly: true } }, { check });

describe.each(Object.entries(CLASS_READERS))('%s', (_, read) => {
  const Form = withCheck(({ note }) => `Bad: ${note}`);
  const messageFor = async (note, codes) => (await failure(() => read(JSON.stringify({ note, codes }), Form))).message;
  const secret = `${'s3cret'.repeat(100)}!`;
  const filler = 'x'.repeat(5000);

  test('a long message keeps its ends, beside many secrets', async () => {
    const codes = Array.from({ length: 2000 }, (_, at) => `code-${at}`);
    expect(await messageFor(`start${filler}end`, codes)).toMatch(/Bad: startx{190}…x{197}end/);
  });

  test.each([
    ['begins in its head', `ab${secret}${filler}`],
    ['ends in its tail', `${filler}${secret}ab`],
    ['is all of it', secret],
  ])('a long message is withheld if a secret %s', async (_, note) => {
    expect(await messageFor(note, ['other', secret])).toContain('withheld');
  });

  test('a public value is shown, in a list of classes with secrets too', async () => {
    const Users = box([withCheck(() => {})], { check: ([{ note }]) => `${note} is taken.` });
    expect((await failure(() => read('{"v":[{"note":"Ada Lovelace"}]}', Users))).message).toContain('Ada Lovelace is');
  });
});

class Login {
  #kept = '';
  @Json(String, { writeOnly: true, aliases: ['pw'] }) set password(text) {
    this.#kept = text;
  }
  reason = () => `weak: ${this.#kept}`;
}

test.each([
  ['under an alias', [Login], '[{"pw":"hunter2"}]'],
  ['beside a key that lost', [Login], '[{"password":"hunter2","PASSWORD":"other"}]'],
  ['in a Set', t.set(t.nullable(Login)), '[null,null,{"password":"hunter2"}]'],
  ['in a Map with number keys', t.map(Number, Login), '{"1.0":{"password":"hunter2"}}'],
])('a secret is known as it was sent %s', (_, type, body) => {
  const check = (logins) => [...logins.values()].at(-1).reason();
  expect(thrown(() => unmarshal(body, t.refine(type, { check }))).message).toContain('withheld');
});

test('a merge knows the secrets of a subclass that only the target has', () => {
  const Base = defineClass(class {}, { name: { type: String } });
  class Account extends Base {
    #kept = '';
    @Json(String, { writeOnly: true }) hash = 'stored-hash';
    @Json(String, { writeOnly: true }) set password(text) {
      this.#kept = text;
    }
    reason = () => `weak: ${this.#kept}`;
  }
  for (const check of [({ v }) => v.reason(), ({ v }) => `is ${v.hash}`]) {
    const target = make(defineClass(class {}, { v: { type: Base } }, { check }), { v: new Account() });
    expect(thrown(() => unmarshalInto('{"v":{"password":"hunter2"}}', target)).message).toContain('withheld');
  }
});

describe.each(Object.entries(CLASS_READERS))('a name that a check blames, by %s', (_, read) => {
  const issueFor = async (check) => {
    const body = '{"note":"hi","codes":["hunter2","codes"]}';
    return await failure(() => read(body, withCheck(check)));
  };

  test.each([
    ['a function', ({ codes }) => ({ field: codes[0], message: 'Taken.' })],
    [
      'a schema',
      { '~standard': { validate: ({ codes }) => ({ issues: [{ message: 'Taken.', path: ['note', codes[0]] }] }) } },
    ],
  ])('is left out of the path if %s gives a secret', async (_, check) => {
    const error = await issueFor(check);
    expect(error.message).toContain('Taken.');
    expect(error.message + JSON.stringify(error.issues)).not.toContain('hunter2');
  });

  test.each(['codes', 'repeat'])('stays if it is %s', async (field) => {
    expect((await issueFor(() => ({ field, message: 'Taken.' }))).message).toContain(field);
  });
});

test.each([
  ['that every object inherits', 'constructor', (secret) => [secret]],
  ['between long names', 'hunter2', (secret) => ['a'.repeat(700), secret, 'b'.repeat(700)]],
])('a secret name %s is left out of the path', (_, secret, pathWith) => {
  const validate = ({ codes }) => ({ issues: [{ message: 'Taken.', path: pathWith(codes[0]) }] });
  const Form = withCheck({ '~standard': { validate } });
  expect(thrown(() => unmarshal(JSON.stringify({ codes: [secret] }), Form)).issues[0].path).toBe('$');
});
