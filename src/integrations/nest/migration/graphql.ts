// Finds what GraphQL, which goes by property names and by class-transformer, lacks after a class has got `@Json`.
import { attempt } from '../../../registry/attempt.js';
import type { FieldModel } from '../../../registry/field-model.js';
import { type ClassModel, declaredModelOf } from '../../../registry/model.js';
import type { TypeNode } from '../../../registry/type-node.js';
import { bridgedStorage } from '../../class-transformer/bridge.js';
import { TO_PLAIN } from '../../class-transformer/metadata.js';
import { objectTypes, resolvedFields } from '../internals/graphql.js';
import type { Handler } from '../internals/handlers.js';
import type { ValidationRule } from '../internals/optional-peers.js';
import { rulesOn, settableFields } from '../requests/classes.js';
import { propertiesOf } from '../responses/by-property.js';

export function objectTypeProblems(handlers: readonly Handler[]): string[] {
  const resolved = resolvedFields(handlers);
  const problems: string[] = [];
  for (const { name: typeName, target, properties = [] } of objectTypes()) {
    const model = attempt((): ClassModel | undefined => declaredModelOf(target.prototype));
    if (model === undefined || model.knownProperties !== undefined) continue;
    const excluded = bridgedStorage()?.getExcludedProperties(target, TO_PLAIN) ?? [];
    for (const { name, schemaName } of properties) {
      if (propertiesOf(model).has(name) || excluded.includes(name) || resolved.has(`${typeName}.${schemaName}`))
        continue;
      problems.push(
        `${model.name}.${name} has @Field but no @Json. GraphQL hides it behind a ClassSerializerInterceptor, and sends ` +
          "it otherwise. Add @Json() to send it, or @Json('-') to hide it.",
      );
    }
  }
  return problems;
}

/** `type` is one that the arguments of a resolver, or of a gRPC method, reach. */
export function inputTypeProblems(type: TypeNode): string[] {
  if (type.kind !== 'class') return [];
  const isUnchecked = ({ property }: FieldModel): boolean =>
    rulesOn(type.prototype, property).some((rule: ValidationRule): boolean => rule.type === 'nestedValidation') &&
    bridgedStorage()?.findTypeMetadata(type.prototype.constructor, property) === undefined;
  return settableFields(type)
    .filter(isUnchecked)
    .map(
      ({ label }: FieldModel): string =>
        `${label} has @ValidateNested but no @Type. GraphQL and gRPC arguments are left to class-transformer, so their nested rules do not run. Keep @Type beside @Json.`,
    );
}
