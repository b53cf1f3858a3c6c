// Tells the errors of a reading that the sender caused from those of the program.

import { JsonError, type JsonErrorCode, UnmarshalTypeError } from './errors.js';
import type { CodedIssue } from './issue.js';
import { atPath, parsePath } from './path.js';

const PROGRAM_FAULTS = new Set<JsonErrorCode>(['INVALID_ARGUMENT', 'INVALID_DEFINITION', 'UNSUPPORTED_TYPE']);

/** A codec, hook or setter that throws has refused the value that it was given. */
export function isInputFault(error: unknown): error is JsonError {
  return error instanceof JsonError && !PROGRAM_FAULTS.has(error.code);
}

/** Each message starts with its path. An error that ends the reading is one issue, with its own code in lower case. */
export function issuesOf(error: JsonError): readonly Omit<CodedIssue, 'expected' | 'received'>[] {
  if (error instanceof UnmarshalTypeError) return error.issues;
  const { path = '$', message } = error;
  const code = error.code.toLowerCase();
  return [{ code, path, segments: parsePath(path), message: error.path ? message : atPath(path, message) }];
}
