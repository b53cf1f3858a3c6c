// Finds declared classes that a request would reach past classwire, by their property names and with no `readOnly`.

import { isShown, propertiesOf } from '../../../codec/plain/visible.js';
import { isBareRecord } from '../../../codec/rules/collections.js';
import { declaredPrototypes, emittedType } from '../../../registry/declarations/store.js';
import type { FieldModel } from '../../../registry/fields/field-model.js';
import { DEFAULT_VIEW } from '../../../registry/fields/view.js';
import { type ClassModel, declaredModelOf } from '../../../registry/model/model.js';
import { attempt } from '../../../registry/support/attempt.js';
import { prototypeChain } from '../../../registry/support/prototypes.js';
import type { Class } from '../../../registry/types/type-node.js';
import { bridgedStorage } from '../../class-transformer/bridge.js';
import { TO_PLAIN } from '../../class-transformer/metadata.js';
import { originsOf } from '../../mapped-types/partial-types.js';
import { hasMappedName } from '../../swagger/metadata.js';
import { canReadRules, type ValidationRule, validationRulesOf } from '../internals/optional-peers.js';
import { hasOwnRules, isClass, isDeclaredClass, nestedTypes } from '../requests/classes.js';

const MAPPED_ADVICE =
  "Import the mapped type from classwire/nest. A GraphQL type has to keep Nest's: declare its fields with defineClass.";

function seemsMappedByNest(type: Class): boolean {
  return originsOf(type).flatMap(prototypeChain).some(hasMappedName);
}

/** Nest's mapped types keep no link to their source. They have plain copies of its rules, with the very same functions. */
function mappedSource(type: Class): Class | undefined {
  // An application with no such type needs none of its rules read, and must still start.
  if (!canReadRules() && !seemsMappedByNest(type)) return undefined;
  const copied = originsOf(type).flatMap(validationRulesOf).filter(isBareRecord);
  if (copied.length === 0) return undefined;
  const isCopied = ({ constraintCls, propertyName }: ValidationRule): boolean =>
    constraintCls !== undefined &&
    copied.some(
      (copy: ValidationRule): boolean => copy.constraintCls === constraintCls && copy.propertyName === propertyName,
    );
  const sharesRules = (source: Class): boolean => validationRulesOf(source).some(isCopied);
  return declaredPrototypes()
    .map((prototype: object): Class => prototype.constructor as Class)
    .find(sharesRules);
}

export function mappedTypeProblems(type: Class): string[] {
  const source = isDeclaredClass(type as unknown) ? undefined : mappedSource(type);
  if (source === undefined) return [];
  return [`${type.name} is mapped from ${source.name} by Nest, which drops @Json. ${MAPPED_ADVICE}`];
}

/**
 * A mapped type with no rules shares nothing with its source, so this is a guess: by the name that Nest gives it, and by
 * a declared class that has these properties and hides one of them.
 */
export function lostGuardProblems(type: Class, properties: readonly string[]): string[] {
  if (isDeclaredClass(type as unknown) || !seemsMappedByNest(type)) return [];
  const excluded = bridgedStorage()?.getExcludedProperties(type, TO_PLAIN) ?? [];
  const sources = new Set<string>();
  const shown = new Set<string>();
  for (const prototype of declaredPrototypes()) {
    const model = attempt((): ClassModel | undefined => declaredModelOf(prototype));
    if (model === undefined) continue;
    const own = propertiesOf(model);
    const shared = properties.filter(
      (property: string): boolean => own.has(property) || emittedType(prototype, property) !== undefined,
    );
    const isHidden = (property: string): boolean =>
      !excluded.includes(property) &&
      !own.get(property)?.some((field: FieldModel): boolean => isShown(field, DEFAULT_VIEW));
    for (const property of shared.length * 2 > properties.length ? shared.filter(isHidden) : []) {
      sources.add(model.name);
      shown.add(property);
    }
  }
  if (sources.size === 0) return [];
  return [
    `${type.name} may be mapped by Nest from ${[...sources].join(' or ')}, and then shows ${[...shown].join(', ')}, ` +
      `which that class hides. ${MAPPED_ADVICE}`,
  ];
}

/** A mapped type of Nest's that has none of class-validator's rules may well have lost classwire's. */
export function lostRuleProblems(type: unknown): string[] {
  if (!isClass(type) || isDeclaredClass(type as unknown) || !seemsMappedByNest(Object.getPrototypeOf(type))) return [];
  const isRuled = (prototype: object): boolean => {
    const model = attempt((): ClassModel | undefined => declaredModelOf(prototype));
    return model !== undefined && (model.checks.length > 0 || model.fields.some(hasOwnRules));
  };
  if ((canReadRules() && validationRulesOf(type).some(isBareRecord)) || !declaredPrototypes().some(isRuled)) return [];
  return [
    `${type.name} seems to be mapped by Nest. If its source has @Json, none of its rules and guards hold. ${MAPPED_ADVICE}`,
  ];
}

/** `types` are those of the parameters that classwire does not read. */
export function strandedProblems(types: readonly unknown[]): string[] {
  const found = new Set(types);
  const problems: string[] = [];
  for (const type of found) {
    if (!isClass(type) || isDeclaredClass(type as unknown)) continue;
    problems.push(...mappedTypeProblems(type));
    for (const [property, nested] of nestedTypes(type)) {
      found.add(nested);
      if (isDeclaredClass(nested)) {
        problems.push(
          `${type.name}.${property} holds ${nested.name}, whose @Json would be ignored there. Give the fields of ${type.name} @Json too.`,
        );
      }
    }
  }
  return problems;
}
