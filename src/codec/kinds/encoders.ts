// Each direction has a table of its own, so that a bundle with only one of them leaves the other out.

import type { NodeOf, TypeNode } from '../../registry/types/type-node.js';
import type { Encode, WritePlan } from '../write/contract.js';
import { convertingEncoder } from '../write/convert.js';
import { byValueEncoder } from './any.js';
import { bigintEncoder } from './bigint.js';
import { booleanEncoder } from './boolean.js';
import { bytesEncoder } from './bytes.js';
import { classEncoder } from './class.js';
import { complexEncoder } from './complex.js';
import { dateEncoder } from './date.js';
import { enumEncoder } from './enum.js';
import { jsonNumberEncoder } from './json-number.js';
import { lazyEncoder } from './lazy.js';
import { listEncoder } from './list.js';
import { mapEncoder } from './map.js';
import { nullableEncoder } from './nullable.js';
import { numberEncoder } from './number.js';
import { oneOfEncoder } from './one-of.js';
import { rawEncoder } from './raw.js';
import { recordEncoder } from './record.js';
import { stringEncoder } from './string.js';
import { temporalEncoder } from './temporal.js';
import { tupleEncoder } from './tuple.js';
import { unionEncoder } from './union.js';
import { urlEncoder } from './url.js';

type Compile<Node> = (type: Node, flags: number, plan: WritePlan) => Encode;

const ENCODERS: { readonly [Name in TypeNode['kind']]: Compile<NodeOf<Name>> } = {
  any: byValueEncoder,
  bigint: bigintEncoder,
  boolean: booleanEncoder,
  bytes: bytesEncoder,
  class: classEncoder,
  codec: convertingEncoder,
  complex: complexEncoder,
  date: dateEncoder,
  enum: enumEncoder,
  jsonNumber: jsonNumberEncoder,
  lazy: lazyEncoder,
  list: listEncoder,
  map: mapEncoder,
  nullable: nullableEncoder,
  number: numberEncoder,
  oneOf: oneOfEncoder,
  raw: rawEncoder,
  record: recordEncoder,
  string: stringEncoder,
  temporal: temporalEncoder,
  tuple: tupleEncoder,
  union: unionEncoder,
  untyped: byValueEncoder,
  url: urlEncoder,
};

export function compileEncoder(type: TypeNode, flags: number, plan: WritePlan): Encode {
  return (ENCODERS[type.kind] as Compile<TypeNode>)(type, flags, plan);
}
