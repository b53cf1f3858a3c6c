// Finds a field's type: from its `type` option, else from emitted metadata, else from its initial value.

import { impliesType } from '../constraints/rules-in.js';
import type { Member } from '../declarations/members.js';
import { emittedType } from '../declarations/store.js';
import { resolveType, typeOfPrototype } from '../declared-types/resolve-type.js';
import { ANY } from '../types/built-ins.js';
import type { TypeNode } from '../types/type-node.js';
import type { Scope, TypeSpec } from '../types/type-spec.js';

/** What compilers emit for a union, an interface, or a value that JSON cannot hold. */
const UNINFORMATIVE = new Set<unknown>([Object.prototype, Function.prototype, Promise.prototype, Symbol.prototype]);

function inferredType(prototype: object | null | undefined, scope: Scope): TypeNode | undefined {
  if (prototype === null || prototype === undefined || UNINFORMATIVE.has(prototype)) return undefined;
  return typeOfPrototype(prototype, scope);
}

function typeFromMetadata({ declaredOn, property }: Member, scope: Scope): TypeNode | undefined {
  const emitted = emittedType(declaredOn, property);
  return typeof emitted === 'function' ? inferredType(emitted.prototype, scope) : undefined;
}

export function fieldType(member: Member, scope: Scope, initialValue: () => unknown): TypeNode {
  if ('type' in member.options) return resolveType(member.options.type as TypeSpec, scope);
  const fromMetadata = typeFromMetadata(member, scope);
  if (fromMetadata !== undefined) return fromMetadata;
  const value = initialValue() ?? undefined;
  return inferredType(value === undefined ? undefined : Object.getPrototypeOf(value), scope) ?? scope.unknown;
}

/** An intake may give anything that no type or keyword rules out. */
export function intakeType(member: Member, { args, unknown }: Scope): TypeNode {
  const scope: Scope = { args, unknown: ANY };
  const spec = member.intake?.resultType;
  return spec === undefined
    ? (typeFromMetadata(member, scope) ?? (impliesType(member.options) ? unknown : ANY))
    : resolveType(spec, scope);
}
