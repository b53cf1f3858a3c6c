// Finds fields that a request reaches, and that will not take what they took before `@Json`.

import type { TransformMetadata } from 'class-transformer';
import { noTypeAdvice } from '../../../codec/read/type-advice.js';
import { className } from '../../../registry/declarations/instances.js';
import { type Member, membersOf } from '../../../registry/declarations/members.js';
import { isDeclared, levelsOf } from '../../../registry/declarations/store.js';
import { readRuleOf } from '../../../registry/dispatch/rules.js';
import { type FieldModel, outermostField, ownerOf } from '../../../registry/fields/field-model.js';
import { modelOf } from '../../../registry/model/model.js';
import { isFile } from '../../../registry/support/files.js';
import { hasRules, innerTypes, type TypeNode, withoutNull } from '../../../registry/types/type-node.js';
import { bridgedStorage } from '../../class-transformer/bridge.js';
import { asyncTransformProblem } from '../../class-transformer/intake.js';
import { TO_INSTANCE, TO_PLAIN } from '../../class-transformer/metadata.js';
import { isValidatorInUse, type ValidationRule, validatedProperties } from '../internals/optional-peers.js';
import { hasOwnRules, isMakeable, readTypeOf, rulesOn, settableFields } from '../requests/classes.js';
import { holdsScalars, misfitOf, misfitProblem } from '../requests/misfits.js';

function typeProblems(type: TypeNode, field: FieldModel): string[] {
  if (type.kind === 'untyped') {
    const scalars = 'For scalars, say which: { type: [String] }, or { type: String, nullable: true }.';
    return holdsScalars(type) ? [] : [`${noTypeAdvice(type)} Until then, an object there is a 500. ${scalars}`];
  }
  if (type.kind === 'lazy' || (type.kind === 'class' && isFile(type.prototype))) return [];
  if (type.kind !== 'class') return innerTypes(type).flatMap((inner: TypeNode): string[] => typeProblems(inner, field));
  const isRead =
    field.intake || type.tags.length > 0 || readRuleOf(type.prototype).kind !== 'none' || isMakeable(type.prototype);
  const name = className(type.prototype);
  return isRead
    ? []
    : [
        `Nothing says how to read ${name} in ${field.label}. Declare its fields with @Json, or call addCodec(${name}, …).`,
      ];
}

function isAsync({ transformFn }: TransformMetadata): boolean {
  return Reflect.get(transformFn, Symbol.toStringTag) === 'AsyncFunction' || /\b__awaiter\(/.test(String(transformFn));
}

export function asyncProblems({ declaredOn, property, label }: FieldModel): string[] {
  const find = (direction: typeof TO_PLAIN | typeof TO_INSTANCE): TransformMetadata[] =>
    (declaredOn && bridgedStorage()?.findTransformMetadatas(declaredOn.constructor, property, direction)) ?? [];
  return [...find(TO_INSTANCE), ...find(TO_PLAIN)].some(isAsync) ? [asyncTransformProblem(label)] : [];
}

/** `type` is one that a request reaches. */
export function fieldProblems(type: TypeNode): string[] {
  if (type.kind !== 'class') return [];
  return settableFields(type).flatMap((field: FieldModel): string[] => [
    ...typeProblems(readTypeOf(field), field),
    ...rulesOn(ownerOf(field, type.prototype), field.property)
      .filter(({ name }: ValidationRule): boolean => misfitOf(field, name) !== undefined)
      .map(({ name }: ValidationRule): string => misfitProblem(field, name as string)),
  ]);
}

/** Properties that a DTO validates but does not declare would never arrive. A class that is declared wrongly throws. */
export function halfDeclaredProblems(type: TypeNode): string[] {
  if (type.kind !== 'class' || !isDeclared(type.prototype)) return [];
  const { name, prototype, fields } = modelOf(type);
  const known = new Set<unknown>([
    ...membersOf(prototype, levelsOf(prototype)).map(({ property }: Member): unknown => property),
    ...fields.map(({ property }: FieldModel): string => property),
    ...(bridgedStorage()?.getExcludedProperties(prototype.constructor, TO_INSTANCE) ?? []),
  ]);
  return validatedProperties(prototype.constructor)
    .filter((property: string): boolean => !known.has(property))
    .map(
      (property: string): string =>
        `${name}.${property} has a validation rule but no @Json, so it would never be read. Add @Json(), or @Json('-').`,
    );
}

/** For a type that is read behind a ValidationPipe with `whitelist`. */
export function whitelistProblems(type: TypeNode): string[] {
  if (type.kind !== 'class' || !isDeclared(type.prototype)) return [];
  const validated = validatedProperties(type.prototype.constructor);
  const hasOwn = (field: FieldModel): boolean =>
    field.required || field.isChecked || hasRules(withoutNull(readTypeOf(field))) || hasOwnRules(field);
  // No whitelist has ever applied to a class that class-validator knows nothing of, and that has rules of classwire's.
  if (validated.length === 0 && (!isValidatorInUse() || settableFields(type).some(hasOwn))) return [];
  const open = settableFields(type)
    .filter((field: FieldModel): boolean => field.tag === undefined && !hasOwnRules(field))
    .map((field: FieldModel): string => outermostField(field).property)
    .filter((property: string): boolean => !validated.includes(property));
  if (open.length === 0) return [];
  return [
    `${className(type.prototype)} has @Json but no validation rule on ${[...new Set(open)].join(', ')}. The whitelist used to ` +
      'remove such a field, and a request now sets it. Add @Allow() if it may, or { readOnly: true } if not.',
  ];
}
