// Flags a document that takes a heap or a time out of proportion to those of JSON.parse.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import * as json from 'classwire';
import * as rjson from 'classwire/rjson';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

/** Multiples of JSON.parse's cost, and an allowance for compiling and for the pooled buffers. */
const HEAP = { factor: 10, allowance: 3 * 2 ** 20 };
const TIME = { factor: 150, allowance: 100 };

const holding = (type) => json.defineClass(class {}, { v: { type } });

/** Each prepares a call, so that only the reading is measured. */
const ROUTES = {
  unmarshal: (text, type, options) => () => json.unmarshal(text, type, options),
  rjson: (text, type, options) => () => rjson.unmarshal(text, type, options),
  Decoder: (text, type, options) => () => new json.Decoder(text, options).decode(type),
  fromPlain(text, type, options) {
    const plain = JSON.parse(text);
    return () => json.fromPlain(plain, type, options);
  },
  unmarshalInto(text, type, options) {
    const Holder = holding(type);
    return () => json.unmarshalInto(`{"v":${text}}`, Object.assign(new Holder(), { v: new Map() }), options);
  },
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

const excess = (own, native, { factor, allowance }) => own / (native * factor + allowance);

/** Gives the share of its limits that the document has used. A finding has to show three times, since a machine may stall. */
export async function checkCost({ text, type }, below, isTimed) {
  const [route, prepare] = Object.entries(ROUTES)[below(Object.keys(ROUTES).length)];
  const options = OPTIONS[below(OPTIONS.length)];
  const call = prepare(text, type, options);
  for (let attempt = 1; ; attempt++) {
    const [native, own] = [await costOf(() => JSON.parse(text)), await costOf(call)];
    // JSON.parse keeps nothing of a key that is repeated, and nothing much of a number.
    const heap = excess(own.heap, Math.max(native.heap, text.length), HEAP);
    const time = isTimed ? excess(own.time, native.time, TIME) : 0;
    if (heap <= 1 && time <= 1) return { heap, time };
    if (attempt < 3) continue;
    const figures = ({ time, heap }) => `${time.toFixed(1)} ms and ${(heap / 2 ** 20).toFixed(1)} MB`;
    throw new Error(
      `${route} with ${JSON.stringify(options)} took ${figures(own)}, and JSON.parse ${figures(native)}.`,
    );
  }
}
