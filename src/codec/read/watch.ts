// A check is written for whole values. Where fields are absent by design, it has no verdict once it looks at one.
//
// Only the checked object is watched at first, and a nested one from when the check reaches for it. Nothing in a
// collection is, since the sender could then add an item to switch the check off.

import { prototypeOf } from '../../registry/dispatch/rules.js';
import { declaredModelOf, propertiesOf } from '../../registry/model/model.js';
import { attempt } from '../../registry/support/attempt.js';
import { remember } from '../../registry/support/memo.js';

type Properties = Record<string, unknown>;

/** Innermost last, since a check may read another document. */
const watches: Watch[] = [];
/** What the covers of nested objects stand for. */
const covered = new WeakMap<object, Properties>();

// All objects share these accessors, and so go on sharing their shapes.
const ABSENT: PropertyDescriptor = {
  configurable: true,
  get(this: object): undefined {
    for (const watch of watches) watch.hasLooked ||= watch.objects.has(this);
  },
};
const nestedCovers = new Map<string, PropertyDescriptor>();

function nestedCover(property: string): PropertyDescriptor {
  return {
    get(this: object): unknown {
      const nested = covered.get(this)?.[property];
      if (isInstance(nested)) for (const watch of watches) if (watch.objects.has(this)) watch.enter(nested, [], true);
      return nested;
    },
    set(this: object, value: unknown): void {
      Reflect.set(covered.get(this) as Properties, property, value);
    },
  };
}

function isInstance(value: unknown): value is object {
  return typeof value === 'object' && value !== null && declaredModelOf(prototypeOf(value)) !== undefined;
}

/** V8 keeps an object's fast layout only if its last properties are the ones to go, so all from the first change on do. */
function redefine(object: object, changes: ReadonlyMap<string, PropertyDescriptor | undefined>): void {
  const keys = Object.keys(object);
  const first = keys.findIndex((key: string): boolean => changes.has(key));
  const after = new Map<string, PropertyDescriptor | undefined>();
  for (const key of first < 0 ? [] : keys.slice(first)) after.set(key, Reflect.getOwnPropertyDescriptor(object, key));
  for (const [key, descriptor] of changes) after.set(key, descriptor);
  for (const key of [...after.keys()].reverse()) Reflect.deleteProperty(object, key);
  for (const [key, descriptor] of after) if (descriptor !== undefined) Reflect.defineProperty(object, key, descriptor);
}

class Watch {
  hasLooked: boolean = false;
  readonly objects = new Set<object>();
  readonly #uncovers: (() => void)[] = [];

  /** Unless `isPartial`, only the properties in `lacks` are absent by design. A frozen object excuses nothing. */
  enter(object: object, lacks: readonly string[], isPartial: boolean): void {
    if (this.hasLooked || this.objects.has(object) || !Object.isExtensible(object)) return;
    const model = isPartial ? declaredModelOf(prototypeOf(object)) : undefined;
    const absent: string[] = [];
    const nested: Properties = {};
    for (const property of model === undefined ? lacks : [...lacks, ...propertiesOf(model)]) {
      const value = attempt((): unknown => Reflect.get(object, property));
      if (value === undefined) absent.push(property);
      else if (isPartial && isInstance(value)) nested[property] = value;
    }
    // A getter that ran just now was not run by the check.
    this.hasLooked = false;
    this.objects.add(object);
    if (Object.keys(nested).length > 0) this.#coverNested(object, nested);
    for (const property of absent) this.#coverAbsent(object, property);
  }

  end(): void {
    for (const uncover of this.#uncovers.reverse()) uncover();
  }

  #coverAbsent(object: object, property: string): void {
    const before = Reflect.getOwnPropertyDescriptor(object, property);
    Reflect.defineProperty(object, property, ABSENT);
    this.#uncovers.push((): unknown =>
      before === undefined
        ? Reflect.deleteProperty(object, property)
        : Reflect.defineProperty(object, property, before),
    );
  }

  #coverNested(object: object, nested: Properties): void {
    const before = new Map<string, PropertyDescriptor | undefined>();
    const covers = new Map<string, PropertyDescriptor>();
    for (const property of Object.keys(nested)) {
      const own = Reflect.getOwnPropertyDescriptor(object, property);
      const accessors = remember(nestedCovers, property, nestedCover);
      before.set(property, own);
      covers.set(property, { ...accessors, configurable: true, enumerable: own?.enumerable === true });
    }
    covered.set(object, nested);
    redefine(object, covers);
    this.#uncovers.push((): void => {
      for (const [property, own] of before) if (own?.writable) own.value = nested[property];
      // A check that has frozen the object has made the covers stay.
      if (!Object.isExtensible(object)) return;
      redefine(object, before);
      covered.delete(object);
    });
  }
}

/** Whether `ask` looks at a field of the value that is absent by design. What it throws after that does not count. */
export function looksAtAbsent(value: unknown, lacks: readonly string[], isPartial: boolean, ask: () => void): boolean {
  if (lacks.length === 0 && !(isPartial && isInstance(value))) {
    ask();
    return false;
  }
  const watch = new Watch();
  watches.push(watch);
  try {
    watch.enter(value as object, lacks, isPartial);
    ask();
  } catch (error) {
    if (!watch.hasLooked) throw error;
  } finally {
    watch.end();
    watches.pop();
  }
  return watch.hasLooked;
}

/** Whether a path of properties leads to a value that was sent whole, or into one. */
export function leadsToSent(value: unknown, [property, ...below]: readonly unknown[]): boolean {
  if (!isInstance(value)) return value !== undefined;
  if (property === undefined) return false;
  return leadsToSent(
    attempt((): unknown => Reflect.get(value, property as PropertyKey)),
    below,
  );
}
