// The rules of a type, as the keywords of its schema.
import {
  type AsyncCheck,
  isKeyword,
  type KeywordRule,
  LOWER_BOUND,
  type Rule,
  UPPER_BOUND,
} from '../registry/constraints/rule.js';
import { attempt } from '../registry/support/attempt.js';
import type { DateNode, TypeNode } from '../registry/types/type-node.js';
import type { Dialect, JsonSchema } from './dialect.js';
import { patternOf } from './pattern.js';

type Entry = [keyword: string, value: unknown];

interface DescribedSchema {
  readonly '~standard': { readonly jsonSchema: { input(options: { target: Dialect }): JsonSchema } };
}

const OTHER = /^(?:pattern|format|multipleOf|uniqueItems|format\w+)$/;

export function isRuleKeyword(name: string): boolean {
  return LOWER_BOUND.test(name) || UPPER_BOUND.test(name) || OTHER.test(name);
}

/** The formats that JSON Schema defines for strings. Validators refuse a schema with one that they do not know. */
const KNOWN_FORMAT = /^(?:date-time|date|time|duration|email|hostname|ipv4|ipv6|uri|uuid)$/;

/** The format that a Standard Schema reports. Its patterns lose their flags, and its limits may follow a transform. */
function entriesOfCheck(check: AsyncCheck, { kind }: TypeNode): Entry[] {
  const described = (): unknown =>
    (check as unknown as DescribedSchema)['~standard'].jsonSchema.input({ target: 'draft-2020-12' }).format;
  const format = kind === 'string' ? attempt(described) : undefined;
  return KNOWN_FORMAT.test(String(format)) ? [['format', format]] : [];
}

const MS_PER_DAY = 86_400_000;

/** JSON Schema has no bounds for a date that is a text. These are the keywords of Ajv's formats. */
function entriesOfDate({ name, limit }: KeywordRule, { form }: DateNode): Entry[] {
  const time = Date.parse(limit as string);
  if (form === 'unixSeconds' || form === 'unixMillis') return [[name, form === 'unixSeconds' ? time / 1000 : time]];
  // The first day that a local date may be depends on the zone.
  if (form === 'localDate') return [];
  const round = name === 'minimum' || name === 'exclusiveMaximum' ? Math.ceil : Math.floor;
  const text = form === 'dateTime' ? limit : new Date(round(time / MS_PER_DAY) * MS_PER_DAY).toJSON()?.split('T')[0];
  return /^\d/.test(String(text)) ? [[`format${name[0].toUpperCase()}${name.slice(1)}`, text]] : [];
}

/** JSON Schema has no format for these alone. */
const WEB_URL: Entry[] = [
  ['format', 'uri'],
  ['pattern', '^[Hh][Tt][Tt][Pp][Ss]?://[^/?#]'],
];

function entriesOf(rule: Rule, type: TypeNode): Entry[] {
  if (!isKeyword(rule)) return rule.kind === 'check' ? entriesOfCheck(rule.check, type) : [];
  const { name, limit } = rule;
  if (rule.family === 'dates') return type.kind === 'date' ? entriesOfDate(rule, type) : [];
  if (limit === 'url') return WEB_URL;
  const value = typeof limit === 'object' ? patternOf(limit) : typeof limit === 'bigint' ? Number(limit) : limit;
  return value === undefined ? [] : [[name, value]];
}

function withEntry(schema: JsonSchema, [name, value]: Entry): JsonSchema {
  const old = schema[name];
  if (old === undefined || old === value) return { ...schema, [name]: value };
  // Ajv wants the format beside a bound for it.
  const entry = { ...(/^format./.test(name) && { format: schema.format }), [name]: value };
  if (OTHER.test(name)) return { ...schema, allOf: [...((schema.allOf as JsonSchema[]) ?? []), entry] };
  return { ...schema, [name]: (LOWER_BOUND.test(name) ? Math.max : Math.min)(old as number, value as number) };
}

/** OpenAPI 3.0 has one bound on each side, and a flag that makes it exclusive. */
function withFlag(schema: JsonSchema, closed: string, open: string, sign: number): JsonSchema {
  const { [open]: limit, ...others } = schema;
  if (limit === undefined || sign * (schema[closed] as number) > sign * (limit as number)) return others;
  return { ...others, [closed]: limit, [open]: true };
}

export function withKeywords(schema: JsonSchema, type: TypeNode, target: Dialect): JsonSchema {
  // OpenAPI 3.0 allows no keyword that it does not know.
  const isAllowed = ([name]: Entry): boolean => target !== 'openapi-3.0' || !/^format./.test(name);
  const entries = (type.rules ?? []).flatMap((rule: Rule): Entry[] => entriesOf(rule, type)).filter(isAllowed);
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
