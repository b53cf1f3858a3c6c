import { shortened } from './shorten.js';
/** Names a value's kind for a message, without showing the value. */
export function describeValue(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (typeof value !== 'object') return `a ${typeof value}`;
  if (Array.isArray(value)) return 'an array';
  const name: unknown = Object.getPrototypeOf(value)?.constructor?.name;
  return typeof name !== 'string' || name === '' || name === 'Object' ? 'a plain object' : `an instance of ${name}`;
}

/** The error that is given the text keeps all of it, as its cause. */
export const LONGEST_REASON = 400;

export function describeThrown(thrown: unknown): string {
  const message = typeof thrown === 'string' ? thrown : (thrown as { message?: unknown } | null | undefined)?.message;
  return typeof message === 'string' ? shortened(message, LONGEST_REASON) : describeValue(thrown);
}
