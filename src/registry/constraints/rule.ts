// Rules on values: as users write them, and as a type carries them.

/** The part of a Standard Schema that a `check` uses. */
export interface CheckSchema {
  readonly '~standard': { readonly validate: (value: unknown) => unknown };
}

/** A message, and the property that it is about if that is not the whole value. */
interface Objection {
  readonly field?: string;
  readonly message: string;
}

type Verdict = string | Objection | readonly (string | Objection)[] | null | undefined;

/** Declared as a method, so that a function may give its parameters narrower types. */
interface CheckMethod<T> {
  // biome-ignore lint/suspicious/noConfusingVoidType: a function that only sometimes returns has this type
  check(value: T, context: unknown): Verdict | void;
}

/** A function that returns a message or nothing, or a synchronous Standard Schema. */
export type Check<T = unknown> = CheckMethod<T>['check'] | CheckSchema;

/** What a check is given of a type's values. */
export type Checked<T> = Exclude<T, null | undefined>;

/** What a value must keep to when it is read. Writing checks none of these. */
export interface Rules<T = unknown> {
  /** The lowest number or bigint. */
  minimum?: number | bigint;
  /** The highest number or bigint. */
  maximum?: number | bigint;
  /** A number or bigint must be above this. */
  exclusiveMinimum?: number | bigint;
  /** A number or bigint must be below this. */
  exclusiveMaximum?: number | bigint;
  /** The fewest code points of a string. */
  minLength?: number;
  /** The most code points of a string. */
  maxLength?: number;
  /** It must match somewhere in the string. Anchor it with `^` and `$` to match the whole. */
  pattern?: RegExp;
  /** The form of a string. */
  format?: 'email' | 'uuid';
  /** The fewest items of an array. */
  minItems?: number;
  /** The most items of an array. */
  maxItems?: number;
  /** A function of the value and the call's `context` that returns a message or nothing, or a Standard Schema. */
  check?: Check<T>;
}

export type Keyword = Exclude<keyof Rules, 'check'>;

/** The values that a keyword speaks of. */
export type Family = 'numbers' | 'strings' | 'arrays';

export interface KeywordRule {
  readonly name: Keyword;
  readonly family: Family;
  readonly limit: number | bigint | string | RegExp;
  /** Takes a value of the family, or for an array its length. */
  readonly holds: (measure: never) => boolean;
  /** A quicker test of a string as it is spelled in JSON, which passes no escape. */
  readonly holdsInBytes?: (bytes: Uint8Array, start: number, end: number) => boolean;
  readonly expected: string;
}

export interface CheckRule {
  readonly name: 'check';
  readonly check: Check;
}

export type Rule = KeywordRule | CheckRule;

export function isKeyword(rule: Rule): rule is KeywordRule {
  return rule.name !== 'check';
}

/** ArkType's schemas are functions too, so this is asked first. */
export function isSchema(check: unknown): check is CheckSchema {
  return typeof (check as Partial<CheckSchema> | null | undefined)?.['~standard']?.validate === 'function';
}

export function isSameRule(a: Rule, b: Rule): boolean {
  if (!isKeyword(a)) return !isKeyword(b) && a.check === b.check;
  return isKeyword(b) && a.name === b.name && String(a.limit) === String(b.limit);
}

/** The names of the keywords that bound a value, its length or its count of items. */
export const LOWER_BOUND = /^(?:minimum|exclusiveMinimum|minLength|minItems)$/;
export const UPPER_BOUND = /^(?:maximum|exclusiveMaximum|maxLength|maxItems)$/;
