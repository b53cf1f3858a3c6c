// The ORMs' classes are known by their shape, so that no ORM is imported, and two copies of one both work.
import type { WriteRule } from '../../registry/dispatch/rule-contract.js';

export function hasMethods(prototype: object, ...names: string[]): boolean {
  return names.every((name: string): boolean => typeof Reflect.get(prototype, name) === 'function');
}

/** Its `toJSON` would write every column, also those of the declared entities inside it. */
export const UNDECLARED_ENTITY: WriteRule = { kind: 'entity' };

/** The value of a relation as a list. Nothing if it is not loaded. */
export function heldIn(value: unknown): unknown[] | undefined {
  return value === undefined ? undefined : value === null ? [] : [value].flat();
}

export const RELATION_IS_KEY =
  "This relation is part of the entity's own key, which cannot change. Send the present key, or none.";

export const UNCHANGEABLE = 'A save does not store a change of this value. Send the present value, or none.';

export const COMPUTED = 'This value is not stored from input, but worked out. Leave it out.';

/** For `fields: 'all'`: the properties in an entity's store of values, and its own ones that are no bookkeeping. */
export function storedAndOwn(entity: object, store: object, bookkeeping: RegExp): string[] {
  const own = Object.keys(entity).filter((property: string): boolean => !bookkeeping.test(property));
  return [...new Set([...Object.keys(store), ...own])];
}
