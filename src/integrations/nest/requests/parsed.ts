// Reads a body from the value that Nest's parser has made, where its bytes have no more to tell. The result is then
// right whether or not a middleware has changed that value, and so needs neither a proof nor a second parse.

import { isUtf8 } from 'node:buffer';
import { fromPlain } from '../../../codec/api/plain.js';
import { mayBeTooDeep } from '../../../codec/calls/native.js';
import { readType } from '../../../codec/calls/read-call.js';
import { isData } from '../../../codec/parsed/given.js';
import type { UnmarshalOptions } from '../../../codec/read/options.js';
import { placeOf } from '../../../codec/rules/place.js';
import { DEFAULT_MAX_DEPTH } from '../../../errors/limits.js';
import { readsFields } from '../../../registry/dispatch/rules.js';
import type { FieldModel } from '../../../registry/fields/field-model.js';
import { modelOf } from '../../../registry/model/model.js';
import { remember } from '../../../registry/support/memo.js';
import { perRevision } from '../../../registry/support/revision.js';
import type { TypeNode } from '../../../registry/types/type-node.js';
import type { TypeSpec } from '../../../registry/types/type-spec.js';
import {
  CASE_BIT,
  CLOSE_BRACE,
  COMMA,
  DOT,
  isDigit,
  LOWER_E,
  MINUS,
  OPEN_BRACE,
  PLUS,
  SPACE,
} from '../../../wire/text/ascii.js';
import { mayBeWide } from '../../../wire/text/wide-text.js';
import { isObject } from '../../class-transformer/target.js';

/** A number of this many digits may have been rounded. Its point is counted as one. */
const MANY_DIGITS = 16;
/** An exponent of this many may have made its number zero or infinite. */
const LONG_EXPONENT = 3;

function isInNumber(byte: number): boolean {
  return isDigit(byte) || byte === DOT;
}

function isExponent(bytes: Uint8Array, start: number, end: number): boolean {
  const hasSign = bytes[start - 1] === PLUS || bytes[start - 1] === MINUS;
  const endsValue = bytes[end] <= SPACE || bytes[end] === COMMA || (bytes[end] | CASE_BIT) === CLOSE_BRACE;
  return endsValue && (bytes[start - (hasSign ? 2 : 1)] | CASE_BIT) === LOWER_E;
}

function mayHaveInexactNumber(bytes: Uint8Array): boolean {
  // These steps meet every run of digits that is long enough to matter.
  for (let at = LONG_EXPONENT - 1; at < bytes.length; at += LONG_EXPONENT) {
    if (!isInNumber(bytes[at])) continue;
    let start = at;
    while (isInNumber(bytes[start - 1])) start--;
    while (isInNumber(bytes[at])) at++;
    if (at - start >= MANY_DIGITS || (at - start >= LONG_EXPONENT && isExponent(bytes, start, at))) return true;
  }
  return false;
}

/** The value is not walked under unknown keys, but the limit holds there too. */
function isTooDeep(bytes: Uint8Array, maxDepth: number): boolean {
  if (bytes.length <= 2 * maxDepth) return false;
  const pos = bytes.findIndex((byte: number): boolean => (byte | CASE_BIT) === OPEN_BRACE);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return pos < 0 || mayBeTooDeep({ bytes, view, pos, end: bytes.length, maxDepth });
}

function isFaithful(bytes: Uint8Array, { maxDepth = DEFAULT_MAX_DEPTH }: UnmarshalOptions): boolean {
  return !mayBeWide(bytes) && isUtf8(bytes) && !mayHaveInexactNumber(bytes) && !isTooDeep(bytes, maxDepth);
}

/** Whether the type reads a value otherwise than the text that it was parsed from, or hands that text on. */
function needsText(type: TypeNode): boolean {
  if (type.kind !== 'class') return /^(raw|bigint|jsonNumber|map)$/.test(type.kind);
  return !readsFields(type) || modelOf(type).fields.some(({ intake }: FieldModel): unknown => intake);
}

function reachesText(type: TypeNode): boolean {
  return placeOf([type]).within().some(needsText);
}

const typesForText = perRevision((): WeakMap<TypeNode, boolean> => new WeakMap());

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
  const isForText = remember(typesForText(), readType(type), reachesText);
  return isForText || !isFaithful(bytes, options) ? undefined : [fromPlain(value, type, options)];
}
