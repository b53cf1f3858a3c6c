// How a merge reaches and sets a property, an entry or a list of its target. That of an entity is reached as its ORM
// needs.

import type { Entity, Note } from '../../registry/dispatch/entities.js';
import { entityOf } from '../../registry/dispatch/extensions.js';
import { builtInOf } from '../../registry/dispatch/rules.js';
import type { Access, FieldModel } from '../../registry/fields/field-model.js';
import { attempt } from '../../registry/support/attempt.js';
import { remember } from '../../registry/support/memo.js';
import { descriptorOf } from '../../registry/support/prototypes.js';
import { actsAsMap, actsAsRecord, shapeOf } from '../rules/collections.js';
import { copyOf, detached } from '../rules/copy.js';
import { setOwn } from '../rules/entries.js';
import type { Undo } from './changes.js';
import { keepOwnProperties } from './snapshots.js';

export interface Property {
  /** Gives what may be merged into. */
  readonly get: () => unknown;
  readonly set: (value: unknown, undoes: Undo[]) => void;
}

/** For the undoes of each merge, the objects whose whole state is among them. */
const noted = new WeakMap<Undo[], Set<object>>();

export function noteIn(undoes: Undo[]): Note {
  const subjects = remember(noted, undoes, (): Set<object> => new Set());
  return (take: () => Undo, subject: object = take): void => {
    if (!subjects.has(subject)) undoes.push(take());
    subjects.add(subject);
  };
}

function setProperty(object: Record<string, unknown>, key: string, value: unknown, undoes: Undo[]): void {
  const had = Object.hasOwn(object, key);
  const before = object[key];
  undoes.push((): unknown => (had ? setOwn(object, key, before) : delete object[key]));
  setOwn(object, key, value);
}

function sizeOf(collection: object): number {
  return actsAsRecord(collection) ? Object.keys(collection).length : [...(collection as Iterable<unknown>)].length;
}

/** A setter that empties its own store before it fills it would lose all, if that store is what it is given. */
function setToItself(access: Access, object: object, collection: object): void {
  const copy = shapeOf(collection) === 'list' ? [...(collection as Iterable<unknown>)] : copyOf(collection);
  access.set(object, collection);
  if (sizeOf(collection) === 0 && sizeOf(copy) > 0) access.set(object, copy);
}

/** A setter runs even for an object that was merged into in place, since its getter may have given a copy. */
function setField(access: Access, object: object, value: unknown, undoes: Undo[]): void {
  const descriptor = access.name === undefined ? undefined : descriptorOf(object, access.name);
  if (access.name !== undefined && (descriptor === undefined || 'value' in descriptor)) {
    const isThere = typeof value === 'object' && value === descriptor?.value;
    if (!isThere) setProperty(object as Record<string, unknown>, access.name, value, undoes);
  } else {
    callSetter(access, object, value, undoes);
  }
}

function callSetter(access: Access, object: object, value: unknown, undoes: Undo[]): void {
  const before = attempt((): unknown => access.get(object));
  const restoreProperties = keepOwnProperties(object);
  undoes.push((): void => {
    restoreProperties();
    // The setter's state lies elsewhere, as in a private member.
    if (!Object.is(access.get(object), before)) attempt((): void => access.set(object, before));
    restoreProperties();
  });
  if (value === before && (actsAsRecord(value) || shapeOf(value) !== undefined))
    setToItself(access, object, value as object);
  else access.set(object, value);
}

export function propertyIn(
  owner: object,
  { property, access: usual }: Pick<FieldModel, 'property' | 'access'>,
  entity: Entity | undefined,
): Property {
  const access = entity?.access(property, usual) ?? usual;
  return {
    get: (): unknown => (entity?.comparesValues ? detached(access.get(owner)) : access.get(owner)),
    set(value: unknown, undoes: Undo[]): void {
      // The ORM has seen the changes inside its own object. Setting that again would store all of it.
      if (entity !== undefined && entityOf(value) !== undefined && value === access.get(owner)) return;
      entity?.keep?.(noteIn(undoes), property, value);
      setField(access, owner, value, undoes);
    },
  };
}

function setInMap(map: Map<unknown, unknown>, key: unknown, value: unknown, undoes: Undo[]): void {
  const [had, before] = [map.has(key), map.get(key)];
  undoes.push((): unknown => (had ? map.set(key, before) : map.delete(key)));
  map.set(key, value);
}

/** An entry of a Map, or a data property of any other object. */
export function entryIn(container: object, key: unknown): Property {
  const get = (): unknown => {
    if (actsAsMap(container)) return container.get(key);
    return Object.hasOwn(container, key as string) ? Reflect.get(container, key as string) : undefined;
  };
  const set = (value: unknown, undoes: Undo[]): void => {
    if (typeof value === 'object' && value === get()) return;
    if (actsAsMap(container)) setInMap(container, key, value, undoes);
    else setProperty(container as Record<string, unknown>, key as string, value, undoes);
  };
  return { get, set };
}

interface List extends Iterable<unknown> {
  clear(): unknown;
  add?(item: unknown): unknown;
  push?(item: unknown): unknown;
}

/** Whether it is a library's list or Set, which a plain one cannot stand in for. */
export function isRefillable(value: unknown): value is List {
  const { clear, add, push } = Object(value) as Partial<List>;
  const isLibrarys = shapeOf(value) === 'list' && builtInOf(value) !== Set.prototype;
  return isLibrarys && typeof clear === 'function' && typeof (add ?? push) === 'function';
}

function fill(list: List, items: Iterable<unknown>): void {
  list.clear();
  for (const item of items) (list.add ?? list.push)?.call(list, item);
}

export function refill(list: List, items: Iterable<unknown>, undoes: Undo[]): List {
  const before = [...list];
  undoes.push((): void => fill(list, before));
  fill(list, items);
  return list;
}
