// The classwire type of a property, as source text for a compile error. Types have no names, so classes get a stand-in.
import type { IsUnion, Unwrapped } from './agreement.js';

/** Follows a type that is wider than the property, such as `String` for a branded id. */
type BrandMark = '\0';

type Unmarked<Text extends string> = Text extends `${infer Before}${BrandMark}${infer After}`
  ? `${Before}${Unmarked<After>}`
  : Text;

/** What goes in the option `type`. */
export type TypeText<Value> = Unmarked<Spelling<Value>>;

/** The whole decorator. No type can check a brand, so a property that has one needs the lenient form. */
export type DecoratorText<Value> =
  Spelling<Value> extends TypeText<Value> ? `@Json(${TypeText<Value>})` : `@Json({ type: ${TypeText<Value>} })`;

type Spelling<Value, Depth extends unknown[] = []> = unknown extends Value
  ? 't.any'
  : Depth['length'] extends 4
    ? '…'
    : WithNull<Unwrapped<Exclude<Value, undefined>>, [...Depth, 0]> extends infer Text extends string
      ? Text
      : never;

/** Without `strictNullChecks`, every type takes `null` and none says so. */
type WithNull<Value, Depth extends unknown[]> = [Extract<Value, null>] extends [never]
  ? OneOf<Value, Depth>
  : [Value] extends [null]
    ? 't.enum([null])'
    : `t.nullable(${OneOf<Exclude<Value, null>, Depth>})`;

type OneOf<Value, Depth extends unknown[]> =
  | Enum<Value>
  | Kinds<Value, Depth>
  | Classes<Exclude<Value, string | number | boolean | bigint | Known>, Depth> extends infer Options extends string
  ? IsUnion<Options> extends true
    ? `t.oneOf(${Listed<Options>})`
    : Options
  : never;

/** The members of a union of texts, with commas between them. */
type Listed<Texts extends string, Count extends unknown[] = [], Last extends string = LastOf<Texts>> = [
  Exclude<Texts, Last>,
] extends [never]
  ? Last
  : Count['length'] extends 5
    ? `…, ${Last}`
    : `${Listed<Exclude<Texts, Last>, [...Count, 0]>}, ${Last}`;

/** A union has no order, but overloads do. */
type LastOf<Texts> = Overloads<Texts> extends () => infer Last ? Extract<Last, string> : never;

type Overloads<Texts> = (Texts extends unknown ? (give: () => Texts) => void : never) extends (give: infer All) => void
  ? All
  : never;

/** A member of an enum, or a literal, as opposed to `string`, a template or a branded id. */
type Literals<Value> = Value extends object
  ? never
  : Value extends string | number
    ? Record<never, never> extends Record<Value, true>
      ? never
      : Value
    : never;

type Enum<Value, Members = Literals<Value> | (boolean extends Value ? never : Extract<Value, boolean>)> = [
  Members,
] extends [never]
  ? never
  : 'TheEnum' extends LiteralText<Members>
    ? 't.enum(<its enum>)'
    : `t.enum([${Listed<LiteralText<Members>>}])`;

/** A member of an enum is assignable to its value, and yet is another type. */
type LiteralText<Member> = Member extends string
  ? `${Member}` extends Member
    ? `'${Member}'`
    : 'TheEnum'
  : Member extends number
    ? number extends Member
      ? 'TheEnum'
      : `${Member}`
    : `${Member & boolean}`;

type Known = Date | Uint8Array | ArrayBuffer | Iterable<unknown> | { searchParams: object };

type Kinds<Value, Depth extends unknown[]> =
  | (boolean extends Extract<Value, boolean> ? 'Boolean' : never)
  | (Value extends unknown ? ([Literals<Value>] extends [never] ? KindOf<Value, Depth> : never) : never);

type KindOf<Value, Depth extends unknown[]> = Value extends string
  ? Narrowed<Value, string, 'String'>
  : Value extends number
    ? Narrowed<Value, number, 'Number'>
    : Value extends bigint
      ? Narrowed<Value, bigint, 'BigInt'>
      : Value extends Date
        ? 'Date'
        : Value extends { searchParams: object }
          ? 'URL'
          : Value extends { readUInt8: unknown }
            ? 'Buffer'
            : Value extends (ArrayBufferView | ArrayBuffer) & { [Symbol.toStringTag]: infer Name extends string }
              ? Name
              : CollectionOf<Value, Depth>;

type Narrowed<Value, Wide, Name extends string> = Wide extends Value ? Name : `${Name}${BrandMark}`;

type CollectionOf<Value, Depth extends unknown[]> =
  Value extends ReadonlyMap<infer Key, infer Item>
    ? `t.map(${Spelling<Key, Depth>}, ${Spelling<Item, Depth>})`
    : Value extends ReadonlySet<infer Item>
      ? `t.set(${Spelling<Item, Depth>})`
      : Value extends readonly [unknown, ...unknown[]]
        ? `t.tuple(${Places<Value, Depth>})`
        : Value extends Iterable<infer Item>
          ? `[${Spelling<Item, Depth>}]`
          : never;

type Places<Items extends readonly unknown[], Depth extends unknown[]> = number extends Items['length']
  ? '…'
  : Items extends readonly [(infer First)?, ...infer Rest]
    ? `${Place<Spelling<First, Depth>, Items>}${Rest extends [] ? '' : `, ${Places<Rest, Depth>}`}`
    : never;

type Place<Type extends string, Items> = [] extends Items ? `t.optional(${Type})` : Type;

type Classes<Value, Depth extends unknown[]> = [Value] extends [never]
  ? never
  : IsUnion<Value> extends true
    ? 't.union(key, { tag: <its class>, … })'
    : string extends keyof Value
      ? `t.record(${Spelling<Value[keyof Value], Depth>})`
      : '<its class>';
