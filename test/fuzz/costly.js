// Documents of a few hundred kilobytes that are made to be expensive, each with a type that reads it.
import { defineClass, t } from 'classwire';
import { collidingBigInts, collidingDoubles, collidingIntegers } from './colliding.js';
import { ruledDocument } from './ruled.js';

const SIZE = 300_000;
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const object = (keys, value) => `{${keys.map((key) => `"${key}":${value}`)}}`;

const COLLIDING = [
  [BigInt, times(30_000, (n) => `${n + 1}e64`)],
  [t.uint64, collidingBigInts(15_000)],
  [t.int, collidingIntegers(30_000)],
  [Number, collidingDoubles(12_000)],
];

const Open = defineClass(class {}, { a: { type: t.int }, rest: { type: t.record(t.any), inline: true } });
const Picky = defineClass(class {}, {
  a: { type: t.codec({ wire: String, encode: String, decode: BigInt }) },
  secret: { type: t.record(t.int), writeOnly: true },
});
const [First, Last] = times(2, () => defineClass(class {}, { a: { type: t.int }, inner: { type: () => TREE } }));
const TREE = t.union('type', { first: First, last: Last });

/** Gives `{ text, type }`, and for every second one what `ruledDocument` adds. */
export function costlyDocument(below) {
  if (below(2) === 0) return ruledDocument(below, SIZE);
  const pick = (choices) => choices[below(choices.length)];
  const integerKey = () => pick([below(20), below(1100), 1000, below(10_000), below(2 ** 31)]);
  const anyObject = () => pick([t.any, t.record(t.int), Open, Picky, t.map(t.int, t.int), t.map(String, t.any)]);

  const integerKeys = () => {
    const [first, step] = [integerKey(), pick([1, 1000, below(1100)])];
    return {
      text: object(
        times(1 + below(4), (n) => first + n * step),
        1,
      ),
      type: anyObject(),
    };
  };
  const longKey = () => {
    const { text, type } = pick([manyIssues, integerKeys])();
    return { text: `{"${pick(['k', 'é', '\\n', '1']).repeat(1 + below(SIZE))}":${text}}`, type: t.record(type) };
  };
  const collidingKeys = () => {
    const [type, all] = pick(COLLIDING);
    const keys = all.slice(0, pick([1 + below(1100), all.length, all.length]));
    return below(2) === 0
      ? { text: `[${keys}]`, type: t.set(type) }
      : { text: object(keys, 1), type: t.map(type, t.int) };
  };
  const manyIssues = () => {
    const keys = pick([['a'], ['a', 'A'], ['a', 'b', 'secret'], times(150, (n) => `k${n}`)]);
    const entries = times(
      2 + below(150),
      (n) => `"${keys[n % keys.length]}":${pick(['1', '"1"', '"x"', 'null', '{"k":""}'])}`,
    );
    return { text: `{${entries}}`, type: anyObject() };
  };
  // At each level, something comes last that makes the reader look at the whole object again.
  const lateKeys = () => {
    const depth = 1 + below(400);
    const head = pick(['"type":"first",', '"TYPE":"last",', '"a":"x",', '']);
    const tail = pick(['"type":"last"', '"type":"last","A":1', '"type":"first","a":1,"a":null', '"a":1,"type":"last"']);
    const core = `{"type":"first","other":[${times(below(SIZE / 2), () => 0)}]}`;
    return { text: `${`{${head}"inner":`.repeat(depth)}${core}${`,${tail}}`.repeat(depth)}`, type: TREE };
  };

  const { text, type } = pick([integerKeys, longKey, collidingKeys, manyIssues, lateKeys])();
  const count = Math.ceil(SIZE / text.length);
  return pick([
    () => ({ text: `[${times(count, () => text)}]`, type: [type] }),
    () => ({
      text: object(
        times(count, (n) => `k${n}`),
        text,
      ),
      type: t.record(type),
    }),
    () => ({
      text: object(
        times(count, () => 'k'),
        text,
      ),
      type: t.map(String, type),
    }),
  ])();
}
