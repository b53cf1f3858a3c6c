// A type as users write it.

import { markForm } from '../support/marks.js';
import type { Class, TypeNode } from './type-node.js';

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
