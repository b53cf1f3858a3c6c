// Reads a body from the value that Nest's parser has made, where its bytes have no more to tell. The result is then
// right whether or not a middleware has changed that value, and so needs neither a proof nor a second parse.

import { isUtf8 } from 'node:buffer';
import { planFor, readType } from '../../../codec/calls/read-call.js';
import { takePlain } from '../../../codec/direct/take.js';
import type { UnmarshalOptions } from '../../../codec/read/options.js';
import type { TypeSpec } from '../../../registry/type-spec.js';
import { DOT, isDigit } from '../../../wire/text/ascii.js';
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

function isFaithful(bytes: Uint8Array): boolean {
  if (mayBeWide(bytes) || !isUtf8(bytes) || hasManyDigits(bytes)) return false;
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
  const plan = planFor(options, false);
  // The parser has dropped repeated keys, and the value is not walked under unknown ones.
  if (plan.rejectsDuplicates || options.maxDepth !== undefined) return byText();
  const route = { byText, isFaithful: (): boolean => isFaithful(bytes) };
  return takePlain({ type: readType(type), value }, plan, options, route);
}
