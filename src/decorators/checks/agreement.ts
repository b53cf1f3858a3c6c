// The exact check of the short form: all that is read fits the property, and all that the property holds can be read.
// It passes over what JSON cannot show: `readonly`, `undefined`, private members and an ORM's wrappers.
import type { Infer, JsonType } from '../../registry/type-spec.js';
import type { All, Primitive } from './fit.js';

/** `Null` is `null` if the field's options add it to the type `S`. */
export type Agrees<S, Null, Property> = Same<Infer<S> | Null, Property, [], IsFromT<S>>;

/** The type of `t.generic` is approximate: it loses the `null` of `T | null`, and leaves several arguments unknown. */
type IsFromT<S> =
  S extends JsonType<unknown>
    ? true
    : S extends readonly (infer Inner)[] | (() => infer Inner)
      ? IsFromT<Inner>
      : false;

type Same<Read, Property, Depth extends unknown[], MayBeGeneric> = unknown extends Property
  ? true
  : unknown extends Read
    ? TakesAnyScalar<Property>
    : Depth['length'] extends 6
      ? true
      : SameOrBase<Exclude<Read, undefined>, Unwrapped<Exclude<Property, undefined>>, [...Depth, 0], MayBeGeneric>;

/** So does a type such as `JsonValue`, which stands for any JSON. */
type TakesAnyScalar<Property> = [string | number | boolean] extends [Property] ? true : false;

/** What a lazy relation, a reference or a collection of an ORM holds. */
export type Unwrapped<Property> = Property extends Primitive | BuiltInCollection
  ? Property
  : Property extends PromiseLike<infer Inner extends object | null> | { unwrap(): infer Inner extends object | null }
    ? Inner
    : Property;

type BuiltInCollection = readonly unknown[] | ReadonlySet<unknown> | ReadonlyMap<unknown, unknown> | ArrayBufferView;

type NoClass = Primitive | Iterable<unknown> | Date;

type Classes<Value> = Exclude<Value, NoClass>;

export type IsUnion<T, Whole = T> = T extends unknown ? ([Whole] extends [T] ? false : true) : never;

/** A property may name a union of classes by the base that they share. */
type SameOrBase<Read, Property, Depth extends unknown[], MayBeGeneric> = [true, false, Classes<Read>] extends [
  IsUnion<Classes<Read>>,
  IsUnion<Classes<Property>>,
  Classes<Property>,
]
  ? SameMembers<Extract<Read, NoClass>, Extract<Property, NoClass>, Depth, MayBeGeneric>
  : SameMembers<Read, Property, Depth, MayBeGeneric>;

type SameMembers<Read, Property, Depth extends unknown[], MayBeGeneric> = All<
  | (Read extends unknown ? Some<Pairs<Read, Property, Depth, MayBeGeneric>> : never)
  | (Property extends unknown ? Some<Pairs<Read, Property, Depth, MayBeGeneric>> : never)
>;

type Some<Results> = true extends Results ? true : false;

type Both<A, B> = [A, B] extends [B, A] ? true : false;

type Pairs<Read, Property, Depth extends unknown[], MayBeGeneric> = Read extends Primitive
  ? SameScalar<Read, Property>
  : Property extends Primitive
    ? false
    : SameObject<Read, Property, Depth, MayBeGeneric>;

/** `number` is assignable to each member of a numeric enum, and only their texts tell the two apart. */
type SameScalar<Read extends Primitive, Property> = Property extends Primitive
  ? All<Both<Read, Property> | Both<`${Read}`, `${Property}`>>
  : false;

type SameObject<Read, Property, Depth extends unknown[], MayBeGeneric> =
  Read extends Map<infer Key, infer Item>
    ? Property extends ReadonlyMap<infer OwnKey, infer OwnItem>
      ? All<Same<Key, OwnKey, Depth, MayBeGeneric> | Same<Item, OwnItem, Depth, MayBeGeneric>>
      : false
    : Read extends Set<infer Item>
      ? Property extends ReadonlySet<infer OwnItem>
        ? Same<Item, OwnItem, Depth, MayBeGeneric>
        : false
      : Read extends readonly unknown[]
        ? SameList<Read, Property, Depth, MayBeGeneric>
        : Property extends readonly unknown[]
          ? false
          : string extends keyof Read
            ? SameRecord<Read, Property, Depth, MayBeGeneric>
            : SameClass<Read, Property, MayBeGeneric>;

type SameList<
  Read extends readonly unknown[],
  Property,
  Depth extends unknown[],
  MayBeGeneric,
> = Property extends readonly unknown[]
  ? Both<`${Read['length']}`, `${Property['length']}`> extends false
    ? false
    : number extends Read['length']
      ? Same<Read[number], Property[number], Depth, MayBeGeneric>
      : All<{ [At in keyof Read]-?: Same<Read[At], Property[At & keyof Property], Depth, MayBeGeneric> }[number]>
  : Property extends BuiltInCollection
    ? false
    : Property extends Iterable<infer OwnItem extends object>
      ? Same<Read[number], OwnItem, Depth, MayBeGeneric>
      : false;

/** A property with a key that it must have is no record. */
type SameRecord<Read, Property, Depth extends unknown[], MayBeGeneric> = [keyof Property] extends [never]
  ? Both<Read[keyof Read], unknown>
  : Record<never, never> extends Property
    ? Same<Read[keyof Read], Property[keyof Property], Depth, MayBeGeneric>
    : false;

/** Assignability overlooks optional properties, so the keys are compared too. */
type SameClass<Read, Property, MayBeGeneric> =
  Both<keyof Read, keyof Property> extends false
    ? false
    : Read extends ArrayBufferView
      ? Some<(Read extends Property ? true : false) | (Property extends Read ? true : false)>
      : Property extends Pick<Read, keyof Read>
        ? Read extends Property
          ? true
          : All<MayBeGeneric | HoldsUnknown<Read[keyof Read]>>
        : All<MayBeGeneric | (Read extends Property ? SameButForNull<Read, Property> : false)>;

type SameButForNull<Read, Property> =
  { [Key in keyof Property]: Exclude<Property[Key], null> } extends Pick<Read, keyof Read> ? true : false;

type HoldsUnknown<Value> = unknown extends Value
  ? true
  : Some<
      Value extends Iterable<infer Item> | Record<string, infer Item> ? (unknown extends Item ? true : false) : false
    >;
