import { invalidArgument, LimitError } from './errors.js';

export const DEFAULT_MAX_DEPTH = 1000;
export const DEFAULT_MAX_BYTES = 512 * 1024 * 1024;
export const DEFAULT_MAX_STREAM_BYTES = 64 * 1024 * 1024;
export const MAX_NUMBER_LENGTH = 5000;
export const MAX_COLLISIONS = 1000;

// Positions are 32-bit integers, and a buffer holds some padding beyond its data.
const LARGEST_LIMIT = 2 ** 31 - 2 ** 20;

/** Checks a limit that the caller gave. */
export function limitOption(name: string, given: number | undefined, fallback: number): number {
  if (given === undefined) return fallback;
  if (given !== Infinity && !(Number.isInteger(given) && given >= 0)) {
    throw invalidArgument(`${name} must be a whole number, 0 or more, but is ${String(given)}.`);
  }
  return Math.min(given, LARGEST_LIMIT);
}

export function tooDeep(maxDepth: number): LimitError {
  return new LimitError('MAX_DEPTH', `The nesting is deeper than ${maxDepth} levels. Raise maxDepth to allow it.`);
}

export function tooLarge(maxBytes: number): LimitError {
  return new LimitError('MAX_BYTES', `The JSON is larger than ${maxBytes} bytes. Raise maxBytes to allow it.`);
}

export function numberTooLong(): LimitError {
  return new LimitError('MAX_NUMBER_LENGTH', `A number is longer than ${MAX_NUMBER_LENGTH} characters. Use a string.`);
}

export function tooManyCollisions(): LimitError {
  const problem = `More than ${MAX_COLLISIONS} entries share one place in the engine's hash table, which takes quadratic time.`;
  return new LimitError('UNSUPPORTED_VALUE', `${problem} Read them as a list or as strings.`);
}

const endless = new WeakSet<object>();

function endlessError(message: string): LimitError {
  const error = new LimitError('MAX_DEPTH', message);
  endless.add(error);
  return error;
}

export function stackExhausted(): LimitError {
  return endlessError(
    'The nesting is deeper than the call stack allows. ' +
      'Lower maxDepth, or look for a recursion: a hook or getter that calls itself.',
  );
}

export function endlessRecursion(culprit: string): LimitError {
  return endlessError(
    `${culprit} calls itself in an endless recursion: it reads the JSON that it was given as the same type again. ` +
      'Read that JSON as a class without the hook or codec, such as a base class.',
  );
}

/** Such an error is passed on as it is. Wrapped at each level of a recursion, its message would grow with the stack. */
export function isEndless(thrown: unknown): thrown is LimitError {
  return endless.has(thrown as object);
}

/** Engines differ in what they throw here: a RangeError in V8 and JavaScriptCore, an InternalError in Firefox. */
export function isStackOverflow(thrown: unknown): boolean {
  const { name, message } = Object(thrown) as Partial<Error>;
  // Compiling a regular expression would need more stack than is left.
  return name === 'InternalError' || (name === 'RangeError' && String(message).includes('call stack'));
}
