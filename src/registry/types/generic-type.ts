// TypeScript cannot apply a generic class to an argument. It gives `Page<unknown>`, whose holes are filled here.

type IsUnknown<T> = 0 extends 1 & T ? false : unknown extends T ? true : false;

type Leaf = string | number | boolean | bigint | symbol | null | undefined | Date | ArrayBufferView;

type FillProperties<T, Argument> = { [Key in keyof T]: Fill<T[Key], Argument> };

/** A mapped type loses private members, so a class that has some is kept beside it. */
type FillObject<T, Argument> = { [Key in keyof T]: T[Key] } extends T
  ? FillProperties<T, Argument>
  : FillProperties<T, Argument> & T;

type Fill<T, Argument> =
  IsUnknown<T> extends true
    ? Argument
    : T extends Leaf
      ? T
      : T extends (...args: infer Parameters) => infer Result
        ? IsUnknown<Result extends (infer Item)[] ? Item : Result> extends true
          ? (...args: Parameters) => Fill<Result, Argument>
          : T
        : T extends Map<infer Key, infer Value>
          ? Map<Fill<Key, Argument>, Fill<Value, Argument>>
          : T extends Set<infer Item>
            ? Set<Fill<Item, Argument>>
            : FillObject<T, Argument>;

/** With several arguments the holes cannot be told apart, and stay `unknown`. */
export type Applied<Generic, Arguments extends readonly unknown[]> = Arguments extends readonly [infer Argument]
  ? Fill<Generic, Argument>
  : Generic;
