// Reads a body from the value that Nest's parser has made, where its bytes have no more to tell. The result is then
// right whether or not a middleware has changed that value, and so needs neither a proof nor a second parse.

import { isUtf8 } from 'node:buffer';
import { fromPlain } from '../../../codec/api/plain.js';
import { mayBeTooDeep } from '../../../codec/calls/native.js';
import { readType } from '../../../codec/calls/read-call.js';
import { isData } from '../../../codec/parsed/given.js';
import type { UnmarshalOptions } from '../../../codec/read/options.js';
import { type Place, placeOf } from '../../../codec/rules/place.js';
import { DEFAULT_MAX_DEPTH } from '../../../errors/limits.js';
import { readsFields } from '../../../registry/dispatch/rules.js';
import type { FieldModel } from '../../../registry/fields/field-model.js';
import { modelOf } from '../../../registry/model/model.js';
import { remember } from '../../../registry/support/memo.js';
import type { TypeNode } from '../../../registry/types/type-node.js';
import type { TypeSpec } from '../../../registry/types/type-spec.js';
import { CASE_BIT, DOT, isDigit, OPEN_BRACE } from '../../../wire/text/ascii.js';
import { TextView } from '../../../wire/text/platform.js';
import { mayBeWide } from '../../../wire/text/wide-text.js';
import { isObject } from '../../class-transformer/target.js';

/** A number of this many digits may have been rounded. Its point is counted as one. */
const MANY_DIGITS = 16;
/** This one may have been taken for zero or for infinity. */
const LONG_EXPONENT = /[eE][+-]?\d{3,}[\s,\]}]/;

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
  return !LONG_EXPONENT.test(new TextView(bytes).ascii(0, bytes.length));
}

/** Whether the type reads a value otherwise than the text that it was parsed from, or hands that text on. */
function needsText(type: TypeNode): boolean {
  if (type.kind !== 'class') return /^(raw|bigint|jsonNumber|map)$/.test(type.kind);
  return !readsFields(type) || modelOf(type).fields.some(({ intake }: FieldModel): unknown => intake);
}

const placesForText = new WeakMap<Place, boolean>();

/** Gives nothing for a body that has to be read from its text. */
export function readParsedBody(
  value: unknown,
  bytes: Uint8Array,
  type: TypeSpec,
  options: UnmarshalOptions,
): [unknown] | undefined {
  const { rejectDuplicateKeys = options.strict, useNumber, maxBytes } = options;
  // The parser has dropped repeated keys.
  if (rejectDuplicateKeys || useNumber || maxBytes !== undefined || !isObject(value) || !isData(value))
    return undefined;
  const isForText = remember(placesForText, placeOf([readType(type)]), (place: Place): boolean =>
    place.within().some(needsText),
  );
  return isForText || !isFaithful(bytes, options) ? undefined : [fromPlain(value, type, options)];
}
