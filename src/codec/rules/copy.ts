// A copy that can be changed in place of an object that has to stay as it is.

import { DefinitionError } from '../../errors/errors.js';
import { className } from '../../registry/declarations/instances.js';
import type { Member } from '../../registry/declarations/members.js';
import { isDeclared } from '../../registry/declarations/store.js';
import { entityOf } from '../../registry/dispatch/extensions.js';
import { isBuiltIn, prototypeOf } from '../../registry/dispatch/rules.js';
import { builtModelOf, declaredMembersOf, instantiate, modelOf } from '../../registry/model/model.js';
import { attempt } from '../../registry/support/attempt.js';
import { realPrototype } from '../../registry/support/stand-ins.js';
import { classNode } from '../../registry/types/type-node.js';
import { actsAsMap, isBareRecord } from './collections.js';
import { addEntries, setOwn } from './entries.js';

/** A setter may change the plain objects, arrays and collections that an instance keeps its state in. */
function copyData(value: unknown, copies: Map<unknown, unknown>): unknown {
  if (copies.has(value) || typeof value !== 'object' || value === null) return copies.get(value) ?? value;
  const prototype = realPrototype(prototypeOf(value));
  const noted = <T>(copy: T): T => copies.set(value, copy) && copy;
  if (prototype === Set.prototype) return noted(new Set(value as Set<unknown>));
  if (prototype === Map.prototype) {
    const map = noted(new Map<unknown, unknown>());
    for (const [key, item] of value as Map<unknown, unknown>) map.set(key, copyData(item, copies));
    return map;
  }
  if (prototype !== Object.prototype && prototype !== Array.prototype) return value;
  const copy = noted(Array.isArray(value) ? [] : Object.create(Object.getPrototypeOf(value)));
  for (const [key, item] of Object.entries(value)) setOwn(copy, key, copyData(item, copies));
  return copy;
}

/** The members that the own properties of an instance do not show. */
function accessorsOf(instance: object, prototype: object): Member[] {
  return declaredMembersOf(prototype).filter(
    ({ canGet, property, privateAccess }: Member): boolean =>
      canGet && (privateAccess !== undefined || !Object.hasOwn(instance, property)),
  );
}

/**
 * The copy is made as usual, so that it has its private members, and functions that are bound to itself. It lacks what
 * cannot be set.
 */
export function roughCopyOf(instance: object): object {
  const prototype = prototypeOf(instance);
  const copy = instantiate(modelOf(classNode(prototype))) as Record<string, unknown>;
  const copies = new Map<unknown, unknown>([[instance, copy]]);
  for (const [property, value] of Object.entries(instance)) {
    if (typeof value !== 'function' || !Object.hasOwn(copy, property)) copy[property] = copyData(value, copies);
  }
  for (const { access, canSet } of accessorsOf(instance, prototype)) {
    const value = access.get(instance);
    if (canSet && !Object.is(access.get(copy), value)) access.set(copy, copyData(value, copies));
  }
  return copy;
}

function copyInstance(instance: object, prototype: object): object {
  const copy = roughCopyOf(instance);
  const isLost = ({ access }: Member): boolean => {
    const value = access.get(instance);
    return Object(value) !== value && !Object.is(access.get(copy), value);
  };
  const lost = accessorsOf(instance, prototype).find(isLost);
  if (lost === undefined) return copy;
  throw new DefinitionError(
    `An instance of ${className(prototype)} that is frozen or a shared default has to be copied, but its ` +
      `${String(lost.property)} cannot be set. Give each instance a new default, or give the member a setter.`,
  );
}

/** A subclass of Map keeps its class, where that can be made. */
function copyMap(map: Map<unknown, unknown>): Map<unknown, unknown> {
  const make = (): Map<unknown, unknown> => Object.assign(new (map.constructor as MapConstructor)(), map);
  const copy = (isBuiltIn(map, Map.prototype) ? attempt(make) : undefined) ?? new Map();
  copy.clear();
  for (const [key, value] of map) copy.set(key, value);
  return copy;
}

/** The values of a record or Map are not copied. They are copied in turn, if a change reaches them. */
export function copyOf(value: object): object {
  if (actsAsMap(value)) return copyMap(value);
  const prototype = prototypeOf(value);
  if (isDeclared(prototype)) return copyInstance(value, prototype);
  return addEntries(Object.create(Object.getPrototypeOf(value)), value);
}

/** A copy that shares nothing with the value that a merge would change in place. An ORM's own objects stay themselves. */
export function detached(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || entityOf(value) !== undefined) return value;
  if (builtModelOf(value) !== undefined) return value;
  const prototype = prototypeOf(value);
  const isMergeable = prototype === Map.prototype || isBareRecord(value) || isDeclared(prototype);
  const copy = isMergeable ? attempt((): object => copyOf(value)) : undefined;
  if (copy === undefined) return value;
  if (copy instanceof Map) for (const [key, item] of copy) copy.set(key, detached(item));
  else for (const [key, item] of Object.entries(copy)) setOwn(copy as Record<string, unknown>, key, detached(item));
  return copy;
}
