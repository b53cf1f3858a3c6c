// The rules of a type, as the keywords of its schema.
import { attempt } from '../registry/attempt.js';
import { type Check, isKeyword, type Rule } from '../registry/constraints/rule.js';
import type { TypeNode } from '../registry/type-node.js';
import type { JsonSchema, Target } from './dialect.js';
import { patternOf } from './pattern.js';

type Entry = [keyword: string, value: unknown];

interface DescribedSchema {
  readonly '~standard': { readonly jsonSchema: { input(options: { target: Target }): JsonSchema } };
}

const LOWER = /^(?:minimum|exclusiveMinimum|minLength|minItems)$/;
const UPPER = /^(?:maximum|exclusiveMaximum|maxLength|maxItems)$/;
const OTHER = /^(?:pattern|format|multipleOf)$/;

export function isRuleKeyword(name: string): boolean {
  return LOWER.test(name) || UPPER.test(name) || OTHER.test(name);
}

/** What a Standard Schema says of itself. Only a string or a number is the same for it as on the wire. */
function entriesOfCheck(check: Check, { kind }: TypeNode): Entry[] {
  if (kind !== 'string' && kind !== 'number') return [];
  const described = (): JsonSchema =>
    (check as unknown as DescribedSchema)['~standard'].jsonSchema.input({ target: 'draft-2020-12' });
  return Object.entries(attempt(described) ?? {}).filter(([name]: Entry): boolean => isRuleKeyword(name));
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
  return { ...schema, [name]: (LOWER.test(name) ? Math.max : Math.min)(old as number, value as number) };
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
