// What is within the limit of nesting works for each type on each route, and one more level fails alike on all.
import { setFlagsFromString } from 'node:v8';
import * as json from 'classwire';
import { describe, expect, test } from 'vitest';
import { DEEP_SHAPES } from '../../support/deep-shapes.js';
import { failure, text } from '../../support/helpers.js';
import { TEXT_READERS, WRITERS } from '../../support/routes.js';
import { isQuick } from '../../support/runs.js';

// Optimised code has smaller frames than that of a process which has just started.
setFlagsFromString('--no-opt');

const READERS = { ...TEXT_READERS, fromPlain: (body, type) => json.fromPlain(JSON.parse(body), type) };
/** It writes an array around the value. */
const { encodeArray: _, ...AT_TOP } = WRITERS;

/** The path to the innermost container. */
function deepestPath(value) {
  let path = '$';
  for (let inner = value; ; ) {
    const key = Object.keys(inner).find((own) => Object(inner[own]) === inner[own]);
    if (key === undefined) return path;
    path += Array.isArray(inner) ? `[${key}]` : `.${key}`;
    inner = inner[key];
  }
}

/** Each shape takes seconds, so a quick run has those that need the most stack. */
const QUICK = ['beside a @Transform', 'built unions in a t.oneOf', 'inlined records', 'beside a path'];
const SHAPES = Object.entries(DEEP_SHAPES).filter(([name]) => !isQuick || QUICK.includes(name));

describe.each(SHAPES)('%s', (name, [makeType, documentOf]) => {
  const type = makeType();

  test('1,000 levels are read and written', async () => {
    const body = documentOf(1000);
    // A tag is written first.
    const written = name.includes('tags last') ? DEEP_SHAPES.unions[1](1000) : body;
    for (const [route, read] of Object.entries(READERS))
      expect(json.stringify(await read(body, type), { type }), route).toBe(written);
    const value = json.unmarshal(body, type);
    for (const [route, write] of Object.entries(AT_TOP)) expect(await write(value, { type }), route).toBe(written);
    json.unmarshal(body.replaceAll('"a":', '"A":'), type);
    json.marshal(value);
    json.toPlain(value);
    json.hash(value, { type });
    expect(json.schemaOf(type)['~standard'].validate(JSON.parse(body)).issues).toBeUndefined();
    // Only a class or a t.lazy gives a schema something to refer to.
    if (name !== 'registered codecs')
      expect(json.schemaOf(type, { direction: 'output' })['~standard'].validate(value).issues).toBeUndefined();
    expect(text(json.marshal(json.fromPlain(value, type), { type }))).toBe(written);
  });

  test('1,001 levels are the same error everywhere', async () => {
    const body = documentOf(1001);
    const value = json.unmarshal(body, type, { maxDepth: 1001 });
    const calls = [
      ...Object.entries(READERS).map(([route, read]) => [route, () => read(body, type)]),
      ...Object.entries(AT_TOP).map(([route, write]) => [route, () => write(value, { type })]),
    ];
    // Only a stream adds a position.
    const messages = new Set();
    for (const [route, call] of calls) {
      const { name, code, path, message } = await failure(call);
      expect([name, code, path], route).toEqual(['LimitError', 'MAX_DEPTH', deepestPath(JSON.parse(body))]);
      expect(message, route).toContain('deeper than 1000 levels');
      messages.add(message.replace(/ \(line \d+, column \d+\)/, ''));
    }
    expect([...messages]).toHaveLength(1);
  });
});
