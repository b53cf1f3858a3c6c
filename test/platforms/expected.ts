import { fnv1a } from '../support/fnv.js';

const about = 'Zoë says \\"こんにちは\\" 😀, and goes on for long enough to take the path of long strings. '.repeat(20);
export const BODY = `{"user_id":9007199254740993,"about_me":"${about}","position":[-65.61361699999998,0.1],"seen_at":"2026-01-02T03:04:05.678Z","photo":"aGk=","address":{"city":"Oslo"}}`;

export const expected = (engine) => ({
  written: BODY,
  isInstance: true,
  streamed: BODY,
  fetched: BODY,
  relaxed: BODY,
  untyped: '{"a":null,"b":[1,"é"]}',
  agreesWithNative: Array(9).fill(true),
  hash: String(fnv1a(BODY)),
  error: '$.address.city: Expected string, but received number 1. Correct the value.',
  deep: 'The nesting is deeper than 1000 levels. Raise maxDepth to allow it.',
  engine,
});
