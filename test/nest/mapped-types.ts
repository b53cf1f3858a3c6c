import { Body, Controller, Post, ValidationPipe } from '@nestjs/common';
import { MetadataScanner } from '@nestjs/core';
import { Exclude, Expose, Transform } from 'class-transformer';
import { IsEmail, IsOptional, MaxLength, ValidateIf, validateSync } from 'class-validator';
import { addCodec, DefinitionError, defineClass, Json, JsonClass, stringify, t, unmarshal } from 'classwire';
import { instanceToPlain, plainToInstance } from 'classwire/class-transformer';
import { IntersectionType, OmitType, PartialType, PickType } from 'classwire/nest';
import { describe, expect, test, vi } from 'vitest';
import { nestVersion, platforms, start } from './support.js';

const make = (Type, values) => Object.assign(new Type(), values);
const field = (v, options = {}) => defineClass(class Source {}, { v }, options);
const hash = (text) => `hash(${text})`;

describe.each([
  ['first', (A, B) => IntersectionType(A, B)],
  ['last', (A, B) => IntersectionType(B, A)],
  ['first, in a mapped type of a mapped type', (A, B) => OmitType(IntersectionType(A, B, B), [])],
])('an IntersectionType with the stricter source %s', (_, both) => {
  const withOpen = (v, open: unknown = String) => both(field(v), field(open));

  test('keeps what that one hides, with no warning', () => {
    const warn = vi.spyOn(console, 'warn');
    const seen = (Type, options = {}) => [
      stringify(make(Type, { v: 'x' }), options) !== '{}',
      unmarshal('{"v":"x"}', Type, options).v === 'x',
    ];
    expect(seen(withOpen('-'))).toEqual([false, false]);
    expect(seen(withOpen({ type: String, writeOnly: true }))).toEqual([false, true]);
    expect(seen(withOpen({ type: String, readOnly: true }, { type: String, readOnly: false }))).toEqual([true, false]);
    expect(seen(withOpen({ readOnly: true }, { writeOnly: true }))).toEqual([false, false]);
    const Grouped = withOpen({ type: String, groups: ['admin'] }, { type: String, groups: ['staff'] });
    expect([['admin'], ['staff'], ['admin', 'staff']].flatMap((groups) => seen(Grouped, { groups }))).toEqual([
      ...[false, false, false, false],
      ...[true, true],
    ]);
    const Versioned = withOpen({ type: String, since: 2, until: 3 }, { type: String, since: 1, until: 4 });
    expect([1, 2, 3].map((version) => seen(Versioned, { version })[0])).toEqual([false, true, false]);
    expect(warn).not.toHaveBeenCalled();
    warn.mockRestore();
  });

  test.each([
    ['required', { type: String, required: true }, String, '{}', '{"v":""}'],
    ['required, against null', { type: String, required: true }, t.nullable(String), '{"v":null}', '{"v":""}'],
    ['a keyword', { type: String, minLength: 2 }, { type: String, minLength: 1 }, '{"v":"a"}', '{"v":"ab"}'],
    ['a pattern', { type: String, pattern: /a/ }, { type: String, pattern: /b/ }, '{"v":"b"}', '{"v":"ab"}'],
    ['a check', { type: String, check: (v) => (v ? null : 'no') }, String, '{"v":""}', '{"v":"a"}'],
    ['a rule of the items', [t.refine(String, { minLength: 1 })], [String], '{"v":[""]}', '{"v":["a"]}'],
    ['an enum', t.enum(['user']), String, '{"v":"admin"}', '{"v":"user"}'],
    ['a range', t.uint8, t.int, '{"v":256}', '{"v":255}'],
    ['a class', field({ type: Number, minimum: 1 }), t.any, '{"v":{"v":0}}', '{"v":{"v":1}}'],
  ])('keeps %s', (_, strict, open, bad, good) => {
    const Type = withOpen(strict, open);
    expect(() => unmarshal(bad, Type)).toThrow(expect.objectContaining({ code: 'TYPE_MISMATCH' }));
    expect(stringify(unmarshal(good, Type))).toBe(good);
  });

  test('keeps a codec, and the options of the class', () => {
    const masked = t.codec({ wire: String, encode: () => '***', decode: hash });
    const read = unmarshal('{"v":"x"}', withOpen(masked));
    expect([read.v, stringify(read)]).toEqual(['hash(x)', '{"v":"***"}']);
    const Closed = both(field(String, { disallowUnknownFields: true, toJSON: true }), field(String));
    expect(() => unmarshal('{"w":1}', Closed)).toThrow(/\$\.w/);
    expect(JSON.stringify(make(Closed, { v: 'x', secret: 1 }))).toBe('{"v":"x"}');
  });

  test('reports types that cannot both hold, until a subclass declares the field', () => {
    const Type = withOpen(field(String), field(Number));
    expect(() => unmarshal('{}', Type)).toThrow(/types that cannot both hold/);
    expect(unmarshal('{"v":1}', defineClass(class extends Type {}, { v: Number })).v).toBe(1);
  });

  test("keeps class-validator's rules, which the other source's condition does not switch off", () => {
    class Needs {
      @IsEmail() email: string;
    }
    class May {
      @IsOptional() @MaxLength(8) email?: string;
    }
    class Never {
      @ValidateIf(() => false) @MaxLength(1) email?: string;
    }
    const broken = (Type, email) => Object.keys(validateSync(make(Type, { email }))[0]?.constraints ?? {});
    // Nest 10 is tested with class-validator 0.14, which has no condition for a single rule, and so runs them all.
    const unspared = nestVersion === 10 ? ['maxLength'] : [];
    expect([undefined, 'a@b.io', 'long@b.io'].map((email) => broken(both(Needs, May), email).sort())).toEqual([
      ['isEmail', ...unspared],
      [],
      ['maxLength'],
    ]);
    expect(['x', 'a@b.io'].map((email) => broken(both(Needs, Never), email))).toEqual([['isEmail'], unspared]);
    expect(broken(both(PartialType(Needs), May), undefined)).toEqual([]);
  });

  test("keeps class-transformer's @Exclude, groups and transforms", () => {
    class Strict {
      @Exclude() pin: string;
      @Expose({ groups: ['admin'] }) role: string;
      @Transform(({ value }) => value?.slice(-2), { toPlainOnly: true }) card: string;
    }
    class Open {
      @Exclude({ toClassOnly: true }) pin: string;
      @Expose() role: string;
      @Transform(({ value }) => value?.toUpperCase()) card: string;
    }
    const value = make(both(Strict, Open), { pin: '1', role: 'r', card: 'abcd' });
    expect(instanceToPlain(value)).toEqual({ card: 'CD' });
    expect(instanceToPlain(value, { groups: ['admin'] })).toEqual({ role: 'r', card: 'CD' });
    @Exclude()
    class Closed {}
    @Expose()
    class Shown {}
    expect(instanceToPlain(make(both(Closed, Shown), { pin: '1' }))).toEqual({});
  });
});

@JsonClass({ afterRead: (account: Account) => account.secure() })
class Account {
  @Json(String) name = 'nobody';
  @Json(String, { writeOnly: true }) password: string;
  #email = 'none';
  #salt = 'salted ';

  @Json(String)
  get email(): string {
    return this.#email;
  }
  set email(text: string) {
    this.#email = this.lower(text);
  }

  lower(text: string) {
    return text.toLowerCase();
  }
  secure() {
    this.password = hash(this.#salt + this.password);
  }
}

describe("a mapped type and its source's code", () => {
  const SENT = '{"password":"x","email":"A@B"}';

  test.each([
    ['PartialType', PartialType(Account)],
    ['PickType', PickType(Account, ['password', 'email'])],
    ['OmitType', OmitType(Account, ['name'])],
    ['IntersectionType', IntersectionType(field(String, { check: () => null }), OmitType(Account, ['name']))],
    ['two parts of one class', IntersectionType(PickType(Account, ['email']), PickType(Account, ['password']))],
    ['a subclass', class extends PartialType(OmitType(Account, ['name'])) {}],
  ])(
    '%s keeps afterRead, setters over #private state, and the methods that they call',
    (_, Type: new () => Partial<Account>) => {
      for (const read of [unmarshal(SENT, Type), plainToInstance(Type, JSON.parse(SENT))]) {
        expect(read).toBeInstanceOf(Type);
        expect([{ ...read }, read.name]).toEqual([{ password: 'hash(salted x)' }, undefined]);
        expect(stringify(read)).toBe('{"email":"a@b"}');
      }
    },
  );

  test('afterRead invents no field that was left out, and is reported if it fails without one', () => {
    expect({ ...unmarshal('{"name":"Bo"}', PartialType(Account)) }).toEqual({ name: 'Bo' });
    expect({ ...unmarshal('{}', OmitType(Account, ['password'])) }).toEqual({ name: 'nobody' });
    const Trimmed = PartialType(field(String, { afterRead: (read) => read.v.trim() }));
    expect(() => unmarshal('{}', Trimmed)).toThrow(DefinitionError);
    expect(() => unmarshal('{}', Trimmed)).toThrow(/PartialSource cannot keep the afterRead of Source.*without v/);
  });

  describe('afterRead derives nothing from a field that was left out', () => {
    const person = (afterRead) => defineClass(class Person {}, { first: String, last: String }, { afterRead });
    const patches = (afterRead) =>
      [PartialType(person(afterRead)), OmitType(PartialType(person(afterRead)), [])].map((Type) =>
        ['{"first":"A"}', '{"last":"B"}'].map((json) => ({ ...unmarshal(json, Type) })),
      );

    test.each([
      ['a hash', (read) => Object.assign(read, { key: hash(read.last).length }), {}, { key: 7 }],
      ['a default', (read) => Object.assign(read, { size: read.last?.length ?? 0 }), {}, { size: 1 }],
      ['a template', (read) => Object.assign(read, { full: `${read.first} ${read.last}` }), {}, {}],
      [
        'with checks',
        (read) => {
          if (read.first) read.one = hash(read.first);
          if (read.last) read.last = hash(read.last);
        },
        { one: 'hash(A)' },
        { last: 'hash(B)' },
      ],
    ])('%s', (_, afterRead, withFirst, withLast) => {
      const expected = [
        { first: 'A', ...withFirst },
        { last: 'B', ...withLast },
      ];
      expect(patches((read) => void afterRead(read))).toStrictEqual([expected, expected]);
    });

    test('a field that was sent may be deleted, but not spoilt', () => {
      const moving = (read) => {
        read.key = hash(read.last);
        delete read.last;
      };
      expect(patches(moving)[0]).toStrictEqual([{ first: 'A' }, { key: 'hash(B)' }]);
      expect(() => patches((read) => void Object.assign(read, { last: read.first + read.last }))).toThrow(
        /without first/,
      );
    });
  });

  test("a PartialType does not show an accessor's default", () => {
    const reads = [PartialType(Account), PickType(PartialType(Account), ['email'])].map((Type) =>
      unmarshal('{}', Type),
    );
    expect(reads.map((read) => [read.email, stringify(read)])).toEqual([
      [undefined, '{}'],
      [undefined, '{}'],
    ]);
  });

  test('a protection that a source has dropped is reported', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    PickType(defineClass(class SignUp extends field({ type: String, writeOnly: true }) {}, { v: String }), ['v']);
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/SignUp declares v again, without the writeOnly/)]]);
    warn.mockRestore();
  });

  test('state that is no field, or a hidden one, serves that code and is no part of a PATCH', () => {
    @JsonClass({ afterRead: (key: Key) => Object.assign(key, { text: key.rounds + key.salt + key.text }) })
    class Key {
      @Json(String) text: string;
      @Json('-') salt = 's';
      rounds = 2;
    }
    expect({ ...unmarshal('{"text":"x"}', PartialType(Key)) }).toEqual({ text: '2sx' });
  });

  test('create and construct still make the values', () => {
    @JsonClass({ create: () => new Signed(hash), afterRead: (signed: Signed) => signed.sign() })
    class Signed {
      @Json(String) text: string;
      constructor(private signer: (text: string) => string) {}
      sign() {
        this.text = this.signer(this.text);
      }
    }
    expect({ ...unmarshal('{"text":"x"}', PartialType(Signed)) }).toEqual({ text: 'hash(x)' });
    @JsonClass({ construct: ({ pin, user }) => new Login(pin, user) })
    class Login {
      @Json(String) readonly pin: string;
      @Json(String) readonly user: string;
      constructor(pin: string, user = 'guest') {
        [this.pin, this.user] = [hash(pin), user];
        Object.freeze(this);
      }
    }
    class Extended extends OmitType(Login, []) {
      @Json(Number) age: number;
    }
    expect({ ...unmarshal('{"pin":"1"}', PartialType(Login)) }).toEqual({ pin: 'hash(1)' });
    expect({ ...unmarshal('{"pin":"1","age":2}', Extended) }).toEqual({ pin: 'hash(1)', user: 'guest', age: 2 });
  });

  test('the #private state of a second source, and a method of two sources, are reported', () => {
    class Coded {
      #code = '';
      @Json(String)
      set code(text: string) {
        this.#code = text;
      }
      get code() {
        return this.#code;
      }
    }
    expect(() => unmarshal('{"code":"1"}', IntersectionType(Account, Coded))).toThrow(DefinitionError);
    @JsonClass({ afterRead: (other: Other) => other.secure() })
    class Other {
      secure() {}
    }
    expect(() => unmarshal(SENT, IntersectionType(Account, Other))).toThrow(/member secure.*another source/);
  });

  test('a hook or a codec is reported in its direction, unless a subclass has its own', () => {
    class Card {
      @Json(String) number: string;
      marshalJSON() {
        return '"****"';
      }
    }
    const Picked = PickType(Card, ['number']);
    const read = unmarshal('{"number":"1234"}', Picked);
    expect(read.number).toBe('1234');
    expect(() => stringify(read)).toThrow(DefinitionError);
    class Own extends Picked {
      marshalJSON() {
        return '0';
      }
    }
    expect(stringify(new Own())).toBe('0');
    const Token = field(String);
    const Later = PartialType(OmitType(Token, []));
    addCodec(Token, { wire: String, encode: () => '', decode: () => new Token() });
    expect(() => unmarshal('{}', Later)).toThrow(DefinitionError);
    expect(() => stringify(new Later())).toThrow(DefinitionError);
  });

  test('the toJSON of a class that declares nothing is kept', () => {
    class Row {
      id = 1;
      secret = 2;
      toJSON() {
        return { id: this.id };
      }
    }
    expect(stringify(new (OmitType(Row, []))())).toBe('{"id":1}');
  });

  test.each(platforms)('a PATCH on %s has the hash, and no default', async (platform) => {
    class Changes extends PartialType(Account) {}
    @Controller()
    class Accounts {
      @Post() change(@Body() changes: Changes) {
        return { ...changes, email: changes.email };
      }
    }
    const setUp = (app) => app.useGlobalPipes(new ValidationPipe({ transform: true, whitelist: true }));
    const { post } = await start(platform, [Accounts], { setUp });
    expect(JSON.parse((await post('/', SENT)).text)).toEqual({ password: 'hash(salted x)', email: 'a@b' });
    expect(JSON.parse((await post('/', '{"name":"Bo"}')).text)).toEqual({ name: 'Bo' });
  });
});

test("Nest's scanner finds no method of classwire's on a declared class", () => {
  expect(new MetadataScanner().getAllMethodNames(Account.prototype)).toEqual(['lower', 'secure']);
});
