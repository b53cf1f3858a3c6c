// Holds one document to every route.
import { fromPlain, jsonSchema, marshalToString, schemaOf, unmarshal } from 'classwire';
import { expect } from 'vitest';
import { ajvFor, TARGETS } from './ajv.js';
import { failure } from './helpers.js';
import { READERS, WRITERS } from './routes.js';

const accepts = (type, options, json) => ajvFor(options.target).validate(jsonSchema(type, options), JSON.parse(json));

/** Each reader gives `expected`, each writer makes `written` of that, and the schemas take both texts. */
export async function roundTrip(type, json, expected, written = json) {
  for (const [name, read] of Object.entries(READERS)) {
    const value = await read(json, type);
    expect(value, name).toStrictEqual(expected);
    expect(marshalToString(value, { type, flags: 0 }), name).toBe(written);
  }
  const value = unmarshal(json, type, { strict: true });
  for (const [name, write] of Object.entries(WRITERS))
    expect(JSON.parse(await write(value, { type })), name).toEqual(JSON.parse(written));
  expect(marshalToString(fromPlain(value, type), { type, flags: 0 }), 'fromPlain of the result').toBe(written);
  expect(schemaOf(type, { direction: 'output' })['~standard'].validate(value)).toEqual({ value: JSON.parse(written) });
  for (const target of TARGETS) {
    expect(accepts(type, { target, direction: 'input' }, json), `input in ${target}`).toBe(true);
    expect(accepts(type, { target }, written), `output in ${target}`).toBe(true);
  }
}

/** Each reader reports the document at this path, and the input schema refuses it. Gives the message. */
export async function refused(type, json, path) {
  for (const [name, read] of Object.entries(READERS)) {
    const error = await failure(() => read(json, type));
    const prefix = { items: '[0]', entries: '.v', 'unmarshalInto, of a field': '.v' }[name] ?? '';
    expect([error.name, error.path], name).toEqual(['UnmarshalTypeError', `$${prefix}${path}`]);
  }
  expect(accepts(type, { target: 'draft-2020-12', direction: 'input' }, json)).toBe(false);
  return (await failure(() => unmarshal(json, type))).message;
}
