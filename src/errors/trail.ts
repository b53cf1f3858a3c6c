// Writing keeps no path. An error collects its own on the way out, one segment for each container it leaves.

import { describeThrown } from './describe.js';
import { JsonError, MarshalerError, withPath } from './errors.js';
import { isEndless, isStackOverflow, stackExhausted } from './limits.js';
import { formatPath, type PathSegment } from './path.js';

/** Innermost segment first. */
const trails = new WeakMap<JsonError, PathSegment[]>();

/** Marks an error as being about the value in hand. */
export function aboutValue<E extends JsonError>(error: E): E {
  trails.set(error, []);
  return error;
}

/**
 * Turns whatever came out of a user's code into a JsonError. One that already has a path comes from
 * another call, made by that code, and so is a cause too.
 */
export function blame(culprit: string, thrown: unknown): JsonError {
  if (thrown instanceof JsonError && thrown.path === undefined) return thrown;
  if (isEndless(thrown)) return thrown;
  if (isStackOverflow(thrown)) return stackExhausted();
  return aboutValue(new MarshalerError(`${culprit} failed: ${describeThrown(thrown)}`, thrown));
}

/** Notes that the error arose under this key or index. */
export function within(thrown: unknown, segment: PathSegment | undefined): JsonError {
  const error = blame('A getter', thrown);
  if (segment !== undefined) trails.get(error)?.push(segment);
  return error;
}

/** Ends the trail, and gives it. An error that is about no value has none. */
export function takeTrail(error: JsonError): PathSegment[] | undefined {
  const trail = trails.get(error);
  trails.delete(error);
  return trail;
}

/** For the edge of a call. */
export function settle(thrown: unknown): JsonError {
  const error = within(thrown, undefined);
  const trail = takeTrail(error);
  return trail === undefined ? error : withPath(error, formatPath(trail.reverse()));
}
