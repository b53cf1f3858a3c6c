// The rules of a type, as the keywords of its schema.
import { type Check, isKeyword, LOWER_BOUND, type Rule, UPPER_BOUND } from '../registry/constraints/rule.js';
import { attempt } from '../registry/support/attempt.js';
import type { TypeNode } from '../registry/types/type-node.js';
import type { JsonSchema, Target } from './dialect.js';
import { patternOf } from './pattern.js';

type Entry = [keyword: string, value: unknown];

interface DescribedSchema {
  readonly '~standard': { readonly jsonSchema: { input(options: { target: Target }): JsonSchema } };
}

const OTHER = /^(?:pattern|format)$/;

export function isRuleKeyword(name: string): boolean {
  return LOWER_BOUND.test(name) || UPPER_BOUND.test(name) || OTHER.test(name);
}

/** The formats that JSON Schema defines for strings. Validators refuse a schema with one that they do not know. */
const KNOWN_FORMAT = /^(?:date-time|date|time|duration|email|hostname|ipv4|ipv6|uri|uuid)$/;

/** The format that a Standard Schema reports. Its patterns lose their flags, and its limits may follow a transform. */
function entriesOfCheck(check: Check, { kind }: TypeNode): Entry[] {
  const described = (): unknown =>
    (check as unknown as DescribedSchema)['~standard'].jsonSchema.input({ target: 'draft-2020-12' }).format;
  const format = kind === 'string' ? attempt(described) : undefined;
  return KNOWN_FORMAT.test(String(format)) ? [['format', format]] : [];
}

function entriesOf(rule: Rule, type: TypeNode): Entry[] {
  if (!isKeyword(rule)) return entriesOfCheck(rule.check, type);
  const { name, limit } = rule;
  const value = typeof limit === 'object' ? patternOf(limit) : typeof limit === 'bigint' ? Number(limit) : limit;
  return value === undefined ? [] : [[name, value]];
}

function withEntry(schema: JsonSchema, [name, value]: Entry): JsonSchema {
  const old = schema[name];
  if (old === undefined || old === value) return { ...schema, [name]: value };
  if (OTHER.test(name)) return { ...schema, allOf: [...((schema.allOf as JsonSchema[]) ?? []), { [name]: value }] };
  return { ...schema, [name]: (LOWER_BOUND.test(name) ? Math.max : Math.min)(old as number, value as number) };
}

/** OpenAPI 3.0 has one bound on each side, and a flag that makes it exclusive. */
function withFlag(schema: JsonSchema, closed: string, open: string, sign: number): JsonSchema {
  const { [open]: limit, ...others } = schema;
  if (limit === undefined || sign * (schema[closed] as number) > sign * (limit as number)) return others;
  return { ...others, [closed]: limit, [open]: true };
}

export function withKeywords(schema: JsonSchema, type: TypeNode, target: Target): JsonSchema {
  const entries = (type.rules ?? []).flatMap((rule: Rule): Entry[] => entriesOf(rule, type));
  const result = entries.reduce(withEntry, schema);
  if (entries.length === 0 || target !== 'openapi-3.0') return result;
  return withFlag(withFlag(result, 'minimum', 'exclusiveMinimum', 1), 'maximum', 'exclusiveMaximum', -1);
}

export function withoutChecks(type: TypeNode): TypeNode {
  return { ...type, rules: type.rules?.filter(isKeyword) };
}

export function digest(text: string): string {
  return [...text].reduce((sum: number, own: string): number => (sum * 31 + own.charCodeAt(0)) >>> 0, 0).toString(36);
}

/** For the name of a generic class's schema, which must differ where the keywords of its arguments do. */
export function keywordNames(type: TypeNode): string[] {
  return (type.rules ?? [])
    .flatMap((rule: Rule): Entry[] => entriesOf(rule, type))
    .map(([name, value]: Entry): string => `${name}_${name === 'pattern' ? digest(String(value)) : value}`);
}
