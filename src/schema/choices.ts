// Schemas of the unions whose members have no tag inside.
import { byProperty } from '../codec/rules/in-view.js';
import { covers, type Rival, type Rivals } from '../codec/rules/rivals.js';
import { topLevelKeys } from '../registry/fields/field-model.js';
import type { ClassNode, TypeNode } from '../registry/types/type-node.js';
import { anyOf, havingKeys, type JsonSchema } from './dialect.js';
import { type Form, formInside, isPartial } from './form.js';

/** From the schema of an envelope's class. It needs its content even under `partial`, or else exactly one of its keys. */
export function envelopeSchema({ tags }: ClassNode, schema: JsonSchema): JsonSchema {
  const { properties, required = [] } = schema;
  if (tags.length > 0) {
    const content = Object.keys(properties as JsonSchema).filter((key: string): boolean => key !== tags[0].key);
    return { ...schema, required: [...new Set([...(required as string[]), ...content])] };
  }
  const alone = ([key, member]: [string, unknown]): JsonSchema => ({
    type: 'object',
    properties: { [key]: member },
    required: [key],
    additionalProperties: false,
  });
  return { oneOf: Object.entries(properties as JsonSchema).map(alone) };
}

/**
 * An object with the required keys of another class is read as that one, or is refused. Its own keys choose the class
 * even under `partial`.
 */
export function withoutRivals(schema: JsonSchema, option: TypeNode, { all }: Rivals, form: Form): JsonSchema {
  const own = all.find((rival: Rival): boolean => rival.option === option);
  if (own === undefined) return schema;
  const keysOf = ({ required }: Rival): JsonSchema => ({
    type: 'object',
    ...havingKeys(topLevelKeys(form.view.keys === undefined ? required : required.map(byProperty))),
  });
  const others = all.filter((rival: Rival): boolean => !covers(own, rival));
  const isLifted = own.classes.some((type: ClassNode): boolean => isPartial(formInside(type, form)));
  const ownKeys = isLifted && own.required.length > 0 ? [keysOf(own)] : [];
  if (others.length + ownKeys.length === 0) return schema;
  return { allOf: [schema, ...ownKeys], ...(others.length > 0 && { not: anyOf(others.map(keysOf)) }) };
}
