// Finds properties that a DTO validates but does not declare. They would never arrive.
import { isDeclared, levelsOf } from '../../registry/declarations.js';
import type { FieldModel } from '../../registry/field-model.js';
import { type Member, membersOf } from '../../registry/members.js';
import { modelOf } from '../../registry/model.js';
import { type ClassNode, innerTypes, type TypeNode } from '../../registry/type-node.js';
import { bridgedStorage } from '../class-transformer/bridge.js';
import { TO_INSTANCE } from '../class-transformer/metadata.js';
import { type ValidationRule, validationRulesOf } from './optional-peers.js';

function problemsOf(type: ClassNode): string[] {
  const { name, prototype, fields } = modelOf(type);
  const known = new Set<unknown>([
    ...membersOf(prototype, levelsOf(prototype)).map(({ property }: Member): unknown => property),
    ...fields.map(({ property }: FieldModel): string => property),
    ...(bridgedStorage()?.getExcludedProperties(prototype.constructor, TO_INSTANCE) ?? []),
  ]);
  const validated = validationRulesOf(prototype.constructor).map(
    ({ propertyName }: ValidationRule): string => propertyName,
  );
  return [...new Set(validated)]
    .filter((property: string): boolean => !known.has(property))
    .map(
      (property: string): string =>
        `${name}.${property} has a validation rule but no @Json, so it would never be read. Add @Json(), or @Json('-').`,
    );
}

export function halfDeclaredProblems(types: readonly TypeNode[]): string[] {
  const found = new Set(types);
  const problems: string[] = [];
  for (const type of found) {
    for (const inner of innerTypes(type)) found.add(inner);
    if (type.kind !== 'class' || !isDeclared(type.prototype)) continue;
    problems.push(...problemsOf(type));
    for (const field of modelOf(type).fields) if (!field.readOnly) found.add(field.type);
  }
  return problems;
}
