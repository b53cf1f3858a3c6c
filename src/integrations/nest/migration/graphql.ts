// Finds what GraphQL, which goes by property names and by class-transformer, lacks after a class has got `@Json`.

import { propertiesOf } from '../../../codec/plain/visible.js';
import type { FieldModel } from '../../../registry/fields/field-model.js';
import { DEFAULT_VIEW, isInView } from '../../../registry/fields/view.js';
import { type ClassModel, declaredModelOf } from '../../../registry/model/model.js';
import { attempt } from '../../../registry/support/attempt.js';
import { descriptorOf } from '../../../registry/support/prototypes.js';
import type { TypeNode } from '../../../registry/types/type-node.js';
import { bridgedStorage } from '../../class-transformer/bridge.js';
import { TO_INSTANCE, TO_PLAIN } from '../../class-transformer/metadata.js';
import { type Replying, transformsInReplies } from '../../class-transformer/occasion.js';
import { objectTypes, resolvedFields } from '../internals/graphql.js';
import type { Handler } from '../internals/handlers.js';
import { isNesting } from '../internals/optional-peers.js';
import { hasOwnRules, rulesOn, settableFields } from '../requests/classes.js';
import { lostGuardProblems } from './stranded.js';

export function objectTypeProblems(handlers: readonly Handler[], hasSerializer: boolean, replying: Replying): string[] {
  const resolved = resolvedFields(handlers);
  const storage = bridgedStorage();
  const problems: string[] = [];
  for (const { name: typeName, target, properties = [] } of objectTypes()) {
    const model = attempt((): ClassModel | undefined => declaredModelOf(target.prototype));
    const names = properties.map(({ name }: { name: string }): string => name);
    if (model === undefined) problems.push(...lostGuardProblems(target, names));
    if (model === undefined || model.knownProperties !== undefined) continue;
    const excluded = storage?.getExcludedProperties(target, TO_PLAIN) ?? [];
    for (const { name, schemaName } of properties) {
      if (!hasSerializer && storage && transformsInReplies(storage, target, name, replying)) {
        problems.push(
          `${model.name}.${name} has a @Transform for responses, which GraphQL runs only behind a ClassSerializerInterceptor.`,
        );
      }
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
    rulesOn(type.prototype, property).some(isNesting) &&
    bridgedStorage()?.findTypeMetadata(type.prototype.constructor, property) === undefined;
  return settableFields(type)
    .filter(isUnchecked)
    .map(
      ({ label }: FieldModel): string =>
        `${label} has @ValidateNested but no @Type. GraphQL and gRPC arguments are left to class-transformer, so their nested rules do not run. Keep @Type beside @Json.`,
    );
}

/** For the same types: the guards that only `@Json` has. */
export function inputGuardProblems(type: TypeNode): string[] {
  const model = type.kind === 'class' ? declaredModelOf(type.prototype) : undefined;
  if (model === undefined) return [];
  const owner = model.prototype.constructor;
  const storage = bridgedStorage();
  const excluded = storage?.getExcludedProperties(owner, TO_INSTANCE) ?? [];
  const isOpen = (field: FieldModel): boolean => !field.readOnly && isInView(field, DEFAULT_VIEW);
  const names = [...propertiesOf(model)].flatMap(([key, fields]: [PropertyKey, readonly FieldModel[]]): string[] => {
    const property = String(key);
    const isKept =
      excluded.includes(property) || storage?.findExposeMetadata(owner, property)?.options?.groups !== undefined;
    return isKept || fields.some(isOpen) || descriptorOf(model.prototype, property) !== undefined ? [] : [property];
  });
  if (names.length === 0) return [];
  return [
    `GraphQL and gRPC arguments are left to class-transformer, so they can set ${names.join(', ')} of ${model.name} ` +
      'if their schema has it. Keep @Exclude, or @Expose with groups, beside @Json.',
  ];
}

/** For the same types: the rules that only `@Json` and `@JsonClass` have. */
export function inputRuleProblems(type: TypeNode): string[] {
  const model = type.kind === 'class' ? declaredModelOf(type.prototype) : undefined;
  const ruled = settableFields(type)
    .filter(hasOwnRules)
    .map(({ label }: FieldModel): string => label);
  if (model?.checks.length) ruled.push(model.name);
  if (ruled.length === 0) return [];
  return [
    `GraphQL and gRPC arguments are left to class-transformer, so classwire's rules on ${ruled.join(', ')} do not run ` +
      "for them. Use class-validator's decorators there.",
  ];
}
