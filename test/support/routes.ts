// Every way to read one document as a type, and to write one value.
import * as json from 'classwire';
import * as rjson from 'classwire/rjson';
import { expect } from 'vitest';
import { pairsOf } from '../fuzz/pairs.js';
import { collect, text } from './helpers.js';

/** The document stands in a field, so that a merge takes any type. The paths of errors start with `$.v` here. */
function merged(body, type, options) {
  const Holder = json.defineClass(class {}, { v: { type } });
  return json.unmarshalInto(`{"v":${body}}`, new Holder(), options).v;
}

export const TEXT_READERS = {
  unmarshal: json.unmarshal,
  'unmarshal, from bytes': (body, type, options) => json.unmarshal(Buffer.from(body), type, options),
  Decoder: (body, type, options) => new json.Decoder(body.match(/.{1,7}/gs), options).decode(type),
  rjson: rjson.unmarshal,
  'rjson.Decoder': (body, type, options) => new rjson.Decoder(body, options).decode(type),
  unmarshalAsync: json.unmarshalAsync,
  readJson: (body, type, options) => json.readJson(new Response(body), type, options),
};

export const READERS = {
  ...TEXT_READERS,
  fromPlain: (body, type, options) => json.fromPlain(JSON.parse(body), type, options),
  fromPlainAsync: (body, type, options) => json.fromPlainAsync(JSON.parse(body), type, options),
  items: async (body, type, options) => (await collect(new json.Decoder(`[${body}]`, options).items(type)))[0],
  entries: async (body, type, options) =>
    (await collect(new json.Decoder(`{"v":${body}}`, options).entries(type)))[0][1],
  'unmarshalInto, of a field': merged,
};

/** These and a merge into a new instance, for a type that is a class. */
export const CLASS_READERS = {
  ...READERS,
  unmarshalInto: (body, Type, options) => json.unmarshalInto(body, new Type(), options),
};

/** Those that await async checks. */
export const ASYNC_READERS = Object.fromEntries(
  Object.entries(READERS).filter(([route]) => /Async|Decoder|readJson|items|entries/.test(route)),
);

const withJsonInKeys = (plain) =>
  Object.entries(plain).map(([key, value]) => [key, typeof value === 'string' ? value : JSON.stringify(value)]);

/** They take any scalar as text, so they agree with the others only on a document that fits its type. */
export const FORM_READERS = {
  fromForm: (body, type, options) => json.fromForm(new URLSearchParams(pairsOf(JSON.parse(body))), type, options),
  'fromForm, of JSON in keys': (body, type, options) =>
    json.fromForm(new URLSearchParams(withJsonInKeys(JSON.parse(body))), type, options),
  'fromForm, of a parsed query': (body, type, options) => json.fromForm(JSON.parse(body), type, options),
  fromFormAsync: (body, type, options) =>
    json.fromFormAsync(String(new URLSearchParams(pairsOf(JSON.parse(body)))), type, options),
};

/** What a route puts before the path of an issue. */
export const PATH_PREFIXES = { items: '[0]', entries: '.v', 'unmarshalInto, of a field': '.v' };

async function encoded(write, options) {
  const chunks = [];
  await write(new json.Encoder({ write: (chunk) => chunks.push(chunk) }, options));
  return text(Buffer.concat(chunks));
}

/** Each gives compact JSON. */
export const WRITERS = {
  marshal: (value, options) => text(json.marshal(value, options)),
  stringify: json.stringify,
  marshalFast: (value, options) => text(json.marshalFast(value, options)),
  marshalIndent: (value, options) =>
    json.compact(text(json.marshalIndent(value, '//', ' ', options)).replaceAll('\n//', '\n')),
  append: (value, options) => json.append(new json.Writer(), value, options).toString(),
  toPlain: (value, options) => JSON.stringify(json.toPlain(value, options)),
  rjson: (value, options) => text(rjson.toJson(rjson.marshalIndent(value, '', ' ', options))),
  jsonResponse: (value, options) => json.jsonResponse(value, options).text(),
  encode: async (value, options) => (await encoded((encoder) => encoder.encode(value), options)).trimEnd(),
  encodeArray: async (value, options) =>
    (await encoded((encoder) => encoder.encodeArray([value]), options)).slice(1, -2),
};

/** Reads by each route, and gives the one answer that all have: `{ value }`, or `{ issues }` with paths from the value. */
export async function agreedAnswer(routes, body, type, options?) {
  const answers = {};
  for (const [route, read] of Object.entries(routes)) {
    const prefix = PATH_PREFIXES[route] ?? '';
    try {
      answers[route] = { value: await read(body, type, options) };
    } catch (error) {
      if (!(error instanceof json.UnmarshalTypeError)) throw error;
      const issues = error.issues.map(({ path, segments: _, offset: __, line, column, message, ...rest }) => ({
        ...rest,
        path: path.replace(prefix, ''),
        message: message.replace(path, path.replace(prefix, '')).replace(` (line ${line}, column ${column})`, ''),
      }));
      answers[route] = { issues };
    }
  }
  const [first] = Object.values(answers);
  for (const [route, answer] of Object.entries(answers)) expect(answer, `${route}: ${body}`).toEqual(first);
  return first;
}

/** The path and the code of each issue, on which the routes agree. */
export const agreedCodes = async (...call) =>
  (await agreedAnswer(...call)).issues?.map(({ path, code }) => `${path} ${code}`) ?? [];
