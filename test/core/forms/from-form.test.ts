import { parse as parseFlat } from 'node:querystring';
import { inspect } from 'node:util';
import {
  defineClass,
  fromForm,
  fromFormAsync,
  fromPlain,
  Json,
  JsonClass,
  JsonNumber,
  jsonSchema,
  stringify,
  t,
  unmarshal,
} from 'classwire';
import { describe, expect, test } from 'vitest';
import { box, failure, make, thrown } from '../../support/helpers.js';
import { agreedCodes, READERS } from '../../support/routes.js';

class Point {
  @Json(Number) lat = 0;
  @Json(Number) lng = 0;
}

class Line {
  @Json(String, { required: true }) sku = '';
  @Json(t.int) qty = 1;
}

class Meta {
  @Json(String, { maxLength: 5 }) title = '';
  @Json(BigInt) id?: bigint;
}

@JsonClass({ naming: 'snake_case' })
class Search {
  @Json([String]) tag: string[] = [];
  @Json([t.int], { separator: ',' }) ids: number[] = [];
  @Json(Point) near?: Point;
  @Json([Point]) stops: Point[] = [];
  @Json([Line]) lines: Line[] = [];
  @Json(Boolean) inStock = false;
  @Json(t.int) page = 1;
  @Json(t.nullable(t.int)) limit: number | null = 20;
  @Json(String) text = 'all';
  @Json(String, { format: 'email' }) email?: string;
  @Json(Date) since?: Date;
  @Json(Meta) meta?: Meta;
}

function asFormData(query) {
  const data = new FormData();
  for (const [key, value] of new URLSearchParams(query)) data.append(key, value);
  return data;
}

const SOURCES = { text: (query) => query, params: (query) => new URLSearchParams(query), asFormData, parseFlat };

/** What every kind of source gives. */
function read(query, type = Search, options?) {
  const [first, ...others] = Object.values(SOURCES).map((source) => fromForm(source(query), type, options));
  for (const other of others) expect(other).toStrictEqual(first);
  return first;
}

function codes(query, type = Search, options?) {
  const codesOf = (source) =>
    thrown(() => fromForm(source(query), type, options)).issues.map(({ path, code }) => `${path} ${code}`);
  const [first, ...others] = Object.values(SOURCES).map(codesOf);
  for (const other of others) expect(other).toEqual(first);
  return first;
}

const point = (lat, lng = 0) => make(Point, { lat, lng });
const line = (sku, qty = 1) => make(Line, { sku, qty });

test.each([
  ['', {}],
  ['text=a+b%26c', { text: 'a b&c' }],
  ['tag=a&tag=b', { tag: ['a', 'b'] }],
  ['tag=a,b', { tag: ['a,b'] }],
  ['tag[]=a', { tag: ['a'] }],
  ['tag%5B%5D=a&tag%5B%5D=b', { tag: ['a', 'b'] }],
  ['tag[1]=b&tag[0]=a', { tag: ['a', 'b'] }],
  ['tag=[a]', { tag: ['[a]'] }],
  ['tag=&tag=a', { tag: ['', 'a'] }],
  ['tag=&ids=', {}],
  ['[page]=2&[near][lat]=1', {}],
  ['tag[0][]=', {}],
  ['near[lat]=.5&near[lng]=-.25', { near: point(0.5, -0.25) }],
  ['ids=1,2&ids=3,', { ids: [1, 2, 3] }],
  ['ids[]=1,2', { ids: [1, 2] }],
  ['near[lat]=5', { near: point(5) }],
  ['near.lat=5&near[lng]=6', { near: point(5, 6) }],
  ['near=&near.lat=5', { near: point(5) }],
  ['stops[0][lat]=1&stops[1].lat=2&stops.2.lat=3', { stops: [point(1), point(2), point(3)] }],
  ['stops[lat]=1', { stops: [point(1)] }],
  ['stops[][lat]=1&stops[][lng]=2', { stops: [point(1, 2)] }],
  ['lines[5001][sku]=a&lines[7][sku]=b&lines[5001][qty]=2', { lines: [line('b'), line('a', 2)] }],
  [`lines[${'9'.repeat(400)}][sku]=a&lines[4294967295][sku]=b`, { lines: [line('b'), line('a')] }],
  ['in_stock=on', { inStock: true }],
  ['in_stock=True', { inStock: true }],
  ['in_stock=0&in_stock=on', { inStock: true }],
  ['in_stock=on&in_stock=0', { inStock: false }],
  ['page=2&page=3&text=a&text=on', { page: 3, text: 'on' }],
  ['page=&email=&since=+&near=&meta=', {}],
  ['page=2&page=', {}],
  ['limit=', { limit: null }],
  ['text=', { text: '' }],
  ['since=2026-01-02', { since: new Date('2026-01-02') }],
  ['meta={"title":"x","id":9007199254740993}', { meta: make(Meta, { title: 'x', id: 9007199254740993n }) }],
  ['text={"title":"x"}', { text: '{"title":"x"}' }],
  ['stops=[{"lat":1}]', { stops: [point(1)] }],
  ['stops={"lat":1}&stops={"lat":2}', { stops: [point(1), point(2)] }],
  ['utm=a&utm=b&x[y]=1&x=2&[=1&]=2&=3&page.x=1&.=1', {}],
])('%s', (query, values) => {
  expect(read(query)).toStrictEqual(make(Search, values));
});

test('a key of [] that comes again starts the next row, unless a parser has lost their order', () => {
  const query = 'stops[][lat]=1&stops[][lat]=2&stops[][lng]=3';
  expect(fromForm(query, Search).stops).toStrictEqual([point(1), point(2, 3)]);
  expect(thrown(() => fromForm(parseFlat(query), Search)).message).toContain('Give each item an index');
});

test.each([
  ['page=x&near[lat]=y&ids=1,z', ['$.page type', '$.near.lat type', '$.ids[1] type']],
  ['lines[9][qty]=2&lines[3][sku]=a', ['$.lines[1].sku required']],
  ['meta={"title":"too long"}', ['$.meta.title maxLength']],
  ['meta={"title":', ['$.meta type']],
  ['meta=x', ['$.meta type']],
  ['near=5&near[lat]=1', ['$.near type']],
  ['page[size]=1', ['$.page type']],
  ['lines[new_1][sku]=a', ['$.lines type']],
  ['lines[-1][sku]=a', ['$.lines type']],
  ['lines[0][sku]=a&lines[sku]=b', ['$.lines type']],
  ['lines[sku]=a&lines[qty]=1&lines[sku]=b', ['$.lines[0].sku type']],
  ['lines.sku=a&lines.sku=b', ['$.lines[0].sku type']],
  ['lines[][qty]=0&lines[][qty]=on&lines[][sku]=a', ['$.lines[0].qty type']],
  ['page[]=1&text[0]=a', ['$.page type', '$.text type']],
  ['stops={"0":{"lat":1},"1":{"lat":2}}', ['$.stops type']],
  ['tag[x]=a', ['$.tag type']],
  ['in_stock=maybe', ['$.in_stock type']],
])('%s is refused', (query, expected) => {
  expect(codes(query)).toEqual(expected);
});

test('rows that a parser has merged or split are an issue', () => {
  const Trip = box([box(Point)]);
  expect(thrown(() => fromForm({ v: [{ v: { lat: ['1', '2'] } }] }, Trip)).message).toContain(
    'Give each item an index',
  );
  const split = { lines: [{ qty: '2' }, { qty: '3' }], 'lines[0].sku': 'a', 'lines[1].sku': 'b' };
  expect(thrown(() => fromForm(split, Search)).message).toContain('have no row');
  for (const near of [[{ lat: '1' }, { lat: '2' }], [{ lat: '1' }]])
    expect(thrown(() => fromForm({ near }, Search)).message).toContain('no brackets');
  for (const near of [
    [{ lat: '1' }, ''],
    ['', { lat: '1' }],
  ])
    expect(fromForm({ near }, Search).near).toStrictEqual(point(1));
  expect(thrown(() => fromForm({ lines: [{ sku: { 0: 'a', 21: 'b' } }] }, Search)).issues[0].path).toBe(
    '$.lines[0].sku',
  );
});

test('an empty piece keeps its place in a tuple', () => {
  const Triple = box(t.tuple(Number, t.nullable(Number), Number), { separator: ',' });
  expect(read('v=1,,2', Triple).v).toEqual([1, null, 2]);
});

test('a form that is encoded twice, or is JSON, is named and not quoted', () => {
  for (const [text, cause] of [
    ['text%3Da%26pin%3Dhunter2', 'encoded twice'],
    ['{"pin":"hunter2"}', 'JSON'],
  ])
    for (const source of Object.values(SOURCES)) {
      const { message } = thrown(() => fromForm(source(text), Search, { strict: true }));
      expect([message.includes(cause), message.includes('hunter2')]).toEqual([true, false]);
    }
});

test('an input with no file chosen takes no file back', () => {
  const [form, file] = [new FormData(), new File(['a'], 'a.txt')];
  form.append('v', file);
  form.append('v', new File([], ''));
  expect(fromForm(form, box(File)).v).toBe(file);
});

test('broken JSON is named as the cause', () => {
  expect(thrown(() => fromForm('meta={"title" 1}', Search)).message).toMatch(/JSON.*character 10/);
});

test('a blank is missing where it is required, and is not sent under partial', () => {
  expect(codes('v=', box(Number, { required: true }))).toEqual(['$.v required']);
  expect(codes('v=', box(String, { required: true, format: 'email' }))).toEqual(['$.v required']);
  expect(read('v=', box(t.nullable(Number), { required: true })).v).toBeNull();
  expect({ ...read('page=&limit=&text=', Search, { partial: true }) }).toEqual({ limit: null, text: '' });
});

test('strict refuses unknown and repeated keys, but not a checkbox', () => {
  const strict = { strict: true };
  expect(codes('utm=1&near[x]=1&page=1&page=2', Search, strict)).toEqual([
    '$.utm unknown_key',
    '$.near.x unknown_key',
    '$.page duplicate_key',
  ]);
  expect(codes('a=1&a=2', t.record(Number), strict)).toEqual(['$.a type']);
  expect(codes('meta={"id":1,"id":2}', Search, strict)).toEqual(['$.meta type']);
  expect(read('in_stock=0&in_stock=on&tag=a&tag=b', Search, strict).inStock).toBe(true);
});

test('a name may have dots or brackets of its own', () => {
  const Hook = defineClass(class {}, {
    mode: { type: String, name: 'hub.mode' },
    size: { type: Number, name: 'page[size]' },
    spot: { type: Point, name: 'a.b' },
    rev: { type: Number, path: ['meta', 'rev'], aliases: ['r'] },
  });
  const values = { mode: 'on', size: 5, spot: point(1), rev: 2 };
  expect(read('hub.mode=on&page[size]=5&a.b[lat]=1&meta[r]=2', Hook)).toStrictEqual(make(Hook, values));
  expect(read('meta={"rev":3}', Hook).rev).toBe(3);
  expect(read('meta[rev]=', Hook).rev).toBeUndefined();
  expect(read('a.b=1&c[d]=2', t.record(Number))).toEqual({ 'a.b': 1, 'c[d]': 2 });
  expect(read('a.lat=1', t.record(Point))).toEqual({ a: point(1) });
});

test.each([
  [t.set(Number), 'v=1&v=&v=2', new Set([1, 2])],
  [[t.nullable(Number)], 'v=1&v=', [1, null]],
  [[Number], 'v=[1,2]', [1, 2]],
  [[Number], 'v[]=', []],
  [[[Number]], 'v[0]=1&v[0]=2&v[1][]=3', [[1, 2], [3]]],
  [t.tuple(Number, Boolean, t.optional(Number)), 'v[0]=1&v[1]=on&v[2]=', [1, true]],
  [
    t.map(Number, Boolean),
    'v[7]=on&v[5001]=0&v[8]=',
    new Map([
      [7, true],
      [5001, false],
    ]),
  ],
  [t.record([Number]), 'v[a.b]=1&v[a.b]=2', { 'a.b': [1, 2] }],
  [t.oneOf(String, [String]), 'v=a', 'a'],
  [t.oneOf(String, [String]), 'v=a&v=b', ['a', 'b']],
  [t.oneOf(Number, Point), 'v[lat]=1', point(1)],
  [t.enum(['', 'a']), 'v=', ''],
  [t.enum([1, 2]), 'v=2', 2],
  [t.any, 'v[a][]=1&v[b][7]=2&v[c][0]=3', { a: ['1'], b: { 7: '2' }, c: ['3'] }],
  [t.codec({ wire: Number, encode: Number, decode: String }), 'v=1&v=2', '2'],
  [box(JsonNumber), 'v={"v":12345678.1234567891}', { v: new JsonNumber('12345678.1234567891') }],
])('type %#', (type, query, expected) => {
  expect(read(query, box(type)).v).toEqual(expected);
});

test('a tuple keeps its places', () => {
  const Pair = box(t.tuple(Number, Number));
  expect(codes('v[1]=5&v[2]=6', Pair)).toEqual(['$.v type']);
  expect(codes('v[0]=&v[1]=6', Pair)).toEqual(['$.v[0] type']);
});

test('the member of a union says what its keys hold', () => {
  const [Text, Count] = [box(String), box([Number], { separator: ' ' })];
  const Either = t.union('kind', { text: Text, count: Count });
  expect(read('v=1+2&kind=count', Either)).toStrictEqual(make(Count, { v: [1, 2] }));
  expect(read('v=1+2&kind=count&kind=text', Either)).toStrictEqual(make(Text, { v: '1 2' }));
  expect([read('kind=text&v=', Either).v, read('kind=count&v=', Either).v]).toEqual(['', undefined]);
  const Card = defineClass(class {}, { card: { type: Number, required: true } });
  const Bank = defineClass(class {}, { bank: { type: Number, required: true } });
  expect(read('card=&bank=1', t.oneOf(Card, Bank))).toBeInstanceOf(Bank);
});

test('a list may be the whole form', () => {
  expect([read('', [Point]), read('[0][lat]=1&1.lat=2', [Point])]).toStrictEqual([[], [point(1), point(2)]]);
});

test('guards, sides and property names hold', () => {
  const Guarded = defineClass(class {}, {
    id: { type: Number, readOnly: true },
    role: '-',
    key: { type: [Number], groups: ['a'] },
  });
  expect({ ...read('id=1&role=a&key[0]=1', Guarded) }).toEqual({});
  expect({ ...read('id=1&key[0]=1', Guarded, { side: 'client', groups: ['a'] }) }).toEqual({ id: 1, key: [1] });
  expect(read('inStock=on', Search, { keys: 'properties' }).inStock).toBe(true);
});

test('no issue shows a writeOnly value', () => {
  const quoting = (value) => `Not ${inspect(value)}.`;
  const Secret = box(Number, { writeOnly: true });
  const Hashed = defineClass(
    class {},
    { v: { type: String, writeOnly: true, clean: () => 'x' } },
    { check: () => 'Not hunter2.' },
  );
  for (const [query, type] of [
    ['v=hunter2', Secret],
    ['v[v]=hunter2', box(Secret)],
    ['v={"v":"hunter2"}', box(Secret)],
    ['v={"v":hunter2}', box(Secret)],
    ['v[hunter2]=x', box(t.record(Number), { writeOnly: true })],
    ['v[0][v]=hunter2', box([box(String, { writeOnly: true })], { check: quoting })],
    ['v=hunter2', Hashed],
    ['v={"v":"hunter2"}', box(Hashed)],
  ]) {
    const { issues, message } = thrown(() => fromForm(query, type));
    expect(issues).toHaveLength(1);
    expect(inspect([issues, message], { depth: 9 }), query).not.toContain('hunter2');
  }
});

test('fromFormAsync awaits async checks, and fromForm refuses them', async () => {
  const Type = box([box(String, { asyncCheck: async (name) => (name === 'taken' ? 'Taken.' : undefined) })]);
  expect((await fromFormAsync('v[3][v]=free', Type)).v[0].v).toBe('free');
  expect((await failure(() => fromFormAsync('v[3][v]=free&v[4][v]=taken', Type))).path).toBe('$.v[1].v');
  expect(thrown(() => fromForm('', Type)).message).toContain('asyncCheck');
});

describe('files', () => {
  class Upload {
    @Json(File, { required: true }) avatar!: File;
    @Json([Blob]) extras: Blob[] = [];
    @Json(String) note = '';
  }
  const [file, none] = [new File(['abc'], 'a.png'), new File([], '')];
  const dataOf = (...entries) => entries.reduce((data, entry) => data.append(...entry) ?? data, new FormData());

  test('a field takes its file, and an input with none chosen is blank', () => {
    const upload = fromForm(dataOf(['avatar', file], ['extras', none], ['extras[]', file]), Upload);
    expect(upload.avatar).toBe(file);
    expect(upload.extras.map(({ size }) => size)).toEqual([3]);
    expect(thrown(() => fromForm(dataOf(['avatar', none]), Upload)).issues[0].code).toBe('required');
    expect(fromForm(dataOf(['avatar', new File([], 'empty.txt')]), Upload).avatar.name).toBe('empty.txt');
  });

  test("text for a file, or a file for text, is the sender's fault", async () => {
    const { issues } = thrown(() => fromForm(dataOf(['avatar', 'a.png'], ['note', file]), Upload));
    expect(issues.map(({ path, code }) => `${path} ${code}`)).toEqual(['$.avatar type', '$.note type']);
    expect(issues[0].message).toContain('multipart/form-data');
    expect(await agreedCodes(READERS, '{"avatar":{}}', Upload)).toEqual(['$.avatar type']);
  });

  test('JSON refuses a file, and a schema calls it binary', () => {
    expect(thrown(() => stringify(make(Upload, { avatar: file }))).message).toContain('toForm');
    const binary = { type: 'string', format: 'binary' };
    for (const direction of ['input', 'output']) {
      const { avatar, extras } = jsonSchema(Upload, { direction }).properties;
      expect([avatar, extras.items]).toEqual([binary, binary]);
    }
  });
});

describe('bounds', () => {
  test('no key reaches a prototype', () => {
    const query =
      '__proto__[x]=1&__proto__.x=1&constructor[prototype][x]=1&v[__proto__][x]=1&v[constructor][prototype][x]=1';
    for (const type of [t.any, box(t.any), box(t.record(t.any), { inline: true }), box(box(t.any))]) {
      const value = fromForm(query, type);
      expect([value.x, value.v?.x, {}.x]).toEqual([undefined, undefined, undefined]);
    }
    expect(Object.keys(fromForm(query, box(t.any)).v)).toEqual(['__proto__', 'constructor']);
  });

  test("a parser's array with holes has only its items", () => {
    const sparse = Object.assign([], { 7: { lat: '1' }, 4000000000: { lat: '2' } });
    expect(fromForm({ stops: sparse }, Search).stops).toStrictEqual([point(1), point(2)]);
  });

  test('depth, keys and bytes', () => {
    const deep = `v${'[a]'.repeat(40)}=1`;
    expect(thrown(() => fromForm(deep, box(t.any))).code).toBe('MAX_DEPTH');
    expect(thrown(() => fromForm(`v=${'['.repeat(40)}`, box([[Number]]))).code).toBe('MAX_DEPTH');
    expect(fromForm(deep, box(t.any), { maxDepth: 41 }).v.a.a).toBeDefined();
    const many = (count) => Array(count).fill('v=1').join('&');
    expect(fromForm(many(10_000), box([Number])).v).toHaveLength(10_000);
    for (const form of [many(10_001), many(20_000), new URLSearchParams(many(10_001))])
      expect(thrown(() => fromForm(form, Search))).toMatchObject({ name: 'LimitError', message: /maxKeys/ });
    expect(fromForm(many(10_001), box([Number]), { maxKeys: Infinity }).v).toHaveLength(10_001);
    expect(fromForm('text=äb', Search, { maxBytes: 8 }).text).toBe('äb');
    for (const form of ['text=äbc', asFormData('text=äbcd')])
      expect(thrown(() => fromForm(form, Search, { maxBytes: 8 })).code).toBe('MAX_BYTES');
  });

  test.each([
    ['{"page":2}', 'JSON'],
    ['/search?page=2', 'a URL'],
    ['https://example.com/?page=2', 'a URL'],
    ['--x\r\nContent-Disposition: form-data; name="page"\r\n\r\n2', 'multipart'],
    [new URL('https://example.com/?page=2'), 'searchParams'],
    [Promise.resolve(''), 'Await'],
    [undefined, 'undefined'],
  ])('what is no form is named: %s', (form, words) => {
    expect(thrown(() => fromForm(form, Search)).message).toContain(words);
  });

  test('neither a question mark nor a byte order mark is part of the first key', () => {
    expect(fromForm('?page=2', Search).page).toBe(2);
    expect(fromForm('\ufeffpage=2', Search).page).toBe(2);
  });
});

describe('coerce', () => {
  const COERCE = { coerce: true };

  test('fromPlain takes a repeated key as a list', () => {
    for (const source of [SOURCES.params, asFormData]) {
      expect(fromPlain(source('tag=a&tag=b&utm=1&utm=2'), Search, COERCE).tag).toEqual(['a', 'b']);
      expect(thrown(() => fromPlain(source('page=1&page=2'), Search, COERCE)).issues[0].path).toBe('$.page');
    }
  });

  test('an object of rows is no single item on any route, and fromForm gives its rows', async () => {
    const rows = Object.fromEntries(Array.from({ length: 25 }, (_, index) => [index, { lat: String(index) }]));
    for (const item of [Point, t.any, t.record(t.any)]) {
      for (const sent of [rows, { 5001: { lat: '1' }, lat: '2' }])
        expect(await agreedCodes(READERS, JSON.stringify(sent), [item], COERCE)).toEqual(['$ type']);
    }
    expect(fromForm({ stops: rows }, Search).stops).toStrictEqual(Object.keys(rows).map((at) => point(Number(at))));
    expect(unmarshal('{"0":1}', [box(Number, { name: '0' })], COERCE)[0].v).toBe(1);
    expect(unmarshal('{"0":1}', [t.map(Number, Number)], COERCE)).toEqual([new Map([[0, 1]])]);
  });
});
