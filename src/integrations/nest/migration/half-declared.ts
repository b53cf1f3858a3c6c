// Finds properties that a DTO validates but does not declare. They would never arrive.
import { type Member, membersOf } from '../../../registry/declarations/members.js';
import { isDeclared, levelsOf } from '../../../registry/declarations/store.js';
import type { FieldModel } from '../../../registry/fields/field-model.js';
import { modelOf } from '../../../registry/model/model.js';
import type { ClassNode, TypeNode } from '../../../registry/types/type-node.js';
import { bridgedStorage } from '../../class-transformer/bridge.js';
import { TO_INSTANCE } from '../../class-transformer/metadata.js';
import { type ValidationRule, validationRulesOf } from '../internals/optional-peers.js';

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

/** `types` are all that requests reach. A class that is declared wrongly throws. */
export function halfDeclaredProblems(types: readonly TypeNode[]): string[] {
  return types.flatMap((type: TypeNode): string[] =>
    type.kind === 'class' && isDeclared(type.prototype) ? problemsOf(type) : [],
  );
}
