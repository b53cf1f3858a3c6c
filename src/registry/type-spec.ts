// A type as users write it, and how it becomes a node.

import { describeThrown, describeValue } from '../errors/describe.js';
import { DefinitionError } from '../errors/errors.js';
import { ANY, builtInType, UNTYPED } from './built-ins.js';
import { levelsOf } from './declarations.js';
import { nodeOfClass } from './hierarchy.js';
import { markForm } from './marks.js';
import { resolveOnce, usingScope } from './recursion.js';
import { perRevision } from './revision.js';
import { realPrototype } from './stand-ins.js';
import { arrayNode, type Class, innerTypes, type TypeNode } from './type-node.js';

/** What a type is resolved against. */
export interface Scope {
  /** The arguments of the generic class whose field this is. */
  readonly args: readonly TypeNode[];
  /** Stands wherever the type leaves something unsaid. */
  readonly unknown: TypeNode;
}

declare const valueType: unique symbol;

/** A type made by `t`, whose values are `T`. */
export class JsonType<T> {
  declare readonly [valueType]: T;
  /** @internal */
  readonly resolve: (scope: Scope) => TypeNode;

  /** @internal */
  constructor(resolve: (scope: Scope) => TypeNode) {
    this.resolve = resolve;
  }
}

markForm(JsonType.prototype);

/** Also true for one of a second copy, which is refused when it is resolved. */
export function isJsonType(value: unknown): value is JsonType<unknown> {
  return typeof value === 'object' && typeof (value as Partial<JsonType<unknown>> | null)?.resolve === 'function';
}

/** A class whose constructor is private or protected. */
export type ClosedClass = NewableFunction & { readonly prototype: object };

/** `dayjs` or `moment`. Neither package exports its class, but the function has that class's prototype. */
interface DateFactory<T = unknown> {
  (...args: never[]): unknown;
  unix(seconds: number): T;
}

/** A class, `[X]` for an array, a type from `t`, `dayjs` or `moment`, or a function that returns one of these. */
export type TypeSpec =
  JsonType<unknown> | Class | ClosedClass | BigIntConstructor | DateFactory | readonly TypeSpec[] | (() => TypeSpec);

/** The TypeScript type of the values of a classwire type. */
export type Infer<S> = [TypeSpec] extends [S] ? unknown : InferEach<S>;

type InferEach<S> =
  S extends JsonType<infer T>
    ? T
    : S extends readonly (infer Item)[]
      ? Infer<Item>[]
      : S extends StringConstructor | NumberConstructor | BooleanConstructor | BigIntConstructor
        ? ReturnType<S>
        : S extends ObjectConstructor
          ? unknown
          : S extends Class
            ? InstanceOf<S>
            : S extends DateFactory<infer Made>
              ? Made
              : S extends () => infer Later
                ? Infer<Later>
                : S extends { readonly prototype: infer Instance }
                  ? Instance
                  : unknown;

// Built-in collections have overloaded constructors, the last of which is not always the telling one.
type InstanceOf<C extends Class> = C extends SetConstructor
  ? Set<unknown>
  : C extends MapConstructor
    ? Map<unknown, unknown>
    : C extends Class<infer T>
      ? T
      : never;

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
