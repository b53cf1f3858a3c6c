import * as real from 'class-validator';
import { ValidationUtils } from 'class-validator/cjs/validation/ValidationUtils.js';
import { compiledFor } from './compiled.js';
import type { ValidationError, ValidatorOptions } from './package.js';

const { getFromContainer, Validator } = real;
const compiled = compiledFor(real, { ValidationUtils });

/** As class-validator's, compiled once for each class. */
export function validate(object: object, options?: ValidatorOptions): Promise<ValidationError[]>;
/** A call with the name of a schema is left to class-validator. */
export function validate(schemaName: string, object: object, options?: ValidatorOptions): Promise<ValidationError[]>;
export function validate(
  first: object | string,
  second?: object,
  third?: ValidatorOptions,
): Promise<ValidationError[]> {
  const validator = getFromContainer(Validator);
  if (typeof first === 'string') return validator.validate(first, second as object, third);
  return (compiled.takes(validator, first, second) ? compiled : validator).validate(first, second);
}

/** As class-validator's, compiled once for each class. It skips async constraints. */
export function validateSync(object: object, options?: ValidatorOptions): ValidationError[];
/** A call with the name of a schema is left to class-validator. */
export function validateSync(schemaName: string, object: object, options?: ValidatorOptions): ValidationError[];
export function validateSync(first: object | string, second?: object, third?: ValidatorOptions): ValidationError[] {
  const validator = getFromContainer(Validator);
  if (typeof first === 'string') return validator.validateSync(first, second as object, third);
  return (compiled.takes(validator, first, second) ? compiled : validator).validateSync(first, second);
}

async function rejectErrors(object: object, options: ValidatorOptions | undefined): Promise<void> {
  const errors = await compiled.validate(object, options);
  if (errors.length > 0) throw errors;
}

/** As class-validator's, compiled once for each class. It rejects with the list of errors. */
export function validateOrReject(object: object, options?: ValidatorOptions): Promise<void>;
/** A call with the name of a schema is left to class-validator. */
export function validateOrReject(schemaName: string, object: object, options?: ValidatorOptions): Promise<void>;
export function validateOrReject(first: object | string, second?: object, third?: ValidatorOptions): Promise<void> {
  const validator = getFromContainer(Validator);
  if (typeof first === 'string') return validator.validateOrReject(first, second as object, third);
  return compiled.takes(validator, first, second)
    ? rejectErrors(first, second)
    : validator.validateOrReject(first, second);
}
