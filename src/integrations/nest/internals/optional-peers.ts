// The packages that are used if the application has them.
import { DefinitionError } from '../../../errors/errors.js';
import { attempt } from '../../../registry/support/attempt.js';
import { once } from '../../../registry/support/memo.js';
import { bridgedStorage } from '../../class-transformer/bridge.js';
import type { Storage } from '../../class-transformer/metadata.js';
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

export interface ValidationRule {
  readonly target: unknown;
  readonly propertyName: string;
  /** Its sort, such as `nestedValidation`. */
  readonly type: string;
  /** Its name, such as `isEmail`. */
  readonly name?: string;
  readonly constraintCls?: unknown;
}

interface Validator {
  validate(object: object, options: object): Promise<ValidationError[]>;
  IsOptional(): PropertyDecorator;
  ValidateIf(condition: (object: object, value: unknown) => boolean): PropertyDecorator;
  getMetadataStorage(): {
    readonly validationMetadatas: unknown;
    getTargetValidationMetadatas(type: unknown, schema: undefined, always: false, strict: false): ValidationRule[];
    addValidationMetadata(rule: ValidationRule): void;
  };
}

/** Any copy will do, since all of them keep their rules in one global. */
const installedValidator = once((): Validator | undefined => loadIfInstalled('class-validator'));

/** Nothing until one of its decorators has run, which spares other applications its load time. */
export function validator(): Validator | undefined {
  if (!('classValidatorMetadataStorage' in globalThis)) return undefined;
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
  return validator()?.getMetadataStorage().getTargetValidationMetadatas(type, undefined, false, false) ?? [];
}

export function validatedClasses(): unknown[] {
  if (!canReadRules()) return [];
  const byClass = validator()?.getMetadataStorage().validationMetadatas;
  expectInternal("class-validator's MetadataStorage.validationMetadatas", byClass instanceof Map);
  return [...(byClass as Map<unknown, unknown>).keys()];
}

/** From now on, `marshal` honours class-transformer's decorators. */
export function transformerStorage(): Storage | undefined {
  joinTransformers();
  return bridgedStorage();
}
