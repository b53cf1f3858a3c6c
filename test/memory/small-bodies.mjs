// Small bodies that checks, rules and `partial` could make expensive. Each runs in a process of its own, with a 256 MB heap,
// and prints how it ended, and the heap that it keeps beside that of the same read without the feature.
import { configure, defineClass, fromPlain, t, unmarshal } from 'classwire';

configure({ jit: process.argv[3] !== 'table' });

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const empties = (count) => `[${times(count, () => '{}')}]`;
const fields = (count, options) => Object.fromEntries(times(count, (n) => [`f${n}`, { type: t.int, ...options }]));

/** Each gives a body, a type and options. `on` gives its argument only where the feature is on. */
const CASES = {
  checkedItems(on) {
    const Item = defineClass(class {}, fields(20), on({ check: () => undefined }));
    const Order = defineClass(class {}, { items: { type: [Item] } }, on({ check: () => undefined }));
    return [`{"items":${empties(200_000)}}`, Order, on({ partial: true })];
  },
  checkedLevels(on) {
    const Link = defineClass(class {}, { ...fields(20), a: { type: () => Link } }, on({ check: () => undefined }));
    return [`${'{"a":'.repeat(989)}{}${'}'.repeat(989)}`, Link, on({ partial: true })];
  },
  undeclaredState(on) {
    class Item {
      constructor() {
        for (let n = 0; n < 8; n++) this[`state${n}`] = n;
      }
    }
    return [empties(300_000), [defineClass(Item, fields(1))], on({ partial: true })];
  },
  collidingNumbers(on) {
    const Form = defineClass(
      class {},
      { all: { type: [BigInt] }, pin: { type: String, writeOnly: true } },
      on({ check: () => 'No.' }),
    );
    return [`{"pin":"1234","all":[${times(30_000, (n) => `${n + 1}e64`)}]}`, Form];
  },
  manySecrets(on) {
    const own = { note: { type: String }, codes: { type: [String], writeOnly: true } };
    const Form = defineClass(class {}, own, on({ check: ({ note }) => times(100, (n) => `${n}: ${note}`) }));
    return [JSON.stringify({ note: 'a'.repeat(300_000), codes: times(30_000, (n) => `aaaa${n}b`) }), Form];
  },
  secretDates(on) {
    const Form = defineClass(class {}, { at: { type: [t.unixMillis], writeOnly: true } }, on({ check: () => 'No.' }));
    return [`{"at":[${times(450_000, () => 1)}]}`, Form];
  },
  nestedSets(on) {
    const Sets = t.lazy(() => t.oneOf(t.int, t.refine(t.set(Sets), on({ maxItems: 2_000_000 }))));
    return [`${'['.repeat(490)}${times(1_000_000, () => 1)}${']'.repeat(490)}`, Sets];
  },
  parsedItems(on) {
    const last = on({ f0: 'wrong' });
    return [[...times(333_000, () => ({})), last], [defineClass(class {}, fields(20))]];
  },
  missingFields: (on) => [empties(600_000), [defineClass(class {}, fields(20, on({ required: true })))]],
};

function measure(on) {
  const [body, type, options] = CASES[process.argv[2]](on);
  globalThis.gc();
  const before = process.memoryUsage().heapUsed;
  const start = performance.now();
  let kept;
  try {
    kept = (typeof body === 'string' ? unmarshal : fromPlain)(body, type, options);
  } catch (error) {
    kept = error;
  }
  const milliseconds = Math.round(performance.now() - start);
  globalThis.gc();
  const megabytes = (process.memoryUsage().heapUsed - before) / 2 ** 20;
  return { outcome: kept instanceof Error ? (kept.issues?.length ?? kept.message) : 'read', megabytes, milliseconds };
}

console.log(JSON.stringify([measure(() => ({})), measure((options) => options)]));
