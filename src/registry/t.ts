import { DefinitionError } from '../errors/errors.js';
import { ANY, INT, INT8, INT16, INT32, INT64, UINT8, UINT16, UINT32, UINT64 } from './built-ins.js';
import { type Codec, codecNode } from './codec.js';
import { checkUnion, genericNode, oneOfNode, unionNode } from './compound.js';
import { enumNode } from './enum.js';
import type { Applied } from './generic-type.js';
import {
  type Class,
  type EnumValue,
  mapNode,
  nullableNode,
  recordNode,
  setNode,
  type TypeNode,
  tupleNode,
} from './type-node.js';
import { type Infer, JsonType, resolveType, type Scope, type TypeSpec } from './type-spec.js';

function fixed<T>(node: TypeNode): JsonType<T> {
  return new JsonType((): TypeNode => node);
}

/** A type made of others, which are resolved at first use, once all classes are defined. */
function composed<T>(parts: readonly TypeSpec[], make: (...parts: TypeNode[]) => TypeNode): JsonType<T> {
  return new JsonType(
    (scope: Scope): TypeNode => make(...parts.map((part: TypeSpec): TypeNode => resolveType(part, scope))),
  );
}

type InferEach<S extends readonly unknown[]> = { -readonly [Place in keyof S]: Infer<S[Place]> };
type EnumSource = readonly EnumValue[] | { readonly [name: string]: EnumValue };
type EnumMember<E> = E extends readonly (infer Member)[] ? Member : E[keyof E];

/** The types that no class stands for. */
export const t = {
  /** A whole number within ±(2^53 − 1). */
  int: fixed<number>(INT),
  int8: fixed<number>(INT8),
  int16: fixed<number>(INT16),
  int32: fixed<number>(INT32),
  uint8: fixed<number>(UINT8),
  uint16: fixed<number>(UINT16),
  uint32: fixed<number>(UINT32),
  /** A bigint that fits 64 bits, with a sign. */
  int64: fixed<bigint>(INT64),
  /** A bigint that fits 64 bits, without a sign. */
  uint64: fixed<bigint>(UINT64),
  /** Any JSON, read as `JSON.parse` reads it. */
  any: fixed<unknown>(ANY),

  /** A Date as `"2026-01-02"`, in UTC. */
  dateOnly: fixed<Date>({ kind: 'date', form: 'dateOnly' }),
  /** A Date as whole seconds since 1970. */
  unixSeconds: fixed<Date>({ kind: 'date', form: 'unixSeconds' }),
  /** A Date as milliseconds since 1970. */
  unixMillis: fixed<Date>({ kind: 'date', form: 'unixMillis' }),

  /** An array of fixed length, with a type for each place. */
  tuple<S extends readonly TypeSpec[]>(...items: S): JsonType<InferEach<S>> {
    return composed(items, tupleNode);
  },

  /** A Set, written as an array. */
  set<S extends TypeSpec>(item: S): JsonType<Set<Infer<S>>> {
    return composed([item], setNode);
  },

  /** A plain object whose keys are data. */
  record<S extends TypeSpec>(value: S): JsonType<Record<string, Infer<S>>> {
    return composed([value], recordNode);
  },

  /** A Map, written as an object. */
  map<K extends TypeSpec, V extends TypeSpec>(key: K, value: V): JsonType<Map<Infer<K>, Infer<V>>> {
    return composed([key, value], mapNode);
  },

  /** One of the members of an enum, or of a list of values. */
  enum<const E extends EnumSource>(members: E): JsonType<EnumMember<E>> {
    return new JsonType((): TypeNode => enumNode(members));
  },

  /** The type, or `null`. */
  nullable<S extends TypeSpec>(inner: S): JsonType<Infer<S> | null> {
    return composed([inner], nullableNode);
  },

  /** Classes that are told apart by the value under one key, which may stand anywhere in the object. */
  union<M extends Readonly<Record<string, TypeSpec>>>(key: string, members: M): JsonType<Infer<M[keyof M]>> {
    checkUnion(key, members);
    const names = Object.keys(members);
    return composed(Object.values(members), (...types: TypeNode[]): TypeNode => unionNode(key, names, types));
  },

  /** Types that are told apart by their kind of JSON value: string, number, boolean, array or object. */
  oneOf<S extends readonly TypeSpec[]>(...options: S): JsonType<Infer<S[number]>> {
    return composed(options, oneOfNode);
  },

  /** A generic class, with the types that `t.param` stands for in its fields. */
  generic<C extends Class | (() => Class), A extends readonly TypeSpec[]>(
    type: C,
    ...args: A
  ): JsonType<Applied<Infer<C>, InferEach<A>>> {
    return composed([type, ...args], genericNode);
  },

  /** In a field of a generic class: the argument at this place of `t.generic`, from 0. */
  param(index: number): JsonType<unknown> {
    if (!Number.isInteger(index) || index < 0) throw new DefinitionError('t.param takes 0, 1, 2 and so on.');
    return new JsonType(({ args, unknown }: Scope): TypeNode => args[index] ?? unknown);
  },

  /** A conversion between a field's value and a type that JSON can hold. */
  codec<W extends TypeSpec, T, Context = unknown>(codec: Codec<T, W, Context>): JsonType<T> {
    return new JsonType((scope: Scope): TypeNode => codecNode(codec, scope));
  },
} as const;
