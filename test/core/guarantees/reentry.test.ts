// Users' code that calls classwire while classwire is calling it, and a Date that is not the real one.
import { append, Decoder, defineClass, Encoder, hash, Json, marshalToString, t, unmarshal, Writer } from 'classwire';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { fnv1a } from '../../support/fnv.js';
import { box, make, text, thrown } from '../../support/helpers.js';

function withGetter(get) {
  class Busy {
    @Json() before = 'x'.repeat(20);
    @Json({ type: t.any }) get middle() {
      return get();
    }
    @Json() after = 1;
  }
  return new Busy();
}
const line = (middle) => JSON.stringify({ before: 'x'.repeat(20), middle, after: 1 });

describe('a getter calls the Encoder that is writing it', () => {
  async function written(use) {
    const chunks = [];
    const encoder = new Encoder(new WritableStream({ write: (chunk) => void chunks.push(chunk) }));
    await use(encoder);
    await encoder.flush();
    return text(Buffer.concat(chunks));
  }

  test('encodeRaw and grow', async () => {
    const value = (encoder) => withGetter(() => encoder.grow(1e5) ?? text(encoder.encodeRaw([1])));
    expect(await written((encoder) => encoder.encode(value(encoder)))).toBe(`${line('[1]')}\n`);
    expect(await written((encoder) => encoder.encodeArray([value(encoder)]))).toBe(`[${line('[1]')}]\n`);
  });

  test('encode, whose line is whole and outside the value', async () => {
    const value = (encoder) => withGetter(() => encoder.encode('inner') && 0);
    expect(await written((encoder) => encoder.encode(value(encoder)))).toBe(`"inner"\n${line(0)}\n`);
    const filler = 'y'.repeat(40_000);
    expect(await written((encoder) => encoder.encodeArray([value(encoder), filler, value(encoder)]))).toBe(
      `[${line(0)},"${filler}",${line(0)}]\n"inner"\n"inner"\n`,
    );
  });
});

test.each([(dst) => append(dst, 1), (dst) => dst.writeString('a'), (dst) => dst.writeRaw('1'), (dst) => dst.reset()])(
  'case %#: a getter cannot use the Writer that is writing it',
  (use) => {
    const dst = append(new Writer(), 0);
    expect(
      thrown(() =>
        append(
          dst,
          withGetter(() => use(dst)),
        ),
      ),
    ).toMatchObject({ code: 'INVALID_ARGUMENT', path: '$.middle' });
    expect(append(dst, 2).toString()).toBe('02');
  },
);

test('a setter that calls its Decoder gets the next value', async () => {
  const decoder = new Decoder('{"v":1,"w":2} 3');
  let next: unknown;
  const Eager = defineClass(
    class {
      set v(_) {
        next = decoder.decode();
      }
    },
    { v: { type: Number }, w: { type: Number } },
  );
  expect([(await decoder.decode(Eager)).w, await next]).toEqual([2, 3]);
});

test('a constructor may write its own instance', () => {
  const made = vi.fn();
  class Stamped {
    @Json() at = new Date(0);
    etag = hash(this);
    constructor() {
      made();
    }
  }
  const json = '{"at":"1970-01-01T00:00:00.000Z"}';
  expect(new Stamped().etag).toBe(fnv1a(json));
  expect(made).toHaveBeenCalledTimes(2);
  expect(unmarshal('{"at":"2026-01-02"}', Stamped).at).toEqual(new Date('2026-01-02'));
  expect(marshalToString(new Stamped())).toBe(json);
  expect(made).toHaveBeenCalledTimes(4);
});

describe.each([
  ['fake timers', () => vi.useFakeTimers()],
  ['a set system time', () => vi.setSystemTime(0)],
])('under %s', (_, fake) => {
  afterEach(() => void vi.useRealTimers());
  const TIME = Date.UTC(2026, 0, 2);

  test('a Date is a Date, and a class that is first used then goes on working', () => {
    fake();
    class Log {
      @Json() annotated!: Date;
      @Json() initial = new Date();
    }
    const json = '{"annotated":"2026-01-02T00:00:00.000Z","initial":"2026-01-02T00:00:00.000Z"}';
    const UsedLater = box([Date]);
    expect(unmarshal('"2026-01-02"', Date).getTime()).toBe(TIME);
    expect(marshalToString(unmarshal(json, Log))).toBe(json);
    vi.useRealTimers();
    expect(unmarshal(json, Log)).toStrictEqual(make(Log, { annotated: new Date(TIME), initial: new Date(TIME) }));
    expect(unmarshal('{"v":["2026-01-02"]}', UsedLater).v).toStrictEqual([new Date(TIME)]);
  });

  test("a program's own subclass of Date is still not made", () => {
    fake();
    class Birthday extends Date {}
    expect(() => unmarshal('"2026-01-02"', Birthday)).toThrow('Nothing says how to read Birthday');
  });
});
