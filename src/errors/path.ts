import { shortened } from './shorten.js';
/** An object's key or an array's index. */
export type PathSegment = string | number;

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;
// Keys come from the input, so each of these is bounded.
const LONGEST_KEY = 200;
const LONGEST_PATH = 4000;
const LONGEST_IN_MESSAGE = 200;

export function formatSegment(segment: PathSegment): string {
  if (typeof segment === 'number') return `[${segment}]`;
  const key = shortened(segment, LONGEST_KEY);
  return IDENTIFIER.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;
}

/** The segments that an error shows. A path that is too long ends at the deepest container that fits. */
export function boundedSegments(segments: readonly PathSegment[]): PathSegment[] {
  const bounded: PathSegment[] = [];
  let length = 1;
  for (const segment of segments) {
    length += formatSegment(segment).length;
    if (length > LONGEST_PATH) break;
    bounded.push(typeof segment === 'number' ? segment : shortened(segment, LONGEST_KEY));
  }
  return bounded;
}

export function formatPath(segments: readonly PathSegment[]): string {
  return pathOf(boundedSegments(segments));
}

/** For segments that are bounded already. */
export function pathOf(bounded: readonly PathSegment[]): string {
  let path = '$';
  for (const segment of bounded) path += formatSegment(segment);
  return path;
}

const SEGMENT = /\.([\w$]+)|\[(\d+|"(?:[^"\\]|\\.)*")\]/g;

/** The inverse of `formatPath`. */
export function parsePath(path: string): PathSegment[] {
  return Array.from(path.matchAll(SEGMENT), (match: RegExpMatchArray): PathSegment => match[1] ?? JSON.parse(match[2]));
}

/** Starts a message with its path. */
export function atPath(path: string, message: string): string {
  return `${shortened(path, LONGEST_IN_MESSAGE)}: ${message}`;
}

/** A message in the program's own words has no path. */
export function startsWithPath(path: string, message: string): boolean {
  return message.startsWith(atPath(path, ''));
}

/** The inverse of `atPath`. */
export function withoutPath(path: string, message: string): string {
  return startsWithPath(path, message) ? message.slice(atPath(path, '').length) : message;
}
