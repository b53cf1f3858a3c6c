// How a type as users write it becomes a node.

import { describeThrown, describeValue } from '../../errors/describe.js';
import { DefinitionError } from '../../errors/errors.js';
import { type Level, levelsOf } from '../declarations/store.js';
import { perRevision } from '../support/revision.js';
import { realPrototype } from '../support/stand-ins.js';
import { ANY, builtInType, UNTYPED } from '../types/built-ins.js';
import { resolveOnce, usingScope } from '../types/recursion.js';
import { arrayNode, type Class, classNode, innerTypes, type TypeNode, withRules } from '../types/type-node.js';
import { isJsonType, JsonType, type Scope, type TypeSpec } from '../types/type-spec.js';
import { tagging } from './tagging.js';

export const TOP_LEVEL: Scope = { args: [], unknown: UNTYPED };

/** Arrow functions have no prototype. Compiled for old targets they do, but are nameless or named `type`. */
function isThunk(candidate: Class | (() => TypeSpec)): candidate is () => TypeSpec {
  if (candidate.prototype === undefined) return true;
  // A factory has the prototype of what it makes, and a minifier may leave it nameless.
  if (candidate.prototype?.constructor !== candidate) return false;
  const { name } = candidate;
  return (name === '' || name === 'type') && !Function.prototype.toString.call(candidate).startsWith('class');
}

/** Rules that are made anew would be a new type each time, and a class that holds itself with them would never end. */
const fromThunks = perRevision((): WeakMap<object, TypeSpec> => new WeakMap());

function callThunk(thunk: () => TypeSpec): TypeSpec {
  try {
    const spec = fromThunks().get(thunk) ?? thunk();
    if ([spec].flat(Infinity as 1)[0] instanceof JsonType) fromThunks().set(thunk, spec);
    return spec;
  } catch (cause) {
    throw new DefinitionError(`The function that gives the type failed: ${describeThrown(cause)}`, { cause });
  }
}

function nodeOfClass(prototype: object, args?: readonly TypeNode[]): TypeNode {
  const hasTagKey = levelsOf(prototype).some(({ options }: Level): boolean => options.tagKey !== undefined);
  return hasTagKey ? tagging.nodeOfClass(prototype, args) : classNode(prototype, args);
}

export function typeOfPrototype(prototype: object, scope: Scope): TypeNode {
  const type = builtInType(realPrototype(prototype), scope.unknown) ?? nodeOfClass(prototype);
  return innerTypes(type).includes(scope.unknown) ? usingScope(type) : type;
}

export function resolveType(spec: TypeSpec, scope: Scope = TOP_LEVEL): TypeNode {
  if (spec instanceof JsonType)
    return resolveOnce(spec, [scope.unknown, ...scope.args], (): TypeNode => spec.resolve(scope));
  if (typeof spec === 'function') {
    if (isThunk(spec as Class)) return resolveType(callThunk(spec as () => TypeSpec), scope);
    return spec.prototype === Object.prototype ? ANY : typeOfPrototype(spec.prototype, scope);
  }
  if (Array.isArray(spec)) {
    if (spec.length === 1) return arrayNode(resolveType(spec[0], scope));
    throw new DefinitionError(
      `An array type has one element, as in [String], but this one has ${spec.length}. See t.tuple.`,
    );
  }
  // A type of a second copy is refused by name.
  if (isJsonType(spec)) levelsOf(Object.getPrototypeOf(spec));
  const advice =
    spec === undefined
      ? 'If the class is defined later, or two files import each other, write () => TheClass.'
      : 'Use a class, [X] for an array, or a type from t, such as t.enum(E).';
  throw new DefinitionError(`Expected a type, but got ${describeValue(spec)}. ${advice}`);
}

/** Only a class that holds itself with an ever larger argument gets this deep, and it would never end. */
const DEEPEST_ARGUMENT = 24;

function nestingOf(type: TypeNode): number {
  const parts = type.kind === 'class' ? type.args : type.kind === 'lazy' ? (type.scope ?? []) : innerTypes(type);
  return 1 + Math.max(0, ...parts.map(nestingOf));
}

export function genericNode(generic: TypeNode, ...args: TypeNode[]): TypeNode {
  const type = generic.kind === 'union' ? generic.base : generic;
  if (type?.kind !== 'class') throw new DefinitionError('t.generic takes a class, and then its type arguments.');
  const node = nodeOfClass(type.prototype, args);
  if (nestingOf(node) <= DEEPEST_ARGUMENT) return withRules(node, generic.rules);
  throw new DefinitionError(
    'A generic class holds itself with an argument that grows at every level. Use t.any there.',
  );
}

/** A subclass that is loaded later may change what a class means. */
const resolved = perRevision((): WeakMap<object, TypeNode> => new WeakMap());

/** Equals `resolveType` outside any class. It is on the path of every call, so it remembers its answers. */
export function resolveCallType(spec: TypeSpec): TypeNode {
  // An array literal is a new object in each call.
  if (Array.isArray(spec) && spec.length === 1) return arrayNode(resolveCallType(spec[0]));
  let type = resolved().get(spec);
  if (type === undefined) {
    type = resolveType(spec);
    resolved().set(spec, type);
  }
  return type;
}
