// The types of `@Json`'s arguments.
import type { Checked } from '../../registry/constraints/rule.js';
import type { FieldOptions } from '../../registry/fields/options.js';
import type { Infer, JsonType, TypeSpec } from '../../registry/types/type-spec.js';

/** An argument of the type `any` is taken for a name or options, and not for a type. */
export type NotAny<S> = 0 extends 1 & S ? never : unknown;

/** `t.date` and its like. The short form takes one to refuse it, since any function has a `name` and passes for options. */
export type Uncalled = (...args: never[]) => JsonType<unknown>;

/** Without a `type`, a check says itself what it is given. */
type OptionsFor<S extends TypeSpec> = FieldOptions<S, [S] extends [never] ? unknown : Checked<Infer<S>>>;

/** Lets the compiler see which options are given. */
export type GivenOptions<S extends TypeSpec, ReadOnly, Given extends keyof FieldOptions> = OptionsFor<S> & {
  readOnly?: ReadOnly;
} & { [Name in Given]?: unknown };

export type OptionsBesideType<S extends TypeSpec, Nullable, Given extends Exclude<keyof FieldOptions, 'type'>> = Omit<
  OptionsFor<S>,
  'type'
> & { nullable?: Nullable } & { [Name in Given]?: unknown };

/** No value has this type. It puts the name of an option into the message about its value. */
interface TheOption<Name> {
  readonly classwire: Name & never;
}

type Named<Options> = { [Name in keyof Options]: Options[Name] | TheOption<Name> };

/** What the first argument should have been. An enum has literal values, where the options of a call have wide ones. */
export type RefusedFirst<First, S extends TypeSpec> = First extends readonly (infer Item)[]
  ? RefusedFirst<Item, S>
  : [keyof First & keyof FieldOptions, First[keyof First], IsWide<First[keyof First]>] extends [
        never,
        string | number,
        false,
      ]
    ? 'An enum needs t.enum, as in @Json(t.enum(TheEnum)) or @Json([t.enum(TheEnum)]).'
    : RefusedOptions<S>;

type IsWide<Value> = `${number}` extends `${Value & (string | number)}` ? true : false;

/** No options have this type. A compiler names a misspelt or wrong option before it misses the last property. */
export type RefusedOptions<S extends TypeSpec> = Named<OptionsFor<S>> & {
  'a call of @Json(Type, options), @Json(name, options) or @Json(options), with one type': never;
};
