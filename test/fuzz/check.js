// What must hold for any document.
import assert from 'node:assert/strict';
import { isUtf8 } from 'node:buffer';
import * as json from 'classwire';
import * as rjson from 'classwire/rjson';
// The build for bundlers is a second copy, with a registry of its own, and so can run the other engine.
import * as table from '../../dist/esm/index.js';
import { rjsonToJson } from './reference.js';

class Circle {}
class Box {}
class Item {}

function declare({ defineClass, t, RawMessage }) {
  defineClass(Circle, { r: { type: Number, required: true } });
  defineClass(Box, { size: { type: t.tuple(t.int, t.int) } });
  const types = {
    id: t.int64,
    name: String,
    price: Number,
    count: t.uint8,
    at: Date,
    ok: Boolean,
    role: t.enum(['admin', 'user']),
    tags: [String],
    note: t.nullable(String),
    children: [Item],
    shape: t.union('kind', { circle: Circle, box: Box }),
    byId: t.map(t.int8, t.set(Number)),
    data: Uint8Array,
    any: t.any,
    raw: RawMessage,
    either: t.oneOf(String, Number),
  };
  defineClass(Item, Object.fromEntries(Object.entries(types).map(([key, type]) => [key, { type }])));
  return t.oneOf(Item, [Item]);
}

json.configure({ jitThreshold: 0 });
table.configure({ jit: false });
const [ITEMS, TABLE_ITEMS] = [declare(json), declare(table)];
// Inside another type, `t.any` is read by classwire's own parser.
const ANY = json.t.oneOf(json.t.any);
const REFUSED = Symbol('refused');

function refusal(error) {
  if (error instanceof json.JsonError || error instanceof table.JsonError) return REFUSED;
  throw error;
}

function attempt(call, onError = refusal) {
  try {
    return call();
  } catch (error) {
    return onError(error);
  }
}

const parsed = (text) =>
  attempt(
    () => JSON.parse(text),
    () => REFUSED,
  );

function typed(library, type, bytes, options) {
  return attempt(
    () => library.marshalToString(library.unmarshal(bytes, type, options)),
    (error) => [refusal(error), error.name, error.message],
  );
}

async function streamed(Decoder, bytes, below) {
  const cuts = [0, below(bytes.length + 1), below(bytes.length + 1), bytes.length].sort((a, b) => a - b);
  const values = [];
  try {
    for await (const value of new Decoder(cuts.slice(1).map((end, index) => bytes.subarray(cuts[index], end))).values())
      values.push(value);
  } catch (error) {
    return refusal(error);
  }
  return values.length === 1 ? values[0] : REFUSED;
}

async function checkJson(bytes, below) {
  const value = attempt(() => json.unmarshal(bytes));
  assert.deepEqual(
    attempt(() => json.unmarshal(bytes, ANY)),
    value,
  );
  assert.equal(json.valid(bytes), value !== REFUSED);
  assert.deepEqual(
    attempt(() => json.unmarshal(json.htmlEscape(json.indent(json.compact(bytes), '', ' ')))),
    value,
  );
  // A Decoder also takes the byte-order marks of files that were joined.
  if (!bytes.includes('\ufeff', 1)) assert.deepEqual(await streamed(json.Decoder, bytes, below), value);
  attempt(() => json.unmarshalTrusted(bytes, ITEMS));

  const options = [{}, { strict: true }, { coerce: true, partial: true }, { invalidUtf8: 'replace', useNumber: true }][
    below(4)
  ];
  const result = typed(json, ITEMS, bytes, options);
  assert.deepEqual(typed(table, TABLE_ITEMS, bytes, options), result);
  if (options.invalidUtf8 === undefined) assert.equal(result[1] === 'JsonSyntaxError', value === REFUSED);
  return value;
}

async function checkRjson(bytes, below) {
  const value = attempt(() => rjson.unmarshal(bytes));
  assert.equal(rjson.valid(bytes), value !== REFUSED);
  if (!bytes.includes('\ufeff', 1)) assert.deepEqual(await streamed(rjson.Decoder, bytes, below), value);
  attempt(() => rjson.unmarshal(bytes, ITEMS, { invalidUtf8: 'replace' }));
  if (value === REFUSED) return value;
  const indented = rjson.indent(bytes, '', ' ');
  for (const again of [indented, rjson.compact(bytes), rjson.htmlEscape(bytes)])
    assert.deepEqual(rjson.unmarshal(again), value);
  assert.deepEqual(json.unmarshal(rjson.toJson(bytes)), value);
  return value;
}

/** Tells whether the document was accepted as rjson. */
export async function check(bytes, below) {
  const [strict, relaxed] = [await checkJson(bytes, below), await checkRjson(bytes, below)];
  // A zero among the first two bytes means UTF-16 or UTF-32.
  if (isUtf8(bytes) && !bytes.subarray(0, 2).includes(0)) {
    const text = bytes.toString().replace(/^\ufeff/, '');
    assert.deepEqual(strict, parsed(text));
    assert.deepEqual(relaxed, parsed(rjsonToJson(text)));
    assert.deepEqual(
      attempt(() => json.unmarshal(bytes.toString(), ANY)),
      strict,
    );
  }
  return relaxed !== REFUSED;
}
