// class-transformer's walk keeps no path. Where a declared class inside it cannot be read, the path is found afterwards.

import type { Settle, UnmarshalOptions } from '../../codec/read/options.js';
import { UnmarshalTypeError } from '../../errors/errors.js';
import { movedUnder } from '../../errors/issue.js';
import type { PathSegment } from '../../errors/path.js';
import { isObject } from './target.js';

function pathTo(root: unknown, wanted: unknown): PathSegment[] {
  const parents = new Map<unknown, [parent: unknown, segment: PathSegment] | undefined>([[root, undefined]]);
  for (const value of parents.keys()) {
    for (const [key, inner] of isObject(value) ? Object.entries(value) : []) {
      if (isObject(inner) && !parents.has(inner)) parents.set(inner, [value, Array.isArray(value) ? Number(key) : key]);
    }
  }
  const segments: PathSegment[] = [];
  for (let link = parents.get(wanted); link !== undefined; link = parents.get(link[0])) segments.unshift(link[1]);
  return segments;
}

/** `thrown` is about `part`. The result is about `root`. */
export function seenFromRoot(thrown: unknown, root: unknown, part: unknown): unknown {
  if (!(thrown instanceof UnmarshalTypeError)) return thrown;
  return new UnmarshalTypeError(thrown.issues.map(movedUnder.bind(undefined, pathTo(root, part))), undefined);
}

/** The options for reading `part`, with which the issues of its async checks are about `root` too. */
export function deferringFromRoot(options: UnmarshalOptions, root: unknown, part: unknown): UnmarshalOptions {
  const { defer } = options;
  const rethrow = (error: unknown): never => {
    throw seenFromRoot(error, root, part);
  };
  return defer === undefined
    ? options
    : { ...options, defer: (settle: Settle): void => defer((): Promise<unknown> => settle().catch(rethrow)) };
}
