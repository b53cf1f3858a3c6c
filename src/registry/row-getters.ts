// A row, or an ORM's document, stands for an instance but lacks its getters. They are run on the row.

import { blame } from '../errors/trail.js';
import { attempt } from './attempt.js';
import { inherits, type Member, plainName } from './members.js';

/** What a class gives its instances: its methods and getters, and its initial values. */
interface Backing {
  readonly prototype: object;
  readonly sample: () => object | undefined;
}

/** An initial value that is an object would be shared by all rows, so it is not lent. */
function initialValue({ sample }: Backing, key: PropertyKey): unknown {
  const value: unknown = Object.getOwnPropertyDescriptor(sample() ?? {}, key)?.value;
  return Object(value) === value ? undefined : value;
}

/** The row as `this`. What a getter assigns, such as a cached result, does not reach the row. */
function asInstance(row: object, backing: Backing, onAsk?: (isThere: boolean) => void): object {
  let assigned: Map<PropertyKey, unknown> | undefined;
  return new Proxy(row, {
    get(_: object, key: PropertyKey, self: object): unknown {
      if (assigned?.has(key)) return assigned.get(key);
      const isThere = key in row;
      onAsk?.(isThere);
      if (isThere) return Reflect.get(row, key);
      return key in backing.prototype ? Reflect.get(backing.prototype, key, self) : initialValue(backing, key);
    },
    set(_: object, key: PropertyKey, value: unknown): boolean {
      assigned = (assigned ?? new Map()).set(key, value);
      return true;
    },
  });
}

type Compute = (row: object) => unknown;

function alwaysComputed(compute: Compute, label: string, backing: Backing): Compute {
  return (row: object): unknown => {
    try {
      return compute(asInstance(row, backing));
    } catch (error) {
      throw blame(`The row has no value for the getter ${label}, and running that on the row`, error);
    }
  };
}

/** A getter with a setter mostly fronts a value of its own, which the row lacks. It counts if it reads the row's values. */
function computedIfFromRow(compute: Compute, backing: Backing): Compute {
  let asksNothing = false;
  return (row: object): unknown => {
    if (asksNothing) return undefined;
    let hasFound = false;
    asksNothing = true;
    const onAsk = (isThere: boolean): void => {
      asksNothing = false;
      hasFound ||= isThere;
    };
    const value = attempt((): unknown => compute(asInstance(row, backing, onAsk)));
    return hasFound ? value : undefined;
  };
}

/** Gives a member's value for an object that does not have the member. Nothing for a member that is stored. */
export function rowGetter(member: Member, label: string, backing: Backing): Compute | undefined {
  const { compute, canSet, declaredOn, property, privateAccess } = member;
  if (compute === undefined) return undefined;
  const name = privateAccess === undefined ? property : plainName(member);
  const run = canSet ? computedIfFromRow(compute, backing) : alwaysComputed(compute, label, backing);
  return (row: object): unknown => (name in row || inherits(row, declaredOn) ? undefined : run(row));
}
