// The types that no class stands for. `t` is a module, so that a bundler can leave out those that are not named.

import { keyIdentity } from '../codec/kinds/key-identity.js';
import { lazyDecoder } from '../codec/kinds/lazy.js';
import { tupleDecoder } from '../codec/kinds/tuple.js';
import { brought } from '../codec/read/brought.js';
import { byKeysDecoder } from '../codec/read/by-keys.js';
import { contentNode, keyedNode } from '../codec/rules/envelopes.js';
import { describeValue } from '../errors/describe.js';
import { DefinitionError } from '../errors/errors.js';
import { noteAsyncChecks } from '../registry/constraints/async-use.js';
import type { Checked, Rules } from '../registry/constraints/rule.js';
import { type Codec, codecNode } from '../registry/declared-types/codec.js';
import { genericNode, resolveType } from '../registry/declared-types/resolve-type.js';
import { ANYTHING, optionProblems, RULE_OPTIONS } from '../registry/fields/options.js';
import { once } from '../registry/support/memo.js';
import { ANY, INT, INT8, INT16, INT32, INT64, UINT8, UINT16, UINT32, UINT64 } from '../registry/types/built-ins.js';
import { dateWithDigits } from '../registry/types/date-digits.js';
import { enumNode } from '../registry/types/enum.js';
import type { Applied } from '../registry/types/generic-type.js';
import { oneOfNode } from '../registry/types/one-of.js';
import { allowRecursion, usingScope } from '../registry/types/recursion.js';
import { refined } from '../registry/types/refine.js';
import {
  type Class,
  containsType,
  type EnumValue,
  mapNode,
  nullableNode,
  recordNode,
  setNode,
  type TypeNode,
  tupleNode,
} from '../registry/types/type-node.js';
import { type ClosedClass, type Infer, JsonType, type Scope, type TypeSpec } from '../registry/types/type-spec.js';
import { unionNode } from '../registry/types/unions.js';
import { type InferEach, type InferItems, OptionalItem } from './optional-item.js';
import { hasMembers, type MemberPairs, type NamedMembers, type UnionOptions, unionRequest } from './union-request.js';
import { bringUnions } from './unions.js';

function fixed<T>(node: TypeNode): JsonType<T> {
  return new JsonType((): TypeNode => node);
}

/** A type made of others, which are resolved at first use, once all classes are defined. */
function composed<T>(parts: readonly TypeSpec[], make: (...parts: TypeNode[]) => TypeNode): JsonType<T> {
  return new JsonType(
    (scope: Scope): TypeNode => make(...parts.map((part: TypeSpec): TypeNode => resolveType(part, scope))),
  );
}

type EnumSource = readonly EnumValue[] | { readonly [name: string]: EnumValue };
type EnumMember<E> = E extends readonly (infer Member)[] ? Member : E[keyof E];

/** A whole number within ±(2^53 − 1). */
export const int: JsonType<number> = /* @__PURE__ */ fixed(INT);
/** A whole number from −128 to 127. */
export const int8: JsonType<number> = /* @__PURE__ */ fixed(INT8);
/** A whole number from −32,768 to 32,767. */
export const int16: JsonType<number> = /* @__PURE__ */ fixed(INT16);
/** A whole number from −2^31 to 2^31 − 1. */
export const int32: JsonType<number> = /* @__PURE__ */ fixed(INT32);
/** A whole number from 0 to 255. */
export const uint8: JsonType<number> = /* @__PURE__ */ fixed(UINT8);
/** A whole number from 0 to 65,535. */
export const uint16: JsonType<number> = /* @__PURE__ */ fixed(UINT16);
/** A whole number from 0 to 2^32 − 1. */
export const uint32: JsonType<number> = /* @__PURE__ */ fixed(UINT32);
/** A bigint that fits 64 bits, with a sign. */
export const int64: JsonType<bigint> = /* @__PURE__ */ fixed(INT64);
/** A bigint that fits 64 bits, without a sign. */
export const uint64: JsonType<bigint> = /* @__PURE__ */ fixed(UINT64);
/** Any JSON, read as `JSON.parse` reads it. */
export const any: JsonType<unknown> = /* @__PURE__ */ fixed(ANY);

/** A Date as `"2026-01-02"`, in UTC. */
export const dateOnly: JsonType<Date> = /* @__PURE__ */ fixed({ kind: 'date', form: 'dateOnly' });
/** A Date at local midnight, as `"2026-01-02"`. */
export const localDate: JsonType<Date> = /* @__PURE__ */ fixed({ kind: 'date', form: 'localDate' });
/** A Date as whole seconds since 1970. */
export const unixSeconds: JsonType<Date> = /* @__PURE__ */ fixed({ kind: 'date', form: 'unixSeconds' });
/** A Date as milliseconds since 1970. */
export const unixMillis: JsonType<Date> = /* @__PURE__ */ fixed({ kind: 'date', form: 'unixMillis' });

/** A Date with exactly this many decimals: with 0, as `"2026-01-02T03:04:05Z"`. Writing cuts further ones off. */
export function date(options: { readonly digits: 0 | 1 | 2 | 3 }): JsonType<Date> {
  return fixed(dateWithDigits(options?.digits));
}

/** An array with a type for each place. Its last places may be `t.optional`. */
export function tuple<S extends readonly TypeSpec[]>(...items: S): JsonType<InferItems<S>> {
  brought.tuple = tupleDecoder;
  const least = items.findLastIndex((item: TypeSpec): boolean => !(item instanceof OptionalItem)) + 1;
  const parts = items.map(
    (item: TypeSpec, at: number): TypeSpec => (at < least ? item : (item as OptionalItem<unknown>).item),
  );
  return composed(parts, (...types: TypeNode[]): TypeNode => tupleNode(types, least));
}

/** An item at the end of a `t.tuple`, which an array may lack. */
export function optional<S extends TypeSpec>(item: S): JsonType<Infer<S>> & { readonly isOptional: true } {
  return new OptionalItem(item);
}

/** A type that holds itself, with no class in between. The function runs at first use. */
export function lazy<S extends TypeSpec>(type: () => S): JsonType<Infer<S>> {
  if (typeof type !== 'function') throw new DefinitionError('t.lazy takes a function, as in t.lazy(() => TheType).');
  brought.lazy = lazyDecoder;
  return new JsonType((scope: Scope): TypeNode => {
    allowRecursion();
    return resolveType(type, scope);
  });
}

/** A Set, written as an array. */
export function set<S extends TypeSpec>(item: S): JsonType<Set<Infer<S>>> {
  return composed([item], setNode);
}

/** A plain object whose keys are data. */
export function record<S extends TypeSpec>(value: S): JsonType<Record<string, Infer<S>>>;
export function record(value: TypeSpec, second?: unknown): JsonType<unknown> {
  // As a callback of `map`, it is given an index.
  if (Object(second) === second)
    throw new DefinitionError(
      't.record takes only the type of its values. For keys with a type, use t.map(Key, Value).',
    );
  return composed([value], recordNode);
}

/** A Map, written as an object. */
export function map<K extends TypeSpec, V extends TypeSpec>(key: K, value: V): JsonType<Map<Infer<K>, Infer<V>>> {
  brought.keyIdentity = keyIdentity;
  return composed([key, value], (keys: TypeNode, values: TypeNode): TypeNode => {
    if (!containsType(keys, (type: TypeNode): boolean => type.kind === 'enum' && type.fallback !== undefined))
      return mapNode(keys, values);
    throw new DefinitionError("An enum's fallback would make one key of many, and lose values. Use String as the key.");
  });
}

/** One of the members of an enum, or of a list of values. Any other value of their kind is read as the `fallback`. */
function enumOf<const E extends EnumSource>(
  members: E,
  options: { readonly fallback?: EnumMember<E> } = {},
): JsonType<EnumMember<E>> {
  // As a callback of `map`, it is given an index.
  const problems = Object(options) === options ? optionProblems(options, { fallback: ANYTHING }) : [];
  if (typeof options === 'string') problems.push('Its options are an object, as in { fallback }.');
  if (problems.length > 0) throw new DefinitionError(`t.enum is called wrongly. ${problems.join(' ')}`);
  // A list that changes after its first use makes another type, and leaves this one alone.
  return new JsonType(once((): TypeNode => enumNode(members, options?.fallback)));
}

export { enumOf as enum };

/** The type, or `null`. */
export function nullable<S extends TypeSpec>(inner: S): JsonType<Infer<S> | null> {
  return composed([inner], nullableNode);
}

/** Classes that are told apart by the value under one key, which may stand anywhere in the object. */
export function union<const P extends MemberPairs, Fallback extends TypeSpec = never>(
  key: string,
  members: P,
  options?: UnionOptions<Fallback, P[number][0]>,
): JsonType<Infer<P[number][1]> | Infer<Fallback>>;
/** Classes that are told apart by the value under one key, which may stand anywhere in the object. */
export function union<M extends NamedMembers>(key: string, members: M): JsonType<Infer<M[keyof M]>>;
/** Classes that are told apart by the value under one key, which may stand anywhere in the object. */
export function union<M extends NamedMembers, Fallback extends TypeSpec = never>(
  key: string,
  members: M,
  options?: UnionOptions<Fallback, keyof M>,
): JsonType<Infer<M[keyof M]> | Infer<Fallback>>;
export function union(
  key: string,
  members: MemberPairs | NamedMembers,
  options: UnionOptions<TypeSpec, unknown> = {},
): JsonType<unknown> {
  const { tags, types } = unionRequest(key, members, options);
  const { content } = options;
  bringUnions();
  return composed(
    types,
    (...nodes: TypeNode[]): TypeNode =>
      content === undefined ? unionNode(key, tags, nodes) : contentNode(key, content, tags, nodes),
  );
}

/** Classes that are told apart by the one key of an object around them, as in `{"circle":{…}}`. */
export function keyed<M extends NamedMembers>(members: M): JsonType<Infer<M[keyof M]>> {
  if (!hasMembers(members) || Array.isArray(members))
    throw new DefinitionError(`t.keyed takes { key: Class }, but got ${describeValue(members)}.`);
  bringUnions();
  const names = Object.keys(members);
  return composed(Object.values(members), (...types: TypeNode[]): TypeNode => keyedNode(names, types));
}

/** Types that are told apart by their kind of JSON value, and classes by their required keys. */
export function oneOf<S extends readonly TypeSpec[]>(...options: S): JsonType<Infer<S[number]>> {
  brought.byKeys = byKeysDecoder;
  return composed(options, oneOfNode);
}

/** A generic class, with the types that `t.param` stands for in its fields. */
export function generic<C extends Class | ClosedClass | (() => Class | ClosedClass), A extends readonly TypeSpec[]>(
  type: C,
  ...args: A
): JsonType<Applied<Infer<C>, InferEach<A>>> {
  return composed([type, ...args], genericNode);
}

/** In a field of a generic class: the argument at this place of `t.generic`, from 0. */
export function param(index: number): JsonType<unknown> {
  if (!Number.isInteger(index) || index < 0) throw new DefinitionError('t.param takes 0, 1, 2 and so on.');
  return new JsonType(({ args, unknown }: Scope): TypeNode => usingScope(args[index] ?? unknown));
}

/** A conversion between a field's value and a type that JSON can hold. */
export function codec<W extends TypeSpec, T, Context = unknown>(conversion: Codec<T, W, Context>): JsonType<T> {
  return new JsonType((scope: Scope): TypeNode => codecNode(conversion, scope));
}

/** The type, with rules that its values must keep to when they are read. */
export function refine<S extends TypeSpec>(type: S, rules: Rules<Checked<Infer<S>>>): JsonType<Infer<S>> {
  const problems = Object(rules) === rules ? optionProblems(rules, RULE_OPTIONS) : ['Give it a type, and then rules.'];
  if (problems.length > 0) throw new DefinitionError(`t.refine is called wrongly. ${problems.join(' ')}`);
  const copy: Rules = { ...rules };
  noteAsyncChecks(copy);
  return composed([type], (inner: TypeNode): TypeNode => refined(inner, copy));
}
