// Writing lets a null, a scalar of another kind or a missing key through. This finds them in what was written.
//
// It follows the very schema that is published, so the two cannot disagree. It knows only the keywords that the builder
// gives the output of draft 2020-12. No message shows a value.

import { oneOfText } from '../codec/kinds/enum.js';
import { kindOfValue } from '../codec/read/objections.js';
import { MAX_ISSUES } from '../codec/read/problems.js';
import { UnmarshalTypeError } from '../errors/errors.js';
import { isInputFault } from '../errors/input-fault.js';
import { forClient, type IssueParams, type UnmarshalIssue } from '../errors/issue.js';
import type { PathSegment } from '../errors/path.js';
import { attempt } from '../registry/support/attempt.js';
import { remember } from '../registry/support/memo.js';
import type { EnumValue } from '../registry/types/type-node.js';
import type { JsonSchema } from './dialect.js';
import type { Read } from './read-alone.js';
import { BASE64 } from './scalars.js';

export interface Issue {
  readonly message: string;
  readonly path: readonly PathSegment[];
  readonly code?: string;
  readonly rule?: string;
  readonly limit?: number | string;
  readonly params?: IssueParams;
  /** For the programmer. It is not enumerable, and so stays out of JSON. */
  readonly hint?: string;
}

type Schemas = Record<string, JsonSchema>;
type Entries = Record<string, unknown>;
type Fault = Pick<UnmarshalIssue, 'expected' | 'rule' | 'limit'> & { readonly code?: string };
type Tested = { format?: string; pattern?: string; enum?: EnumValue[]; not?: Tested; reads?: Read[] };

const NONE: readonly never[] = [];
const MISSING = { message: 'This key is required, but has no value. Give it one.', code: 'required' };
const MISFIT = 'a value of its type, within its range';
const SPELLINGS = new Map<string, [RegExp, expected: string]>([
  ['date', [/^\d{4}-\d\d-\d\d$/, 'a date such as 2026-01-02']],
  ['date-time', [/^\d{4}-\d\d-\d\dT\d\d:\d\d:[\d.]+(Z|[+-]\d\d:\d\d)$/i, 'a date such as 2026-01-02T03:04:05Z']],
  // The groups of that pattern would exhaust the stack on some megabytes.
  [BASE64, [/^[A-Za-z0-9+/]*={0,2}$/, 'base64']],
]);

function requiredOf({ required }: JsonSchema): readonly string[] {
  return (required as string[] | undefined) ?? NONE;
}

/** A tag is a required key with one value, or that of a fallback with any but some. */
function hasTags(schema: JsonSchema, object: Entries): boolean {
  return requiredOf(schema).every((key: string): boolean => {
    const { enum: members, not } = (schema.properties as Record<string, Tested>)[key];
    return members?.length === 1 ? object[key] === members[0] : !not?.enum?.includes(object[key] as string);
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
function nearest(choices: readonly JsonSchema[], object: Entries): JsonSchema {
  const compare = (a: JsonSchema, b: JsonSchema): number =>
    distance(a, object) - distance(b, object) || requiredOf(b).length - requiredOf(a).length;
  return choices.filter((choice: JsonSchema): boolean => hasTags(choice, object)).sort(compare)[0] ?? { not: {} };
}

const choices = new WeakMap<JsonSchema, JsonSchema[]>();

/** Each has its own reads, and then those of the schemas around it. */
function findChoices({ anyOf, oneOf = anyOf, reads = NONE, ...own }: JsonSchema): JsonSchema[] {
  const withReads = (choice: JsonSchema): JsonSchema => ({ ...choice, reads: [choice.reads, reads].flat() });
  const inner = (oneOf as JsonSchema[] | undefined)?.flatMap(findChoices);
  return inner?.map(withReads) ?? [{ ...own, reads, type: own.type && [own.type].flat() }];
}

function choicesFor(schema: JsonSchema, value: unknown): JsonSchema[] {
  const fits = ({ type }: { type?: string[] }): boolean =>
    type === undefined || type.includes(kindOfValue(value)) || (Number.isInteger(value) && type.includes('integer'));
  return remember(choices, schema, findChoices).filter(fits);
}

/** Holds one written value to the spelling that its schema publishes, and then to reading itself. */
function faultOf(schema: Tested, value: unknown, context: unknown): Fault | undefined {
  if (schema.not && !schema.not.enum) return { code: 'tag', expected: 'a member of the union' };
  for (const form of [schema.format, schema.pattern]) {
    if (form === undefined || typeof value !== 'string') continue;
    const [matcher, expected] = remember(SPELLINGS, form, (): [RegExp, string] => [new RegExp(form, 'u'), MISFIT]);
    if (!matcher.test(value) || (form === BASE64 && value.length % 4 !== 0)) return { expected };
  }
  try {
    if (value !== null) for (const read of schema.reads ?? []) read(value, context);
  } catch (error) {
    if (!isInputFault(error)) throw error;
    return error instanceof UnmarshalTypeError ? error.issues[0] : { expected: MISFIT };
  }
  if (schema.enum?.includes(value as EnumValue) !== false) return undefined;
  return { code: 'enum', expected: oneOfText(schema.enum) };
}

/** Nothing if one of the choices takes the value. A broken rule shows which of them was meant. */
function faultUnder(choices: readonly Tested[], value: unknown, context: unknown): Fault | undefined {
  const faults = choices.map((choice: Tested): Fault | undefined => faultOf(choice, value, context));
  return faults.includes(undefined) ? undefined : (faults.find((fault?: Fault): unknown => fault?.rule) ?? faults[0]);
}

function wrongKind(schema: JsonSchema, value: unknown): Omit<Issue, 'path'> {
  const expected = [...new Set(findChoices(schema).flatMap(({ type }: JsonSchema): unknown => type))].join(' or ');
  const hint = typeof value === 'string' && /^-?\d+$/.test(value) ? 'A bigint is written as a string. ' : '';
  const advice = value === null ? 'Give a value, or declare the type nullable.' : 'Correct the value or its type.';
  return { message: `Expected ${expected}, but got ${kindOfValue(value)}. ${hint}${advice}`, code: 'type' };
}

function wordedAs({ expected, rule, limit, code = rule ?? 'type' }: Fault): Omit<Issue, 'path'> {
  const cause: Omit<Fault, 'expected'> =
    rule === undefined ? { code } : limit === undefined ? { code, rule } : { code, rule, limit };
  return forClient({ message: `Expected ${expected}. Correct the value or its type.`, ...cause });
}

export function issuesUnder(root: JsonSchema, written: unknown, context: unknown): Issue[] {
  const issues: Issue[] = [];
  const path: PathSegment[] = [];
  const report = (issue: Omit<Issue, 'path'>, ...below: PathSegment[]): void => {
    if (issues.length < MAX_ISSUES) issues.push({ ...issue, path: [...path, ...below] });
  };
  const visitKey = ({ propertyNames, jsonKeys }: Schemas, key: string): void => {
    const parsed = /^(null$|[[{])/.test(key) ? attempt((): unknown => JSON.parse(key)) : undefined;
    if (parsed === undefined || choicesFor(jsonKeys, parsed).length === 0) visit(propertyNames, key);
    // A path cannot lead into the JSON text of a key.
    else for (const issue of issuesUnder(jsonKeys, parsed, context)) report(issue);
  };
  const visitParts = (schema: JsonSchema, parts: Entries): void => {
    const { prefixItems = NONE, properties = prefixItems, items, additionalProperties = items } = schema;
    for (const key of Array.isArray(parts) ? parts.keys() : Object.keys(parts)) {
      const inner = Object.hasOwn(properties as Schemas, key) ? (properties as Schemas)[key] : additionalProperties;
      path.push(key);
      if (schema.jsonKeys !== undefined) visitKey(schema as Schemas, key as string);
      if (inner) visit(inner as JsonSchema, parts[key]);
      path.pop();
    }
    for (const key of requiredOf(schema)) if (!Object.hasOwn(parts, key)) report(MISSING, key);
  };
  const visit = (given: JsonSchema, value: unknown): void => {
    if (issues.length >= MAX_ISSUES) return;
    const fitting = choicesFor(given, value);
    // Only scalars and the members of a union can have several choices of their kind, so nothing is visited twice.
    const schema = fitting.length > 1 && kindOfValue(value) === 'object' && nearest(fitting, value as Entries);
    const fault = faultUnder(schema ? [schema] : fitting, value, context);
    if (fitting.length === 0) report(wrongKind(given, value));
    else if (fault !== undefined) report(wordedAs(fault));
    else if (Object(value) === value) visitParts(schema || fitting[0], value as Entries);
  };
  visit(root, written);
  return issues;
}
