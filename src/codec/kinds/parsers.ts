// The types that are scalars on the wire.

import type { NodeOf, TypeNode } from '../../registry/types/type-node.js';
import type { Parse } from '../read/scalars.js';
import { bigintParser } from './bigint.js';
import { booleanParser } from './boolean.js';
import { bytesParser } from './bytes.js';
import { complexParser } from './complex.js';
import { dateParser } from './date.js';
import { enumParser } from './enum.js';
import { jsonNumberParser } from './json-number.js';
import { numberParser } from './number.js';
import { stringParser } from './string.js';
import { temporalParser } from './temporal.js';
import { urlParser } from './url.js';

const PARSERS: { readonly [Name in ScalarKind]: (type: NodeOf<Name>, quoted: boolean) => Parse } = {
  bigint: bigintParser,
  boolean: booleanParser,
  bytes: bytesParser,
  complex: complexParser,
  date: dateParser,
  enum: enumParser,
  jsonNumber: jsonNumberParser,
  number: numberParser,
  string: stringParser,
  temporal: temporalParser,
  url: urlParser,
};

export type ScalarKind =
  | 'bigint'
  | 'boolean'
  | 'bytes'
  | 'complex'
  | 'date'
  | 'enum'
  | 'jsonNumber'
  | 'number'
  | 'string'
  | 'temporal'
  | 'url';

export function parserOf(type: NodeOf<ScalarKind>, quoted: boolean): Parse {
  return (PARSERS[type.kind] as (type: TypeNode, quoted: boolean) => Parse)(type, quoted);
}
