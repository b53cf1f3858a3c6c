import { describeValue } from '../errors/describe.js';
import { NAMINGS, type Naming } from './naming.js';
import type { TypeSpec } from './type-spec.js';

/** How one field is written and read. */
export interface FieldOptions<S extends TypeSpec = TypeSpec> {
  /** The key on the wire. By default, the property's name. */
  name?: string;
  /** The field's type. Wrap a class that is defined later in a function: `() => Later`. */
  type?: S;
  /** Leave out `false`, `0`, `0n`, `''`, `null`, and an empty array, Map, Set, record or byte array. */
  omitEmpty?: boolean;
  /** Leave out `null`. `undefined` is always left out. */
  omitNull?: boolean;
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
  groups?: readonly string[];
  /** The first version that has the field. */
  since?: number;
  /** The first version that no longer has it. */
  until?: number;
  /** The fields of its class appear in the parent. A record holds the keys that no field claims. */
  inline?: boolean;
  /** For JSON Schema. */
  description?: string;
  /** For JSON Schema: a value as it is on the wire. */
  example?: unknown;
  /** For JSON Schema. */
  deprecated?: boolean;
}

/** Settings for all the fields of a class and its subclasses. */
export interface ClassOptions {
  /** Turns the name of each property into its key, where the field has no `name`. */
  naming?: Naming;
  /** With `'all'`, own properties are fields even without `@Json`. */
  fields?: 'declared' | 'all';
  /** The class's name in JSON Schema. */
  name?: string;
  /** The default of each field's `omitEmpty`. It leaves out no required key. */
  omitEmpty?: boolean;
  /** The default of each field's `omitNull`. It leaves out no required key that takes `null`. */
  omitNull?: boolean;
  /** Report keys that no field claims, on reading. */
  disallowUnknownFields?: boolean;
  /** Adds a `toJSON` method, so that `JSON.stringify` gives the wire form. */
  toJSON?: boolean;
  /** Makes an instance in place of `new Class()`. It is given the class, which may be a subclass. */
  create?: (type: new (...args: unknown[]) => object) => object;
}

interface Rule {
  readonly expected: string;
  readonly test: (value: unknown) => boolean;
}

function typeRule(name: 'string' | 'boolean' | 'function'): Rule {
  return { expected: `a ${name}`, test: (value: unknown): boolean => typeof value === name };
}

export function isListOfStrings(value: unknown): value is readonly string[] {
  return Array.isArray(value) && value.every((item: unknown): boolean => typeof item === 'string');
}

function wordRule(words: readonly string[]): Rule {
  return { expected: `'${words.join("' or '")}'`, test: (value: unknown): boolean => words.includes(value as string) };
}

const NAMING = wordRule(Object.keys(NAMINGS));
const TEXT = typeRule('string');
const SWITCH = typeRule('boolean');
const VERSION: Rule = { expected: 'a finite number', test: Number.isFinite };
const TEXTS: Rule = { expected: 'a list of strings', test: isListOfStrings };
/** Checked when it is used. */
const ANYTHING: Rule = { expected: 'anything', test: (): boolean => true };

export const FIELD_RULES: Record<keyof FieldOptions, Rule> = {
  name: TEXT,
  type: ANYTHING,
  omitEmpty: SWITCH,
  omitNull: SWITCH,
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
  description: TEXT,
  example: ANYTHING,
  deprecated: SWITCH,
};

export const CLASS_RULES: Record<keyof ClassOptions, Rule> = {
  naming: {
    expected: `${NAMING.expected} or a function`,
    test: (value: unknown): boolean => typeof value === 'function' || NAMING.test(value),
  },
  fields: wordRule(['declared', 'all']),
  name: TEXT,
  omitEmpty: SWITCH,
  omitNull: SWITCH,
  disallowUnknownFields: SWITCH,
  toJSON: SWITCH,
  create: typeRule('function'),
};

/** A misspelt option would otherwise do nothing, in silence. */
export function optionProblems(options: object, rules: Record<string, Rule>): string[] {
  return Object.entries(options).flatMap(([name, value]: [string, unknown]): string[] => {
    if (!Object.hasOwn(rules, name)) return [`There is no option ${name}. Use ${Object.keys(rules).join(', ')}.`];
    if (value === undefined || rules[name].test(value)) return [];
    return [`The option ${name} must be ${rules[name].expected}, but is ${describeValue(value)}.`];
  });
}
