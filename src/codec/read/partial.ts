// For `partial`: an instance with no defaults. Its fields are gone, and its other state works but is not listed.

import { attempt } from '../../registry/attempt.js';
import { descriptorOf, levelsOf } from '../../registry/declarations.js';
import { type FieldModel, outermostField } from '../../registry/field-model.js';
import { type Member, membersOf } from '../../registry/members.js';
import type { ClassModel } from '../../registry/model.js';
import { defineOwn } from '../rules/entries.js';

/** What a setter assigns to it is no default any more, and is listed again. */
export function unlist(instance: object, property: string): void {
  const { value, writable } = Object.getOwnPropertyDescriptor(instance, property) as PropertyDescriptor;
  const accessors = {
    get: (): unknown => value,
    set(this: object, given: unknown): void {
      defineOwn(this, property, given);
    },
  };
  Reflect.defineProperty(instance, property, { ...(writable ? accessors : {}), enumerable: false });
}

/** The state behind an accessor stays, so the accessor is covered until the field has another value. */
export function coverAccessor(instance: object, property: string, { get, set }: PropertyDescriptor): void {
  if (get === undefined || set === undefined) return;
  const current = (): unknown => attempt((): unknown => get.call(instance));
  const initial = current();
  if (initial === undefined) return;
  const givesCopies = !Object.is(initial, current());
  Reflect.defineProperty(instance, property, {
    configurable: true,
    get(this: object): unknown {
      const value: unknown = get.call(this);
      return givesCopies || Object.is(value, initial) ? undefined : value;
    },
    set(this: object, value: unknown): void {
      Reflect.deleteProperty(this, property);
      set.call(this, value);
    },
  });
}

export function defaultsRemover({ fields, prototype }: ClassModel): (instance: object) => object {
  const declared = new Set(fields.map((field: FieldModel): string => outermostField(field).property));
  const privateFields = membersOf(prototype, levelsOf(prototype)).filter(
    ({ privateAccess, isStored, hidden }: Member): boolean => privateAccess !== undefined && isStored && !hidden,
  );
  const accessors = [...declared].flatMap((property: string): [string, PropertyDescriptor][] => {
    const descriptor = descriptorOf(prototype, property);
    return descriptor?.get === undefined ? [] : [[property, descriptor]];
  });
  return (instance: object): object => {
    // The last property goes first, which lets V8 keep the object's fast layout.
    for (const property of Object.keys(instance).reverse()) {
      if (!declared.has(property)) unlist(instance, property);
      // An observable of MobX cannot be deleted.
      else if (!Reflect.deleteProperty(instance, property))
        attempt((): boolean => Reflect.set(instance, property, undefined));
    }
    for (const { access } of privateFields) attempt((): void => access.set(instance, undefined));
    for (const [property, descriptor] of accessors) coverAccessor(instance, property, descriptor);
    return instance;
  };
}
