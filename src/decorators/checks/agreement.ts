// The exact check of the short form: all that is read fits the property, and all that the property holds can be read.
// It passes over what JSON cannot show: `readonly`, `undefined`, private members and an ORM's wrappers.
import type { Infer, JsonType, TypeSpec } from '../../registry/types/type-spec.js';
import type { All, Primitive } from './fit.js';

/** `Null` is `null` if the field's options add it to the type `S`. */
export type Agrees<S, Null, Property> = Same<Infer<S> | Null, Property, [], IsFromT<S>>;

/** The type of `t.generic` is approximate: it loses the `null` of `T | null`, and leaves several arguments unknown. */
type IsFromT<S> = [TypeSpec] extends [S]
  ? false
  : S extends JsonType<unknown>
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
      : SameMembers<Exclude<Read, undefined>, Unwrapped<Exclude<Property, undefined>>, [...Depth, 0], MayBeGeneric>;

/** So does a type such as `JsonValue`, which stands for any JSON. */
export type TakesAnyScalar<Property> = [string | number | boolean] extends [Property] ? true : false;

/** What a lazy relation, a reference or a collection of an ORM holds. */
export type Unwrapped<Property> = Property extends Primitive | BuiltInCollection
  ? Property
  : Property extends PromiseLike<infer Inner extends object | null> | { unwrap(): infer Inner extends object | null }
    ? Inner
    : Property;

type BuiltInCollection = readonly unknown[] | ReadonlySet<unknown> | ReadonlyMap<unknown, unknown> | ArrayBufferView;

export type IsUnion<T, Whole = T> = T extends unknown ? ([Whole] extends [T] ? false : true) : never;

type Some<Results> = true extends Results ? true : false;

type Both<A, B> = [A, B] extends [B, A] ? true : false;

type Containers<Value> = Extract<Exclude<Value, Primitive>, Iterable<unknown> | Date>;

type Classes<Value> = Exclude<Value, Primitive | Iterable<unknown> | Date>;

/** Scalars and classes are compared as whole unions, since pairing the members of a large enum exhausts the compiler. */
type SameMembers<Read, Property, Depth extends unknown[], MayBeGeneric> = All<
  | SameScalars<Extract<Read, Primitive>, Extract<Property, Primitive>>
  | (IsSameUnion<Classes<Read>, Classes<Property>> extends true
      ? SameObjects<Containers<Read>, Containers<Property>, Depth, MayBeGeneric>
      : SameObjects<Exclude<Read, Primitive>, Exclude<Property, Primitive>, Depth, MayBeGeneric>)
>;

/** `number` is assignable to each member of a numeric enum, and only their texts tell the two apart. */
type SameScalars<Read, Property> =
  Both<Read, Property> | Both<`${Extract<Read, number>}`, `${Extract<Property, number>}`>;

/** A property may also name a union of classes by the base that they share. */
type IsSameUnion<Read, Property> = [true, Read] extends [IsUnion<Read>, Property]
  ? Some<Both<IsUnion<Property>, false> | Both<Read, Property>>
  : false;

type SameObjects<Read, Property, Depth extends unknown[], MayBeGeneric> =
  | (Read extends unknown ? Some<Pairs<Read, Property, Depth, MayBeGeneric>> : never)
  | (Property extends unknown ? Some<Pairs<Read, Property, Depth, MayBeGeneric>> : never);

type Pairs<Read, Property, Depth extends unknown[], MayBeGeneric> = Property extends unknown
  ? SameObject<Read, Property, Depth, MayBeGeneric>
  : never;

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
      ? All<Same<Read[number], Property[number], Depth, MayBeGeneric> | ([] extends Property ? true : false)>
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
