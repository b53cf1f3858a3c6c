// Guesses why a value stands where another type is expected.
import type { UntypedNode } from '../../registry/types/type-node.js';

const ENCODED_TWICE = 'This is JSON inside a string, so it was encoded twice. Encode it once, or unmarshal the string.';
const DAY_OR_MONTH = 'The day and the month could be either way round. Write it as year-month-day: 2026-01-02.';
const SEPARATOR = 'A comma could mark decimals or thousands. Write the number with a point only, as in 1234.5.';

/** `json` is the start of the value as it was sent, with its quote. */
export function guessTypeAdvice(expected: string, json: string): string | undefined {
  if (/^(object|array)/.test(expected)) return /^"\s*(\\[nrt]\s*)*[[{]/.test(json) ? ENCODED_TWICE : undefined;
  if (expected === 'date') return /^"\d\d?[/.-]\d\d?[/.-]\d\d/.test(json) ? DAY_OR_MONTH : undefined;
  const isNumeric = /^(number|integer|u?int|float)/.test(expected);
  return isNumeric && /^"[-+]?\d[\d.]*,[\d,.]+"/.test(json) ? SEPARATOR : undefined;
}

export function noTypeAdvice({ label }: UntypedNode): string {
  return `No type is known for ${label}. Give it one, as in { type: () => TheClass } or { type: t.any }.`;
}
