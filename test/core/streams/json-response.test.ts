import { createServer } from 'node:http';
import { Json, jsonResponse } from 'classwire';
import { expect, onTestFinished, test, vi } from 'vitest';
import { thrown } from '../../support/helpers.js';
import { listen } from '../../support/loopback.js';

const VALUE = { name: 'Zoë' };

class Created {
  #status = 201;
  get status() {
    return this.#status;
  }
  get headers() {
    return new Map([['etag', 'a']]);
  }
  encode() {}
}

const COOKIES = [
  ['set-cookie', 'a=1'],
  ['set-cookie', 'b=2'],
];

const partsOf = async (response) => [
  response.status,
  response.statusText,
  [...response.headers],
  await response.text(),
];

test.each([
  ['nothing', () => undefined],
  ['a record of headers', () => ({ status: 202, statusText: 'Later', headers: { 'Content-Type': 'a/b+json' } })],
  ['Headers', () => ({ headers: new Headers(COOKIES) })],
  ['pairs', () => ({ headers: COOKIES })],
  ['an iterator of pairs', () => ({ headers: COOKIES.values() })],
  ['an instance with getters', () => new Created()],
  ['inherited members', () => Object.create({ status: 404 })],
  ['a frozen object', () => Object.freeze({ status: '201' })],
  ['a Response', () => new Response(null, { status: 418, statusText: 'Teapot', headers: COOKIES })],
  ['a Response with immutable headers', () => Response.redirect('http://localhost/', 307)],
  ['a Request', () => new Request('http://localhost/', { headers: { etag: 'a' } })],
  ['the members of a Response', () => ({ status: 201, type: 'cors', ok: true })],
])('init may be %s, as for Response.json', async (_, init) => {
  expect(await partsOf(jsonResponse(VALUE, init()))).toEqual(await partsOf(Response.json(VALUE, init())));
});

// Web IDL takes null for an empty dictionary, though Node 20's Response.json does not.
test('init may be null', async () => {
  expect(await partsOf(jsonResponse(VALUE, null))).toEqual(await partsOf(Response.json(VALUE)));
});

test('init may be a Response that was fetched', async () => {
  const port = await listen(createServer((_, res) => res.writeHead(201, { etag: 'a' }).end()));
  const upstream = await fetch(`http://127.0.0.1:${port}/`);
  expect(await partsOf(jsonResponse(VALUE, upstream))).toEqual(await partsOf(Response.json(VALUE, upstream)));
});

test.each([{ status: 204 }, { status: 99 }, { statusText: '\n' }, { headers: null }, { headers: [['a']] }])(
  'init %j is refused, as by Response.json',
  (init) => {
    expect(thrown(() => jsonResponse(VALUE, init)).name).toBe(thrown(() => Response.json(VALUE, init)).name);
  },
);

test('options of marshal count as getters too, and a mistaken type is still an error', async () => {
  class Named {
    @Json() name = '';
  }
  class Init extends Created {
    get type() {
      return Named;
    }
  }
  expect(await jsonResponse({ ...VALUE, secret: 1 }, new Init()).json()).toEqual(VALUE);
  expect(() => jsonResponse(VALUE, { type: 'Named' })).toThrow(/type/);
});

test("a runtime's own members of init reach its Response", () => {
  const seen = [];
  class Recording extends Response {
    constructor(body, init) {
      super(body, init);
      seen.push(init.encodeBody);
    }
  }
  vi.stubGlobal('Response', Recording);
  onTestFinished(() => vi.unstubAllGlobals());
  jsonResponse(VALUE, { encodeBody: 'manual' });
  expect(seen).toEqual(['manual']);
});
