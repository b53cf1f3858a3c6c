import { Complex } from '../../values/complex.js';
import { JsonNumber } from '../../values/json-number.js';
import { NodeBuffer } from '../../values/node-buffer.js';
import { RawMessage } from '../../values/raw-message.js';
import { markForm } from '../support/marks.js';
import { DATE_PROTOTYPE } from '../support/stand-ins.js';
import { temporalType } from './temporal.js';
import {
  arrayNode,
  type BigIntNode,
  type BytesNode,
  type DateNode,
  intern,
  mapNode,
  type NumberNode,
  setNode,
  type TypeNode,
  type UntypedNode,
} from './type-node.js';

export const STRING: TypeNode = { kind: 'string', builtIn: String.prototype };
export const BOOLEAN: TypeNode = { kind: 'boolean', builtIn: Boolean.prototype };
export const NUMBER: NumberNode = { kind: 'number', isWhole: false, builtIn: Number.prototype };
export const BIGINT: BigIntNode = { kind: 'bigint', builtIn: BigInt.prototype };
export const DATE: DateNode = { kind: 'date', form: 'dateTime', builtIn: DATE_PROTOTYPE };
const BYTES: BytesNode = bytes(Uint8Array.prototype, (data: Uint8Array): unknown => data);
export const ANY: TypeNode = { kind: 'any' };
export const EXACT_ANY: TypeNode = { kind: 'any', isExact: true };
export const UNTYPED: UntypedNode = { kind: 'untyped', label: 'this value' };

export const INT: NumberNode = /* @__PURE__ */ integer('int', Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
export const INT8: NumberNode = integer('int8', -0x80, 0x7f);
export const INT16: NumberNode = integer('int16', -0x8000, 0x7fff);
export const INT32: NumberNode = integer('int32', -0x80000000, 0x7fffffff);
export const UINT8: NumberNode = integer('uint8', 0, 0xff);
export const UINT16: NumberNode = integer('uint16', 0, 0xffff);
export const UINT32: NumberNode = integer('uint32', 0, 0xffffffff);
export const INT64: BigIntNode = { ...BIGINT, range: { name: 'int64', min: -(2n ** 63n), max: 2n ** 63n - 1n } };
export const UINT64: BigIntNode = { ...BIGINT, range: { name: 'uint64', min: 0n, max: 2n ** 64n - 1n } };

function integer(name: string, min: number, max: number): NumberNode {
  return { ...NUMBER, isWhole: true, range: { name, min, max } };
}

/** The largest double that rounds to a finite 32-bit float. */
const LARGEST_FLOAT32 = 2 ** 128 - 2 ** 103 - 2 ** 75;

function float(name: string, largest: number): NumberNode {
  return { ...NUMBER, range: { name, min: -largest, max: largest } };
}

function typedArray(type: { prototype: object; from(items: never[]): unknown }, item: TypeNode): TypeNode {
  // An item that could not be read is a gap, which the typed array of a partial result cannot hold.
  const collect = (items: unknown[]): unknown => (items.includes(undefined) ? undefined : type.from(items as never[]));
  return { kind: 'list', item, collect, builtIn: type.prototype };
}

function bytes(builtIn: object, adopt: BytesNode['adopt']): BytesNode {
  return { kind: 'bytes', builtIn, adopt };
}

const PLAIN_TYPES: TypeNode[] = [
  STRING,
  BOOLEAN,
  NUMBER,
  BIGINT,
  DATE,
  BYTES,
  bytes(ArrayBuffer.prototype, (data: Uint8Array): unknown => data.buffer),
  typedArray(Int8Array, INT8),
  typedArray(Uint8ClampedArray, UINT8),
  typedArray(Int16Array, INT16),
  typedArray(Uint16Array, UINT16),
  typedArray(Int32Array, INT32),
  typedArray(Uint32Array, UINT32),
  typedArray(Float32Array, float('float32', LARGEST_FLOAT32)),
  typedArray(Float64Array, NUMBER),
  typedArray(BigInt64Array, INT64),
  typedArray(BigUint64Array, UINT64),
  { kind: 'raw', builtIn: RawMessage.prototype },
  { kind: 'jsonNumber', builtIn: JsonNumber.prototype },
  { kind: 'complex', builtIn: Complex.prototype },
];

for (const { prototype } of [RawMessage, JsonNumber, Complex]) markForm(prototype);

if (typeof URL === 'function') PLAIN_TYPES.push({ kind: 'url', builtIn: URL.prototype });

const nodeBuffer = NodeBuffer;
if (nodeBuffer !== undefined) {
  PLAIN_TYPES.push(bytes(nodeBuffer.prototype, (data: Uint8Array): unknown => nodeBuffer.from(data.buffer)));
}

/** The largest double that rounds to a finite 16-bit float. */
const LARGEST_FLOAT16 = 65520 - 2 ** -37;
const { Float16Array } = globalThis as { Float16Array?: Parameters<typeof typedArray>[0] };
if (typeof Float16Array === 'function') PLAIN_TYPES.push(typedArray(Float16Array, float('float16', LARGEST_FLOAT16)));

const byPrototype = new Map<unknown, TypeNode>();
for (const type of PLAIN_TYPES) byPrototype.set(type.builtIn, type);

/** Under jsdom the global URL is not the one of `node:url`. The standard gives both the same tag. */
function otherUrlType(prototype: object): TypeNode | undefined {
  const isUrl = Object.getOwnPropertyDescriptor(prototype, Symbol.toStringTag)?.value === 'URL';
  return isUrl ? intern([prototype, 'url'], { kind: 'url', builtIn: prototype }) : undefined;
}

/** The type of a built-in class. A bare `Array`, `Set` or `Map` says nothing of its contents, which get `unknown`. */
export function builtInType(prototype: object, unknown: TypeNode): TypeNode | undefined {
  if (prototype === Array.prototype) return arrayNode(unknown);
  if (prototype === Set.prototype) return setNode(unknown);
  if (prototype === Map.prototype) return mapNode(unknown, unknown);
  return byPrototype.get(prototype) ?? temporalType(prototype) ?? otherUrlType(prototype);
}
