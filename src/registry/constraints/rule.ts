// Rules on values: as users write them, and as a type carries them.
import type { IssueCode, IssueParams, Wording } from '../../errors/issue.js';

/** The part of a Standard Schema that a `check` uses. */
export interface CheckSchema {
  readonly '~standard': { readonly validate: (value: unknown) => unknown };
}

interface Details {
  /** The property that it is about, if that is not the whole value. */
  readonly field?: string;
  /** The issue's `code`, in place of the name of the option. */
  readonly code?: string;
  /** For whoever words the issue. */
  readonly params?: IssueParams;
}

/** One that has no message gets its words from `messages`, or from the call's `message`. */
type Objection = Details & ({ readonly message: string } | { readonly code: string; readonly message?: string });

// biome-ignore lint/suspicious/noConfusingVoidType: a function that only sometimes returns has this type
type Verdict = string | Objection | readonly (string | Objection)[] | null | undefined | void;

/** Declared as methods, so that a function may give its parameters narrower types. */
interface Methods<T> {
  check(value: T, context: unknown): Verdict;
  asyncCheck(value: T, context: unknown): PromiseLike<Verdict> | Verdict;
  // Its result is checked when it runs. With T here, options of no known type would fit no field.
  clean(value: T, context: unknown): unknown;
  limit(context: unknown): Date;
}

/** A function that returns a message or nothing, or a synchronous Standard Schema. */
export type Check<T = unknown> = Methods<T>['check'] | CheckSchema;

/** As a `Check`, but it may return a Promise. */
export type AsyncCheck<T = unknown> = Methods<T>['asyncCheck'] | CheckSchema;

/** What a check is given of a type's values. */
export type Checked<T> = Exclude<T, null | undefined>;

export type Message = string | Wording;
export type Messages = { readonly [Code in IssueCode]?: Message };

type Limit = number | bigint | Date | Methods<unknown>['limit'];

export type FormatName = 'email' | 'uuid' | 'url' | 'uri' | 'date' | 'date-time' | 'ipv4' | 'ipv6' | 'hostname';

/** How a value is cleaned when it is read, and what it must then keep to. Writing does none of this. */
export interface Rules<T = unknown> {
  /** Removes white space from both ends of a string, before any rule. */
  trim?: boolean;
  /** Turns a string into lower case, before any rule. */
  lowerCase?: boolean;
  /** Turns a string into upper case, before any rule. */
  upperCase?: boolean;
  /** Gives the value that the rules see, and that is stored. It runs after the three above. */
  clean?: Methods<T>['clean'];
  /** The lowest number, bigint or date. A function gives the date each time that a value is read. */
  minimum?: Limit;
  /** The highest number, bigint or date. */
  maximum?: Limit;
  /** A number, bigint or date must be above this. */
  exclusiveMinimum?: Limit;
  /** A number, bigint or date must be below this. */
  exclusiveMaximum?: Limit;
  /** A number or bigint must be a whole multiple of this, by its decimal digits. */
  multipleOf?: number | bigint;
  /** The fewest code points of a string. */
  minLength?: number;
  /** The most code points of a string. */
  maxLength?: number;
  /** It must match somewhere in the string. Anchor it with `^` and `$` to match the whole. */
  pattern?: RegExp;
  /** The form of a string. `'url'` takes only http and https, and also fits the type `URL`. */
  format?: FormatName;
  /** The fewest items of an array. */
  minItems?: number;
  /** The most items of an array. */
  maxItems?: number;
  /** No two items of an array may be equal, at any depth. */
  uniqueItems?: boolean;
  /** The fewest entries of a record or a Map. */
  minProperties?: number;
  /** The most entries of a record or a Map. */
  maxProperties?: number;
  /** A function of the value and the call's `context` that returns a message or nothing, or a Standard Schema. */
  check?: Check<T>;
  /** A check that may wait, as for a database. It runs only on a value that has passed everything else. */
  asyncCheck?: AsyncCheck<T>;
  /** The exact `message` of an issue about this value, by its `code`: a text, or a function of the issue. */
  messages?: Messages;
}

export type Tidy = 'trim' | 'lowerCase' | 'upperCase';
export type Bound = 'minimum' | 'maximum' | 'exclusiveMinimum' | 'exclusiveMaximum';
export type Keyword = Exclude<keyof Rules, Tidy | 'clean' | 'check' | 'asyncCheck' | 'messages'>;

/** The values that a rule speaks of. */
export type Family = 'numbers' | 'strings' | 'arrays' | 'objects' | 'dates';

export interface KeywordRule {
  readonly kind: 'keyword';
  readonly name: Keyword;
  readonly family: Family;
  /** That of a date is its ISO text. */
  readonly limit: number | bigint | string | true | RegExp;
  /** Takes a value of the family: for a date its time, and for a container its size. `uniqueItems` has a test of its own. */
  readonly holds: (measure: never) => boolean;
  /** A quicker test of a string as it is spelled in JSON. It may refuse what `holds` passes, such as an escape. */
  readonly holdsInBytes?: (bytes: Uint8Array, start: number, end: number) => boolean;
  readonly expected: string;
}

export type Format = Pick<KeywordRule, 'holds' | 'holdsInBytes' | 'expected'>;

/** A bound on dates that a function gives. */
export interface MovingRule {
  readonly kind: 'moving';
  readonly name: Bound;
  readonly family: 'dates';
  readonly limitOf: (context: unknown) => unknown;
}

export interface TidyRule {
  readonly kind: 'tidy';
  readonly name: Tidy;
  readonly family: 'strings';
  readonly tidy: (text: string) => string;
}

export interface CleanRule {
  readonly kind: 'clean';
  readonly name: 'clean';
  readonly clean: (value: unknown, context: unknown) => unknown;
  readonly mayGiveNull: boolean;
}

export interface CheckRule {
  readonly kind: 'check';
  readonly name: 'check' | 'asyncCheck';
  readonly check: AsyncCheck;
}

export interface MessagesRule {
  readonly kind: 'messages';
  readonly name: 'messages';
  readonly messages: Messages;
}

export type FamilyRule = KeywordRule | MovingRule | TidyRule;
export type Rule = FamilyRule | CleanRule | CheckRule | MessagesRule;

export function isKeyword(rule: Rule): rule is KeywordRule {
  return rule.kind === 'keyword';
}

export function hasFamily(rule: Rule): rule is FamilyRule {
  return 'family' in rule;
}

/** ArkType's schemas are functions too, so this is asked first. */
export function isSchema(check: unknown): check is CheckSchema {
  return typeof (check as Partial<CheckSchema> | null | undefined)?.['~standard']?.validate === 'function';
}

export function isSameRule(a: Rule, b: Rule): boolean {
  return a === b || (isKeyword(a) && isKeyword(b) && a.name === b.name && String(a.limit) === String(b.limit));
}

/** Wherever they were given, cleaning comes before all rules, and async checks after them. */
export function stageOf({ kind, name }: Rule): number {
  return kind === 'tidy' ? 0 : kind === 'clean' ? 1 : name === 'asyncCheck' ? 3 : 2;
}

/** The text after the `trim`, `lowerCase` and `upperCase` among the rules. */
export function tidied(text: string, rules: readonly Rule[] = []): string {
  return rules.reduce((own: string, rule: Rule): string => (rule.kind === 'tidy' ? rule.tidy(own) : own), text);
}

/** The rules that were given last come first. */
export function messageIn(rules: readonly Rule[] | undefined, code: string): Message | undefined {
  const messageOf = (rule: Rule): Message | undefined =>
    rule.kind === 'messages' && Object.hasOwn(rule.messages, code) ? rule.messages[code] : undefined;
  return rules?.reduce(
    (found: Message | undefined, rule: Rule): Message | undefined => messageOf(rule) ?? found,
    undefined,
  );
}

/** The names of the keywords that bound a value, its length or its size. */
export const LOWER_BOUND = /^(?:min|exclusiveMin)(?:imum|Length|Items|Properties)$/;
export const UPPER_BOUND = /^(?:max|exclusiveMax)(?:imum|Length|Items|Properties)$/;
