// Tells the errors of a reading that the sender caused from those of the program.

import { JsonError, type JsonErrorCode } from './errors.js';
import type { CodedIssue } from './issue.js';
import { atPath, parsePath } from './path.js';

const PROGRAM_FAULTS = new Set<JsonErrorCode>(['INVALID_ARGUMENT', 'INVALID_DEFINITION', 'UNSUPPORTED_TYPE']);

const outages = new WeakSet<object>();

/** For an error of users' code that says nothing of the value, as when a database is down. */
export function notSendersFault<E>(error: E): E {
  if (error instanceof JsonError) outages.add(error);
  return error;
}

/** A codec, hook or setter that throws has refused the value that it was given. */
export function isInputFault(error: unknown): error is JsonError {
  return error instanceof JsonError && !PROGRAM_FAULTS.has(error.code) && !outages.has(error);
}

/** What the errors of syntax and of limits tell the programmer: the rest of a sentence, or a whole one. */
const HINT =
  /, or (pass invalidUtf8|read the text with classwire)[^.]*| ((?:Raise max|Lower maxDepth|Read them as a list).*?\.(?= |$))/;

/** An error that ends the reading, as one issue with its own code in lower case. */
export function asIssue(error: JsonError): CodedIssue {
  const { path = '$' } = error;
  const [found = '', , sentence] = HINT.exec(error.message) ?? [];
  const text = error.message.replace(found, '');
  return {
    code: error.code.toLowerCase(),
    path,
    segments: parsePath(path),
    expected: 'input that can be read',
    received: 'other input',
    message: error.path ? text : atPath(path, text),
    ...(found && { hint: sentence ?? `You may ${found.slice(', or '.length)}.` }),
  };
}
