// The changes of a merge. None is made until the whole input has passed, and if one fails, or a check
// of the result does, all are taken back.

import { DefinitionError } from '../../errors/errors.js';
import { attempt } from '../../registry/attempt.js';
import { descriptorOf } from '../../registry/declarations.js';
import type { Access } from '../../registry/members.js';
import { builtInOf } from '../../registry/rules.js';
import { isFull, typeError } from '../read/problems.js';
import type { Problem, Reader } from '../read/reader.js';
import { userCodeFailed } from '../read/refusal.js';
import { actsAsMap, actsAsRecord, shapeOf } from '../rules/collections.js';
import { copyOf } from '../rules/copy.js';
import { setOwn } from '../rules/entries.js';

export type Undo = () => void;

/** Notes how it is taken back, and then acts. */
export type Change = (undoes: Undo[]) => void;

export class Changes {
  readonly #pending: { readonly offset: number; readonly culprit?: string; readonly change: Change }[] = [];
  readonly #checks: Change[] = [];

  /** `offset` and `culprit` word the error if it fails. A change with no culprit words its own. */
  add(offset: number, culprit: string | undefined, change: Change): void {
    this.#pending.push({ offset, culprit, change });
  }

  /** For a check of the object that has just been consumed from `start`. It is to see the merged result. */
  addCheck(reader: Reader, start: number, check: Change): void {
    const end = reader.pos;
    const isInside = ({ offset }: Problem): boolean => offset >= start && offset < end;
    this.#checks.push((undoes: Undo[]): void => {
      if (!isFull(reader) && !reader.problems.some(isInside)) check(undoes);
    });
  }

  commit(reader: Reader): void {
    const undoes: Undo[] = [];
    try {
      for (const { offset, culprit, change } of this.#pending) {
        try {
          change(undoes);
        } catch (error) {
          throw culprit === undefined ? error : userCodeFailed(offset, culprit, error);
        }
      }
      for (const check of this.#checks) check(undoes);
      if (reader.problems.length > 0) throw typeError(reader, undefined);
    } catch (error) {
      for (const undo of undoes.reverse()) attempt(undo);
      throw error;
    }
  }
}

/** Runs a getter of the target, or makes a copy of what one gave. */
export function looking<T>(keyStart: number, look: () => T): T {
  try {
    return look();
  } catch (error) {
    throw error instanceof DefinitionError ? error : userCodeFailed(keyStart, 'Looking at the target', error);
  }
}

/** For code of users, which may change any property of its object. */
export function keepOwnProperties(object: object): Undo {
  const before: Record<PropertyKey, PropertyDescriptor> = Object.getOwnPropertyDescriptors(object);
  return (): void => {
    for (const key of Reflect.ownKeys(object)) if (!Object.hasOwn(before, key)) Reflect.deleteProperty(object, key);
    for (const key of Reflect.ownKeys(before)) {
      const isChanged =
        !Object.hasOwn(object, key) ||
        ('value' in before[key] && !Object.is(Reflect.get(object, key), before[key].value));
      if (isChanged) Reflect.defineProperty(object, key, before[key]);
    }
  };
}

export function entryOf(container: object, key: unknown): unknown {
  if (actsAsMap(container)) return container.get(key);
  return Object.hasOwn(container, key as string) ? Reflect.get(container, key as string) : undefined;
}

function setInMap(map: Map<unknown, unknown>, key: unknown, value: unknown, undoes: Undo[]): void {
  const [had, before] = [map.has(key), map.get(key)];
  undoes.push((): unknown => (had ? map.set(key, before) : map.delete(key)));
  map.set(key, value);
}

/** Sets an entry of a Map, or a data property of any other object. */
export function setEntry(container: object, key: unknown, value: unknown, undoes: Undo[]): void {
  if (actsAsMap(container)) setInMap(container, key, value, undoes);
  else setProperty(container as Record<string, unknown>, key as string, value, undoes);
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
export function setField(access: Access, object: object, value: unknown, undoes: Undo[]): void {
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
