import { prototypeOf } from '../../registry/dispatch/rules.js';
import { remember } from '../../registry/support/memo.js';
import { prototypeChain } from '../../registry/support/prototypes.js';

/** Gives the function that finds the candidates which have an object's class, or else its nearest base. */
export function byNearestClass<T>(
  all: readonly T[],
  hasClass: (candidate: T, prototype: object) => boolean,
): (object: object) => readonly T[] {
  const nearestOf = (prototype: object): T[] =>
    prototypeChain(prototype)
      .map((link: object): T[] => all.filter((candidate: T): boolean => hasClass(candidate, link)))
      .find((found: T[]): boolean => found.length > 0) ?? [];
  const byPrototype = new WeakMap<object, T[]>();
  return (object: object): readonly T[] => remember(byPrototype, prototypeOf(object), nearestOf);
}
