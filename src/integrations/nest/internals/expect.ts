// Everything that this entry knows of its neighbours beyond their public API is in this folder, and is checked here
// when the application starts.
import { DefinitionError } from '../../../errors/errors.js';

export function internalChanged(name: string): DefinitionError {
  return new DefinitionError(
    `JsonModule relies on ${name}, which is different in the installed version. Update classwire, or go back to a ` +
      'version that it supports.',
  );
}

export function expectInternal(name: string, isAsKnown: boolean): void {
  if (!isAsKnown) throw internalChanged(name);
}

export function expectMethods(name: string, owner: object, methods: readonly string[]): void {
  for (const method of methods) expectInternal(`${name}.${method}`, typeof Reflect.get(owner, method) === 'function');
}
