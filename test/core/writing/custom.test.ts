import {
  addCodec,
  addUnsafeEncoder,
  addValueEncoder,
  append,
  defineClass,
  Flags,
  Json,
  MarshalerError,
  marshal,
  marshalFast,
  marshalPretty,
  marshalToString,
  RawMessage,
  t,
  unmarshal,
  Writer,
} from 'classwire';
import { describe, expect, test, vi } from 'vitest';
import { box, issues, make, readAs, text, thrown, writeAs } from '../../support/helpers.js';

test('the first rule that applies writes a value', () => {
  const hooks = {
    appendJSON: (dst) => dst.writeRaw('"appendJSON"'),
    marshalJSON: () => '"marshalJSON"',
    appendText: (dst) => dst.writeString('appendText'),
    marshalText: () => 'marshalText',
    toJSON: () => 'toJSON',
  };
  const entries = Object.entries(hooks);
  for (const [index, [name]] of entries.entries()) {
    const own = Object.fromEntries(entries.slice(index));
    class Hooked {}
    Object.assign(Hooked.prototype, own);
    expect([marshalToString(new Hooked()), writeAs(Hooked, new Hooked()), marshalToString(own)]).toEqual(
      Array(3).fill(`"${name}"`),
    );
    defineClass(Hooked, {});
    expect(marshalToString(new Hooked())).toBe(name === 'toJSON' ? '{}' : `"${name}"`);
    addValueEncoder(Hooked, () => (dst) => dst.writeNull());
    expect(marshalToString(new Hooked())).toBe('null');
  }
});

describe('registered encoders', () => {
  test('take effect at once, for subclasses too, and the last one wins', () => {
    class Money {
      @Json() cents = 150;
    }
    class Euro extends Money {}
    const value = make(box([Money]), { v: [new Money(), new Euro()] });
    expect(marshalToString(value)).toBe('{"v":[{"cents":150},{"cents":150}]}');
    addValueEncoder(Money, () => (dst, money) => dst.writeNumber(money.cents / 100));
    expect(marshalToString(value)).toBe('{"v":[1.5,1.5]}');
    addValueEncoder(Money, () => (dst, money) => dst.writeBigInt(BigInt(money.cents)));
    expect(marshalToString(value)).toBe('{"v":[150,150]}');
  });

  test('are made at compile time, with the flags of the position', () => {
    class Id {}
    const factory = vi.fn((flags) => (dst) => dst.writeNumber(flags));
    addValueEncoder(Id, factory);
    const Box = box(Id, { omitEmpty: true, asString: true });
    const boxes = [make(Box, { v: new Id() }), make(Box, { v: new Id() })];
    const flags = Flags.EncodeStandard | Flags.OmitEmpty | Flags.NeedQuotes;
    expect(marshalToString(boxes)).toBe(`[{"v":${flags}},{"v":${flags}}]`);
    expect(factory).toHaveBeenCalledTimes(1);
  });

  test('that write nothing leave their field out, and null in an array', () => {
    class Nothing {}
    addValueEncoder(Nothing, () => () => {});
    const value = { a: make(box(Nothing), { v: new Nothing() }), b: new Nothing(), c: [new Nothing()] };
    expect(text(marshalPretty(value))).toBe(JSON.stringify({ a: {}, c: [null] }, null, '\t'));
  });

  test('may write in pieces, which are checked, escaped and laid out together', () => {
    class Pair {}
    addValueEncoder(Pair, () => (dst) => {
      dst.writeRaw('{ "<": ');
      dst.writeValue([1]);
      dst.writeRaw(Buffer.from(', "b":'));
      dst.writeBoolean(true);
      dst.writeRaw('}');
    });
    const pretty = JSON.stringify([{ '<': [1], b: true }], null, '\t').replace('<', '\\u003c');
    expect(text(marshalPretty([new Pair()]))).toBe(pretty);
    expect(text(marshalFast(new Pair()))).toBe('{ "<": [1], "b":true}');
  });

  test('two values in a row are broken JSON', () => {
    class Twice {}
    addValueEncoder(Twice, () => (dst) => {
      dst.writeString('a');
      dst.writeString('b');
    });
    expect(thrown(() => marshal([new Twice()]))).toMatchObject({ name: 'MarshalerError', path: '$[0]' });
  });

  test('an unsafe one writes into the buffer, unchecked', () => {
    class Id {}
    addUnsafeEncoder(Id, () => (dst) => {
      dst.reserve(3);
      dst.buffer.set(Buffer.from('"<"'), dst.length);
      dst.length += 3;
    });
    expect(append(new Writer(0), [new Id()]).toString()).toBe('["<"]');
  });

  test('one that writes its own value again is a cycle', () => {
    class Loop {}
    addValueEncoder(Loop, () => (dst, value) => dst.writeValue([value]));
    expect(thrown(() => marshal(new Loop()))).toMatchObject({ code: 'CYCLE', path: '$[0]' });
  });

  test('one for a built-in class yields to the form that a field asks for', () => {
    addCodec(Date, { wire: Number, encode: (date) => date.getUTCFullYear(), decode: (year) => new Date(`${year}`) });
    const date = new Date('2026');
    expect([marshalToString([date]), writeAs(Date, date), writeAs(t.dateOnly, date)]).toEqual([
      '[2026]',
      '2026',
      '"2026-01-01"',
    ]);
    expect(readAs([Date], '[2026]')).toEqual([date]);
  });
});

describe('codecs', () => {
  class Decimal {
    constructor(readonly digits: string) {
      if (!/^[\d.]+$/.test(digits)) throw new RangeError('not a decimal');
    }
  }
  addCodec(Decimal, { wire: String, encode: (decimal) => decimal.digits, decode: (digits) => new Decimal(digits) });

  test('convert both ways, as values and as keys', () => {
    const type = t.map(Decimal, t.nullable(Decimal));
    const map = new Map().set(new Decimal('1.0'), new Decimal('2.50')).set(new Decimal('3'), null);
    expect(writeAs(type, map)).toBe('{"1.0":"2.50","3":null}');
    expect(readAs(type, '{"1.0":"2.50","3":null}')).toStrictEqual(map);
  });

  test('get only values of their wire type, and their errors get a path', () => {
    expect(issues(() => readAs(Decimal, '1.5'))).toEqual([['$.v', 'string', 'number']]);
    const error = thrown(() => readAs([Decimal], '["x"]'));
    expect(error).toBeInstanceOf(MarshalerError);
    expect(error).toMatchObject({ path: '$.v[0]', cause: new RangeError('not a decimal') });
  });

  test("t.codec gets the call's context, and never a null that it did not ask for", () => {
    const scaled = t.codec({ wire: Number, encode: (n, scale) => n * scale, decode: (n, scale) => n / scale });
    expect(writeAs([scaled], [2, null], {}, { context: 100 })).toBe('[200,null]');
    expect(readAs(scaled, '200', {}, { context: 100 })).toBe(2);
    expect(readAs(scaled, 'null', { nullable: true })).toBe(null);
  });

  test('a wire type that is a class lets only its fields through', () => {
    const Public = defineClass(class {}, { id: { type: Number } });
    const type = t.codec({ wire: Public, encode: (id) => ({ id, secret: 1 }), decode: (wire) => wire.id });
    expect(writeAs(type, 7)).toBe('{"id":7}');
  });
});

describe('hooks', () => {
  class Version {
    parts = [];
    marshalText() {
      return this.parts.join('.');
    }
    unmarshalText(text) {
      this.parts = text.split('.').map(Number);
    }
  }
  class Blob {
    json = '';
    marshalJSON() {
      return this.json;
    }
    unmarshalJSON(raw) {
      this.json = raw instanceof RawMessage && raw.toString();
    }
  }

  test('text hooks make values and Map keys', () => {
    const map = new Map([[make(Version, { parts: [1, 2] }), make(Version, { parts: [3] })]]);
    expect(marshalToString(map)).toBe('{"1.2":"3"}');
    expect(unmarshal('{"1.2":"3"}', t.map(Version, Version))).toStrictEqual(map);
    expect(issues(() => readAs(Version, '1.2'))).toEqual([['$.v', 'string', 'number']]);
  });

  test('unmarshalJSON gets the text as it came', () => {
    expect(readAs([Blob], '[ { "a" : 1.0 } ,"\ud800"]').map(({ json }) => json)).toEqual(['{ "a" : 1.0 }', '"\ud800"']);
  });

  test('appendText is quoted and escaped as a whole', () => {
    const value = {
      appendText(dst) {
        dst.writeString('a"');
        dst.writeRaw('\ud800');
        dst.writeNumber(1);
      },
    };
    expect(text(marshalFast([value]))).toBe(JSON.stringify(['a"\ud8001']));
  });

  test.each(['appendJSON', 'marshalJSON', 'appendText', 'marshalText', 'toJSON'])(
    'a throw in %s is the cause, and the Writer is as it was',
    (name) => {
      const cause = new Error('boom');
      const failing = (dst) => {
        dst?.writeRaw?.('half');
        throw cause;
      };
      const dst = append(new Writer(), 1);
      const error = thrown(() => append(dst, { a: [{ [name]: failing }] }));
      expect(error).toBeInstanceOf(MarshalerError);
      expect(error).toMatchObject({ path: '$.a[0]', cause });
      expect(append(dst, '2').toString()).toBe('1"2"');
    },
  );

  test.each(['', '{', '1 2', '1,"admin":true', undefined, Promise.resolve('1')])(
    'marshalJSON may not give %j',
    (json) => {
      expect(thrown(() => marshal({ a: make(Blob, { json }) }))).toMatchObject({ name: 'MarshalerError', path: '$.a' });
    },
  );

  test('a hook may append to the Writer that it is given', () => {
    const value = { appendJSON: (dst) => append(dst, { b: NaN }, { nonFinite: 'null' }) };
    expect(text(marshalPretty([value]))).toBe(JSON.stringify([{ b: null }], null, '\t'));
    expect(thrown(() => marshal([value, NaN])).path).toBe('$[1]');
  });
});
