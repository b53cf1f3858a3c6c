import { resolveCallType } from '../registry/declared-types/resolve-type.js';
import type { ViewOptions } from '../registry/fields/view.js';
import type { TypeSpec } from '../registry/types/type-spec.js';
import { withDefinitions } from './definitions.js';
import { type JsonSchema, type Target, targetOf } from './dialect.js';
import { directionOf, type Form, formOf, type ReadingOptions } from './form.js';
import { inPlace } from './in-place.js';

export type { JsonSchema };

/** Options of `jsonSchema`. Those of `unmarshal` among them count for the direction `'input'`. */
export interface JsonSchemaOptions extends ViewOptions, ReadingOptions {
  /** What `unmarshal` accepts, or what `marshal` writes. By default `'output'`. */
  direction?: 'input' | 'output';
  /** By default `'draft-2020-12'`. */
  target?: Target;
}

export function formOfText(options: JsonSchemaOptions): Form {
  return formOf(directionOf(options) ?? 'output', options, false);
}

/** Describes the wire form of a type. */
export function jsonSchema(type: TypeSpec, options: JsonSchemaOptions = {}): JsonSchema {
  const [target, form] = [targetOf(options), formOfText(options)];
  const node = resolveCallType(type);
  return target === 'openapi-3.0' ? inPlace(node, form) : withDefinitions(node, form, target);
}
