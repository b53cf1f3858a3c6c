// Finds declared classes that a request would reach past classwire, by their property names and with no `readOnly`.
import { isBareRecord } from '../../../codec/rules/collections.js';
import { declaredPrototypes } from '../../../registry/declarations.js';
import type { Class } from '../../../registry/type-node.js';
import { type ValidationRule, validationRulesOf } from '../internals/optional-peers.js';
import { isClass, isDeclaredClass, nestedTypes } from '../requests/classes.js';

/** Nest's mapped types keep no link to their source. They have plain copies of its rules, with the very same functions. */
function mappedSource(type: Class): Class | undefined {
  const copied = validationRulesOf(type).filter(isBareRecord);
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
  return [
    `${type.name} is mapped from ${source.name} by Nest, which drops @Json. Import the mapped type from classwire/nest.`,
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
