// Schemas of the unions that have no tag.
import { covers, type Rival, type Rivals } from '../codec/rules/rivals.js';
import { topLevelKeys } from '../registry/field-model.js';
import type { TypeNode } from '../registry/type-node.js';
import { anyOf, havingKeys, type JsonSchema } from './dialect.js';

/** From the schema of the object with all keys of a `t.keyed`: an object with exactly one. */
export function keyedSchema({ properties }: JsonSchema): JsonSchema {
  const alone = ([key, schema]: [string, unknown]): JsonSchema => ({
    type: 'object',
    properties: { [key]: schema },
    required: [key],
    additionalProperties: false,
  });
  return { oneOf: Object.entries(properties as JsonSchema).map(alone) };
}

/** An object with the required keys of another class is read as that one, or is refused. */
export function withoutRivals(schema: JsonSchema, option: TypeNode, { all }: Rivals): JsonSchema {
  const own = all.find((rival: Rival): boolean => rival.option === option);
  const others = all.filter((rival: Rival): boolean => own !== undefined && !covers(own, rival));
  if (others.length === 0) return schema;
  const keysOf = ({ required }: Rival): JsonSchema => ({
    type: 'object',
    ...havingKeys(topLevelKeys(required)),
  });
  return { allOf: [schema], not: anyOf(others.map(keysOf)) };
}
