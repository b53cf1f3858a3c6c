// Writing lets a null, a scalar of another kind or a missing key through. This finds them in what was written.
//
// It follows the very schema that is published, so the two cannot disagree. It knows only the keywords that the builder
// gives the output of draft 2020-12. No message shows a value.

import { kindOfValue } from '../codec/read/checks.js';
import { MAX_ISSUES } from '../codec/read/problems.js';
import type { Cause } from '../errors/issue.js';
import type { PathSegment } from '../errors/path.js';
import type { JsonSchema } from './dialect.js';
import { hasType, typesOf, unmetBy } from './keyword-tests.js';

export interface Issue extends Partial<Cause> {
  readonly message: string;
  readonly path: readonly PathSegment[];
}

type Schemas = Record<string, JsonSchema>;

const NONE: readonly never[] = [];

type Entries = Record<string, unknown>;

function requiredOf({ required }: JsonSchema): readonly string[] {
  return (required as string[] | undefined) ?? NONE;
}

/** A tag is a required key with one value, or that of a fallback with any but some. */
function hasTags(schema: JsonSchema, object: Entries): boolean {
  return requiredOf(schema).every((key: string): boolean => {
    const { enum: members, not } = (schema.properties as Schemas)[key] as {
      enum?: unknown[];
      not?: { enum?: unknown[] };
    };
    return members?.length === 1 ? object[key] === members[0] : !not?.enum?.includes(object[key]);
  });
}

/** Tells classes with no tag apart: how many keys are missing, and how many have no place. */
function distance(schema: JsonSchema, object: Entries): number {
  const isStray = (key: string): boolean =>
    !schema.additionalProperties && !Object.hasOwn(schema.properties ?? {}, key);
  const isMissing = (key: string): boolean => !Object.hasOwn(object, key);
  return Object.keys(object).filter(isStray).length + requiredOf(schema).filter(isMissing).length;
}

/** Of two classes that both fit, the one that requires more is the one that reading would choose. */
function nearest(choices: readonly JsonSchema[], object: Entries): JsonSchema | undefined {
  const compare = (a: JsonSchema, b: JsonSchema): number =>
    distance(a, object) - distance(b, object) || requiredOf(b).length - requiredOf(a).length;
  return choices.filter((choice: JsonSchema): boolean => hasTags(choice, object)).sort(compare)[0];
}

function adviceOn(value: unknown): string {
  if (value === null) return 'Give a value, or declare the type nullable.';
  const mayBeBigInt = typeof value === 'string' && /^-?\d+$/.test(value);
  return `${mayBeBigInt ? 'A bigint is written as a string. ' : ''}Correct the value or its type.`;
}

class Inspection {
  readonly issues: Issue[] = [];
  readonly #path: PathSegment[] = [];
  readonly #definitions: Schemas;

  constructor(definitions: Schemas) {
    this.#definitions = definitions;
  }

  visit(given: JsonSchema, value: unknown): void {
    if (this.issues.length >= MAX_ISSUES) return;
    const fitting = this.#choices(given).filter((choice: JsonSchema): boolean => hasType(choice, value));
    if (fitting.length === 0) {
      this.#wrongKind(given, value);
      return;
    }
    // Only scalars and the members of a union can have several choices of their kind, so nothing is visited twice.
    const schema = fitting.length === 1 ? fitting[0] : this.#choose(fitting, value);
    const expected = schema === undefined ? 'a member of the union' : this.#unmet(schema, value);
    if (expected !== undefined) this.#report(`Expected ${expected}. Correct the value or its type.`);
    else if (Array.isArray(value)) this.#items(schema as JsonSchema, value);
    else if (kindOfValue(value) === 'object') this.#entries(schema as JsonSchema, value as Record<string, unknown>);
  }

  #choices(schema: JsonSchema): JsonSchema[] {
    if (typeof schema.$ref === 'string') return this.#choices(this.#definitions[schema.$ref.slice('#/$defs/'.length)]);
    const inner = (schema.anyOf ?? schema.oneOf) as JsonSchema[] | undefined;
    return inner?.flatMap((choice: JsonSchema): JsonSchema[] => this.#choices(choice)) ?? [schema];
  }

  #choose(fitting: readonly JsonSchema[], value: unknown): JsonSchema | undefined {
    if (kindOfValue(value) !== 'object')
      return fitting.find((choice: JsonSchema): boolean => this.#unmet(choice, value) === undefined) ?? fitting[0];
    return nearest(fitting, value as Entries);
  }

  #unmet(schema: JsonSchema, value: unknown): string | undefined {
    let expected = unmetBy(schema, value);
    for (const part of (schema.allOf as JsonSchema[] | undefined) ?? NONE) expected ??= unmetBy(part, value);
    return expected;
  }

  #wrongKind(schema: JsonSchema, value: unknown): void {
    const expected = [...new Set(this.#choices(schema).flatMap(typesOf))].join(' or ');
    this.#report(`Expected ${expected}, but got ${kindOfValue(value)}. ${adviceOn(value)}`);
  }

  #items({ prefixItems, items }: JsonSchema, list: readonly unknown[]): void {
    if ((prefixItems ?? items) === undefined) return;
    for (let index = 0; index < list.length; index++) {
      this.#path.push(index);
      this.visit((items ?? (prefixItems as JsonSchema[])[index]) as JsonSchema, list[index]);
      this.#path.pop();
    }
  }

  #entries(schema: JsonSchema, object: Record<string, unknown>): void {
    const { properties = {}, additionalProperties, propertyNames, required = NONE } = schema;
    for (const key of Object.keys(object)) {
      const inner = Object.hasOwn(properties as Schemas, key) ? (properties as Schemas)[key] : additionalProperties;
      this.#path.push(key);
      if (propertyNames !== undefined) this.visit(propertyNames as JsonSchema, key);
      if (inner) this.visit(inner as JsonSchema, object[key]);
      this.#path.pop();
    }
    for (const key of required as string[]) {
      if (!Object.hasOwn(object, key)) this.#report('This key is required, but has no value. Give it one.', key);
    }
  }

  #report(message: string, ...below: PathSegment[]): void {
    if (this.issues.length < MAX_ISSUES) this.issues.push({ message, path: [...this.#path, ...below] });
  }
}

export function issuesUnder(schema: JsonSchema, value: unknown): Issue[] {
  const inspection = new Inspection(schema.$defs as Schemas);
  inspection.visit(schema, value);
  return inspection.issues;
}
