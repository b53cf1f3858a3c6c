// A check is written for whole values. Where fields are absent by design, it has no verdict once it looks at one.
//
// Only the checked object is watched at first, and a nested one from when the check reaches for it. Nothing in a
// collection is, since the sender could then add an item to switch the check off.

import { attempt } from '../../registry/attempt.js';
import { declaredModelOf, propertiesOf } from '../../registry/model.js';
import { prototypeOf } from '../../registry/rules.js';

/** Innermost last, since a check may read another document. */
const watches: Watch[] = [];

/** One getter for all, so that the watched objects keep sharing their shapes. */
const ABSENT: PropertyDescriptor = {
  configurable: true,
  get(this: object): undefined {
    for (const watch of watches) watch.hasLooked ||= watch.objects.has(this);
  },
};

function isInstance(value: unknown): value is object {
  return typeof value === 'object' && value !== null && declaredModelOf(prototypeOf(value)) !== undefined;
}

class Watch {
  hasLooked: boolean = false;
  readonly objects = new Set<object>();
  readonly #uncovers: (() => void)[] = [];

  /** Unless `isPartial`, only the properties in `lacks` are absent by design. */
  enter(object: object, lacks: readonly string[], isPartial: boolean): void {
    if (this.hasLooked || this.objects.has(object)) return;
    const model = isPartial ? declaredModelOf(prototypeOf(object)) : undefined;
    const properties = model === undefined ? lacks : [...lacks, ...propertiesOf(model)];
    const values = properties.map((property: string): unknown => attempt((): unknown => Reflect.get(object, property)));
    // A getter that ran just now was not run by the check.
    this.hasLooked = false;
    this.objects.add(object);
    for (const [at, value] of values.entries()) {
      if (value === undefined) this.#cover(object, properties[at], ABSENT);
      else if (isPartial && isInstance(value)) this.#coverNested(object, properties[at], value);
    }
  }

  end(): void {
    for (const uncover of this.#uncovers.reverse()) uncover();
  }

  /** Gives the function that takes the cover off. A frozen object takes none, and so excuses nothing. */
  #cover(object: object, property: string, cover: PropertyDescriptor): () => void {
    const before = Reflect.getOwnPropertyDescriptor(object, property);
    let isOn = Reflect.defineProperty(object, property, cover);
    const uncover = (): void => {
      if (isOn && before === undefined) Reflect.deleteProperty(object, property);
      else if (isOn) Reflect.defineProperty(object, property, before as PropertyDescriptor);
      isOn = false;
    };
    this.#uncovers.push(uncover);
    return uncover;
  }

  #coverNested(object: object, property: string, nested: object): void {
    const get = (): object => {
      uncover();
      this.enter(nested, [], true);
      return nested;
    };
    const set = (value: unknown): void => {
      uncover();
      Reflect.set(object, property, value);
    };
    const uncover = this.#cover(object, property, { configurable: true, get, set });
  }
}

/** Gives nothing if `ask` looks at a field of the value that is absent by design, even if it then throws. */
export function unlessExcused<T>(
  value: unknown,
  lacks: readonly string[],
  isPartial: boolean,
  ask: () => T,
): T | undefined {
  if (lacks.length === 0 && !(isPartial && isInstance(value))) return ask();
  const watch = new Watch();
  watches.push(watch);
  try {
    watch.enter(value as object, lacks, isPartial);
    const answer = ask();
    return watch.hasLooked ? undefined : answer;
  } catch (error) {
    if (watch.hasLooked) return undefined;
    throw error;
  } finally {
    watch.end();
    watches.pop();
  }
}
