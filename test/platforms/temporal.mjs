// The runtime's own Temporal, and a polyfill beside it. The texts are in the standard's canonical form.
import assert from 'node:assert/strict';
import { Temporal as Polyfill } from '@js-temporal/polyfill';
import { addCodec, configure, defineClass, fromPlain, marshalToString, t, toPlain, unmarshal } from 'classwire';

configure({ jit: process.argv[2] === 'true', jitThreshold: 0 });
assert.match(String(Temporal.Instant), /native code/);

const CASES = [
  ['Instant', '2026-01-02T03:04:05.123456789Z', '2016-12-31T12:59:60Z'],
  ['PlainDate', '2026-01-02[u-ca=hebrew]', '2026-01-02T03:04:05'],
  ['PlainDateTime', '+012026-01-02T03:04:05.000000001', '2026-01-02T03:04:05+01:00'],
  ['PlainTime', '03:04:05.999999999', '2026-01-02T03:04:05'],
  ['ZonedDateTime', '2026-10-25T02:30:00.000000001+01:00[Europe/Paris]', '2026-03-29T02:30:00[Europe/Paris]'],
  ['Duration', '-P1Y2M3W4DT5H6M7.000000008S', 'PT1.5H30M'],
];

for (const [name, v, refused] of CASES) {
  const json = JSON.stringify({ v });
  for (const type of [Temporal[name], Polyfill[name]]) {
    const named = defineClass(class {}, { v: { type } });
    const inferred = defineClass(
      class {
        v = type.from(v);
      },
      { v: {} },
    );
    for (const Box of [named, inferred]) {
      assert.ok(unmarshal(json, Box).v instanceof type);
      assert.equal(marshalToString(unmarshal(json, Box)), json);
      assert.throws(() => unmarshal(JSON.stringify({ v: refused }), Box), { name: 'UnmarshalTypeError' });
      for (const value of [Temporal[name].from(v), Polyfill[name].from(v)]) {
        assert.equal(marshalToString({ v: value }, { type: Box }), json);
        assert.equal(marshalToString(value, { type: t.oneOf(Number, type) }), `"${v}"`);
        assert.equal(marshalToString(new Map([[value, 1]])), `{"${v}":1}`);
        assert.deepEqual(toPlain({ v: value }), { v });
        assert.ok(fromPlain({ v: value }, Box).v instanceof type);
        assert.equal(String(fromPlain({ v: value }, Box).v), v);
      }
    }
  }
}

for (const type of [Temporal.Instant, Polyfill.Instant])
  assert.equal(String(unmarshal('"2016-12-31T23:59:60Z"', type)), '2016-12-31T23:59:59.999999999Z');

addCodec(Temporal.Instant, {
  wire: BigInt,
  encode: (instant) => instant.epochNanoseconds,
  decode: (nanoseconds) => new Temporal.Instant(nanoseconds),
});
assert.equal(
  marshalToString([unmarshal('7', Temporal.Instant), new Polyfill.Instant(8n)], { type: [Temporal.Instant] }),
  '[7,8]',
);
console.log('checked');
