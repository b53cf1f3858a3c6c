// What the classes that a request is read into say of themselves, in the terms of the other libraries.

import { emittedType, isDeclared } from '../../../registry/declarations/store.js';
import { resolveType } from '../../../registry/declared-types/resolve-type.js';
import { readRuleOf, writeRuleOf } from '../../../registry/dispatch/rules.js';
import type { FieldModel } from '../../../registry/fields/field-model.js';
import { modelOf } from '../../../registry/model/model.js';
import { attempt } from '../../../registry/support/attempt.js';
import { remember } from '../../../registry/support/memo.js';
import { perRevision } from '../../../registry/support/revision.js';
import {
  type Class,
  containsType,
  innerTypes,
  isConstrained,
  type TypeNode,
} from '../../../registry/types/type-node.js';
import { bridgedStorage } from '../../class-transformer/bridge.js';
import { decoratedProperties } from '../../class-transformer/metadata.js';
import { choosesByObject } from '../../class-transformer/target.js';
import { type ValidationRule, validationRulesOf } from '../internals/optional-peers.js';

export function isClass(type: unknown): type is Class {
  return typeof type === 'function' && type.prototype !== undefined;
}

/** Each request asks several times. */
const declared = perRevision((): WeakMap<object, boolean> => new WeakMap());

export function isDeclaredClass(type: unknown): type is Class {
  return isClass(type) && remember(declared(), type.prototype, isDeclared);
}

export function rulesOn(prototype: object | undefined, property: unknown): ValidationRule[] {
  const rules = prototype === undefined ? [] : validationRulesOf(prototype.constructor);
  return rules.filter(({ propertyName }: ValidationRule): boolean => propertyName === property);
}

/** Whether class-transformer may make a class that has no `@Json`. A Decimal or an ObjectId needs its arguments. */
export function isMakeable(prototype: object): boolean {
  if (bridgedStorage() === undefined) return false;
  if (readRuleOf(prototype).kind === 'foreign') return true;
  const isBare = prototype.constructor.length === 0 && writeRuleOf(prototype).kind === 'properties';
  return (isBare && !(Symbol.toStringTag in prototype)) || validationRulesOf(prototype.constructor).length > 0;
}

/** The classes that class-transformer makes for the properties of a class. */
export function nestedTypes(type: Class): [property: string, nested: unknown][] {
  const storage = bridgedStorage();
  return decoratedProperties(storage, type).flatMap((property: string): [string, unknown][] => {
    const metadata = storage?.findTypeMetadata(type, property);
    if (metadata === undefined) return [];
    const { typeFunction, options } = metadata;
    // A function that chooses by the body cannot be asked now.
    const isFixed = typeFunction !== undefined && !choosesByObject(metadata);
    const named = isFixed
      ? typeFunction({ newObject: {}, object: {}, property })
      : emittedType(type.prototype, property);
    const members = options?.discriminator?.subTypes.map(({ value }: { value: unknown }): unknown => value) ?? [];
    return [named, ...members].map((nested: unknown): [string, unknown] => [property, nested]);
  });
}

export function typesInside(type: TypeNode): readonly TypeNode[] {
  if (type.kind !== 'class') return innerTypes(type);
  if (isDeclared(type.prototype)) return settableFields(type).map(readTypeOf);
  const nested = nestedTypes(type.prototype.constructor as Class).map(([, inner]: [string, unknown]): unknown => inner);
  return typesOf(nested);
}

/** A class that is declared wrongly has none. That is reported elsewhere. */
export function settableFields(type: TypeNode): FieldModel[] {
  if (type.kind !== 'class' || !isDeclared(type.prototype)) return [];
  const fields = attempt((): readonly FieldModel[] => modelOf(type).fields) ?? [];
  return fields.filter(({ readOnly }: FieldModel): boolean => !readOnly);
}

export function readTypeOf({ intake, type }: FieldModel): TypeNode {
  return intake?.type ?? type;
}

/** Rules of classwire's, as against class-validator's. */
export function hasOwnRules(field: FieldModel): boolean {
  return containsType(readTypeOf(field), isConstrained);
}

/** For what a compiler or a decorator has recorded, which may be no class. */
export function typesOf(metatypes: readonly unknown[]): TypeNode[] {
  return metatypes
    .filter(isClass)
    .flatMap((type: Class): TypeNode | [] => attempt((): TypeNode => resolveType(type)) ?? []);
}

/** The types, and all that reading them leads to. The search goes on only through those that pass the test. */
export function reachedFrom(types: readonly TypeNode[], isPassed: (type: TypeNode) => boolean = Boolean): TypeNode[] {
  const found = new Set(types);
  for (const type of found) {
    const inside = isPassed(type) ? attempt((): readonly TypeNode[] => typesInside(type)) : undefined;
    for (const inner of inside ?? []) found.add(inner);
  }
  return [...found];
}
