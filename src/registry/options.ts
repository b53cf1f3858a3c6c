import { describeValue } from '../errors/describe.js';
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
}

/** Settings for all the fields of a class and its subclasses. */
export interface ClassOptions {
  /** The default of each field's `omitEmpty`. */
  omitEmpty?: boolean;
  /** The default of each field's `omitNull`. */
  omitNull?: boolean;
  /** Report keys that no field claims, on reading. */
  disallowUnknownFields?: boolean;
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

const TEXT = typeRule('string');
const SWITCH = typeRule('boolean');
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
};

export const CLASS_RULES: Record<keyof ClassOptions, Rule> = {
  omitEmpty: SWITCH,
  omitNull: SWITCH,
  disallowUnknownFields: SWITCH,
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
