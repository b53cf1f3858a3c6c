/** An object's key or an array's index. */
export type PathSegment = string | number;

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;
const LONGEST_SHOWN = 200;

export function formatSegment(segment: PathSegment): string {
  if (typeof segment === 'number') return `[${segment}]`;
  return IDENTIFIER.test(segment) ? `.${segment}` : `[${JSON.stringify(segment)}]`;
}

export function formatPath(segments: readonly PathSegment[], root: string = '$'): string {
  return `${root}${segments.map(formatSegment).join('')}`;
}

const SEGMENT = /\.([\w$]+)|\[(\d+|"(?:[^"\\]|\\.)*")\]/g;

/** The inverse of `formatPath`. */
export function parsePath(path: string): PathSegment[] {
  return Array.from(path.matchAll(SEGMENT), (match: RegExpMatchArray): PathSegment => match[1] ?? JSON.parse(match[2]));
}

/** Starts a message with its path. Keys come from the input, so a long path loses its middle. */
export function atPath(path: string, message: string): string {
  const half = LONGEST_SHOWN / 2;
  const shown = path.length > LONGEST_SHOWN ? `${path.slice(0, half)}…${path.slice(-half)}` : path;
  return `${shown}: ${message}`;
}

/** The inverse of `atPath`. */
export function withoutPath(path: string, message: string): string {
  return message.slice(atPath(path, '').length);
}
