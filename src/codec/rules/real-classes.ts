// The classes of the objects that lie along a path through a value, as the target of a merge has them.

import type { PathSegment } from '../../errors/path.js';
import { isDeclared } from '../../registry/declarations/store.js';
import { prototypeOf } from '../../registry/dispatch/rules.js';
import { type FieldModel, fieldValue, type Holder, isRest, outermostField } from '../../registry/fields/field-model.js';
import { fieldsUnder, hasPath } from '../../registry/fields/paths.js';
import { declaredModelOf } from '../../registry/model/model.js';
import { attempt } from '../../registry/support/attempt.js';
import { classNode, type TypeNode } from '../../registry/types/type-node.js';
import { actsAsMap, itemsOf } from './collections.js';
import { fieldKeys, keysOfModel } from './keys.js';

export interface Found {
  readonly types: readonly TypeNode[];
  /** Too many objects might be the one at this place, so their content was not followed. */
  readonly isUnsure: boolean;
  readonly below: (segment: PathSegment, mayStay: boolean) => Found;
}

const MOST_FOLLOWED = 100;

function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

/** The text of a key that is an object is not known here, so any such key may be the one. */
function valuesOfMap(map: Map<unknown, unknown>, text: string): unknown[] {
  if (map.has(text)) return [map.get(text)];
  const values: unknown[] = [];
  for (const [key, value] of map)
    if (isObject(key) || (typeof key !== 'string' && String(key) === text)) values.push(value);
  return values;
}

/** Stands for the outer object of paths, whose values an instance has. */
class OuterObject {
  readonly #fields: readonly FieldModel[];
  readonly #instance: object;

  constructor(fields: readonly FieldModel[], instance: object) {
    this.#fields = fields;
    this.#instance = instance;
  }

  valuesAt(key: string): unknown[] {
    const named = fieldKeys(this.#fields, (field: FieldModel): FieldModel => field).find(key, false)?.value;
    return named ? [valueAtKey(named, this.#fields, this.#instance)] : [];
  }
}

function valueAtKey(field: FieldModel, siblings: readonly FieldModel[], instance: object): unknown {
  return hasPath(field) ? new OuterObject(fieldsUnder(siblings, field.key), instance) : fieldValue(field, instance);
}

function valuesBelow(object: object, segment: PathSegment, isByProperty: boolean): unknown[] {
  if (typeof segment === 'number') return [itemsOf(object)?.[segment]];
  if (object instanceof OuterObject) return object.valuesAt(segment);
  if (actsAsMap(object)) return valuesOfMap(object, segment);
  const model = declaredModelOf(prototypeOf(object));
  if (model === undefined) return Object.hasOwn(object, segment) ? [Reflect.get(object, segment)] : [];
  if (isByProperty) {
    const own = new Set(
      model.fields.map(outermostField).filter(({ property }: FieldModel): boolean => property === segment),
    );
    return [...own].map(({ access }: FieldModel): unknown => access.get(object));
  }
  const named = keysOfModel(model).find(segment, false)?.value;
  if (named) return [valueAtKey(named, model.fields, object)];
  const rest = model.fields.filter(isRest).map((field: FieldModel): unknown => fieldValue(field, object));
  return rest.filter(isObject).flatMap((record: object): unknown[] => valuesBelow(record, segment, false));
}

/** The objects that inlined fields hold stand at the place of their parent. */
function withInlined(object: object): object[] {
  const fields = declaredModelOf(prototypeOf(object))?.fields;
  const holders = new Set(fields?.flatMap((field: FieldModel): Holder[] => field.holders.slice(0, 1)));
  const inlined = [...holders].map(({ field }: Holder): unknown => attempt((): unknown => field.access.get(object)));
  return [object, ...inlined.filter(isObject).flatMap(withInlined)];
}

function foundAmong(values: readonly unknown[], isByProperty: boolean): Found {
  const all = values.filter(isObject);
  const isUnsure = all.length > MOST_FOLLOWED;
  const objects = isUnsure ? all : all.flatMap(withInlined);
  const declared = [...new Set(objects.map(prototypeOf))].filter(isDeclared);
  const types = declared.map((prototype: object): TypeNode => classNode(prototype));
  return { types, isUnsure, below: foundBelow.bind(undefined, isUnsure ? [] : objects, isByProperty) };
}

export function foundIn(value: unknown, isByProperty: boolean = false): Found {
  return foundAmong([value], isByProperty);
}

function foundBelow(objects: readonly object[], isByProperty: boolean, segment: PathSegment, mayStay: boolean): Found {
  const below = objects.flatMap(
    (object: object): unknown[] => attempt((): unknown[] => valuesBelow(object, segment, isByProperty)) ?? [],
  );
  return foundAmong(mayStay ? [...objects, ...below] : below, isByProperty);
}
