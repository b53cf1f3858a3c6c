// Each case runs in a process of its own, with a 512 MB heap, and prints its result.
import { setTimeout } from 'node:timers/promises';
import * as json from 'classwire';
import * as rjson from 'classwire/rjson';

const { defineClass, marshal, unmarshal, t } = json;
const MIB = 2 ** 20;
json.configure({ jit: process.argv[3] !== 'table', jitThreshold: 0 });

async function megabytesInUse() {
  for (let round = 0; round < 3; round++) {
    await setTimeout(20);
    globalThis.gc();
  }
  const { heapUsed, external } = process.memoryUsage();
  return (heapUsed + external) / MIB;
}

/** How many megabytes stay in use, with what the job gives still alive. */
async function retained(job) {
  const before = await megabytesInUse();
  globalThis.kept = await job();
  return Math.round((await megabytesInUse()) - before);
}

async function codeOf(call) {
  try {
    await call();
    return 'works';
  } catch (error) {
    return error.code;
  }
}

const Named = defineClass(class {}, { name: { type: String }, notes: { type: String, groups: ['a'] } });

/** An object of exactly this many bytes. */
function padded(size) {
  const bytes = Buffer.alloc(size, 'x');
  bytes.write('{"name":"a name that is long enough to be a slice","padding":"');
  bytes.write('"}', size - 2);
  return bytes;
}

function* inChunks(bytes) {
  for (let at = 0; at < bytes.length; at += MIB) yield bytes.subarray(at, at + MIB);
}

const CASES = {
  async size() {
    const over = padded(512 * MIB + 1);
    const reads = [(data) => unmarshal(data, Named), (data) => rjson.unmarshal(data, Named), json.compact];
    const refusals = await Promise.all(reads.map((read) => codeOf(() => read(over))));
    const stream = (size) => codeOf(() => new json.Decoder(inChunks(padded(size))).decode(Named));
    const megabyte = 'x'.repeat(MIB - 3);
    const write = (count) => codeOf(() => json.marshalFast(Array(count).fill(megabyte)));
    return [
      ...refusals,
      await codeOf(() => unmarshal(padded(512 * MIB), Named)),
      await stream(64 * MIB),
      await stream(64 * MIB + 1),
      await write(511),
      await write(513),
    ];
  },

  depth() {
    const brackets = Buffer.alloc(30 * MIB, '[');
    const reads = [unmarshal, rjson.unmarshal, json.compact, (data) => new json.Decoder(inChunks(data)).decode()];
    return Promise.all(reads.map((read) => codeOf(() => read(brackets))));
  },

  keptStrings: () =>
    retained(() =>
      Array.from({ length: 8 }, () =>
        [unmarshal, rjson.unmarshal].flatMap((read) => [read(padded(8 * MIB), Named).name, read(padded(8 * MIB)).name]),
      ),
    ),

  keptStringsOfText: () =>
    retained(() =>
      ['a', '東', '東'.repeat(5000)].flatMap((start) =>
        Array.from(
          { length: 8 },
          () =>
            unmarshal(
              padded(8 * MIB)
                .toString()
                .replace('"a ', `"${start} `),
              Named,
            ).name,
        ),
      ),
    ),

  buffers: () =>
    retained(() => {
      const body = padded(60 * MIB);
      marshal(unmarshal(body));
      marshal(new json.RawMessage(body));
      rjson.unmarshal(body, Named);
      json.fromPlain({ padding: body.toString() }, Named);
    }),

  /** What is in use at the last entry of a 100 MB object: with no keys kept, and with them. */
  async entries() {
    const count = 50_000;
    const value = `{"name":"a","padding":"${'x'.repeat(2000)}"}`;
    function* chunks() {
      for (let index = 0; index < count; index++)
        yield `${index === 0 ? '{' : ','}"a key of some length ${index}":${value}`;
    }
    const toTheLast = async (options) => {
      const entries = new json.Decoder(chunks(), options).entries(Named);
      for (let index = 0; index < count; index++) await entries.next();
      return entries;
    };
    return [await retained(() => toTheLast({})), await retained(() => toTheLast({ rejectDuplicateKeys: true }))];
  },

  caches: () =>
    retained(() => {
      for (let round = 0; round < 200_000; round++) {
        const body = `{"name":"a","key ${round} of the input":1}`;
        const view = round % 20 === 0 ? { groups: [`group ${round}`], version: round } : {};
        marshal([unmarshal(body), unmarshal(body, Named, view), unmarshal(body, t.map(String, t.any))], view);
      }
    }),

  /** For each route, the memory that its result keeps, as a multiple of JSON.parse's. */
  async integerKeys() {
    const text = `[${Array(50_000).fill('{"1000":1}')}]`;
    const Open = defineClass(class {}, { rest: { type: t.record(Number), inline: true } });
    const Holder = defineClass(class {}, { v: { type: t.any } });
    const reads = [
      () => JSON.parse(text),
      () => unmarshal(`{"v":${text}}`, Holder),
      () => unmarshal(text, undefined, { useNumber: true }),
      () => unmarshal(text, [t.record(Number)]),
      () => unmarshal(text, [Open]),
      () => json.unmarshalInto(`{"v":${text}}`, {}),
      () => json.fromPlain(JSON.parse(text), t.any),
      () => json.toPlain(JSON.parse(text)),
      () => rjson.unmarshal(text),
      () => new json.Decoder(text).decode(),
    ];
    const sizes = [];
    for (const read of reads) {
      globalThis.kept = undefined;
      sizes.push(await retained(read));
    }
    return sizes.map((size) => size / sizes[0]);
  },

  async longKeys() {
    const body = `{"${'k'.repeat(5 * MIB)}":{${Array(102).fill('"a":1')}}}`;
    const issuesOf = (read) => (async () => read(body, t.any, { strict: true }))().catch(({ issues }) => issues);
    await Promise.all([unmarshal, rjson.unmarshal].map(issuesOf));
    const size = await retained(() => Promise.all([unmarshal, rjson.unmarshal].map(issuesOf)));
    return [globalThis.kept.map(({ length }) => length), size];
  },

  longStrings: () => {
    const strings = Array.from({ length: 1002 }, (_, index) => 'x'.repeat(16_400) + (1000 + index));
    return codeOf(() => unmarshal(JSON.stringify(strings), t.set(String)));
  },

  async classes() {
    const use = () => {
      const Inner = defineClass(class {}, { at: { type: Date } });
      const Outer = defineClass(class {}, { items: { type: [t.union('tag', { inner: Inner })] } });
      const value = unmarshal('{"items":[{"tag":"inner"}]}', Outer, { groups: ['a'] });
      marshal([value, { value }]);
      marshal(value, { type: Outer });
      json.jsonSchema(Outer);
      return [new WeakRef(Inner), new WeakRef(Outer)];
    };
    const references = Array.from({ length: 100 }, use).flat();
    await megabytesInUse();
    return references.filter((reference) => reference.deref() !== undefined).length;
  },
};

console.log(JSON.stringify(await CASES[process.argv[2]]()));
