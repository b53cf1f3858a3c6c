// JSON.rawJSON and Float16Array, which Node 20 lacks. The platform's own JSON.stringify says what is right.
import assert from 'node:assert/strict';
import { configure, defineClass, fromPlain, JsonNumber, marshalToString, t, toPlain, unmarshal } from 'classwire';

configure({ jit: process.argv[2] === 'true', jitThreshold: 0 });
const box = (type) => defineClass(class {}, { v: { type } });

for (const literal of ['1e400', '9007199254740993', '"a"', 'null']) {
  const v = JSON.rawJSON(literal);
  assert.equal(marshalToString({ a: [v], v }), JSON.stringify({ a: [v], v }));
  for (const type of [t.any, Number, String, JsonNumber, t.oneOf(Number, box(Number))]) {
    assert.equal(marshalToString({ v }, { type: box(type) }), JSON.stringify({ v }));
  }
}
assert.deepEqual(toPlain([JSON.rawJSON('1e400'), JSON.rawJSON('1.0')]), ['1e400', 1]);
assert.equal(fromPlain(JSON.rawJSON('9007199254740993'), BigInt), 9007199254740993n);

const halves = Float16Array.of(1.5, -65504);
assert.equal(marshalToString(halves), JSON.stringify([...halves]));
assert.equal(marshalToString({ v: halves }, { type: box([Number]) }), JSON.stringify({ v: [...halves] }));
assert.deepEqual(unmarshal('[1.5,-65519]', Float16Array), halves);
assert.throws(() => unmarshal('[65520]', Float16Array), /float16/);
console.log('checked');
