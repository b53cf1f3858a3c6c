import { choice } from '../codec/settings/choice.js';
import { describeValue } from '../errors/describe.js';
import { invalidArgument } from '../errors/errors.js';
import { resolveCallType } from '../registry/declared-types/resolve-type.js';
import { isPlain } from '../registry/dispatch/rules.js';
import { type TypeNode, unrefined } from '../registry/types/type-node.js';
import { JsonType, type TypeSpec } from '../registry/types/type-spec.js';
import { asName, DiscriminatingBuilder, SchemaBuilder } from './builder.js';
import { Definitions } from './definitions.js';
import { componentReference, copyOf, type JsonSchema } from './dialect.js';
import type { Form } from './form.js';
import { formOfText, type JsonSchemaOptions } from './json-schema.js';
import { type StandardSchema, wireSideOf } from './standard-schema.js';
import { Variants } from './variants.js';

type TypeWithOptions = { type: TypeSpec } & Omit<JsonSchemaOptions, 'target'>;
type Component = TypeSpec | TypeWithOptions | StandardSchema<unknown>;

interface OpenApiOptions {
  /** Gives tagged unions a `discriminator`, which generators of clients use, and Ajv refuses in strict mode. */
  discriminator?: boolean;
}

type Root = [name: string, type: TypeNode, form: Form];

function hasOptions(component: Component): component is TypeWithOptions {
  return isPlain(component) && !(component instanceof JsonType) && 'type' in component;
}

function rootOf([name, component]: [string, Component]): Root {
  if (name === '' || asName([name]) !== name) {
    throw invalidArgument(`OpenAPI allows no component named ${JSON.stringify(name)}. Use only A-Z, a-z, 0-9 and ._-.`);
  }
  const options = hasOptions(component) ? component : { type: component as TypeSpec };
  const { type, form } = wireSideOf(component) ?? { type: options.type, form: formOfText(options) };
  return [name, resolveCallType(type), form];
}

/**
 * The `components.schemas` of an OpenAPI document: each type under the name that it is given, and the classes that those
 * refer to. A type alone is described as `marshal` writes it, `{ type, ...options }` as by `jsonSchema`, and a result of
 * `schemaOf` as it is on the wire.
 */
export function openApiSchemas(
  types: Readonly<Record<string, Component>>,
  openApiVersion: '3.0' | '3.1',
  options: OpenApiOptions = {},
): Record<string, JsonSchema> {
  if (!isPlain(types))
    throw invalidArgument(`Expected types by their names, as in { User }, but got ${describeValue(types)}.`);
  const version = choice('The version of OpenAPI', String(openApiVersion), ['3.0', '3.1']);
  const target = version === '3.0' ? 'openapi-3.0' : 'openapi-3.1';
  const definitions = new Definitions(target, componentReference, new Variants(target));
  const Builder = options.discriminator ? DiscriminatingBuilder : SchemaBuilder;
  const roots = Object.entries(types).map(rootOf);
  for (const [name, type, form] of roots) definitions.reserve(name, unrefined(type), form);
  for (const [name, type, form] of roots) definitions.schemas.set(name, definitions.describe(type, form, Builder));
  return copyOf(Object.fromEntries(definitions.schemas));
}
