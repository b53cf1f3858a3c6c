// The classwire type of a property, as source text for a compile error. Types have no names, so classes get a stand-in.
import type { IsUnion, TakesAnyScalar, Unwrapped } from './agreement.js';

/** Follows a type that only comes near the property's, such as `String` for a branded id. */
type LenientMark = '\0';

type Unmarked<Text extends string> = Text extends `${infer Before}${LenientMark}${infer After}`
  ? `${Before}${Unmarked<After>}`
  : Text;

/** What goes in the option `type`. */
export type TypeText<Value> = Unmarked<Spelling<Value>>;

/** The whole decorator. A property that no type matches exactly needs the lenient form. */
export type DecoratorText<Value> =
  Spelling<Value> extends TypeText<Value> ? `@Json(${TypeText<Value>})` : `@Json({ type: ${TypeText<Value>} })`;

type Spelling<Value, Depth extends unknown[] = []> = unknown extends Value
  ? 't.any'
  : [Value] extends [never]
    ? '<its type>'
    : [TakesAnyScalar<Extract<Value, string | number | boolean>>, Value[]] extends [true, Value]
      ? 't.any'
      : Depth['length'] extends 4
        ? '…'
        : WithNull<Unwrapped<Exclude<Value, undefined>>, [...Depth, 0]> extends infer Text extends string
          ? Text
          : never;

/** Without `strictNullChecks`, every type takes `null` and none says so. */
type WithNull<Value, Depth extends unknown[]> = [Extract<Value, null>] extends [never]
  ? Distinct<Value, Depth>
  : [Value] extends [null]
    ? 't.enum([null])'
    : `t.nullable(${Distinct<Exclude<Value, null>, Depth>})`;

/** `t.oneOf` cannot tell two types apart that are the same kind of JSON value, so the plain one is left out. */
type Distinct<Value, Depth extends unknown[]> = [Extract<Value, Overlapped<Value>>] extends [never]
  ? OneOf<Value, Depth>
  : `${OneOf<Exclude<Value, Overlapped<Value>>, Depth>}${LenientMark}`;

type Overlapped<Value> = Value extends bigint ? number : Value extends Date | { searchParams: object } ? string : never;

type OneOf<Value, Depth extends unknown[]> =
  | Enum<string extends Extract<Value, string> ? Exclude<Value, string> : Value>
  | Kinds<Value, Depth>
  | ClassOf<Exclude<Value, string | number | boolean | bigint | Known>, Depth> extends infer Options extends string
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
  : InEnum extends LiteralText<Members>
    ? 't.enum(<its enum>)'
    : `t.enum([${Listed<LiteralText<Members>>}])`;

type InEnum = 'a member of an enum';

/** A member of an enum is assignable to its value, and yet is another type. */
type LiteralText<Member> = Member extends string
  ? `${Member}` extends Member
    ? Member extends `${string}'${string}`
      ? `"${Member}"`
      : `'${Member}'`
    : InEnum
  : Member extends number
    ? number extends Member
      ? InEnum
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

type Narrowed<Value, Wide, Name extends string> = Wide extends Value ? Name : `${Name}${LenientMark}`;

type CollectionOf<Value, Depth extends unknown[]> =
  Value extends ReadonlyMap<infer Key, infer Item>
    ? `t.map(${Spelling<Key, Depth>}, ${Spelling<Item, Depth>})`
    : Value extends ReadonlySet<infer Item>
      ? `t.set(${Spelling<Item, Depth>})`
      : Value extends readonly [unknown, ...unknown[]]
        ? number extends Value['length']
          ? `[${Spelling<Value[number], Depth>}]${LenientMark}`
          : `t.tuple(${Places<Value, Depth>})`
        : Value extends Iterable<infer Item>
          ? `[${Spelling<Item, Depth>}]`
          : never;

type Places<Items extends readonly unknown[], Depth extends unknown[]> = number extends Items['length']
  ? '…'
  : Items extends readonly [(infer First)?, ...infer Rest]
    ? `${Place<Spelling<First, Depth>, Items>}${Rest extends [] ? '' : `, ${Places<Rest, Depth>}`}`
    : never;

type Place<Type extends string, Items> = [] extends Items ? `t.optional(${Type})` : Type;

type ClassOf<Value, Depth extends unknown[]> = [Value] extends [never]
  ? never
  : IsUnion<Value> extends true
    ? 't.union(key, { tag: <its class>, … })'
    : string extends keyof Value
      ? `t.record(${Spelling<Value[keyof Value], Depth>})`
      : '<its class>';

/** For the cases in which the type alone may not be the fix. */
export type FurtherAdvice<Value, Read, Text = TypeText<Value>> = Text extends `${string}<its class>${string}`
  ? ' A generic class needs t.generic, and an interface needs the form @Json({ type }).'
  : [IsUnion<Exclude<Value, undefined>>, Text] extends [false, `t.enum([${string}])`]
    ? ' If the property may hold other values, give it an annotation.'
    : [Text, [Literals<Read>] extends [never] ? false : true] extends ['String' | 'Number', true]
      ? ' To keep the enum, annotate the property with its members.'
      : '';
