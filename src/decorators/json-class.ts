import { addToJSON } from '../codec/api/to-json.js';
import { describeValue } from '../errors/describe.js';
import { DefinitionError } from '../errors/errors.js';
import { noteAsyncChecks } from '../registry/constraints/async-use.js';
import { declarationOf } from '../registry/declarations/store.js';
import { registerSubclass } from '../registry/declared-types/hierarchy.js';
import type { ClassOptions } from '../registry/fields/options.js';
import { bringHierarchies } from './unions.js';

/** A class, even one with a private constructor. */
export interface AnyClass<T = object> {
  readonly prototype: T;
}

export function recordClass(type: unknown, options: ClassOptions): void {
  if (typeof type !== 'function' || type.prototype === undefined) {
    throw new DefinitionError(`Expected a class, but got ${describeValue(type)}.`);
  }
  if (options.tag !== undefined || options.tagKey !== undefined) bringHierarchies();
  noteAsyncChecks(options);
  const declaration = declarationOf(type.prototype);
  declaration.options = { ...declaration.options, ...options };
  if (options.tag !== undefined) registerSubclass(type.prototype);
  if (options.toJSON === true) addToJSON(type.prototype);
}

/** Sets options for a class and its subclasses. A class that needs none can do without it. */
export function JsonClass<Instance = unknown>(
  options: ClassOptions<Instance> = {},
): (type: AnyClass<Instance & object>, context?: { readonly kind: 'class' }) => void {
  if (typeof options !== 'object') throw new DefinitionError('Call the decorator: write @JsonClass(options).');
  return (type: AnyClass): void => recordClass(type, options);
}
