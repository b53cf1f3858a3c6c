// The objects of a result or a body that lie outside its instances.
import { type Part, partsOf } from '../../../codec/plain/masked.js';
import { hasOwnFields, UNDECLARED } from '../../../codec/plain/visible.js';
import { shapeOf } from '../../../codec/rules/collections.js';
import { builtInOf, prototypeOf } from '../../../registry/dispatch/rules.js';
import type { FieldModel } from '../../../registry/fields/field-model.js';
import { DEFAULT_VIEW } from '../../../registry/fields/view.js';
import { type ClassModel, declaredModelOf } from '../../../registry/model/model.js';
import { remember } from '../../../registry/support/memo.js';
import { containsType, namesClass, type TypeNode } from '../../../registry/types/type-node.js';
import { isPromise } from '../../../wire/text/platform.js';
import { contentOf, someObject } from '../walk.js';

function valuesIn(object: object): Iterable<unknown> {
  if (Array.isArray(object) || shapeOf(object) === undefined) return contentOf(object);
  return partsOf(object, UNDECLARED, DEFAULT_VIEW).map(({ value }: Part): unknown => value);
}

const openProperties = new WeakMap<ClassModel, PropertyKey[]>();

function isOpen({ type }: FieldModel): boolean {
  return !namesClass(type) && !containsType(type, ({ kind }: TypeNode): boolean => kind === 'codec');
}

/** The fields of an instance in which a plain object shows all of its properties, with their values. */
export function openEntriesOf(object: object): [PropertyKey, unknown][] {
  const model = hasOwnFields(object) ? declaredModelOf(prototypeOf(object)) : undefined;
  if (model === undefined) return [];
  const find = (): PropertyKey[] =>
    model.fields.filter(isOpen).map(({ property }: FieldModel): PropertyKey => property);
  return remember(openProperties, model, find).map((key: PropertyKey): [PropertyKey, unknown] => [
    key,
    Object.getOwnPropertyDescriptor(object, key)?.value,
  ]);
}

export interface Surface {
  /** Those at which the walk stops. */
  readonly ends: Set<object>;
  /** The other ones that have keys. */
  readonly others: Set<object>;
  readonly promises: Promise<unknown>[];
}

export type Test = (object: object) => boolean;

/** The walk goes on in the open fields of an end that `isEnvelope`. */
export function surfaceOf(value: unknown, stops: Test, isEnvelope?: Test): Surface {
  const surface: Surface = { ends: new Set(), others: new Set(), promises: [] };
  const sort = (object: object): boolean => {
    if (stops(object)) surface.ends.add(object);
    else if (isPromise(object)) surface.promises.push(object);
    else if (builtInOf(object) === undefined) surface.others.add(object);
    return false;
  };
  const inside = (object: object): Iterable<unknown> => {
    if (surface.ends.has(object)) return isEnvelope?.(object) ? new Map(openEntriesOf(object)).values() : [];
    // A stream or a response leads to the whole server.
    return typeof (object as { on?: unknown }).on === 'function' ? [] : valuesIn(object);
  };
  someObject(value, sort, inside);
  return surface;
}
