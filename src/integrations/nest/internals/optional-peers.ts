// The packages that are used if the application has them.
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { DefinitionError } from '../../../errors/errors.js';
import { attempt } from '../../../registry/attempt.js';
import { once } from '../../../registry/memo.js';
import { bridgedStorage, bridgeTo } from '../../class-transformer/bridge.js';
import { type Storage, tablesOf } from '../../class-transformer/metadata.js';
import { expectInternal } from './expect.js';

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

function pathOf(name: string): string | undefined {
  return attempt((): string => createRequire(import.meta.url).resolve(name));
}

export function loadIfInstalled<T>(name: string): T | undefined {
  return pathOf(name) === undefined ? undefined : createRequire(import.meta.url)(name);
}

/** A file beside the main one of a package, which is loaded without the rest. */
export function loadBeside<T>(name: string, file: string): T | undefined {
  const main = pathOf(name);
  return main === undefined ? undefined : attempt((): T | undefined => loadIfInstalled(join(dirname(main), file)));
}

const installedValidator = once((): Validator | undefined => loadIfInstalled('class-validator'));

/** Nothing until one of its decorators has run, which spares other applications its load time. */
export function validator(): Validator | undefined {
  if (!('classValidatorMetadataStorage' in globalThis)) return undefined;
  const found = installedValidator();
  if (found !== undefined) return found;
  throw new DefinitionError('class-validator is in use, but classwire cannot load it. Leave it out of the bundle.');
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
  const found = loadIfInstalled<{ defaultMetadataStorage: Storage }>('class-transformer/cjs/storage.js');
  if (found !== undefined) {
    const isKnown = tablesOf(found.defaultMetadataStorage).every((table: unknown): boolean => table instanceof Map);
    expectInternal("the tables of class-transformer's MetadataStorage", isKnown);
    bridgeTo(found.defaultMetadataStorage);
  }
  return bridgedStorage();
}
