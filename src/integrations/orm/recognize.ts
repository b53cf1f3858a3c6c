// The ORMs' classes are known by their shape, so that no ORM is imported, and two copies of one both work.
import type { WriteRule } from '../../registry/rules.js';

export function hasMethods(prototype: object, ...names: string[]): boolean {
  return names.every((name: string): boolean => typeof Reflect.get(prototype, name) === 'function');
}

/** Its `toJSON` would write every column, also those of the declared entities inside it. */
export const UNDECLARED_ENTITY: WriteRule = { kind: 'entity' };
