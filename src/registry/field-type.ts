// Finds a field's type: from its `type` option, else from emitted metadata, else from its initial value.
import { emittedType } from './declarations.js';
import type { Member } from './members.js';
import type { TypeNode } from './type-node.js';
import { resolveType, type Scope, type TypeSpec, typeOfPrototype } from './type-spec.js';

/** What compilers emit for a union, an interface, or a value that JSON cannot hold. */
const UNINFORMATIVE = new Set<unknown>([Object.prototype, Function.prototype, Promise.prototype, Symbol.prototype]);

function inferredType(prototype: object | null | undefined, scope: Scope): TypeNode | undefined {
  if (prototype === null || prototype === undefined || UNINFORMATIVE.has(prototype)) return undefined;
  return typeOfPrototype(prototype, scope);
}

export function fieldType(member: Member, scope: Scope, initialValue: () => unknown): TypeNode {
  if ('type' in member.options) return resolveType(member.options.type as TypeSpec, scope);
  const emitted = emittedType(member.declaredOn, member.property);
  const fromMetadata = typeof emitted === 'function' ? inferredType(emitted.prototype, scope) : undefined;
  if (fromMetadata !== undefined) return fromMetadata;
  const value = initialValue() ?? undefined;
  return inferredType(value === undefined ? undefined : Object.getPrototypeOf(value), scope) ?? scope.unknown;
}
