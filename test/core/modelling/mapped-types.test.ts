import { Exclude, Transform } from 'class-transformer';
import { MinLength, validateSync } from 'class-validator';
import { Json, JsonClass, stringify, unmarshal, unmarshalAsync } from 'classwire';
import { IntersectionType, OmitType, PartialType, PickType } from 'classwire/mapped-types';
import { beforeEach, describe, expect, type MockInstance, test, vi } from 'vitest';

const codesOf = (json, type, options?) => {
  try {
    unmarshal(json, type, options);
    return [];
  } catch (error) {
    return error.issues.map(({ path, code }) => `${path} ${code}`);
  }
};

test("class-validator's rules are kept, and a PartialType spares what is absent", () => {
  class Named {
    @Json(String) @MinLength(2) name: string;
  }
  const errorsOf = (type, name) => validateSync(Object.assign(new type(), { name })).length;
  const counts = (type) => [undefined, null, 'a', 'ab'].map((name) => errorsOf(type, name));
  expect(counts(PickType(Named, ['name']))).toEqual([1, 1, 1, 0]);
  expect(counts(PartialType(Named))).toEqual([0, 0, 1, 0]);
  expect(counts(PartialType(Named, { skipNullProperties: false }))).toEqual([0, 1, 1, 0]);
});

test("class-transformer's decorators hold in a type that was made before its entry was loaded", async () => {
  class Account {
    @Json(String) @Transform(({ value }) => value.trim(), { toClassOnly: true }) name: string;
    @Json(String) @Exclude() role: string;
    @Json(Number) age: number;
  }
  class Changes extends PartialType(OmitType(Account, ['age'])) {}
  await import('classwire/class-transformer');
  expect({ ...unmarshal('{"name":" a ","role":"admin"}', Changes) }).toEqual({ name: 'a' });
  expect(stringify(Object.assign(new Changes(), { name: 'a', role: 'admin' }))).toBe('{"name":"a"}');
});

describe('an entry of checks that names a field which is left out', () => {
  const isOrdered = (range) => (range.from < 0 ? { field: 'from', code: 'negative' } : range.from < range.to);
  @JsonClass({ checks: [{ fields: ['from', 'to'], check: isOrdered }] })
  class Range {
    @Json(Number) from: number;
    @Json(Number) to: number;
    @Json(String) name: string;
  }
  let warn: MockInstance;
  beforeEach(() => {
    warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    return () => warn.mockRestore();
  });

  test('is reported, and still judges what it can without that field', () => {
    const Start = OmitType(Range, ['to']);
    for (const type of [Start, PartialType(Start)]) {
      expect(codesOf('{"from":-1}', type)).toEqual(['$.from negative']);
      expect(codesOf('{"from":1}', type)).toEqual([]);
    }
    expect(codesOf('{}', PartialType(Start))).toEqual([]);
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/OmitRange leaves out to, .* Range .* from\./)]]);
  });

  test('goes in silence with dropChecks, or with all of its fields', () => {
    expect(codesOf('{"from":-1}', PickType(Range, ['from'], { dropChecks: true }))).toEqual([]);
    expect(codesOf('{"name":"a"}', PickType(Range, ['name']))).toEqual([]);
    expect(warn).not.toHaveBeenCalled();
  });

  test('is not run on another field of that name', () => {
    class Labelled extends OmitType(Range, ['to']) {
      @Json(String) to: string;
    }
    class Label {
      @Json(String) to: string;
    }
    for (const type of [Labelled, IntersectionType(OmitType(Range, ['to']), Label)])
      expect(codesOf('{"from":1,"to":"the end"}', type)).toEqual([]);
  });

  test('is reported and not run if it is async', async () => {
    const asyncCheck = vi.fn(async () => false);
    @JsonClass({ checks: [{ fields: ['from', 'to'], asyncCheck }] })
    class Booking {
      @Json(Number) from: number;
      @Json(Number) to: number;
    }
    expect(await unmarshalAsync('{"from":1}', OmitType(Booking, ['to']))).toEqual({ from: 1 });
    expect([warn.mock.calls.length, asyncCheck.mock.calls.length]).toEqual([1, 0]);
  });
});
