import { prototypeChain } from '../../../registry/declarations.js';
import { type FieldModel, outermostField } from '../../../registry/field-model.js';
import { declaredModelOf, instantiate } from '../../../registry/model.js';
import { prototypeOf } from '../../../registry/rules.js';
import type { TypeNode } from '../../../registry/type-node.js';
import { isObject } from '../../class-transformer/target.js';

/** The prototypes of the classes that `PartialType` has made, or that were picked from one. */
export const partialPrototypes = new WeakSet<object>();

export function isPartial(prototype: object): boolean {
  return prototypeChain(prototype).some((link: object): boolean => partialPrototypes.has(link));
}

export function isReadPartially(type: TypeNode): boolean {
  return type.kind === 'list' ? isReadPartially(type.item) : type.kind === 'class' && isPartial(type.prototype);
}

/** What a subclass of a `PartialType` declares itself is not partial, and keeps its defaults. */
export function addOwnDefaults(value: unknown): void {
  for (const instance of Array.isArray(value) ? value : [value]) {
    const model =
      isObject(instance) && isPartial(prototypeOf(instance)) ? declaredModelOf(prototypeOf(instance)) : undefined;
    if (model === undefined) continue;
    // The constructor of the `PartialType` itself sets nothing.
    const fresh = instantiate(model);
    for (const property of new Set(model.fields.map((field: FieldModel): string => outermostField(field).property))) {
      const initial: unknown = Object.getOwnPropertyDescriptor(fresh, property)?.value;
      if (initial !== undefined && !Object.hasOwn(instance, property)) Reflect.set(instance, property, initial);
    }
  }
}

/** By the prototype of each `PartialType`: an instance of its source, with the defaults that it does not pass on. */
export const sourceSamples = new WeakMap<object, () => object>();
