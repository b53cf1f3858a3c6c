import { choice } from '../codec/settings/choice.js';
import { resolveCallType, type TypeSpec } from '../registry/type-spec.js';
import { type ViewOptions, viewOf } from '../registry/view.js';
import { SchemaBuilder } from './builder.js';
import { definitionsKey, type JsonSchema, META_SCHEMAS, TARGETS, type Target } from './dialect.js';

export type { JsonSchema };

/** Options of `jsonSchema`. */
export interface JsonSchemaOptions extends ViewOptions {
  /** What `unmarshal` accepts, or what `marshal` writes. By default `'output'`. */
  direction?: 'input' | 'output';
  /** By default `'draft-2020-12'`. */
  target?: Target;
}

/** Describes the wire form of a type. */
export function jsonSchema(type: TypeSpec, options: JsonSchemaOptions = {}): JsonSchema {
  const target = choice('target', options.target, TARGETS) ?? 'draft-2020-12';
  const isInput = choice('direction', options.direction, ['input', 'output']) === 'input';
  const builder = new SchemaBuilder(isInput, target, viewOf(options));
  const root = builder.describeRoot(resolveCallType(type));
  const definitions = builder.definitions.size > 0 && {
    [definitionsKey(target)]: Object.fromEntries(builder.definitions),
  };
  // A copy, since parts of it are shared, and tools that take schemas often change them.
  return JSON.parse(JSON.stringify({ ...META_SCHEMAS[target], ...root, ...definitions }, exampleAsJson));
}

function exampleAsJson(_: string, value: unknown): unknown {
  return typeof value === 'bigint' ? String(value) : value;
}
