// Tells the errors of a reading that the sender caused from those of the program.
import { JsonError, type JsonErrorCode, type UnmarshalIssue, UnmarshalTypeError } from './errors.js';
import { atPath } from './path.js';

const PROGRAM_FAULTS = new Set<JsonErrorCode>(['INVALID_ARGUMENT', 'INVALID_DEFINITION', 'UNSUPPORTED_TYPE']);

/** A codec, hook or setter that throws has refused the value that it was given. */
export function isInputFault(error: unknown): error is JsonError {
  return error instanceof JsonError && !PROGRAM_FAULTS.has(error.code);
}

/** Each message starts with its path. */
export function issuesOf(error: JsonError): readonly Pick<UnmarshalIssue, 'path' | 'message'>[] {
  if (error instanceof UnmarshalTypeError) return error.issues;
  const { path, message } = error;
  return [path === undefined ? { path: '$', message: atPath('$', message) } : { path, message }];
}
