import { inspect } from 'node:util';
import {
  addValueEncoder,
  defineClass,
  fromPlain,
  Json,
  marshalToString,
  t,
  toPlain,
  unmarshal,
  unmarshalInto,
  unmarshalTrusted,
} from 'classwire';
import { describe, expect, test, vi } from 'vitest';
import { box, issues, make, thrown } from '../../support/helpers.js';

class Audit {
  @Json() ip = 'unset';
}
class Account {
  @Json({ readOnly: true }) id = 1;
  @Json({ writeOnly: true }) password = '';
  @Json('is_admin', { groups: ['admin', 'root'], aliases: ['admin'] }) isAdmin = false;
  @Json({ until: 2 }) old = 'o';
  @Json({ since: 2 }) fresh = 'f';
  @Json({ inline: true, groups: ['root'] }) audit = new Audit();
  @Json({ inline: true, type: t.record(t.any) }) rest = {};
}

test.each([
  [{}, 'id old fresh'],
  [{ groups: [] }, 'id old fresh'],
  [{ groups: ['other', 'admin'] }, 'id is_admin old fresh'],
  [{ groups: ['root'], version: 1.9 }, 'id is_admin old ip'],
  [{ version: 2 }, 'id fresh'],
])('the view %j has %s', (options, keys) => {
  const written = JSON.parse(marshalToString({ wrapped: [new Account()] }, options)).wrapped[0];
  expect(Object.keys(written).join(' ')).toBe(keys);
  expect(toPlain(new Account(), options)).toEqual(written);
});

describe('a field outside the view', () => {
  const body = { id: 9, is_admin: true, admin: true, IS_ADMIN: true, Admin: true, ip: 'x', old: 'x' };
  const json = JSON.stringify(body);
  const view = { version: 2 };

  test.each([
    ['unmarshal', () => unmarshal(json, Account, view)],
    ['unmarshalTrusted', () => unmarshalTrusted(json, Account, view)],
    ['unmarshalInto', () => unmarshalInto(json, new Account(), view)],
    ['fromPlain', () => fromPlain(body, Account, view)],
  ])('is not set by %s under any of its names', (_, read) => {
    expect(read()).toStrictEqual(new Account());
  });

  test('is not reached through its property name, nor written through the inlined record', () => {
    expect(unmarshal('{"isAdmin":true,"audit":{"ip":"x"}}', Account)).toMatchObject({
      isAdmin: false,
      audit: { ip: 'unset' },
    });
    expect(thrown(() => marshalToString(make(Account, { rest: { admin: true } }))).path).toBe('$.admin');
  });

  test('counts as unknown, and is not required', () => {
    const Box = box(Number, { groups: ['a'], required: true });
    expect(issues(() => unmarshal('{"v":1}', Box, { strict: true }))).toEqual([['$.v', 'a known key', 'unknown key']]);
    expect(unmarshal('{}', Box)).toEqual({});
    expect(unmarshal('{"v":1}', Box, { groups: ['a'] }).v).toBe(1);
  });
});

test('a view is compiled once, and only so many are kept', () => {
  class Counted {}
  const compile = vi.fn(() => (dst) => dst.writeNull());
  addValueEncoder(Counted, compile);
  const fields = Array.from({ length: 100 }, (_, since) => [`v${since}`, { type: Number, since }]);
  const Versioned = defineClass(class {}, Object.fromEntries(fields));
  const write = (options) => marshalToString([new Counted(), new Versioned()], options);
  write({ groups: ['a', 'b'], version: -1 });
  write({ groups: ['b', 'a', 'b'], version: -1 });
  expect(compile).toHaveBeenCalledTimes(1);
  for (let version = 0; version < 100; version++) write({ version });
  write({ groups: ['a', 'b'], version: -1 });
  expect(compile).toHaveBeenCalledTimes(102);
});

test('groups that are no list are refused', () => {
  expect(() => marshalToString(new Account(), { groups: 'administrator' })).toThrow(/groups/);
  expect(() => marshalToString(new Account(), { version: NaN })).toThrow(/version/);
});

test('a writeOnly value is read, and no error shows it', () => {
  expect(unmarshal('{"password":"hunter2"}', Account).password).toBe('hunter2');
  const quoting = t.codec({ wire: String, encode: String, decode: (secret) => BigInt(secret) });
  const secret = (type, json) => inspect(thrown(() => unmarshal(`{"v":${json}}`, box(type, { writeOnly: true }))));
  const errors = [secret(Number, '"hunter2"'), secret([box(Date)], '[{"v":"hunter2"}]'), secret(quoting, '"hunter2"')];
  for (const error of errors) {
    expect(error).toContain('$.v');
    expect(error).not.toContain('hunter2');
  }
});
