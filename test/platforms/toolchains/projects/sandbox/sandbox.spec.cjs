// A test runner's sandbox lacks some globals, and has built-in classes of its own beside those of Node's modules.
const { Buffer } = require('node:buffer');
const { mkdtemp, open, readFile, rm } = require('node:fs/promises');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { PassThrough } = require('node:stream');
const { TransformStream } = require('node:stream/web');
const { URL: NodeUrl } = require('node:url');
const { TextDecoder } = require('node:util');
const { runInThisContext } = require('node:vm');
const classwire = require('classwire');
const rjson = require('classwire/rjson');

const {
  configure,
  Decoder,
  defineClass,
  Encoder,
  fromPlain,
  marshal,
  stringify,
  t,
  toPlain,
  unmarshal,
  unmarshalInto,
} = classwire;

/** Makes a value in Node's own realm, as its modules and `structuredClone` do. */
const outer = (source) => runInThisContext(`(${source})`);
const textOf = (bytes) => Buffer.from(bytes).toString();
const collect = async (items) => {
  const list = [];
  for await (const item of items) list.push(item);
  return list;
};

const TEXTS = ['plain', 'Zoë "東京" 😀\n', '\ufeffmark', '\ud83d'].flatMap((text) => [text, text.repeat(9000), text]);
const JSON_TEXT = JSON.stringify(TEXTS);

describe.each([true, false])('with jit: %s', (jit) => {
  beforeAll(() => configure({ jit }));

  test('text is written and read', () => {
    expect(stringify(TEXTS)).toBe(JSON_TEXT);
    expect(stringify(TEXTS, { indent: '  ' })).toBe(JSON.stringify(TEXTS, null, 2));
    expect(textOf(marshal(TEXTS, { flags: 0 }))).toBe(JSON_TEXT);
    const bytes = Buffer.from(JSON_TEXT);
    const own = new Uint8Array(bytes);
    const wide = Buffer.from(`\ufeff${JSON_TEXT}`, 'utf16le');
    for (const data of [JSON_TEXT, bytes, own, own.buffer, outer('Uint8Array').from(bytes).buffer, wide]) {
      expect(unmarshal(data, [String])).toStrictEqual(TEXTS);
      expect(unmarshal(data)).toStrictEqual(TEXTS);
      expect(rjson.unmarshal(data)).toStrictEqual(TEXTS);
    }
  });

  test('invalid UTF-8 is refused or replaced', () => {
    const broken = Buffer.from([0x22, 0xf0, 0x9f, 0x98, 0x61, 0xe6, 0x9d, 0xc0, 0x80, 0xed, 0xa0, 0x80, 0xff, 0x22]);
    const replaced = new TextDecoder().decode(broken);
    expect(() => unmarshal(broken)).toThrow(/UTF-8/);
    expect(unmarshal(broken, String, { invalidUtf8: 'replace' })).toBe(JSON.parse(replaced));
    expect(String(new classwire.RawMessage(broken))).toBe(replaced);
  });

  test.each([3, 5000])("%i bytes come back in the test's own classes", (size) => {
    const data = Buffer.alloc(size, 0xfb);
    const json = `"${data.toString('base64')}"`;
    const written = [marshal(data), rjson.marshal(data)];
    for (const bytes of [...written, unmarshal(json, Uint8Array), new Encoder(new PassThrough()).encodeRaw(data)]) {
      expect(Object.getPrototypeOf(bytes)).toBe(Uint8Array.prototype);
      expect(bytes.buffer).toBeInstanceOf(ArrayBuffer);
    }
    expect(unmarshal(json, Uint8Array)).toStrictEqual(new Uint8Array(data));
    for (const value of [data, new Uint8Array(data), outer('Uint8Array').from(data)]) {
      expect([stringify(value), stringify(value, { type: Uint8Array })]).toEqual([json, json]);
      expect(fromPlain(value, Uint8Array)).toStrictEqual(new Uint8Array(data));
    }
  });

  test("values of Node's realm are written and read as the test's own", () => {
    const Row = defineClass(class {}, {
      at: { type: Date },
      tags: { type: t.set(String) },
      sizes: { type: t.map(String, Number) },
      notes: { type: t.record([Number]) },
    });
    const row = outer("{ at: new Date(0), tags: new Set(['a']), sizes: new Map([['b', 1]]), notes: { c: [2] } }");
    const json = '{"at":"1970-01-01T00:00:00.000Z","tags":["a"],"sizes":{"b":1},"notes":{"c":[2]}}';
    expect([stringify(row), stringify(row, { type: Row })]).toEqual([json, json]);
    for (const plain of [toPlain(row), toPlain(row, { type: Row })]) expect(plain).toStrictEqual(JSON.parse(json));
    const own = { at: new Date(0), tags: new Set(['a']), sizes: new Map([['b', 1]]), notes: { c: [2] } };
    for (const plain of [row, outer(json)]) expect({ ...fromPlain(plain, Row) }).toEqual(own);

    const target = Object.assign(new Row(), row);
    unmarshalInto('{"sizes":{"d":3},"notes":{"e":[4]}}', target);
    expect(stringify([target.sizes, target.notes])).toBe('[{"b":1,"d":3},{"c":[2],"e":[4]}]');
  });

  test("a merge leaves a shared default of Node's realm as it is", () => {
    const shared = outer("new Map([['a', 1]])");
    const Row = defineClass(
      class {
        sizes = shared;
      },
      { sizes: { type: t.map(String, Number) } },
    );
    expect(stringify(unmarshalInto('{"sizes":{"b":2}}', new Row()))).toBe('{"sizes":{"a":1,"b":2}}');
    expect(shared.size).toBe(1);
  });

  test("a merge into a copy leaves the state of Node's realm in the original", () => {
    class Settings {
      state = outer('{ size: 1 }');
      get size() {
        return this.state.size;
      }
      set size(size) {
        this.state.size = size;
      }
    }
    defineClass(Settings, { size: { type: Number } });
    const shared = Object.freeze(new Settings());
    const Row = defineClass(class {}, { settings: { type: Settings } });
    const row = unmarshalInto('{"settings":{"size":2}}', Object.assign(new Row(), { settings: shared }));
    expect([row.settings.size, shared.size]).toEqual([2, 1]);
  });

  test("the page's URL and Node's are both URLs", () => {
    const href = 'https://example.com/a';
    for (const type of [URL, NodeUrl]) {
      expect(unmarshal(`"${href}"`, type)).toBeInstanceOf(type);
      for (const url of [new URL(href), new NodeUrl(href)]) {
        expect(stringify(url, { type })).toBe(`"${href}"`);
        expect(fromPlain(url, type).href).toBe(href);
      }
    }
  });

  test("a promise of Node's realm is seen as one", () => {
    const promise = outer('Promise.resolve()');
    expect(() => unmarshal(promise)).toThrow('Await it first.');
    expect(() => stringify({ appendJSON: () => promise })).toThrow('Promise');
    class Late {
      unmarshalJSON() {
        return promise;
      }
    }
    const After = defineClass(class {}, {}, { afterRead: () => promise });
    expect(() => unmarshal('{}', After)).toThrow('Promise');
    expect(() => unmarshal('1', Late)).toThrow('Promise');
    const Checked = defineClass(class {}, { name: { type: String, check: () => promise } });
    expect(() => unmarshal('{"name":""}', Checked)).toThrow(/Promise|async/);
  });

  test("Node's streams, web streams and files carry values", async () => {
    const pipe = new PassThrough();
    for (const [source, sink] of [
      [pipe, pipe],
      (({ readable, writable }) => [readable, writable])(new TransformStream()),
    ]) {
      const [read] = await Promise.all([
        new Decoder(source).decode([String]),
        new Encoder(sink, { flags: 0 }).encodeArray(TEXTS),
      ]);
      expect(read).toStrictEqual(TEXTS);
    }
    const folder = await mkdtemp(join(tmpdir(), 'classwire-'));
    const file = await open(join(folder, 'texts.jsonl'), 'w');
    const encoder = new Encoder(file, { flags: 0 });
    await Promise.all(TEXTS.map((text) => encoder.encode(text)));
    await encoder.flush();
    await file.close();
    const lines = await readFile(join(folder, 'texts.jsonl'));
    await rm(folder, { recursive: true });
    for (const source of [lines, lines.toString(), [Buffer.from(lines.toString(), 'utf16le')]])
      expect(await collect(new Decoder(source).values(String))).toStrictEqual(TEXTS);
  });

  test('a response is made, or its absence is explained', async () => {
    if (typeof Response === 'undefined') expect(() => classwire.jsonResponse(1)).toThrow(/has no Response.*stringify/);
    else expect(await classwire.readJson(classwire.jsonResponse(TEXTS, { flags: 0 }), [String])).toStrictEqual(TEXTS);
  });

  test('the other entry points work', () => {
    const { instanceToPlain, plainToInstance } = require('classwire/class-transformer');
    const { IsEmail, validateSync } = require('classwire/class-validator');
    expect(Object.keys(require('classwire/orm'))).not.toEqual([]);
    class User {}
    require('class-transformer').Expose({ name: 'mail' })(User.prototype, 'email');
    IsEmail()(User.prototype, 'email');
    const user = plainToInstance(User, outer("{ mail: 'Zoë' }"));
    expect(instanceToPlain(user)).toStrictEqual({ mail: 'Zoë' });
    expect(validateSync(user).map(({ constraints }) => Object.keys(constraints))).toEqual([['isEmail']]);

    const Late = defineClass(class {}, { name: String });
    require('class-transformer').Transform(() => outer('Promise.resolve()'))(Late.prototype, 'name');
    expect(() => unmarshal('{"name":""}', Late)).toThrow(/@Transform .* is async/);
  });
});
