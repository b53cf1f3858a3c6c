// The compile-time checks of `@Json`.
import type { Keyword } from '../registry/constraints/rule.js';
import type { Infer } from '../registry/type-spec.js';

type MemberContext =
  | ClassFieldDecoratorContext
  | ClassGetterDecoratorContext
  | ClassSetterDecoratorContext
  | ClassAccessorDecoratorContext;

/** Works as a legacy decorator and as a standard one. */
export type FieldDecorator = (target: unknown, member: string | symbol | MemberContext, descriptor?: unknown) => void;

/**
 * The first signature only matches a property that is certainly wrong, and returns the message, which the compiler
 * then refuses as a decorator's result. Whatever it cannot decide, such as a type parameter, falls to the second.
 */
export interface CheckedDecorator<S, ReadOnly, Given = never> {
  <Target, Member extends string | symbol | object, Descriptor = undefined>(
    target: Target,
    member: Member & ([Problem<Target, Member, Descriptor, S, ReadOnly, Given>] extends [never] ? never : unknown),
    descriptor?: Descriptor,
  ): Problem<Target, Member, Descriptor, S, ReadOnly, Given>;
  (target: unknown, member: string | symbol | object, descriptor?: unknown): void;
}

/** A legacy decorator cannot see the type of a private property, which so goes unchecked. */
type ValueOf<Target, Member> = Member extends keyof Target
  ? Target[Member]
  : Member extends { readonly access: { get(object: never): infer Value } }
    ? Value
    : Member extends { readonly access: { set(object: never, value: infer Value): void } }
      ? Value
      : unknown;

/** A getter may have no setter, and what is never read cannot be misread. */
type MayBeUnread<Member, Descriptor, ReadOnly> =
  ReadOnly | (Member extends { readonly kind: 'getter' } ? true : Descriptor extends object ? true : false);

/** Each message is an unnamed object type, which compilers print in full. */
type Problem<Target, Member, Descriptor, S, ReadOnly, Given> =
  | TypeProblem<Target, Member, Descriptor, S, ReadOnly>
  | RuleProblem<[S] extends [never] ? ValueOf<Target, Member> : Infer<S>, Given>;

/** `Given` are the names of the options. All of them together are those of a variable, which may hold any. */
type RuleProblem<Value, Given> = [Keyword] extends [Given]
  ? never
  : unknown extends Value
    ? never
    : [Exclude<Given & Keyword, KeywordsFor<Value>>] extends [never]
      ? never
      : { classwire: 'A rule given to @Json does not fit this type. For the items of an array, use t.refine.' };

type KeywordsFor<Value> = Value extends number | bigint
  ? 'minimum' | 'maximum' | 'exclusiveMinimum' | 'exclusiveMaximum'
  : Value extends string
    ? 'minLength' | 'maxLength' | 'pattern' | 'format'
    : Value extends Iterable<unknown>
      ? 'minItems' | 'maxItems'
      : never;

type TypeProblem<Target, Member, Descriptor, S, ReadOnly> =
  unknown extends ValueOf<Target, Member>
    ? never
    : [S] extends [never]
      ? true extends MayBeUnread<Member, Descriptor, ReadOnly>
        ? never
        : true extends IsMisread<Exclude<ValueOf<Target, Member>, undefined>>
          ? { classwire: 'This property would be misread. Give @Json a type, as in { type: [Date] }.' }
          : never
      : false extends Fits<Infer<S>, ValueOf<Target, Member>>
        ? { classwire: 'The type given to @Json does not fit this property. Change one of the two.' }
        : never;

/** Values that JSON has as something else. An object is not among them, since reading one untyped is an error. */
type Converted = Date | bigint | ArrayBufferView | ArrayBuffer | ReadonlySet<unknown> | { searchParams: object };

/** The compiler records the class of a property, but not the members of a union or the items of a collection. */
type IsMisread<Value, Whole = Value> =
  Value extends ReadonlyMap<infer Key, infer Item>
    ? ([Key] extends [string] ? false : unknown extends Key ? false : true) | HoldsConverted<Item>
    : Value extends ReadonlySet<infer Item> | readonly (infer Item)[]
      ? HoldsConverted<Item> | (Value extends readonly unknown[] ? false : IsAmongOthers<Value, Whole>)
      : Value extends Converted
        ? IsAmongOthers<Value, Whole>
        : false;

type IsAmongOthers<Value, Whole> = [Whole] extends [Value] ? false : true;

type HoldsConverted<Item, Depth extends unknown[] = []> = unknown extends Item
  ? false
  : Item extends Converted
    ? true
    : Depth['length'] extends 4
      ? false
      : Item extends readonly (infer Inner)[]
        ? HoldsConverted<Inner, [...Depth, 0]>
        : false;

/** Holds `false` if some value that is read fits no member of the property's type. */
type Fits<Read, Property> = unknown extends Read
  ? true
  : unknown extends Property
    ? true
    : FitsEach<boolean extends Read ? Exclude<Read, boolean> | AnyBoolean : Read, Property>;

/** Stands for `boolean`, which would otherwise be split into `true` and `false`. */
interface AnyBoolean {
  readonly isAnyBoolean: true;
}

type FitsEach<Read, Property> = Read extends Property ? true : true extends FitsOne<Read, Property> ? true : false;

type Primitive = string | number | bigint | boolean | null | undefined;

/** A property may be narrower than its wire type, as a literal or a branded id is, or be an ORM's wrapper of it. */
type FitsOne<Read, Property> = Read extends AnyBoolean
  ? Property extends boolean
    ? true
    : false
  : Property extends Primitive
    ? Property extends Read
      ? true
      : false
    : Property extends PromiseLike<infer Inner> | { unwrap(): infer Inner }
      ? All<Fits<Read, Inner>>
      : Read extends Primitive
        ? false
        : FitsObject<Read, Property>;

type All<Results> = false extends Results ? false : true;

type FitsObject<Read, Property> =
  Read extends ReadonlyMap<infer Key, infer Item>
    ? Property extends ReadonlyMap<infer OwnKey, infer OwnItem>
      ? All<Fits<Key, OwnKey> | Fits<Item, OwnItem>>
      : false
    : Read extends ReadonlySet<infer Item>
      ? Property extends ReadonlySet<infer OwnItem>
        ? All<Fits<Item, OwnItem>>
        : false
      : Read extends readonly (infer Item)[]
        ? Property extends ReadonlySet<unknown> | ReadonlyMap<unknown, unknown> | ArrayBufferView
          ? false
          : Property extends Iterable<infer OwnItem>
            ? All<Fits<Exclude<Item, undefined>, OwnItem>>
            : false
        : Property extends Iterable<unknown> | Date
          ? Property extends Read
            ? All<keyof Property extends keyof Read ? true : false>
            : false
          : string extends keyof Read
            ? All<Fits<Read[keyof Read], Property[keyof Property]>>
            : Property extends Read
              ? All<keyof Property extends keyof Read ? true : false>
              : false;
