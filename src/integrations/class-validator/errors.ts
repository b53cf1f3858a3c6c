// Makes the errors that class-validator would make, with their keys in its order.
import type { Errors, Run } from './contract.js';
import {
  type Checker,
  type Constraint,
  CUSTOM,
  type Metadata,
  type ValidationArguments,
  type ValidationError,
} from './package.js';

/** An error before empty ones are dropped. */
export interface OpenError extends ValidationError {
  constraints: Record<string, string>;
}

export function openError(run: Run, object: object, value: unknown, key: unknown): OpenError {
  const error = new run.host.real.ValidationError();
  if (run.showsTarget) error.target = object;
  if (run.showsValue) error.value = value;
  return Object.assign(error, { property: String(key), children: [], constraints: {} });
}

export function parentError(
  run: Run,
  object: object,
  value: unknown,
  key: unknown,
  children: ValidationError[],
): OpenError {
  return Object.assign(openError(run, object, value, key), { children });
}

export function unknownValueError(run: Run, object: object): ValidationError {
  const error = new run.host.real.ValidationError();
  if (run.showsTarget) error.target = object;
  const constraints = { unknownValue: 'an unknown value was passed to the validate function' };
  return Object.assign(error, { value: undefined, property: undefined, children: [], constraints });
}

export function added(errors: Errors, error: ValidationError): ValidationError[] {
  if (errors === undefined) return [error];
  errors.push(error);
  return errors;
}

export function hasFailed(error: ValidationError | undefined): boolean {
  return error !== undefined && Object.keys(error.constraints ?? {}).length > 0;
}

export function argumentsFor(
  { propertyName, constraints }: Metadata,
  object: object,
  value: unknown,
): ValidationArguments {
  const type = object.constructor;
  return { targetName: (type ? type.name : undefined) as string, property: propertyName, object, value, constraints };
}

export function keyOf(metadata: Metadata, constraint: Constraint | undefined): string {
  return constraint?.name || metadata.type;
}

/** `checker` is a function, because the container is only to be asked where the package asks it. */
export function messageFor(run: Run, metadata: Metadata, args: ValidationArguments, checker?: () => Checker): string {
  const asksChecker = !metadata.message && !run.dismissesMessages && checker?.().defaultMessage instanceof Function;
  const message = asksChecker ? checker?.().defaultMessage?.(args) : metadata.message || '';
  return run.host.messages.ValidationUtils.replaceMessageSpecialTokens(message, args);
}

export function addContext(error: ValidationError, key: string, { context }: Metadata): void {
  error.contexts ??= {};
  error.contexts[key] = Object.assign(error.contexts[key] || {}, context);
}

/** Of the decorators that have a `context`, those that have failed add it. */
export function addContexts(run: Run, error: OpenError, candidates: readonly Metadata[]): void {
  for (const metadata of candidates) {
    const [constraint] =
      metadata.type === CUSTOM ? run.host.storage.getTargetValidatorConstraints(metadata.constraintCls) : [];
    const key = keyOf(metadata, constraint);
    if (error.constraints[key]) addContext(error, key, metadata);
  }
}

export function withoutEmpty(errors: readonly ValidationError[]): ValidationError[] {
  return errors.filter((error: ValidationError): boolean => {
    error.children &&= withoutEmpty(error.children);
    if (hasFailed(error)) return true;
    if (!error.children?.length) return false;
    delete error.constraints;
    return true;
  });
}
