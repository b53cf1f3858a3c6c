// Reads a body from the value that Nest's parser has made, where its bytes have no more to tell. The result is then
// right whether or not a middleware has changed that value, and so needs neither a proof nor a second parse.

import { isUtf8 } from 'node:buffer';
import { mayBeTooDeep } from '../../../codec/calls/native.js';
import { readType, withPlan } from '../../../codec/calls/read-call.js';
import { takePlain } from '../../../codec/direct/take.js';
import type { ReadPlan } from '../../../codec/read/contract.js';
import type { UnmarshalOptions } from '../../../codec/read/options.js';
import { DEFAULT_MAX_DEPTH } from '../../../errors/limits.js';
import type { TypeSpec } from '../../../registry/types/type-spec.js';
import { CASE_BIT, DOT, isDigit, OPEN_BRACE } from '../../../wire/text/ascii.js';
import { TextView } from '../../../wire/text/platform.js';
import { mayBeWide } from '../../../wire/text/wide-text.js';

/** A number of this many digits may have been rounded. Its point is counted as one. */
const MANY_DIGITS = 16;
/** This one may have been taken for zero. */
const TINY = /[eE]-\d{3,}[\s,\]}]/;

function hasManyDigits(bytes: Uint8Array): boolean {
  // Looks back from the end of each place where such a run could lie, and goes on from the first byte that breaks it.
  for (let start = 0, at = MANY_DIGITS - 1; at < bytes.length; at = start + MANY_DIGITS - 1) {
    while (at >= start && (isDigit(bytes[at]) || bytes[at] === DOT)) at--;
    if (at < start) return true;
    start = at + 1;
  }
  return false;
}

/** The value is not walked under unknown keys, but the limit holds there too. */
function isTooDeep(bytes: Uint8Array, maxDepth: number): boolean {
  const pos = bytes.findIndex((byte: number): boolean => (byte | CASE_BIT) === OPEN_BRACE);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return pos < 0 || mayBeTooDeep({ bytes, view, pos, end: bytes.length, maxDepth });
}

function isFaithful(bytes: Uint8Array, { maxDepth = DEFAULT_MAX_DEPTH }: UnmarshalOptions): boolean {
  if (mayBeWide(bytes) || !isUtf8(bytes) || hasManyDigits(bytes) || isTooDeep(bytes, maxDepth)) return false;
  return !TINY.test(new TextView(bytes).ascii(0, bytes.length));
}

/** `byText` reads any other body, and one that does not fit. */
export function readParsedBody(
  value: unknown,
  bytes: Uint8Array,
  type: TypeSpec,
  options: UnmarshalOptions,
  byText: () => unknown,
): unknown {
  return withPlan(options, false, (plan: ReadPlan): unknown => {
    // The parser has dropped repeated keys.
    if (plan.rejectsDuplicates) return byText();
    const route = { byText, isFaithful: (): boolean => isFaithful(bytes, options) };
    return takePlain({ type: readType(type), value }, plan, options, route);
  });
}
