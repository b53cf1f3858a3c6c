// The kinds of JSON value that a type is read from.
import { isDeclared } from '../../registry/declarations/store.js';
import { registeredReader } from '../../registry/dispatch/custom.js';
import { readRuleOf } from '../../registry/dispatch/rules.js';
import { type ClassNode, type EnumValue, type TypeNode, withoutLazy } from '../../registry/types/type-node.js';
import type { JsonKind } from '../../wire/input/structure.js';
import { readersByKind } from './one-of.js';

const EVERY_KIND: readonly JsonKind[] = ['string', 'number', 'boolean', 'null', 'array', 'object'];

function kindOfMember(value: EnumValue): JsonKind {
  return value === null ? 'null' : (typeof value as JsonKind);
}

function kindsOfClass({ prototype }: ClassNode): readonly JsonKind[] {
  const rule = readRuleOf(prototype);
  if (rule.kind === 'codec') return wireKinds(rule.node().wire);
  if (rule.kind === 'unmarshalJSON') return EVERY_KIND.filter((kind: JsonKind): boolean => kind !== 'null');
  if (rule.kind === 'unmarshalText') return isDeclared(prototype) ? ['string', 'object'] : ['string'];
  return ['object'];
}

export function wireKinds(declared: TypeNode): readonly JsonKind[] {
  const type = registeredReader(declared.builtIn)?.node().wire ?? declared;
  switch (type.kind) {
    case 'string':
    case 'bytes':
    case 'complex':
    case 'temporal':
    case 'url':
      return ['string'];
    case 'number':
    case 'bigint':
    case 'jsonNumber':
      return ['number'];
    case 'boolean':
      return ['boolean'];
    case 'list':
    case 'tuple':
      return ['array'];
    case 'record':
    case 'map':
    case 'union':
      return ['object'];
    case 'any':
    case 'raw':
      return EVERY_KIND;
    case 'untyped':
      return EVERY_KIND.filter((kind: JsonKind): boolean => kind !== 'object');
    case 'date':
      return [type.form.startsWith('unix') ? 'number' : 'string'];
    case 'enum':
      return [...new Set(type.values.map(kindOfMember))];
    case 'nullable':
      return [...wireKinds(type.inner), 'null'];
    case 'codec':
      return wireKinds(type.wire);
    case 'lazy':
      return wireKinds(withoutLazy(type));
    case 'oneOf':
      return [...readersByKind(type, { wireKinds }).keys()];
    case 'class':
      return kindsOfClass(type);
  }
}
