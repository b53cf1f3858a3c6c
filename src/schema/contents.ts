// What lies inside a value, at any depth.
import { builtInItemsOf } from '../codec/rules/collections.js';
import { writesFields } from '../codec/rules/object-rule.js';
import { prototypeOf } from '../registry/dispatch/rules.js';
import { type FieldModel, outermostField } from '../registry/fields/field-model.js';
import { type ClassModel, declaredModelOf, modelOf } from '../registry/model/model.js';
import { innerTypes, type TypeNode } from '../registry/types/type-node.js';

function modelOfValue(value: unknown): ClassModel | undefined {
  const prototype = typeof value === 'object' && value !== null ? prototypeOf(value) : null;
  return prototype ? declaredModelOf(prototype) : undefined;
}

function partsOf(value: unknown): unknown[] {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return [];
  const fields = modelOfValue(value)?.fields.map(outermostField);
  if (fields !== undefined)
    return fields.map(({ cannotGet, access }: FieldModel): unknown => (cannotGet ? undefined : access.get(value)));
  return value instanceof Map ? [...value].flat() : Array.from(builtInItemsOf(value) ?? Object.values(value));
}

function reachedFrom<T>(starts: readonly T[], next: (item: T) => readonly T[]): T[] {
  const found = new Set(starts);
  for (const item of found) for (const further of next(item)) found.add(further);
  return [...found];
}

/** The value itself is among them. */
export function contentsOf(value: unknown): unknown[] {
  return reachedFrom([value], partsOf);
}

function modelsOfType(type: TypeNode): ClassModel[] {
  return type.kind === 'class' && writesFields(type) ? [modelOf(type)] : [];
}

function fieldTypesOf({ fields }: ClassModel): TypeNode[] {
  return fields.map(({ type }: FieldModel): TypeNode => type);
}

/** The classes that parts of the value may be written as: those of its instances, and those that types name. */
export function classesIn(value: unknown, type: TypeNode): ClassModel[] {
  const own = contentsOf(value).flatMap((part: unknown): ClassModel | [] => modelOfValue(part) ?? []);
  const types = reachedFrom([type, ...own.flatMap(fieldTypesOf)], (outer: TypeNode): TypeNode[] => [
    ...innerTypes(outer),
    ...modelsOfType(outer).flatMap(fieldTypesOf),
  ]);
  return [...own, ...types.flatMap(modelsOfType)];
}
