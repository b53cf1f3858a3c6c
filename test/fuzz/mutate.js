const SEEDS = [
  '{"id":9007199254740993,"name":"Zoë \\"😀\\" \\u00e9\\ud83d","price":-12.345678901234567,"count":255,"at":"2026-01-02T03:04:05.678Z","ok":true,"role":"admin","tags":["a","日本語"],"note":null}',
  '{"children":[{"name":"a","children":[{}]},{"ID":1e3}],"shape":{"r":1.5,"kind":"circle"},"byId":{"1":[1,2],"-7":[]},"data":"aGk=","any":{"__proto__":[0.1e-7,false]}}',
  '[\r\n\t{ "shape": { "kind": "box", "size": [1, 2] }, "at": "2026-02-28 23:59+01:00", "raw": { "a" : [ ] }, "either": "x" }\n]',
  "// head\n{ name: 'it\\'s \"so\"' /* é */\n  tags: ['a'\n 'b',], größe: 0, 'count': 1 // tail\n}",
  '-0.0000012345678901234567',
  '"\\\\\\/\\b\\f\\n\\r\\t <&> \u2028"',
].map((text) => Buffer.from(text));

const PIECES = [
  ...'{}[],:"\'\\/*-+.eE019 \n\r\t\0é😀\ufeff\u00a0',
  'null',
  'true',
  'false',
  '//',
  '/*',
  '*/',
  '\\u',
  'd800',
  '"kind":',
  ',"kind":"box"',
  ',"KIND":"circle"',
  ',"name":null',
  ',"Name":1',
  '"1000":',
  '"children":[',
  '1e999',
  '99999999999999999999',
].map((text) => Buffer.from(text));

/** A seeded source of whole numbers below a limit. */
export function randomSource(seed) {
  let state = seed || 1;
  return (limit) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % limit;
  };
}

/** Makes each document from a seed, or from an earlier one that `keep` was given. */
export function mutator(below) {
  const kept = [];
  const any = () => (kept.length > 0 && below(2) === 0 ? kept[below(kept.length)] : SEEDS[below(SEEDS.length)]);
  const insertions = [
    () => PIECES[below(PIECES.length)],
    () => PIECES[below(PIECES.length)],
    () => Buffer.of(below(256)),
    () => Buffer.of(),
    (other = any(), start = below(other.length)) => other.subarray(start, start + below(40)),
  ];
  return {
    next() {
      let bytes = any();
      for (let edits = 1 + below(3); edits > 0; edits--) {
        const at = below(bytes.length + 1);
        const removed = [0, 1, below(4), below(30), below(20) === 0 ? bytes.length : 0][below(5)];
        bytes = Buffer.concat([
          bytes.subarray(0, at),
          insertions[below(insertions.length)](),
          bytes.subarray(at + removed),
        ]);
        if (bytes.length === 0) break;
      }
      return bytes;
    },
    keep(bytes) {
      if (bytes.length < 2000) kept[kept.length < 500 ? kept.length : below(500)] = bytes;
    },
  };
}
