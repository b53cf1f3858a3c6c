// Why a value is being written, which decides which of class-transformer's decorators apply to it.
//
// The occasion is held for the length of one synchronous call, since the accessors of a model get no options.
import type { TransformMetadata } from 'class-transformer';
import { invalidate } from '../../registry/revision.js';
import { lineageOf } from './metadata.js';

/**
 * - `call`: all of them apply.
 * - `reply`: a server answers, and no interceptor of class-transformer's is in the way. What only served to read a
 *   request stays out of it.
 * - `bareReply`: likewise, and a class with no `@Json` is wholly left alone.
 * - `check`: values that have been transformed are read once more, for their types. No transform runs on them again.
 */
export type Occasion = 'call' | 'reply' | 'bareReply' | 'check';

let current: Occasion = 'call';
let currentOptions: object = {};

export function occasion(): Occasion {
  return current;
}

/** What a transform is told of the call, such as its groups. */
export function occasionOptions(): object {
  return currentOptions;
}

export function on<T>(given: Occasion, job: () => T, options: object = {}): T {
  const [outer, outerOptions] = [current, currentOptions];
  current = given;
  currentOptions = options;
  try {
    return job();
  } finally {
    current = outer;
    currentOptions = outerOptions;
  }
}

const requestClasses = new WeakSet<object>();

/** Notes the classes that a server reads its requests into. */
export function addRequestClasses(types: readonly object[]): void {
  const added = types.filter((type: object): boolean => !requestClasses.has(type));
  for (const type of added) requestClasses.add(type);
  if (added.length > 0) invalidate();
}

export function isRequestClass(type: object): boolean {
  return requestClasses.has(type);
}

/** Whether a transform names no direction, and the class is, or extends, a request DTO that has it. */
export function isForRequests({ options, target }: TransformMetadata, type: unknown): boolean {
  const hasIt = (link: object): boolean => requestClasses.has(link) && lineageOf(link).includes(target);
  return !options?.toPlainOnly && lineageOf(type).some(hasIt);
}
