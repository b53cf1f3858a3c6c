import { addCodec, fromPlain, Json, JsonNumber, jsonResponse, readJson, t, toPlain, unmarshal } from 'classwire';
import { describe, expect, test, vi } from 'vitest';
import { box, issues, make, readAs, rejection, thrown } from '../../support/helpers.js';

class Address {
  @Json() city = 'Oslo';
  @Json() zip = '0150';
}
class User {
  @Json({ required: true }) name = '';
  @Json({ type: String, nullable: true }) bio = 'none';
  @Json() address = new Address();
  @Json({ type: t.int64 }) id = 0n;
  passwordHash = 'default';
}

describe('partial', () => {
  const patch = (json) => unmarshal(json, User, { partial: true });

  test('the instance owns exactly the keys that were sent', () => {
    expect(patch('{}')).toBeInstanceOf(User);
    expect(Object.entries(patch('{"bio":null}'))).toEqual([['bio', null]]);
    expect(Object.entries(patch('{"address":{"zip":"1"}}').address)).toEqual([['zip', '1']]);
  });

  test('null is an error where the field cannot hold it', () => {
    expect(issues(() => patch('{"name":null}'))).toEqual([['$.name', 'string', 'null']]);
  });
});

describe('coerce', () => {
  const query = (type, v) => fromPlain({ v }, box(type), { coerce: true }).v;

  test.each([
    [Boolean, 'false', false],
    [Boolean, '1', true],
    [Boolean, 0, false],
    [Number, '-1.5', -1.5],
    [t.int, '007', 7],
    [t.int, '0', 0],
    [BigInt, '9007199254740993', 2n ** 53n + 1n],
    [t.enum([1, 2]), '2', 2],
    [[t.int], '1', [1]],
    [t.set(String), 'a', new Set(['a'])],
    [t.unixSeconds, '1', new Date(1000)],
    [Number, undefined, undefined],
  ])('case %#: %2$j', (type, text, value) => {
    expect(query(type, text)).toEqual(value);
  });

  test.each([
    [Boolean, 'maybe'],
    [Boolean, ''],
    [Number, ''],
    [Number, '12px'],
    [t.int, '1.5'],
    [String, { $ne: '1' }],
    [String, ['a', 'b']],
    [String, 123],
  ])('case %#: %2$j is an error', (type, text) => {
    expect(thrown(() => query(type, text))).toMatchObject({ code: 'TYPE_MISMATCH', path: '$.v' });
  });
});

test('naiveDates gives a time its zone', () => {
  vi.stubEnv('TZ', 'America/New_York');
  try {
    const read = (json, naiveDates) => readAs(Date, json, {}, { naiveDates }).toISOString();
    expect(read('"2026-07-01 12:00"', 'utc')).toBe('2026-07-01T12:00:00.000Z');
    expect(read('"2026-07-01 12:00"', 'local')).toBe('2026-07-01T16:00:00.000Z');
    expect(read('"2026-07-01"', 'local')).toBe('2026-07-01T00:00:00.000Z');
  } finally {
    vi.unstubAllEnvs();
  }
});

describe('toPlain and fromPlain', () => {
  const user = make(User, { name: '<', id: 2n ** 63n - 1n });
  const plain = { name: '<', bio: 'none', address: { city: 'Oslo', zip: '0150' }, id: '9223372036854775807' };

  test('go between instances and parsed values, with bigints as strings', () => {
    expect(toPlain(user)).toStrictEqual(plain);
    expect(fromPlain(Object.freeze(plain), User)).toStrictEqual(user);
    expect(toPlain([new JsonNumber('1.0'), new JsonNumber('9007199254740993')])).toEqual([1, '9007199254740993']);
  });

  test('take a Date or a bigint as it is', () => {
    expect(fromPlain([new Date(5), 5n], t.tuple(Date, BigInt))).toEqual([new Date(5), 5n]);
  });

  test('refuse a number that may have been rounded, and NaN', () => {
    expect(thrown(() => fromPlain({ name: '', id: 2 ** 60 }, User)).message).toMatch(/\$\.id: .*as a string/);
    expect(thrown(() => fromPlain({ id: NaN }, User)).path).toBe('$.id');
  });

  test('share nothing with their input', () => {
    const inner = JSON.parse('{"__proto__":{"a":1}}');
    for (const copy of [fromPlain(inner, t.any), toPlain(inner)]) {
      expect(copy).not.toBe(inner);
      expect(Object.keys(copy)).toEqual(['__proto__']);
    }
  });
});

describe('fetch', () => {
  test('a response goes out and comes back', async () => {
    const response = jsonResponse({ city: 'Rome', secret: 1 }, { type: Address, status: 201, headers: { etag: 'a' } });
    expect([response.status, ...response.headers.values()]).toEqual([201, 'application/json', 'a']);
    expect(await readJson(response, Address)).toStrictEqual(make(Address, { city: 'Rome' }));
    expect((await rejection(readJson(response, Address))).message).toMatch(/read already/);
  });

  test('reading stops at maxBytes', async () => {
    const cancel = vi.fn();
    const body = new ReadableStream({ pull: (controller) => controller.enqueue(Buffer.alloc(100, ' ')), cancel });
    const request = new Request('http://localhost/', { method: 'POST', body, duplex: 'half' });
    expect((await rejection(readJson(request, User, { maxBytes: 1000 }))).code).toBe('MAX_BYTES');
    expect(cancel).toHaveBeenCalled();
  });

  test.each([
    [null, 204, /has no body\. The status is 204/],
    ['<!DOCTYPE html><title>Bad Gateway</title>', 502, /HTML page.*The status is 502/],
  ])('the body %j is explained', async (body, status, message) => {
    await expect(readJson(new Response(body, { status }), User)).rejects.toThrow(message);
  });
});

test('a codec for a scalar class is applied once by fromPlain', () => {
  addCodec(Boolean, { wire: Boolean, encode: (value) => !value, decode: (value) => !value });
  expect([toPlain(true), fromPlain(false, Boolean)]).toEqual([false, true]);
});
