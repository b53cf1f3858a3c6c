// The compile-time checks of `@Json`.
import type { Bound, Keyword, Tidy } from '../../registry/constraints/rule.js';
import type { Infer, TypeSpec } from '../../registry/types/type-spec.js';
import type { Agrees } from './agreement.js';
import type { Fits } from './fit.js';
import type { IsMisread } from './misread.js';
import type { DecoratorText, FurtherAdvice, TypeText } from './spelling.js';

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

/** The decorator of the short form. Its two signatures work as those of `CheckedDecorator` do. */
export interface ExactDecorator<S, Nullable, Given> {
  <Target, Member extends string | symbol | object>(
    target: Target,
    member: Member & ([ExactProblem<ValueOf<Target, Member>, S, Nullable, Given>] extends [never] ? never : unknown),
    descriptor?: unknown,
  ): ExactProblem<ValueOf<Target, Member>, S, Nullable, Given>;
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

/** Options that have all of these are those of a variable, which may hold any. */
type OfVariable = Bound | 'minLength' | 'maxLength' | 'pattern' | 'format' | 'minItems' | 'maxItems';

type Misfits<Value, Given> = Exclude<Given & (Keyword | Tidy), KeywordsFor<Value>>;

/** `Given` are the names of the options. */
type RuleProblem<Value, Given> = [OfVariable] extends [Given]
  ? never
  : unknown extends Value
    ? never
    : [Misfits<Value, Given>] extends [never]
      ? never
      : { classwire: RuleAdvice<Misfits<Value, Given>, Value> };

type RuleAdvice<Rule extends string, Value> = [Extract<Value, Iterable<unknown> & object>] extends [never]
  ? `A rule given to @Json does not fit this type. Remove ${Rule}.`
  : `A rule given to @Json does not fit this type. For the items of an array, use t.refine(Item, { ${Rule} }).`;

type OfObjects = 'minProperties' | 'maxProperties';

type KeywordsFor<Value> = Value extends number | bigint
  ? Bound | 'multipleOf'
  : Value extends string
    ? 'minLength' | 'maxLength' | 'pattern' | 'format' | Tidy
    : Value extends Iterable<unknown>
      ? 'minItems' | 'maxItems' | 'uniqueItems' | (Value extends ReadonlyMap<unknown, unknown> ? OfObjects : never)
      : Value extends Date
        ? Bound
        : Value extends { readonly href: string; readonly searchParams: unknown }
          ? 'format'
          : Value extends object
            ? OfObjects
            : never;

type TypeProblem<Target, Member, Descriptor, S, ReadOnly> =
  unknown extends ValueOf<Target, Member>
    ? never
    : [S] extends [never]
      ? true extends MayBeUnread<Member, Descriptor, ReadOnly>
        ? never
        : true extends IsMisread<Exclude<ValueOf<Target, Member>, undefined>>
          ? { classwire: `This property would be misread. ${Fix<ValueOf<Target, Member>>}` }
          : never
      : false extends Fits<Infer<S>, ValueOf<Target, Member>>
        ? { classwire: `The type given to @Json does not fit this property. ${Fix<ValueOf<Target, Member>>}` }
        : never;

type Fix<Value> = `Give it the type ${TypeText<Value>}, as in ${DecoratorText<Value>}.`;

/** A type that is only known as a `TypeSpec` may be any, and an argument that is cast to `never` may be a name. */
type ExactProblem<Value, S, Nullable, Given> = [TypeSpec] extends [S]
  ? never
  : [S] extends [never]
    ? never
    : [S] extends [TypeSpec]
      ? ExactTypeProblem<Value, S, AddedNull<Nullable, Given>> | RuleProblem<Infer<S>, Given>
      : { classwire: 'Call this function of t, as in t.date({ digits: 0 }) or t.nullable(String).' };

/** A `nullable` that may be true lets `null` in. Only options that are known as no more than `FieldOptions` may do either. */
type AddedNull<Nullable, Given> = true extends Nullable ? ([OfVariable] extends [Given] ? 'either' : 'null') : 'none';

/** The plain case of `null` comes first, because a compiler can decide that one even beside a type parameter. */
type ExactTypeProblem<Value, S, Added> = unknown extends Value
  ? never
  : (null extends Value ? (null extends Infer<S> ? 'agreed' : Added) : 'agreed') extends 'none'
    ? { classwire: ExactAdvice<Value, S> }
    : true extends
          | (Added extends 'none' ? never : Agrees<S, null, Value>)
          | (Added extends 'null' ? never : Agrees<S, never, Value>)
      ? never
      : { classwire: ExactAdvice<Value, S> };

type ExactAdvice<Value, S> =
  `${Disagreement<Value, S>} Write ${DecoratorText<Value>}, or change the property.${FurtherAdvice<Value, Infer<S>>}`;

type Disagreement<Value, S> =
  true extends Agrees<S, null, Value | null>
    ? null extends Value
      ? 'This property takes null, and the type given to @Json does not.'
      : 'The type given to @Json takes null, and this property does not.'
    : 'The type given to @Json and this property differ.';
