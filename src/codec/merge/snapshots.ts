// Notes the state of objects, for a merge to take back what users' code or a deletion has done to them.

import { entityOf } from '../../registry/dispatch/extensions.js';
import { prototypeOf } from '../../registry/dispatch/rules.js';
import { declaredModelOf } from '../../registry/model/model.js';
import { attempt } from '../../registry/support/attempt.js';
import { builtInTag } from '../../wire/text/platform.js';
import { actsAsMap, isBareRecord } from '../rules/collections.js';
import { setOwn } from '../rules/entries.js';

export type Undo = () => void;
/** The own properties of an object, in their order. */
export type Snapshot = readonly (readonly [PropertyKey, PropertyDescriptor])[];

export function snapshotOf(object: object): Snapshot {
  return Reflect.ownKeys(object).map((key: PropertyKey): Snapshot[number] => [
    key,
    Reflect.getOwnPropertyDescriptor(object, key) as PropertyDescriptor,
  ]);
}

export function restoreProperties(object: object, before: Snapshot): void {
  const keys = new Set(before.map(([key]: Snapshot[number]): PropertyKey => key));
  const present = Reflect.ownKeys(object).filter(
    (key: PropertyKey): boolean => keys.has(key) || !Reflect.deleteProperty(object, key),
  );
  // A property that comes back goes to the end, so those after it have to follow.
  let hasMoved = false;
  for (const [at, [key, descriptor]] of before.entries()) {
    hasMoved ||= typeof key === 'string' && present[at] !== key;
    if (hasMoved && 'value' in descriptor) Reflect.deleteProperty(object, key);
    const now = Object.getOwnPropertyDescriptor(object, key);
    const isSame = now !== undefined && Object.is(now.value, descriptor.value) && now.get === descriptor.get;
    if (!isSame) Reflect.defineProperty(object, key, descriptor);
  }
}

/** For code of users, which may change any property of its object. */
export function keepOwnProperties(object: object): Undo {
  const before = snapshotOf(object);
  return (): void => restoreProperties(object, before);
}

/** Leaves a collection alone that has not changed, since a library may watch it. */
function keepList<Item>(list: () => Item[], refill: (items: Item[]) => void): Undo {
  const before = list();
  return (): void => {
    const now = list();
    const isSame =
      now.length === before.length && now.every((item: Item, at: number): boolean => Object.is(item, before[at]));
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
  // By its values, since the properties of a library's record, such as MobX's, are its own to define.
  if (isBareRecord(object)) {
    return keepList(
      (): unknown[] => Object.entries(object).flat(),
      (items: unknown[]): void => {
        for (const key of Object.keys(object)) Reflect.deleteProperty(object, key);
        for (let at = 0; at < items.length; at += 2)
          setOwn(object as Record<string, unknown>, items[at] as string, items[at + 1]);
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
  return Array.isArray(object) ? object : snapshotOf(object).map(([, { value }]: Snapshot[number]): unknown => value);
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
