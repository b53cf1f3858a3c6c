// For `partial`: an instance with no defaults. Its fields are gone, and its other state works but is not listed.

import { type Member, membersOf } from '../../registry/declarations/members.js';
import { levelsOf } from '../../registry/declarations/store.js';
import { type ClassModel, propertiesOf } from '../../registry/model/model.js';
import { attempt } from '../../registry/support/attempt.js';
import { remember, Trie } from '../../registry/support/memo.js';
import { descriptorOf } from '../../registry/support/prototypes.js';
import { defineOwn } from '../rules/entries.js';

/** An accessor that all instances share, and with it their shape. Each has its own value under `slot`. */
interface Cover {
  readonly slot: symbol;
  readonly accessor: PropertyDescriptor;
}

type Slots = Record<symbol, unknown>;

function putOn(instance: object, property: string, { slot, accessor }: Cover, value: unknown): void {
  Reflect.defineProperty(instance, slot, { value, configurable: true });
  Reflect.defineProperty(instance, property, accessor);
}

const stateCovers = new Map<string, Cover>();

function stateCover(property: string): Cover {
  const slot = Symbol(property);
  const accessor = {
    configurable: true,
    enumerable: false,
    get(this: Slots): unknown {
      return this[slot];
    },
    set(this: object, given: unknown): void {
      defineOwn(this, property, given);
    },
  };
  return { slot, accessor };
}

/** Gives an instance state that is not listed. What a setter assigns to it is no default any more, and is listed. */
export function setUnlisted(instance: object, property: string, value: unknown): void {
  putOn(instance, property, remember(stateCovers, property, stateCover), value);
}

/** Stands for the initial value of a getter that gives a new object each time. */
const ANY_COPY = Symbol('any copy');
const accessorCovers = new Trie<Cover>();

function accessorCover(property: string, get: () => unknown, set: (value: unknown) => void): Cover {
  const slot = Symbol(property);
  const accessor = {
    configurable: true,
    get(this: Slots): unknown {
      const value: unknown = get.call(this);
      return this[slot] === ANY_COPY || Object.is(value, this[slot]) ? undefined : value;
    },
    set(this: object, value: unknown): void {
      Reflect.deleteProperty(this, property);
      set.call(this, value);
    },
  };
  return { slot, accessor };
}

/** The state behind an accessor stays, so the accessor is covered until the field has another value. */
export function coverAccessor(instance: object, property: string, { get, set }: PropertyDescriptor): void {
  if (get === undefined || set === undefined) return;
  const current = (): unknown => attempt((): unknown => get.call(instance));
  const initial = current();
  if (initial === undefined) return;
  const entry = accessorCovers.child(get).child(set).child(property);
  entry.value ??= accessorCover(property, get, set);
  putOn(instance, property, entry.value, Object.is(initial, current()) ? initial : ANY_COPY);
}

export function defaultsRemover(model: ClassModel): (instance: object) => object {
  const { prototype } = model;
  const declared = new Set(propertiesOf(model));
  const privateFields = membersOf(prototype, levelsOf(prototype)).filter(
    ({ privateAccess, isStored, hidden }: Member): boolean => privateAccess !== undefined && isStored && !hidden,
  );
  const accessors = [...declared].flatMap((property: string): [string, PropertyDescriptor][] => {
    const descriptor = descriptorOf(prototype, property);
    return descriptor?.get === undefined ? [] : [[property, descriptor]];
  });
  return (instance: object): object => {
    const state: [string, unknown][] = [];
    // The last property goes first, which lets V8 keep the object's fast layout.
    for (const property of Object.keys(instance).reverse()) {
      if (declared.has(property)) {
        // An observable of MobX cannot be deleted.
        if (!Reflect.deleteProperty(instance, property))
          attempt((): boolean => Reflect.set(instance, property, undefined));
        continue;
      }
      const { value, writable } = Object.getOwnPropertyDescriptor(instance, property) as PropertyDescriptor;
      if (writable && Object.isExtensible(instance) && Reflect.deleteProperty(instance, property))
        state.push([property, value]);
      else Reflect.defineProperty(instance, property, { enumerable: false });
    }
    for (const [property, value] of state.reverse()) setUnlisted(instance, property, value);
    for (const { access } of privateFields) attempt((): void => access.set(instance, undefined));
    for (const [property, descriptor] of accessors) coverAccessor(instance, property, descriptor);
    return instance;
  };
}
