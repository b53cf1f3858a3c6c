// Flags a document that takes a heap or a time out of proportion: to those of JSON.parse, or where it has a twin type,
// to those of the same call without checks, rules and `partial`.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import * as json from 'classwire';
import * as rjson from 'classwire/rjson';
import { pairsOf } from './pairs.js';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

/** Multiples of JSON.parse's cost, and an allowance for compiling and for the pooled buffers. */
const HEAP = { factor: 10, allowance: 3 * 2 ** 20 };
const TIME = { factor: 150, allowance: 100 };

/** A multiple of the time without the features. An instance under `partial` takes some microseconds to empty. */
const RULED_TIME = { factor: 30, allowance: 100, perCharacter: 0.005 };

const holding = (type) => json.defineClass(class {}, { v: { type } });
const asyncCheck = async () => {};
const awaited = (type) => json.t.refine(type, { asyncCheck });

/** Each key repeats those around it, so a document whose keys would be far longer than its text goes as JSON. */
function formOf(text) {
  const form = new URLSearchParams();
  let size = 0;
  for (const [key, value] of pairsOf(JSON.parse(text), 'v')) {
    size += key.length;
    if (size > 2 * text.length) return new URLSearchParams({ v: text });
    form.append(key, value);
  }
  return form;
}

/** Each prepares a call, so that only the reading is measured. */
const ROUTES = {
  unmarshal: (text, type, options) => () => json.unmarshal(text, type, options),
  rjson: (text, type, options) => () => rjson.unmarshal(text, type, options),
  Decoder: (text, type, options) => () => new json.Decoder(text, options).decode(type),
  fromPlain(text, type, options) {
    const plain = JSON.parse(text);
    return () => json.fromPlain(plain, type, options);
  },
  unmarshalAsync: (text, type, options) => () => json.unmarshalAsync(text, awaited(type), options),
  fromPlainAsync(text, type, options) {
    const plain = JSON.parse(text);
    return () => json.fromPlainAsync(plain, awaited(type), options);
  },
  fromForm(text, type, options) {
    const form = formOf(text);
    const Holder = holding(type);
    return () => json.fromForm(form, Holder, { ...options, maxKeys: Infinity, maxDepth: 1000 });
  },
  unmarshalInto(text, type, options) {
    const Holder = holding(type);
    return () => json.unmarshalInto(`{"v":${text}}`, Object.assign(new Holder(), { v: new Map() }), options);
  },
};
/** These merge into what an earlier read of the document has made, and into an entity under the type of a DTO. */
const MERGES = {
  'unmarshalInto, of the same document'(text, type, options, twin) {
    const target = json.unmarshal(text, twin, { groups: options.groups });
    const adopt = (value) => {
      if (value instanceof twin) Object.setPrototypeOf(value, type.prototype);
      if (typeof value === 'object' && value !== null) Object.values(value).forEach(adopt);
    };
    adopt(target);
    return () => json.unmarshalInto(text, target, options);
  },
  'unmarshalInto, with a type': (text, type, options, twin) => () =>
    json.unmarshalInto(text, new type(), { ...options, type: twin }),
};

const OPTIONS = [{}, {}, { strict: true }, { disallowUnknownFields: true }, { useNumber: true }];

/** The heap is what the result or the error keeps alive. */
async function costOf(call) {
  collectGarbage();
  const before = process.memoryUsage().heapUsed;
  const start = performance.now();
  const kept = [];
  try {
    kept.push(await call());
  } catch (error) {
    if (!(error instanceof json.JsonError)) throw error;
    kept.push(error);
  }
  const time = performance.now() - start;
  collectGarbage();
  return { time, heap: process.memoryUsage().heapUsed - before, kept };
}

const excess = (own, usual, { factor, allowance }) => own / (usual * factor + allowance);
const figures = ({ time, heap }) => `${time.toFixed(1)} ms and ${(heap / 2 ** 20).toFixed(1)} MB`;

/** Gives the share of its limits that a call has used. A finding has to show three times, since a machine may stall. */
async function compare(label, text, prepare, prepareUsual, timeLimit, isTimed) {
  for (let attempt = 1; ; attempt++) {
    const [usual, own] = [await costOf(prepareUsual()), await costOf(prepare())];
    // JSON.parse keeps nothing of a key that is repeated, and nothing much of a number.
    const heap = excess(own.heap, Math.max(usual.heap, text.length), HEAP);
    const time = isTimed ? excess(own.time, usual.time, timeLimit) : 0;
    if (heap <= 1 && time <= 1) return { heap, time };
    if (attempt === 3) throw new Error(`${label} took ${figures(own)}, against ${figures(usual)}.`);
  }
}

export function checkCost({ name, text, type, twin, options: own }, below, isTimed) {
  const routes = Object.entries(twin === undefined ? ROUTES : { ...ROUTES, ...MERGES });
  const [route, prepare] = routes[below(routes.length)];
  const options = { ...OPTIONS[below(OPTIONS.length)], ...own };
  const label = `${route} with ${JSON.stringify({ ...options, groups: options.groups?.length, name })}`;
  const call = () => prepare(text, type, options, twin);
  if (twin === undefined) return compare(label, text, call, () => () => JSON.parse(text), TIME, isTimed);
  const usual = () => prepare(text, twin, { ...options, partial: false, mergePatch: false, groups: ['a'] }, twin);
  const time = { ...RULED_TIME, allowance: RULED_TIME.allowance + RULED_TIME.perCharacter * text.length };
  return compare(label, text, call, usual, time, isTimed);
}
