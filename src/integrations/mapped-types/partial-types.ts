import { addExtension, type Extension, isExtendedBy } from '../../registry/dispatch/extensions.js';
import { prototypeOf } from '../../registry/dispatch/rules.js';
import { type FieldModel, outermostField } from '../../registry/fields/field-model.js';
import { declaredModelOf, instantiate } from '../../registry/model/model.js';
import { prototypeChain } from '../../registry/support/prototypes.js';
import type { Class, TypeNode } from '../../registry/types/type-node.js';

/** What a `PartialType` was given as `partial`. */
export type Choice = true | 'objects' | undefined;

/** By the prototypes of the classes that `PartialType` has made, or that were picked from one. */
const choices = new WeakMap<object, Choice>();

function partialBaseOf(prototype: object): object | undefined {
  if (!isExtendedBy('isPatch')) return undefined;
  return prototypeChain(prototype).find((link: object): boolean => choices.has(link));
}

export function isPartial(prototype: object): boolean {
  return partialBaseOf(prototype) !== undefined;
}

export function choiceOf(prototype: object): Choice {
  return choices.get(partialBaseOf(prototype) ?? prototype);
}

const patches: Extension = {
  isPatch: isPartial,
  // `PartialType` copies each field as optional, so only a subclass can have made it required.
  field: (field: FieldModel): FieldModel =>
    field.required && field.declaredOn && isPartial(field.declaredOn) ? { ...field, staysRequired: true } : field,
};

/** Without a choice of its own it has the strictest of its sources', and none while one of those is open. */
export function markPartial(prototype: object, sources: readonly object[], own: Choice): void {
  const given = sources.map(choiceOf);
  choices.set(prototype, own ?? (given.includes('objects') ? 'objects' : given.every(Boolean) || undefined));
  addExtension(patches);
}

/** The prototype of the `PartialType` that a parameter is, or is a list of. */
export function patchOf(type: TypeNode): object | undefined {
  if (type.kind === 'list') return patchOf(type.item);
  return type.kind === 'class' && isPartial(type.prototype) ? type.prototype : undefined;
}

/** The `partial` that a parameter is read with, unless an option says otherwise. */
export function partialOf(type: TypeNode): boolean | 'objects' {
  const patch = patchOf(type);
  return patch !== undefined && (choiceOf(patch) ?? true);
}

/** What a subclass of a `PartialType` declares itself is not partial, and keeps its defaults. */
export function addOwnDefaults(value: unknown): void {
  if (!isExtendedBy('isPatch')) return;
  for (const instance of Array.isArray(value) ? value : [value]) {
    const model =
      Object(instance) === instance && isPartial(prototypeOf(instance))
        ? declaredModelOf(prototypeOf(instance))
        : undefined;
    if (model === undefined) continue;
    // The constructor of the `PartialType` itself sets nothing.
    const fresh = instantiate(model);
    for (const property of new Set(model.fields.map((field: FieldModel): string => outermostField(field).property))) {
      const initial: unknown = Object.getOwnPropertyDescriptor(fresh, property)?.value;
      if (initial !== undefined && !Object.hasOwn(instance, property)) Reflect.set(instance, property, initial);
    }
  }
}

/** By each class that a mapped type of classwire's has made. */
export const sourceClasses = new WeakMap<object, readonly Class[]>();

/** The classes that classwire has mapped the type from, at any depth, or else the type itself. */
export function originsOf(type: Class): Class[] {
  const sources = prototypeChain(type).flatMap((link: object): readonly Class[] => sourceClasses.get(link) ?? []);
  return sources.length === 0 ? [type] : sources.flatMap(originsOf);
}

/** By the prototype of each `PartialType`: an instance of its source, with the defaults that it does not pass on. */
export const sourceSamples = new WeakMap<object, () => object>();
