// Notes the state of objects, for a merge to take back what users' code or a deletion has done to them.

import { attempt } from '../../registry/attempt.js';
import { entityOf } from '../../registry/extensions.js';
import { declaredModelOf } from '../../registry/model.js';
import { prototypeOf } from '../../registry/rules.js';
import { builtInTag } from '../../wire/text/platform.js';
import { actsAsMap, isBareRecord } from '../rules/collections.js';

export type Undo = () => void;
export type Descriptors = Record<PropertyKey, PropertyDescriptor>;

export function restoreProperties(object: object, before: Descriptors): void {
  const keys = Reflect.ownKeys(before);
  const present = Reflect.ownKeys(object).filter(
    (key: PropertyKey): boolean => Object.hasOwn(before, key) || !Reflect.deleteProperty(object, key),
  );
  // A property that comes back goes to the end, so those after it have to follow.
  let hasMoved = false;
  for (const [at, key] of keys.entries()) {
    hasMoved ||= typeof key === 'string' && present[at] !== key;
    if (hasMoved) Reflect.deleteProperty(object, key);
    const now = Object.getOwnPropertyDescriptor(object, key);
    const isSame = now !== undefined && Object.is(now.value, before[key].value) && now.get === before[key].get;
    if (!isSame) Reflect.defineProperty(object, key, before[key]);
  }
}

/** For code of users, which may change any property of its object. */
export function keepOwnProperties(object: object): Undo {
  const before: Descriptors = Object.getOwnPropertyDescriptors(object);
  return (): void => restoreProperties(object, before);
}

/** Leaves a collection alone that has not changed, since a library may watch it. */
function keepList<Item>(list: () => Item[], refill: (items: Item[]) => void): Undo {
  const before = list();
  return (): void => {
    const now = list();
    const isSame = now.length === before.length && now.every((item: Item, at: number): boolean => item === before[at]);
    if (!isSame) refill(before);
  };
}

/** The entries of a collection in their order, the time of a Date, or else the properties. */
export function keepContent(object: object): Undo {
  if (actsAsMap(object)) {
    return keepList(
      (): unknown[] => [...object].flat(),
      (items: unknown[]): void => {
        object.clear();
        for (let at = 0; at < items.length; at += 2) object.set(items[at], items[at + 1]);
      },
    );
  }
  if (Array.isArray(object) || object instanceof Set) {
    return keepList(
      (): unknown[] => [...object],
      (items: unknown[]): void => {
        if (object instanceof Set) object.clear();
        else object.length = 0;
        for (const item of items) object instanceof Set ? object.add(item) : object.push(item);
      },
    );
  }
  if (builtInTag(object) !== 'Date') return keepOwnProperties(object);
  const time = (object as Date).getTime();
  return (): unknown => (object as Date).setTime(time);
}

function isData(value: unknown): value is object {
  const isBuiltIn = Array.isArray(value) || value instanceof Set || value instanceof Map || value instanceof Date;
  return (isBuiltIn || isBareRecord(value)) && entityOf(value) === undefined;
}

function partsOf(object: object): unknown[] {
  if (object instanceof Map || object instanceof Set) return [...object.values()];
  return Object.values(Object.getOwnPropertyDescriptors(object)).map(({ value }: PropertyDescriptor): unknown => value);
}

/** An instance and the collections in its properties. With `deep`, all that lies further down and is not in it yet. */
export function keepState(instance: object, undoes: Undo[], deep?: Set<object>): void {
  const isInstance = (value: unknown): value is object =>
    Object(value) === value && attempt((): unknown => declaredModelOf(prototypeOf(value))) !== undefined;
  const pending = [instance];
  for (const object of pending) {
    undoes.push(keepContent(object));
    if (deep === undefined && object !== instance) continue;
    for (const part of partsOf(object)) {
      const isKept = isData(part) || (deep !== undefined && isInstance(part));
      if (isKept && (deep === undefined || deep.size < deep.add(part).size)) pending.push(part);
    }
  }
}
