// Schemas of unions.
import { byProperty } from '../codec/rules/in-view.js';
import { covers, type Rival, type Rivals } from '../codec/rules/rivals.js';
import { type FieldModel, isDocumented, topLevelKeys } from '../registry/fields/field-model.js';
import { modelOf } from '../registry/model/model.js';
import type { ClassNode, TypeNode, UnionNode } from '../registry/types/type-node.js';
import { classesOf } from '../registry/types/unions.js';
import { anyOf, havingKeys, type JsonSchema } from './dialect.js';
import { type Form, formInside, isPartial } from './form.js';

/** OpenAPI's discriminator has to lead from a string under a required key to exactly one class. */
export function discriminatingTags(union: UnionNode): unknown[] | undefined {
  const tagOf = (member: ClassNode): unknown =>
    modelOf(member).fields.find(({ key }: FieldModel): boolean => key === union.key)?.tag;
  const tags = classesOf(union).map(tagOf);
  const areDistinct =
    new Set(tags).size === tags.length && tags.every((tag: unknown): boolean => typeof tag === 'string');
  return areDistinct && union.defaultName === undefined ? tags : undefined;
}

function discriminatorOf(union: UnionNode, members: readonly JsonSchema[]): JsonSchema | undefined {
  const tags = members.every(({ $ref }: JsonSchema): unknown => $ref) && discriminatingTags(union);
  if (!tags) return undefined;
  const mapping = Object.fromEntries(members.map(({ $ref }: JsonSchema, at: number): unknown[] => [tags[at], $ref]));
  return { propertyName: union.key, mapping };
}

/** From the schemas of its classes. */
export function unionSchema(union: UnionNode, members: readonly JsonSchema[], discriminates: boolean): JsonSchema {
  if (members.length === 0) return { not: {} };
  const discriminator = discriminates && discriminatorOf(union, members);
  const description = union.base && modelOf(union.base).description;
  return { oneOf: members, ...(discriminator && { discriminator }), ...(description && { description }) };
}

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
  // A key that is not documented may not be named, so its class excludes nothing.
  const isNamed = ({ required }: Rival): boolean => required.every(isDocumented);
  const others = all.filter((rival: Rival): boolean => !covers(own, rival) && isNamed(rival));
  const isLifted = own.classes.some((type: ClassNode): boolean => isPartial(formInside(type, form)));
  const ownKeys = isLifted && own.required.length > 0 && isNamed(own) ? [keysOf(own)] : [];
  if (others.length + ownKeys.length === 0) return schema;
  return { allOf: [schema, ...ownKeys], ...(others.length > 0 && { not: anyOf(others.map(keysOf)) }) };
}
