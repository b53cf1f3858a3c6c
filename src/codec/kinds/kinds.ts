import { registeredReader } from '../../registry/custom.js';
import type { NodeOf, TypeNode } from '../../registry/type-node.js';
import type { JsonKind } from '../../wire/input/structure.js';
import { anyKind, untypedKind } from './any.js';
import { bigintKind } from './bigint.js';
import { booleanKind } from './boolean.js';
import { bytesKind } from './bytes.js';
import { classKind } from './class.js';
import { codecKind } from './codec.js';
import { complexKind } from './complex.js';
import { dateKind } from './date.js';
import { enumKind } from './enum.js';
import { jsonNumberKind } from './json-number.js';
import type { Kind } from './kind.js';
import { listKind } from './list.js';
import { mapKind } from './map.js';
import { nullableKind } from './nullable.js';
import { numberKind } from './number.js';
import { oneOfKind } from './one-of.js';
import { rawKind } from './raw.js';
import { recordKind } from './record.js';
import { stringKind } from './string.js';
import { tupleKind } from './tuple.js';
import { unionKind } from './union.js';
import { urlKind } from './url.js';

const KINDS: { readonly [Name in TypeNode['kind']]: Kind<NodeOf<Name>> } = {
  any: anyKind,
  bigint: bigintKind,
  boolean: booleanKind,
  bytes: bytesKind,
  class: classKind,
  codec: codecKind,
  complex: complexKind,
  date: dateKind,
  enum: enumKind,
  jsonNumber: jsonNumberKind,
  list: listKind,
  map: mapKind,
  nullable: nullableKind,
  number: numberKind,
  oneOf: oneOfKind,
  raw: rawKind,
  record: recordKind,
  string: stringKind,
  tuple: tupleKind,
  union: unionKind,
  untyped: untypedKind,
  url: urlKind,
};

export function kindOf(type: TypeNode): Kind<TypeNode> {
  return KINDS[type.kind];
}

export function wireKinds(type: TypeNode): readonly JsonKind[] {
  const wire = registeredReader(type.builtIn)?.node().wire ?? type;
  return kindOf(wire).wireKinds(wire, { wireKinds });
}
