// Why a value is being written, which decides which of class-transformer's decorators apply to it.
//
// The occasion is held for the length of one synchronous call, since the accessors of a model get no options.
import type { TransformMetadata } from 'class-transformer';
import { invalidate } from '../../registry/support/revision.js';
import { lineageOf } from './metadata.js';

/** A server answers, and no interceptor of class-transformer's is in the way. Each application has its own. */
export class Replying {
  /** A class with no `@Json` is wholly left alone. */
  readonly isBare: boolean;
  readonly #requestClasses = new WeakSet<object>();

  constructor(isBare: boolean) {
    this.isBare = isBare;
  }

  /** Notes the classes that the server reads its requests into. */
  addRequestClasses(types: readonly object[]): void {
    const added = types.filter((type: object): boolean => !this.isRequestClass(type));
    for (const type of added) this.#requestClasses.add(type);
    if (added.length > 0) invalidate();
  }

  isRequestClass(type: object): boolean {
    return this.#requestClasses.has(type);
  }

  /** A transform only serves to read if it names no direction, and the class is, or extends, a request DTO that has it. */
  runs({ options, target }: TransformMetadata, type: unknown): boolean {
    const hasIt = (link: object): boolean => this.isRequestClass(link) && lineageOf(link).includes(target);
    return options?.toPlainOnly === true || !lineageOf(type).some(hasIt);
  }
}

/**
 * - `call`: all of them apply.
 * - A `Replying`: what only served to read a request stays out.
 * - `check`: values that have been transformed are read once more, for their types. No transform runs on them again.
 */
export type Occasion = 'call' | 'check' | Replying;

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
