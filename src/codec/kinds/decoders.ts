import type { NodeOf, TypeNode } from '../../registry/types/type-node.js';
import { brought, type Compile } from '../read/brought.js';
import { codecDecoder } from '../read/codec.js';
import type { Decode, ReadPlan } from '../read/contract.js';
import { decoderOf } from '../read/scalars.js';
import { anyDecoder, untypedDecoder } from './any.js';
import { booleanDecoder } from './boolean.js';
import { classDecoder } from './class.js';
import { dateDecoder } from './date.js';
import { enumDecoder } from './enum.js';
import { listDecoder } from './list.js';
import { mapDecoder } from './map.js';
import { nullableDecoder } from './nullable.js';
import { numberDecoder } from './number.js';
import { oneOfDecoder } from './one-of.js';
import { parserOf, type ScalarKind } from './parsers.js';
import { rawDecoder } from './raw.js';
import { recordDecoder } from './record.js';
import { stringDecoder } from './string.js';

type BroughtKind = 'union' | 'tuple' | 'lazy';

/** A scalar needs only its parser. The common ones have a decoder too, which is quicker. */
const DECODERS: { readonly [Name in Exclude<TypeNode['kind'], ScalarKind | BroughtKind>]: Compile<NodeOf<Name>> } & {
  readonly [Name in ScalarKind]?: Compile<NodeOf<Name>>;
} = {
  any: anyDecoder,
  boolean: booleanDecoder,
  class: classDecoder,
  codec: codecDecoder,
  date: dateDecoder,
  enum: enumDecoder,
  list: listDecoder,
  map: mapDecoder,
  nullable: nullableDecoder,
  number: numberDecoder,
  oneOf: oneOfDecoder,
  raw: rawDecoder,
  record: recordDecoder,
  string: stringDecoder,
  untyped: untypedDecoder,
};

export function compileDecoder(type: TypeNode, quoted: boolean, plan: ReadPlan): Decode {
  const compile = (DECODERS[type.kind as ScalarKind] ?? brought[type.kind as BroughtKind]) as
    | Compile<TypeNode>
    | undefined;
  return compile?.(type, quoted, plan) ?? decoderOf(parserOf(type as NodeOf<ScalarKind>, quoted));
}
