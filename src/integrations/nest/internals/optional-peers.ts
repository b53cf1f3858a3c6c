// The packages that are used if the application has them.
import { DefinitionError } from '../../../errors/errors.js';
import { attempt } from '../../../registry/support/attempt.js';
import { once } from '../../../registry/support/memo.js';
import type { Class } from '../../../registry/types/type-node.js';
import { bridgedStorage } from '../../class-transformer/bridge.js';
import { link } from '../../class-transformer/link.js';
import type { Storage } from '../../class-transformer/metadata.js';
import { listsOf, type Metadata, NESTED, type Package, sharedStorage } from '../../class-validator/package.js';
import { expectInternal } from './expect.js';
import { loadIfInstalled } from './loading.js';
import { joinTransformers } from './transformer-copies.js';

export interface ValidationError {
  property: string;
  target?: object;
  value?: unknown;
  constraints?: Record<string, string>;
  children?: ValidationError[];
}

/** Its `type` is its sort, such as `nestedValidation`, and its `name` one such as `isEmail`. */
export type ValidationRule = Metadata;

/** Any copy will do, since all of them keep their rules in one global. */
const installedValidator = once((): Package | undefined => loadIfInstalled('class-validator'));

/** Whether one of its decorators has run. */
export function isValidatorInUse(): boolean {
  return sharedStorage() !== undefined;
}

/** Nothing unless it is in use, which spares other applications its load time. */
export function validator(): Package | undefined {
  if (!isValidatorInUse()) return undefined;
  const found = installedValidator();
  if (found !== undefined) return found;
  throw new DefinitionError(
    'class-validator is in use, but classwire cannot load it. Put both into the bundle, or leave both out of it.',
  );
}

/** In a bundled server, the application may have a class-validator that classwire cannot reach. */
export function canReadRules(): boolean {
  return attempt(validator) !== undefined;
}

export function validationRulesOf(type: unknown): ValidationRule[] {
  return (
    validator()
      ?.getMetadataStorage()
      .getTargetValidationMetadatas(type as Class, '', false, false) ?? []
  );
}

export function validatedProperties(type: unknown): string[] {
  return [...new Set(validationRulesOf(type).map(({ propertyName }: ValidationRule): string => propertyName))];
}

export function isNesting({ type }: ValidationRule): boolean {
  return type === NESTED;
}

export function validatedClasses(): unknown[] {
  const real = attempt(validator);
  if (real === undefined) return [];
  const byClass = listsOf(real.getMetadataStorage());
  expectInternal("class-validator's MetadataStorage.validationMetadatas", byClass instanceof Map);
  return [...byClass.keys()];
}

/** From now on, `marshal` honours class-transformer's decorators. */
export function transformerStorage(): Storage | undefined {
  joinTransformers();
  return bridgedStorage();
}

// A class-validator that is out of reach is refused as a mapped type is defined, where Nest cannot swallow the error.
link.load = (): void => {
  validator();
  transformerStorage();
};
