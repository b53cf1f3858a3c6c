import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { jsonResponse, readJson } from 'classwire';
import nodeFetch from 'node-fetch';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { listen } from '../support/loopback.js';

const require = createRequire(import.meta.url);
const VALUE = { name: 'Zoë 😀' };
const JSON_TEXT = JSON.stringify(VALUE);

/** Node has a Blob and no FileReader. React Native has both. */
class FileReader {
  readAsArrayBuffer(blob) {
    blob.arrayBuffer().then((result) => Object.assign(this, { result }).onload());
  }
}

afterEach(() => vi.unstubAllGlobals());

describe.each([
  ['with blobs, as in React Native', true],
  ['without blobs', false],
])('whatwg-fetch %s', (_, hasBlobs) => {
  /** The polyfill looks for FileReader as it loads. */
  function install() {
    if (hasBlobs) vi.stubGlobal('FileReader', FileReader);
    delete require.cache[require.resolve('whatwg-fetch')];
    const polyfill = require('whatwg-fetch');
    for (const name of ['Headers', 'Request', 'Response']) vi.stubGlobal(name, polyfill[name]);
  }

  test('readJson reads a body that is no stream, once', async () => {
    install();
    const bodies = [JSON_TEXT, new TextEncoder().encode(JSON_TEXT), ...(hasBlobs ? [new Blob([JSON_TEXT])] : [])];
    for (const body of bodies) {
      for (const message of [new Response(body), new Request('/', { method: 'POST', body })]) {
        expect([message.body, await readJson(message)]).toEqual([undefined, VALUE]);
        await expect(readJson(message)).rejects.toThrow(/read already/);
      }
    }
  });

  test('readJson keeps its limit and its explanations', async () => {
    install();
    const size = Buffer.byteLength(JSON_TEXT);
    expect(await readJson(new Response(JSON_TEXT), undefined, { maxBytes: size })).toEqual(VALUE);
    await expect(readJson(new Response(JSON_TEXT), undefined, { maxBytes: size - 1 })).rejects.toMatchObject({
      code: 'MAX_BYTES',
    });
    await expect(readJson(new Response(null, { status: 204 }))).rejects.toThrow(/no body\. The status is 204/);
    await expect(readJson(new Response('<html>', { status: 502 }))).rejects.toThrow(/HTML page.*status is 502/);
  });

  test('jsonResponse gives text that is not ASCII back whole', async () => {
    install();
    const response = jsonResponse(VALUE, new Response(null, { status: 201 }));
    expect([response.status, response.headers.get('content-type')]).toEqual([201, 'application/json']);
    expect([await response.clone().json(), await readJson(response)]).toEqual([VALUE, VALUE]);
  });
});

describe('node-fetch', () => {
  const get = async (handler) => nodeFetch(`http://127.0.0.1:${await listen(createServer(handler))}/`);

  test('readJson reads a body once', async () => {
    const response = await get((_, res) => res.end(JSON_TEXT));
    expect(await readJson(response)).toEqual(VALUE);
    await expect(readJson(response)).rejects.toThrow(/read already/);
  });

  test('its Response is an init', async () => {
    const response = jsonResponse(VALUE, await get((_, res) => res.writeHead(201, { etag: 'a' }).end()));
    expect([response.status, response.headers.get('etag'), await response.json()]).toEqual([201, 'a', VALUE]);
  });
});
