// class-validator and class-transformer are used if the application has them.
import { createRequire } from 'node:module';
import { DefinitionError } from '../../errors/errors.js';
import { once } from '../../registry/memo.js';
import { bridgedStorage, bridgeTo } from '../class-transformer/bridge.js';
import type { Storage } from '../class-transformer/metadata.js';

export interface ValidationError {
  readonly property: string;
  readonly target?: object;
  readonly constraints?: Record<string, string>;
  readonly children?: readonly ValidationError[];
}

export interface ValidationRule {
  readonly target: unknown;
  readonly propertyName: string;
  readonly constraintCls?: unknown;
}

interface Validator {
  validate(object: object, options: object): Promise<ValidationError[]>;
  IsOptional(): PropertyDecorator;
  getMetadataStorage(): {
    getTargetValidationMetadatas(type: unknown, schema: undefined, always: false, strict: false): ValidationRule[];
    addValidationMetadata(rule: ValidationRule): void;
  };
}

function loadIfInstalled<T>(name: string): T | undefined {
  const load = createRequire(import.meta.url);
  try {
    load.resolve(name);
  } catch {
    return undefined;
  }
  return load(name);
}

const installedValidator = once((): Validator | undefined => loadIfInstalled('class-validator'));

/** Nothing until one of its decorators has run, which spares other applications its load time. */
export function validator(): Validator | undefined {
  if (!('classValidatorMetadataStorage' in globalThis)) return undefined;
  const found = installedValidator();
  if (found !== undefined) return found;
  throw new DefinitionError('class-validator is in use, but classwire cannot load it. Leave it out of the bundle.');
}

export function validationRulesOf(type: unknown): ValidationRule[] {
  return validator()?.getMetadataStorage().getTargetValidationMetadatas(type, undefined, false, false) ?? [];
}

/** From now on, `marshal` honours class-transformer's decorators. */
export function transformerStorage(): Storage | undefined {
  const found = loadIfInstalled<{ defaultMetadataStorage: Storage }>('class-transformer/cjs/storage.js');
  if (found !== undefined) bridgeTo(found.defaultMetadataStorage);
  return bridgedStorage();
}
