import { describeThrown, describeValue } from '../../errors/describe.js';
import { DefinitionError } from '../../errors/errors.js';
import { isStackOverflow } from '../../errors/limits.js';
import { inherits } from '../support/prototypes.js';
import { provisionally } from '../support/revision.js';
import type { Level } from './store.js';

export type Constructor = new (...args: unknown[]) => object;

export function className(prototype: object): string {
  return prototype.constructor?.name || 'an anonymous class';
}

/** The error for a constructor or a `create` function that threw. */
export function creationFailed(prototype: object, cause: unknown): unknown {
  if (isStackOverflow(cause)) return cause;
  return new DefinitionError(
    `An instance of ${className(prototype)} could not be made: ${describeThrown(cause)}. ` +
      'If its constructor needs arguments, say how to call it with @JsonClass({ construct }) or @JsonClass({ create }).',
    { cause },
  );
}

/** A mixin function that copies all the properties of a prototype also copies its `constructor`. */
function hasOtherConstructor(prototype: object): boolean {
  return Object.hasOwn(prototype, 'constructor') && prototype.constructor?.prototype !== prototype;
}

function checkedNew(prototype: object): object {
  const instance = new (prototype.constructor as Constructor)();
  if (inherits(instance, prototype)) return instance;
  throw new TypeError('a mixin has given its prototype the constructor of another class. Do not copy constructor');
}

/** The function that makes the instances of a class. Its errors are for `creationFailed`. */
export function creatorOf(prototype: object, levels: readonly Level[]): (() => object) | undefined {
  const level = levels.findLast(({ options }: Level): boolean => options.create !== undefined);
  const create = level?.options.create;
  if (create === undefined) return hasOtherConstructor(prototype) ? (): object => checkedNew(prototype) : undefined;
  const isInherited = level?.prototype !== prototype;
  return (): object => {
    const instance: unknown = create(prototype.constructor as Constructor);
    if (typeof instance === 'object' && instance !== null && (!isInherited || inherits(instance, prototype))) {
      return instance;
    }
    throw new TypeError(`${isInherited ? 'the inherited ' : ''}create returned ${describeValue(instance)}`);
  };
}

export type Construct = (values: object) => object;

/** The function that builds the instances of a class from their values, unless a subclass has gone back to `create`. */
export function builderOf(prototype: object, levels: readonly Level[]): Construct | undefined {
  const level = levels.findLast(({ options }: Level): boolean => (options.construct ?? options.create) !== undefined);
  const construct = level?.options.construct;
  if (construct === undefined) return undefined;
  const isInherited = level?.prototype !== prototype;
  return (values: object): object => {
    const instance: unknown = construct(values as never, prototype.constructor as Constructor);
    if (inherits(instance as object, prototype)) return instance as object;
    const name = className(prototype);
    const advice = isInherited ? `Give ${name} its own, or use the second argument.` : 'Return an instance.';
    throw new DefinitionError(
      `The ${isInherited ? 'inherited ' : ''}construct of ${name} returned ${describeValue(instance)}. ${advice}`,
    );
  };
}

const beingSampled = new Set<object>();

export function isSampling(): boolean {
  return beingSampled.size > 0;
}

/**
 * An instance that shows the initial values of a class, if one can be made. A constructor may call classwire on its
 * own instance. That call goes without a sample, so nothing that it compiles is kept.
 */
export function sampleOf(prototype: object, make: () => object): object | undefined {
  if (beingSampled.has(prototype)) return undefined;
  beingSampled.add(prototype);
  try {
    return provisionally(make);
  } catch {
    // Such a class can still be written. Reading it reports the failure.
    return undefined;
  } finally {
    beingSampled.delete(prototype);
  }
}
