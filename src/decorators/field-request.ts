import { describeValue } from '../errors/describe.js';
import { DefinitionError } from '../errors/errors.js';
import type { FieldOptions } from '../registry/options.js';

export interface FieldRequest {
  readonly options: FieldOptions;
  readonly hidden: boolean;
}

/** Reads the arguments that `@Json` and `defineClass` share. */
export function fieldRequest(nameOrOptions: string | FieldOptions | undefined, options?: FieldOptions): FieldRequest {
  if (nameOrOptions === '-') return { options: {}, hidden: true };
  if (typeof nameOrOptions === 'string') return { options: { ...options, name: nameOrOptions }, hidden: false };
  if (nameOrOptions !== undefined && (typeof nameOrOptions !== 'object' || Array.isArray(nameOrOptions))) {
    throw new DefinitionError(
      `Expected a field's name or options, but got ${describeValue(nameOrOptions)}. A type goes in { type }.`,
    );
  }
  return { options: { ...nameOrOptions, ...options }, hidden: false };
}

let order = 0;

export function nextOrder(): number {
  return ++order;
}
