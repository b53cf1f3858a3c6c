// Where the targets spell a schema differently.
import { choice } from '../codec/settings/choice.js';

/** A JSON Schema, as plain data. */
export type JsonSchema = Record<string, unknown>;

const TARGETS = ['draft-2020-12', 'draft-07', 'openapi-3.0'] as const;
export type Target = (typeof TARGETS)[number];
/** OpenAPI 3.1 spells a schema as draft 2020-12 does, and has further keywords. */
export type Dialect = Target | 'openapi-3.1';

export function targetOf({ target }: { readonly target?: string }): Target {
  return choice('target', target as Target, TARGETS) ?? 'draft-2020-12';
}

export const META_SCHEMAS: Record<Target, JsonSchema> = {
  'draft-2020-12': { $schema: 'https://json-schema.org/draft/2020-12/schema' },
  'draft-07': { $schema: 'http://json-schema.org/draft-07/schema#' },
  'openapi-3.0': {},
};

function isLatestDraft(target: Dialect): boolean {
  return target === 'draft-2020-12' || target === 'openapi-3.1';
}

export function definitionsKey(target: Dialect): string {
  return target === 'draft-07' ? 'definitions' : '$defs';
}

export function componentReference(name: string): JsonSchema {
  return { $ref: `#/components/schemas/${name}` };
}

/** Parts of a schema are shared, and tools that take schemas often change them. */
export function copyOf<T extends JsonSchema>(schema: T): T {
  return JSON.parse(JSON.stringify(schema));
}

export function anyOf(schemas: readonly JsonSchema[]): JsonSchema {
  return schemas.length === 1 ? schemas[0] : { anyOf: schemas };
}

/** The inverse of `anyOf`, at any depth. */
export function alternativesOf(schema: JsonSchema): JsonSchema[] {
  return (schema.anyOf as JsonSchema[] | undefined)?.flatMap(alternativesOf) ?? [schema];
}

/** OpenAPI 3.0 has no null type, and its `nullable` only counts beside a `type`. */
export function nullSchema(target: Dialect): JsonSchema {
  return target === 'openapi-3.0' ? { type: 'object', nullable: true, enum: [null] } : { type: 'null' };
}

export function orNull(schema: JsonSchema, target: Dialect): JsonSchema {
  if (Object.keys(schema).length === 0) return schema;
  if (typeof schema.type !== 'string')
    return anyOf([...((schema.anyOf as JsonSchema[]) ?? [schema]), nullSchema(target)]);
  const members = Array.isArray(schema.enum) ? { enum: [...schema.enum, null] } : {};
  return {
    ...schema,
    ...(target === 'openapi-3.0' ? { nullable: true } : { type: [schema.type, 'null'] }),
    ...members,
  };
}

/** Before 2020-12, whatever stands beside a `$ref` is ignored. */
export function annotated(schema: JsonSchema, notes: JsonSchema, target: Dialect): JsonSchema {
  const given = Object.fromEntries(
    Object.entries(notes).filter(([, note]: [string, unknown]): boolean => note !== undefined),
  );
  const needsWrapper = '$ref' in schema && !isLatestDraft(target) && Object.keys(given).length > 0;
  return { ...(needsWrapper ? { allOf: [schema] } : schema), ...given };
}

/** Strict validators want a required key to be among the properties. */
export function havingKeys(keys: readonly string[]): JsonSchema {
  return { properties: Object.fromEntries(keys.map((key: string): [string, JsonSchema] => [key, {}])), required: keys };
}

export function tupleSchema(items: readonly JsonSchema[], least: number, target: Dialect): JsonSchema {
  const length = { type: 'array', minItems: least, maxItems: items.length };
  if (items.length === 0) return { ...length, items: {} };
  if (isLatestDraft(target)) return { ...length, prefixItems: items };
  return { ...length, items: target === 'draft-07' ? items : anyOf(items) };
}
