// BSON's value classes, which are known by their `_bsontype`.

import * as t from '../../decorators/t.js';
import { codecNode } from '../../registry/declared-types/codec.js';
import { TOP_LEVEL } from '../../registry/declared-types/resolve-type.js';
import type { ReadRule, WriteRule } from '../../registry/dispatch/rule-contract.js';
import { attempt } from '../../registry/support/attempt.js';
import { once } from '../../registry/support/memo.js';
import type { CodecNode } from '../../registry/types/type-node.js';
import type { TypeSpec } from '../../registry/types/type-spec.js';
import { JsonNumber } from '../../values/json-number.js';
import { plainDigits } from './decimals.js';

interface Binary {
  readonly buffer: Uint8Array;
  readonly position: number;
  toHexString?(): string;
}

interface BsonClass {
  new (text: string): object;
  fromString(text: string): object;
}

function kindOf(object: object): unknown {
  return Reflect.get(object, '_bsontype');
}

export function isObjectId(value: unknown): value is object {
  return typeof value === 'object' && value !== null && kindOf(value) === 'ObjectId';
}

/** Only a UUID has a text form. */
function unwrapBinary(value: object): unknown {
  const binary = value as Binary;
  return binary.toHexString?.() ?? binary.buffer.subarray(0, binary.position);
}

const UNWRAPPERS = new Map<unknown, (value: object) => unknown>([
  ['ObjectId', String],
  ['Decimal128', plainDigits],
  ['Long', (value: object): bigint => BigInt(String(value))],
  ['Int32', Number],
  ['Double', Number],
  ['Binary', unwrapBinary],
]);

export function bsonWriteRule(prototype: object): WriteRule | undefined {
  const unwrap = UNWRAPPERS.get(kindOf(prototype));
  return unwrap && { kind: 'wrapper', unwrap };
}

type Reading = [wire: TypeSpec, make: (type: BsonClass, text: string) => object];

const construct = (type: BsonClass, text: string): object => new type(text);

function readingOf(prototype: object): Reading | undefined {
  const kind = kindOf(prototype);
  if (kind === 'ObjectId') return [t.refine(String, { pattern: /^[0-9a-fA-F]{24}$/ }), construct];
  if (kind === 'Binary' && 'toHexString' in prototype) return [t.refine(String, { format: 'uuid' }), construct];
  if (kind === 'Long') return [t.int64, (type: BsonClass, text: string): object => type.fromString(text)];
  if (kind !== 'Decimal128') return undefined;
  return [
    t.oneOf(String, JsonNumber),
    (type: BsonClass, text: string): object => type.fromString(new JsonNumber(text).text),
  ];
}

export function bsonReadRule(prototype: object): ReadRule | undefined {
  const [wire, make] = readingOf(prototype) ?? [];
  if (make === undefined) return undefined;
  // A value that BSON refuses, such as a decimal that it would have to round, gives no result and so is an issue.
  const decode = (value: unknown): unknown =>
    attempt((): object => make(prototype.constructor as BsonClass, String(value)));
  const node = once((): CodecNode => codecNode({ wire, encode: String, decode }, TOP_LEVEL));
  return { kind: 'codec', owner: prototype, node };
}
