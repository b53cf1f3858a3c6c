import type { NodeOf, TypeNode } from '../../registry/types/type-node.js';
import type { Decode, ReadPlan } from '../read/contract.js';
import { convertingDecoder } from '../read/convert.js';
import { anyDecoder, untypedDecoder } from './any.js';
import { bigintDecoder } from './bigint.js';
import { booleanDecoder } from './boolean.js';
import { bytesDecoder } from './bytes.js';
import { classDecoder } from './class.js';
import { complexDecoder } from './complex.js';
import { dateDecoder } from './date.js';
import { enumDecoder } from './enum.js';
import { jsonNumberDecoder } from './json-number.js';
import { lazyDecoder } from './lazy.js';
import { listDecoder } from './list.js';
import { mapDecoder } from './map.js';
import { nullableDecoder } from './nullable.js';
import { numberDecoder } from './number.js';
import { oneOfDecoder } from './one-of.js';
import { rawDecoder } from './raw.js';
import { recordDecoder } from './record.js';
import { stringDecoder } from './string.js';
import { temporalDecoder } from './temporal.js';
import { tupleDecoder } from './tuple.js';
import { unionDecoder } from './union.js';
import { urlDecoder } from './url.js';

type Compile<Node> = (type: Node, quoted: boolean, plan: ReadPlan) => Decode;

const DECODERS: { readonly [Name in TypeNode['kind']]: Compile<NodeOf<Name>> } = {
  any: anyDecoder,
  bigint: bigintDecoder,
  boolean: booleanDecoder,
  bytes: bytesDecoder,
  class: classDecoder,
  codec: convertingDecoder,
  complex: complexDecoder,
  date: dateDecoder,
  enum: enumDecoder,
  jsonNumber: jsonNumberDecoder,
  lazy: lazyDecoder,
  list: listDecoder,
  map: mapDecoder,
  nullable: nullableDecoder,
  number: numberDecoder,
  oneOf: oneOfDecoder,
  raw: rawDecoder,
  record: recordDecoder,
  string: stringDecoder,
  temporal: temporalDecoder,
  tuple: tupleDecoder,
  union: unionDecoder,
  untyped: untypedDecoder,
  url: urlDecoder,
};

export function compileDecoder(type: TypeNode, quoted: boolean, plan: ReadPlan): Decode {
  return (DECODERS[type.kind] as Compile<TypeNode>)(type, quoted, plan);
}
