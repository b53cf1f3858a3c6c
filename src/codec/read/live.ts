// Values that `fromPlain` was given, and that JSON has no form for. See `Reader.live`.

import { builtInOf, readRuleOf } from '../../registry/dispatch/rules.js';
import { inherits } from '../../registry/support/prototypes.js';
import type { TypeNode } from '../../registry/types/type-node.js';
import { skipValue } from '../../wire/input/structure.js';
import { shapeOf } from '../rules/collections.js';
import type { Reader } from './reader.js';

export function takeLive(reader: Reader): unknown {
  const value = reader.live?.get(reader.pos);
  skipValue(reader);
  return value;
}

/** What a field with no type takes as it is: a primitive, or a built-in value such as a Date. */
export function isScalarLike(value: unknown): boolean {
  if (typeof value !== 'object') return typeof value !== 'function' && typeof value !== 'symbol';
  return builtInOf(value) !== undefined && shapeOf(value) === undefined;
}

/** A class that nothing reads, such as Blob, still takes its own instances. */
export function isKeptAs(type: TypeNode, value: unknown): boolean {
  if (type.kind === 'any') return true;
  if (type.kind === 'untyped') return isScalarLike(value);
  const isUnread = type.kind === 'class' && type.tags.length === 0 && readRuleOf(type.prototype).kind === 'none';
  return isUnread && inherits(value as object, type.prototype);
}
