import { describeValue } from '../../errors/describe.js';
import { FORMATS } from '../constraints/formats.js';
import { timeIn } from '../constraints/keywords.js';
import { type AsyncCheck, type Check, isSchema, type Rules } from '../constraints/rule.js';
import type { TypeSpec } from '../types/type-spec.js';
import { NAMINGS, type Naming } from './naming.js';

/** How one field is written and read. */
export interface FieldOptions<S extends TypeSpec = TypeSpec, Value = unknown> extends Rules<Value> {
  /** The key on the wire. By default, the property's name. */
  name?: string;
  /** The keys of the objects that the field lies in, and then its own: `['meta', 'id']`. It takes the place of `name`. */
  path?: readonly string[];
  /** The field's type. Wrap a class that is defined later in a function: `() => Later`. */
  type?: S;
  /** Leave out `false`, `0`, `0n`, `''`, `null`, and an empty array, Map, Set, record or byte array. */
  omitEmpty?: boolean;
  /** Leave out `null`. `undefined` is always left out. */
  omitNull?: boolean;
  /** Leave out a value that equals the field's initial one, where reading gives that back. */
  omitDefault?: boolean;
  /** Write numbers, bigints and booleans in quotes. Reading takes both forms. */
  asString?: boolean;
  /** `null` is a value of this field. */
  nullable?: boolean;
  /** A missing key is an error on reading. */
  required?: boolean;
  /** Only in output, like an id. Its key is ignored on reading. */
  readOnly?: boolean;
  /** Only in input, like a password. No error shows its value. */
  writeOnly?: boolean;
  /** Further keys that are accepted on reading. */
  aliases?: readonly string[];
  /** The field exists, in both directions, only for a call that names one of these. */
  groups?: readonly string[] | undefined;
  /** The first version that has the field. */
  since?: number | undefined;
  /** The first version that no longer has it. */
  until?: number | undefined;
  /** The fields of its class appear in the parent. A record holds the keys that no field claims. */
  inline?: boolean;
  /** For an inlined class: the text that is put before each of its keys and aliases. */
  prefix?: string;
  /** In a form or a query: what stands between the items of a list, as in `tag=a,b`. */
  separator?: string;
  /** For JSON Schema. */
  description?: string;
  /** For JSON Schema: a value of the field, or its wire form. */
  example?: unknown;
  /** For JSON Schema. */
  deprecated?: boolean;
  /** With `false`, JSON Schema and Swagger leave the field out. It is written and read all the same. */
  documented?: boolean;
}

type Data<Instance> = {
  -readonly [Key in keyof Instance as Instance[Key] extends Method ? never : Key]: Instance[Key];
};
type Method = (...args: never[]) => unknown;

type AnyName = { readonly [property: string]: never };

/** The compiler shows no private property from outside its class. Where there is one, any other name passes too. */
type Values<Instance> = Data<Instance> &
  ({ [Key in keyof Instance]: Instance[Key] } extends Instance ? unknown : AnyName);

/** A rule across the properties in `fields`. */
export type FieldsCheck<Instance = unknown> = { fields: readonly string[] } & (
  | { check: Check<Instance>; asyncCheck?: AsyncCheck<Instance> }
  | { check?: undefined; asyncCheck: AsyncCheck<Instance> }
);

/** Settings for all the fields of a class and its subclasses. */
export interface ClassOptions<Instance = unknown> {
  /** Turns the name of each property into its key, where the field has no `name`. */
  naming?: Naming;
  /** With `'all'`, own properties are fields even without `@Json`. */
  fields?: 'declared' | 'all';
  /** The class's name in JSON Schema. */
  name?: string;
  /** For JSON Schema. A subclass does not inherit it. */
  description?: string;
  /** The default of each field's `omitEmpty`. It leaves out no required key. */
  omitEmpty?: boolean;
  /** The default of each field's `omitNull`. It leaves out no required key that takes `null`. */
  omitNull?: boolean;
  /** The default of each field's `required`. */
  required?: boolean;
  /** A rule across fields. It runs once they are sound, and may return `{ field, message }`. A base's check runs too. */
  check?: Check<Instance>;
  /** Each runs once its own `fields` are sound. Under `partial`, either all of those or none must be sent. */
  checks?: readonly FieldsCheck<Instance>[];
  /** A check that may wait, as for a database. It runs only on an instance that has passed everything else. */
  asyncCheck?: AsyncCheck<Instance>;
  /** Report keys that no field claims, on reading. */
  disallowUnknownFields?: boolean;
  /** Adds a `toJSON` method, so that `JSON.stringify` gives the wire form. */
  toJSON?: boolean;
  /** Makes an instance in place of `new Class()`. It is given the class, which may be a subclass. */
  create?: (type: new (...args: unknown[]) => object) => object;
  /** Builds an instance from the checked values that were sent, by property name. `type` may be a subclass. */
  construct?(values: Values<Instance>, type: new (...args: unknown[]) => object): object;
  /** Runs on each instance that has been read and is sound, inner ones first. That of a base runs too. */
  afterRead?(instance: Instance, context: unknown): unknown;
  /** Makes the class a union of its subclasses, which are told apart by their `tag` under this key. */
  tagKey?: string;
  /** What the class has under the `tagKey` of its base. */
  tag?: string | number | boolean;
}

interface OptionTest {
  readonly expected: string;
  readonly test: (value: unknown) => boolean;
}

function typeTest(name: 'string' | 'boolean' | 'function'): OptionTest {
  return { expected: `a ${name}`, test: (value: unknown): boolean => typeof value === name };
}

export function isListOfStrings(value: unknown): value is readonly string[] {
  return Array.isArray(value) && value.every((item: unknown): boolean => typeof item === 'string');
}

function wordTest(words: readonly string[]): OptionTest {
  return { expected: `'${words.join("' or '")}'`, test: (value: unknown): boolean => words.includes(value as string) };
}

const NAMING = wordTest(Object.keys(NAMINGS));
export const TEXT: OptionTest = typeTest('string');
const SWITCH = typeTest('boolean');
const VERSION: OptionTest = { expected: 'a finite number', test: Number.isFinite };
const TEXTS: OptionTest = { expected: 'a list of strings', test: isListOfStrings };
const KEYS: OptionTest = {
  expected: 'a list of one or more strings',
  test: (value: unknown): boolean => isListOfStrings(value) && value.length > 0,
};
/** Checked when it is used. */
export const ANYTHING: OptionTest = { expected: 'anything', test: (): boolean => true };

export const TAG: OptionTest = {
  expected: 'a string, a finite number or a boolean',
  test: (value: unknown): boolean => typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value),
};

const BOUND: OptionTest = {
  expected: 'a finite number or a bigint, or a valid Date or a function that gives one',
  test: (value: unknown): boolean =>
    typeof value === 'bigint' ||
    typeof value === 'function' ||
    Number.isFinite(value) ||
    Number.isFinite(timeIn(value)),
};
const STEP: OptionTest = {
  expected: 'a finite number or a bigint above 0',
  test: (value: unknown): boolean => (typeof value === 'bigint' || Number.isFinite(value)) && (value as number) > 0,
};
const COUNT: OptionTest = {
  expected: 'a whole number from 0',
  test: (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 0,
};
const CHECK: OptionTest = {
  expected: 'a function or a Standard Schema',
  test: (value: unknown): boolean => typeof value === 'function' || isSchema(value),
};

const MESSAGES: OptionTest = {
  expected: 'an object with a text or a function for each code',
  test: (value: unknown): boolean =>
    Object.prototype.toString.call(value) === '[object Object]' &&
    Object.values(value as object).every((own: unknown): boolean => /^(string|function|undefined)$/.test(typeof own)),
};

function isFieldsCheck(entry: unknown): boolean {
  const { fields, check, asyncCheck } = Object(entry);
  const problems = optionProblems(Object(entry), { fields: KEYS, check: CHECK, asyncCheck: CHECK });
  return problems.length === 0 && fields !== undefined && (check ?? asyncCheck) !== undefined;
}

export const RULE_OPTIONS: Record<keyof Rules, OptionTest> = {
  trim: SWITCH,
  lowerCase: SWITCH,
  upperCase: SWITCH,
  clean: typeTest('function'),
  minimum: BOUND,
  maximum: BOUND,
  exclusiveMinimum: BOUND,
  exclusiveMaximum: BOUND,
  multipleOf: STEP,
  minLength: COUNT,
  maxLength: COUNT,
  pattern: {
    expected: 'a RegExp',
    test: (value: unknown): boolean => Object.prototype.toString.call(value) === '[object RegExp]',
  },
  format: wordTest(Object.keys(FORMATS)),
  minItems: COUNT,
  maxItems: COUNT,
  uniqueItems: SWITCH,
  minProperties: COUNT,
  maxProperties: COUNT,
  check: CHECK,
  asyncCheck: CHECK,
  messages: MESSAGES,
};

export const FIELD_OPTIONS: Record<keyof FieldOptions, OptionTest> = {
  name: TEXT,
  path: KEYS,
  type: ANYTHING,
  omitEmpty: SWITCH,
  omitNull: SWITCH,
  omitDefault: SWITCH,
  asString: SWITCH,
  nullable: SWITCH,
  required: SWITCH,
  readOnly: SWITCH,
  writeOnly: SWITCH,
  aliases: TEXTS,
  groups: TEXTS,
  since: VERSION,
  until: VERSION,
  inline: SWITCH,
  prefix: TEXT,
  separator: {
    expected: 'a string that is not empty',
    test: (value: unknown): boolean => typeof value === 'string' && value !== '',
  },
  description: TEXT,
  example: ANYTHING,
  deprecated: SWITCH,
  documented: SWITCH,
  ...RULE_OPTIONS,
};

export const CLASS_OPTIONS: Record<keyof ClassOptions, OptionTest> = {
  naming: {
    expected: `${NAMING.expected} or a function`,
    test: (value: unknown): boolean => typeof value === 'function' || NAMING.test(value),
  },
  fields: wordTest(['declared', 'all']),
  name: TEXT,
  description: TEXT,
  omitEmpty: SWITCH,
  omitNull: SWITCH,
  required: SWITCH,
  check: CHECK,
  checks: {
    expected: 'a list of { fields, check }, each with the names of one or more properties',
    test: (value: unknown): boolean => Array.isArray(value) && value.every(isFieldsCheck),
  },
  asyncCheck: CHECK,
  disallowUnknownFields: SWITCH,
  toJSON: SWITCH,
  create: typeTest('function'),
  construct: typeTest('function'),
  afterRead: typeTest('function'),
  tagKey: TEXT,
  tag: TAG,
};

/** A misspelt option would otherwise do nothing, in silence. */
export function optionProblems(options: object, tests: Record<string, OptionTest>): string[] {
  const isWrong = ([name, value]: [string, unknown]): boolean =>
    !Object.hasOwn(tests, name) || (value !== undefined && !tests[name].test(value));
  const problemOf = ([name, value]: [string, unknown]): string => {
    if (!Object.hasOwn(tests, name)) return `There is no option ${name}. Use ${Object.keys(tests).join(', ')}.`;
    // The kind of a limit is often right, and its value wrong.
    const isLimit = name in RULE_OPTIONS && (typeof value === 'number' || typeof value === 'string');
    const given = isLimit ? `${describeValue(value)}, ${value}` : describeValue(value);
    return `The option ${name} must be ${tests[name].expected}, but is ${given}.`;
  };
  return Object.entries(options).filter(isWrong).map(problemOf);
}
