import { DefinitionError, defineClass, Json, JsonClass, marshalToString, t, unmarshal, unmarshalInto } from 'classwire';
import { describe, expect, test, vi } from 'vitest';
import { issues, make, thrown } from '../../support/helpers.js';

describe('naming', () => {
  const properties = ['userID', 'HTTPServer', 'tagIDs', 'line2Text', 'already_snake', '_id', 'größeÄnderung'];
  test.each([
    ['snake_case', 'user_id http_server tag_ids line2_text already_snake _id größe_änderung'],
    ['kebab-case', 'user-id http-server tag-ids line2-text already-snake _id größe-änderung'],
    ['camelCase', 'userId httpServer tagIds line2Text alreadySnake _id größeÄnderung'],
    ['PascalCase', 'UserId HttpServer TagIds Line2Text AlreadySnake _Id GrößeÄnderung'],
    ['SCREAMING_SNAKE_CASE', 'USER_ID HTTP_SERVER TAG_IDS LINE2_TEXT ALREADY_SNAKE _ID GRÖSSE_ÄNDERUNG'],
    [(name) => `${name.length}${name[0]}`, '6u 10H 6t 9l 13a 3_ 13g'],
  ])('%s', (naming, keys) => {
    const Named = defineClass(class {}, Object.fromEntries(properties.map((name) => [name, {}])), { naming });
    const json = JSON.stringify(Object.fromEntries(keys.split(' ').map((key, index) => [key, index])));
    const value = unmarshal(json, Named, { strict: true });
    expect(Object.keys(value)).toEqual(properties);
    expect(marshalToString(value)).toBe(json);
  });

  test('of a base class drives the keys and error paths of subclasses, but no explicit name', () => {
    @JsonClass({ naming: 'snake_case' })
    class Base {}
    class Line extends Base {
      @Json() unitPrice = 1;
      @Json('SKU') productCode = '';
    }
    expect(marshalToString(new Line())).toBe('{"unit_price":1,"SKU":""}');
    expect(issues(() => unmarshal('{"unit_price":"x","SKU":1,"unitPrice":[]}', Line)).map(([path]) => path)).toEqual([
      '$.unit_price',
      '$.SKU',
    ]);
  });
});

test('aliases are read, and never written', () => {
  class Contact {
    @Json('email', { aliases: ['mail', 'e_mail'], required: true }) address = '';
  }
  expect(marshalToString(unmarshal('{"Mail":"a"}', Contact))).toBe('{"email":"a"}');
  expect(issues(() => unmarshal('{"email":"a","mail":"b"}', Contact, { strict: true }))[0][0]).toBe('$.mail');
});

describe('inline', () => {
  class Stamps {
    @Json() createdBy = 'nobody';
    @Json() id = -1;
    secret = 1;
  }
  class Meta {
    @Json({ inline: true }) stamps = new Stamps();
  }
  @JsonClass({ naming: 'snake_case' })
  class Doc {
    @Json() id = 0;
    @Json({ inline: true, type: Meta }) meta?: Meta;
    @Json({ inline: true, type: t.record(Number) }) rest?: Record<string, number>;
    @Json() last = true;
  }
  const json = '{"id":1,"created_by":"Ada","__proto__":2,"z":3,"last":false}';

  test('puts fields and unclaimed keys into the parent, under its naming, and the shallowest wins', () => {
    const doc = unmarshal(json, Doc, { strict: true });
    expect(doc.meta).toStrictEqual(make(Meta, { stamps: make(Stamps, { createdBy: 'Ada' }) }));
    expect(Object.entries(doc.rest)).toEqual([
      ['__proto__', 2],
      ['z', 3],
    ]);
    expect(marshalToString(doc)).toBe(json);
    expect(unmarshalInto(json, new Doc())).toStrictEqual(doc);
  });

  test('an absent object gives no keys, and no keys make no object', () => {
    expect(marshalToString(new Doc())).toBe('{"id":0,"last":true}');
    expect(unmarshal('{"id":0}', Doc)).toStrictEqual(new Doc());
  });

  test('errors have the paths of the wire', () => {
    expect(issues(() => unmarshal('{"created_by":1,"z":""}', Doc)).map(([path]) => path)).toEqual([
      '$.created_by',
      '$.z',
    ]);
    const write = (values) => thrown(() => marshalToString([make(Doc, values)])).path;
    expect(write({ meta: { stamps: { createdBy: NaN } } })).toBe('$[0].created_by');
    expect(write({ rest: { id: 1 } })).toBe('$[0].id');
    expect(write({ meta: Promise.resolve() })).toBe('$[0]');
  });

  test('the getter of an inlined object runs once', () => {
    const get = vi.fn(() => new Stamps());
    class Computed {
      @Json({ inline: true }) get stamps(): Stamps {
        return get();
      }
    }
    expect(marshalToString(new Computed())).toBe('{"createdBy":"nobody","id":-1}');
    expect(get).toHaveBeenCalledTimes(1);
  });

  test('at one depth an explicit name wins, and other clashes are listed together', () => {
    class Named {
      @Json('id') code = 7;
    }
    const inline = (type) => ({ inline: true, type });
    const Settled = defineClass(class {}, { a: inline(Stamps), b: inline(Named) });
    expect(marshalToString(make(Settled, { a: new Stamps(), b: new Named() }))).toBe('{"createdBy":"nobody","id":7}');

    const record = inline(t.record(t.any));
    const fields = {
      a: inline(Stamps),
      b: inline(Stamps),
      c: record,
      d: record,
      e: inline(String),
      f: { aliases: ['g'] },
      g: {},
    };
    const Clash = defineClass(class Clash {}, { ...fields, self: inline(() => Clash) });
    const error = thrown(() => unmarshal('{}', Clash));
    expect(error).toBeInstanceOf(DefinitionError);
    for (const part of [
      'Clash.a.id and Clash.b.id',
      'Clash.c and Clash.d',
      'Clash.e',
      'Clash.f and Clash.g',
      'itself',
    ]) {
      expect(error.message).toContain(part);
    }
  });
});

describe("fields: 'all'", () => {
  @JsonClass({ fields: 'all', naming: 'snake_case' })
  class Open {
    firstName = 'Ada';
    @Json('born') birthday = new Date(0);
    seenAt = new Date(0);
    @Json('-') password = 'secret';
    onChange = () => {};
  }
  const epoch = '"1970-01-01T00:00:00.000Z"';
  const known = `"first_name":"Ada","born":${epoch},"seen_at":${epoch}`;

  test('writes own properties, but no hidden one', () => {
    expect(marshalToString(make(Open, { addedLater: [1] }))).toBe(`{${known},"added_later":[1]}`);
    expect(marshalToString({ ...new Open(), column: 1 }, { type: Open })).toBe(`{${known}}`);
  });

  test('reads those that a new instance has, by the types of their initial values', () => {
    const open = unmarshal('{"seen_at":"2026-01-02","password":"x","on_change":1,"isAdmin":true}', Open);
    expect(open).toEqual({ ...new Open(), seenAt: new Date('2026-01-02'), onChange: expect.any(Function) });
  });
});
