import type { PathSegment } from './path.js';
/**
 * How much a message may show of the value at one place: all of it, nothing but its kind because a `writeOnly` value
 * may be inside, or nothing at all because it is one.
 */
export type Secrecy = 'open' | 'holdsSecret' | 'secret';

/** What an error may say of one place in a document. */
export interface Disclosure {
  /** The path, up to the first key that is part of a secret. */
  readonly segments: readonly PathSegment[];
  readonly secrecy: Secrecy;
}
