// A ValidationPipe knows properties by their own names, so it would drop renamed fields and copy hidden ones. For a
// parameter that classwire reads, it hands its work over. What a subclass does around that work still happens.

import { type ArgumentMetadata, ParseArrayPipe, ValidationPipe } from '@nestjs/common';
import type { ClassTransformOptions } from 'class-transformer';
import { once, remember } from '../../../registry/support/memo.js';
import { withCompiledRules } from './compiled-rules.js';
import { expectInternal, expectMethods } from './expect.js';
import type { ValidationError } from './optional-peers.js';

export interface ValidatorOptions extends Readonly<Record<string, unknown>> {
  readonly validationError?: { readonly target?: boolean; readonly value?: boolean };
}

/** The protected members of a ValidationPipe. */
export interface Validating extends ValidationPipe {
  readonly validatorOptions: ValidatorOptions;
  readonly transformOptions?: ClassTransformOptions;
  readonly isTransformEnabled: boolean;
  readonly validateCustomDecorators: boolean;
  readonly expectedType?: unknown;
  readonly errorHttpStatusCode?: number;
  readonly isDetailedOutputDisabled?: boolean;
  exceptionFactory(errors: ValidationError[]): unknown;
  createExceptionFactory(): unknown;
  flattenValidationErrors: unknown;
  toValidate(metadata: ArgumentMetadata): boolean;
  validate(object: object, options: ValidatorOptions): Promise<ValidationError[]> | ValidationError[];
}

const base = ValidationPipe.prototype as Validating;
const { transform, validate } = base;

export function isValidating(pipe: unknown): pipe is Validating {
  return pipe instanceof ValidationPipe;
}

export const TAKE_OVER = Symbol('take over');

export interface TakenMetadata extends ArgumentMetadata {
  /** Gives nothing where the pipe is to do its usual work. */
  readonly [TAKE_OVER]?: (pipe: Validating, value: unknown, metadata: ArgumentMetadata) => Promise<unknown> | undefined;
}

export const tameValidationPipes = once((): void => {
  const methods = ['transform', 'toValidate', 'validate', 'createExceptionFactory', 'flattenValidationErrors'];
  expectMethods("Nest's ValidationPipe", base, methods);
  base.transform = function (this: Validating, value: unknown, metadata: TakenMetadata): unknown {
    return metadata[TAKE_OVER]?.(this, value, metadata) ?? transform.call(this, value, metadata);
  };
  base.validate = function (this: Validating, ...args: Parameters<typeof validate>): ReturnType<typeof validate> {
    return withCompiledRules((): ReturnType<typeof validate> => validate.apply(this, args));
  };
});

export function checkValidationPipe(pipe: Validating): void {
  for (const member of ['validatorOptions', 'exceptionFactory', 'isTransformEnabled']) {
    expectInternal(`Nest's ValidationPipe.${member}`, member in pipe);
  }
}

/** The class of the items of a ParseArrayPipe, and the pipe that validates them. */
export function arrayPipeOf(pipe: unknown): { item: unknown; inner: Validating; isOptional: boolean } | undefined {
  if (!(pipe instanceof ParseArrayPipe)) return undefined;
  const { options, validationPipe } = pipe as {
    options: { items?: unknown; optional?: boolean };
    validationPipe: unknown;
  };
  expectInternal("Nest's ParseArrayPipe.validationPipe", isValidating(validationPipe));
  return { item: options?.items, inner: validationPipe as Validating, isOptional: options?.optional === true };
}

/** Whether the application has a say in the exception. Nest's own factory is known by its source. */
export function hasOwnExceptions(pipe: Validating): boolean {
  const isNests = String(pipe.exceptionFactory) === String(base.createExceptionFactory.call(pipe));
  return !isNests || pipe.flattenValidationErrors !== base.flattenValidationErrors;
}

class Empty {}

/**
 * Runs Nest's own `transform` with these errors in place of class-validator's. So the pipe's factory gets them as it
 * would in this version of Nest, which decides about `target` and `value`.
 */
export async function runWithErrors(
  pipe: Validating,
  errors: (options: ValidatorOptions) => ValidationError[],
): Promise<void> {
  const standIn = Object.assign(Object.create(base), pipe, {
    expectedType: undefined,
    toValidate: (): boolean => true,
    validate: (_: object, options: ValidatorOptions): ValidationError[] => errors(options),
    exceptionFactory: (found: ValidationError[]): unknown => pipe.exceptionFactory(found),
  });
  await transform.call(standIn, {}, { type: 'body', metatype: Empty });
}

const warmUps = new WeakMap<Validating, Promise<void>>();

/** Nest 12 gets hold of class-validator in the first call of `transform`. */
export async function validateBy(
  pipe: Validating,
  object: object,
  options: ValidatorOptions,
): Promise<ValidationError[]> {
  await remember(warmUps, pipe, (): Promise<void> => runWithErrors(pipe, (): ValidationError[] => []));
  return pipe.validate(object, options);
}
