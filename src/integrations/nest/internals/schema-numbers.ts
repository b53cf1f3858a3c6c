// The serializer of a Fastify schema rounds a long number or throws, depending on the type that it expects. So it is
// given a short one, and the digits are put back into its text.
import { isBareRecord } from '../../../codec/rules/collections.js';
import { JsonNumber } from '../../../values/json-number.js';
import { someObject } from '../walk.js';

export function holdsLongNumber(wireForm: unknown): boolean {
  return someObject(wireForm, (object: object): boolean => object instanceof JsonNumber);
}

export function serializedExactly(wireForm: unknown, serialize: (body: unknown) => string): string {
  // Random, so that no data can be taken for a stand-in, and of 16 digits below 2^53.
  const first = 1e15 + Math.floor(Math.random() * 7e15);
  const digits: string[] = [];
  const shortened = (value: unknown): unknown => {
    if (value instanceof JsonNumber) return first + digits.push(value.text) - 1;
    if (Array.isArray(value)) return value.map(shortened);
    if (!isBareRecord(value)) return value;
    const entries = Object.entries(value as object);
    return Object.fromEntries(entries.map(([key, item]: [string, unknown]): unknown[] => [key, shortened(item)]));
  };
  const text = serialize(shortened(wireForm));
  return text.replace(/\d{16,}/g, (found: string): string => digits[Number(found) - first] ?? found);
}
