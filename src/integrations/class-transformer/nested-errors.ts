// class-transformer's walk keeps no path. Where a declared class inside it cannot be read, the path is found afterwards.
import { type UnmarshalIssue, UnmarshalTypeError } from '../../errors/errors.js';
import { atPath, formatPath, type PathSegment, parsePath, withoutPath } from '../../errors/path.js';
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
  const above = pathTo(root, part);
  const moved = (issue: UnmarshalIssue): UnmarshalIssue => {
    const path = formatPath([...above, ...parsePath(issue.path)]);
    return { ...issue, path, message: atPath(path, withoutPath(issue.path, issue.message)) };
  };
  return new UnmarshalTypeError(thrown.issues.map(moved), undefined);
}
