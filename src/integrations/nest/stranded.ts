// Finds declared classes that a request would reach past classwire, by their property names and with no `readOnly`.
import { declaredPrototypes, emittedType, prototypeChain } from '../../registry/declarations.js';
import type { Class } from '../../registry/type-node.js';
import { bridgedStorage } from '../class-transformer/bridge.js';
import { decoratedProperties } from '../class-transformer/metadata.js';
import { type ValidationRule, validationRulesOf } from './optional-peers.js';
import { isDeclaredClass } from './pipe.js';

const MAPPED_NAME = /^(Partial|Pick|Omit|Intersection)/;

/** Nest's mapped types keep no link to their source, but share the very functions of its validation rules. */
function mappedSource(type: Class): Class | undefined {
  if (!prototypeChain(type).some((link: object): boolean => MAPPED_NAME.test((link as Class).name ?? '')))
    return undefined;
  const copied = validationRulesOf(type);
  const isCopied = ({ constraintCls, propertyName }: ValidationRule): boolean =>
    constraintCls !== undefined &&
    copied.some(
      (copy: ValidationRule): boolean => copy.constraintCls === constraintCls && copy.propertyName === propertyName,
    );
  return declaredPrototypes()
    .map((prototype: object): Class => prototype.constructor as Class)
    .find((source: Class): boolean => validationRulesOf(source).some(isCopied));
}

/** The classes that class-transformer makes for the properties of a class. */
function nestedTypes(type: Class): [property: string, nested: unknown][] {
  const storage = bridgedStorage();
  if (storage === undefined) return [];
  return [...decoratedProperties(storage, type)].flatMap((property: string | undefined): [string, unknown][] => {
    const metadata = property === undefined ? undefined : storage.findTypeMetadata(type, property);
    if (property === undefined || metadata === undefined) return [];
    const { typeFunction, options } = metadata;
    // A function that takes an argument chooses by the body, and so cannot be asked now.
    const named = typeFunction?.length === 0 ? typeFunction() : emittedType(type.prototype, property);
    const members = options?.discriminator?.subTypes.map(({ value }: { value: unknown }): unknown => value) ?? [];
    return [named, ...members].map((nested: unknown): [string, unknown] => [property, nested]);
  });
}

/** `types` are those of the parameters that classwire does not read. */
export function strandedProblems(types: readonly unknown[]): string[] {
  const found = new Set(types);
  const problems: string[] = [];
  for (const type of found as Set<Class>) {
    if (typeof type !== 'function' || isDeclaredClass(type as unknown)) continue;
    const source = mappedSource(type);
    if (source !== undefined) {
      problems.push(
        `${type.name} is mapped from ${source.name} by Nest, which drops @Json. Import the mapped type from classwire/nest.`,
      );
    }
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
