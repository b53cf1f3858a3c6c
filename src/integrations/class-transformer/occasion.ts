// Why a value is being written, which decides which of class-transformer's decorators apply to it.
//
// The occasion is held for the length of one synchronous call, since the accessors of a model get no options.
import type { TransformMetadata } from 'class-transformer';
import { Trie } from '../../registry/support/memo.js';
import { invalidate, perRevision } from '../../registry/support/revision.js';
import { decoratedProperties, lineageOf, type Storage, TO_PLAIN } from './metadata.js';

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

export function transformsInReplies(storage: Storage, type: unknown, property: string, replying: Replying): boolean {
  const entries = storage.findTransformMetadatas(type, property, TO_PLAIN);
  return entries.some((entry: TransformMetadata): boolean => replying.runs(entry, type));
}

function findRules(storage: Storage, type: object, replying: Replying): boolean {
  const choosesKeys = (link: object): unknown =>
    storage._exposeMetadatas.has(link) || storage._excludeMetadatas.has(link);
  const transforms = (property: string): boolean => transformsInReplies(storage, type, property, replying);
  return lineageOf(type).some(choosesKeys) || decoratedProperties(storage, type).some(transforms);
}

const known = perRevision((): Trie<boolean> => new Trie());

/** Whether a reply writes a class with no `@Json` as `JSON.stringify` does. `@Type` alone is no rule for replies. */
export function isLeftAlone(storage: Storage, type: object, given: Occasion): boolean {
  if (typeof given === 'string') return false;
  if (given.isBare) return true;
  const entry = known().child(given).child(type);
  entry.value ??= !findRules(storage, type, given);
  return entry.value;
}
