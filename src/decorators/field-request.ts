import { describeValue } from '../errors/describe.js';
import { DefinitionError } from '../errors/errors.js';
import { noteAsyncChecks } from '../registry/constraints/async-use.js';
import type { FieldOptions } from '../registry/fields/options.js';
import { isJsonType, type TypeSpec } from '../registry/types/type-spec.js';

export interface FieldRequest {
  readonly options: FieldOptions;
  readonly hidden: boolean;
}

/** What `@Json` is given first: a type, options, a name, or `'-'`. */
export type FieldDefinition = TypeSpec | FieldOptions | string;

export function isTypeSpec(value: unknown): value is TypeSpec {
  return typeof value === 'function' || Array.isArray(value) || isJsonType(value);
}

/** Reads the arguments that `@Json` and `defineClass` share. */
export function fieldRequest(first: FieldDefinition | undefined, second?: FieldOptions): FieldRequest {
  if (first === '-') return { options: {}, hidden: true };
  // A class has a `name`, so the compiler takes `@Json('key', Date)` for a name and options.
  const options = typeof second === 'function' ? { type: second } : second;
  if (typeof first === 'object') noteAsyncChecks(first as FieldOptions);
  noteAsyncChecks(options);
  if (typeof first === 'string') return { options: { ...options, name: first }, hidden: false };
  if (isTypeSpec(first)) {
    if (options?.type !== undefined) throw new DefinitionError('@Json is given two types. Remove the option type.');
    return { options: { ...options, type: first }, hidden: false };
  }
  if (first !== undefined && typeof first !== 'object')
    throw new DefinitionError(`Expected a field's type, name or options, but got ${describeValue(first)}.`);
  return { options: { ...first, ...options }, hidden: false };
}

let order = 0;

export function nextOrder(): number {
  return ++order;
}
