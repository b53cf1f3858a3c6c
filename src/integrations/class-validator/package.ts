// What the compiled functions use of class-validator. They are handed the package, which Nest's entry loads late.
import type * as ClassValidator from 'class-validator';

export type { ValidationArguments, ValidationError, Validator, ValidatorOptions } from 'class-validator';

export type Package = typeof ClassValidator;
export type Storage = ClassValidator.MetadataStorage;

/** What one decorator has recorded. */
export type Metadata = Parameters<Storage['addValidationMetadata']>[0];
/** The class that carries out a decorator's check. */
export type Constraint = Parameters<Storage['addConstraintMetadata']>[0];
export type Checker = ClassValidator.ValidatorConstraintInterface;

/** The module that fills in `$property` and the like. The package's entry does not export it. */
export interface MessageModule {
  readonly ValidationUtils: {
    replaceMessageSpecialTokens(message: unknown, args: ClassValidator.ValidationArguments): string;
  };
}

/** Each class's decorators. A class is listed from its first one on. */
export function listsOf(storage: Storage): ReadonlyMap<unknown, readonly Metadata[]> {
  return Reflect.get(storage, 'validationMetadatas');
}

export const DEFINED = 'isDefined';
export const CUSTOM = 'customValidation';
export const NESTED = 'nestedValidation';
export const CONDITIONAL = 'conditionalValidation';
export const PROMISED = 'promiseValidation';
export const WHITELIST = 'whitelistValidation';

/** What makes an error one about a property outside the whitelist. */
export function asUnlisted(property: string): Pick<ClassValidator.ValidationError, 'children' | 'constraints'> {
  return { children: undefined, constraints: { [WHITELIST]: `property ${property} should not exist` } };
}

export function isCondition({ type }: Metadata): boolean {
  return type === CONDITIONAL;
}

/** The global in which every copy of the package keeps its rules, from the first decorator on. */
export function sharedStorage(): Storage | undefined {
  return Reflect.get(globalThis, 'classValidatorMetadataStorage');
}
