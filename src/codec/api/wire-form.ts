// A value as its JSON parses, for code that will call `JSON.stringify` on it, or copy it.
import { JsonNumber } from '../../values/json-number.js';
import { isIntegerLiteral, survivesDouble } from '../../wire/numbers/number-literal.js';
import type { MarshalOptions } from '../write/options.js';
import { unmarshal } from './unmarshal.js';

/** classwire writes it as bare digits. `JSON.stringify` writes a string, which loses none of them. */
class LongNumber extends JsonNumber {
  toJSON(): string {
    return this.text;
  }
}

/** Wire forms that were made for a view of the caller's choice. What they show is meant to be seen. */
export const chosenViews = new WeakSet<object>();

export function asChosenView<T>(plain: T): T {
  if (typeof plain === 'object' && plain !== null) chosenViews.add(plain);
  return plain;
}

export type Long = (digits: string) => unknown;

export function asLongNumber(digits: string): unknown {
  return new LongNumber(digits);
}

export function asBigInteger(digits: string): unknown {
  return isIntegerLiteral(digits) ? BigInt(digits) : new LongNumber(digits);
}

export function withDoubles(value: unknown, long: Long): unknown {
  if (value instanceof JsonNumber) return survivesDouble(value.text) ? value.toNumber() : long(value.text);
  if (typeof value !== 'object' || value === null) return value;
  const container = value as Record<string, unknown>;
  for (const key of Object.keys(container)) container[key] = withDoubles(container[key], long);
  return container;
}

/** `long` gives what stands for a number that a double would round. */
export function parseExactly(json: string, { maxDepth, maxBytes }: MarshalOptions, long: Long): unknown {
  if (!/\d{16}/.test(json)) return JSON.parse(json);
  return withDoubles(unmarshal(json, undefined, { maxDepth, maxBytes, useNumber: true }), long);
}
