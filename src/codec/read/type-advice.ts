// Guesses why a value does not fit.
import type { Advice } from '../../errors/issue.js';
import type { UntypedNode } from '../../registry/types/type-node.js';

export const CORRECT_IT = 'Correct the value.';

const ENCODED_TWICE: Advice = [
  'This is JSON inside a string, so it was encoded twice. Encode it once.',
  'To accept it, unmarshal the string.',
];
const DAY_OR_MONTH = 'The day and the month could be either way round. Write it as year-month-day: 2026-01-02.';
const SEPARATOR = 'A comma could mark decimals or thousands. Write the number with a point only, as in 1234.5.';

export const JOINED_BY_COMMAS =
  'Commas do not separate the items of a list. Repeat the key for each item, or send an array.';

/** `json` is the start of the value as it was sent, with its quote. */
export function guessTypeAdvice(expected: string, json: string): Advice | undefined {
  if (/^(object|array)/.test(expected)) return /^"\s*(\\[nrt]\s*)*[[{]/.test(json) ? ENCODED_TWICE : undefined;
  if (expected === 'date') return /^"\d\d?[/.-]\d\d?[/.-]\d\d/.test(json) ? DAY_OR_MONTH : undefined;
  const isNumeric = /^(number|integer|u?int|float)/.test(expected);
  return isNumeric && /^"[-+]?\d[\d.]*,[\d,.]+"/.test(json) ? SEPARATOR : undefined;
}

/** Controls, unusual spaces, and marks of direction, joining and variation. */
const INVISIBLE =
  /[^ -~\xa1-\xac\xae-\u1fff\u2010-\u2027\u2030-\u205e\u2070-\ufdff\ufe10-\ufefe\uff00-\uffff]|[\u034f\u061c\u180e\u3000]/g;

export function invisibleAdvice(text: string): string | undefined {
  const code = text.match(INVISIBLE)?.[0].charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
  return code && `It has an invisible character, U+${code}. Remove it.`;
}

/** Trying again is for what a person has typed or pasted. */
const LONGEST_TRIED = 2048;

/** For a text that was refused. It names a cause only if the text passes without that. */
export function hiddenCause(text: string, isFromQuery: boolean, passes: (text: string) => boolean): string | undefined {
  if (text.length > LONGEST_TRIED || !/[^!-~]/.test(text)) return undefined;
  const passesAs = (other: string): boolean => other !== text && passes(other);
  if (isFromQuery && (passesAs(text.replaceAll(' ', '+')) || passesAs(text.replace(/ (?=[^ ]*$)/, '+'))))
    return 'A query or a form turns a + into a space. Send a + as %2B.';
  const advice = invisibleAdvice(text);
  if (advice !== undefined && (passesAs(text.replace(INVISIBLE, '').trim()) || passesAs(text.replace(INVISIBLE, ' '))))
    return advice;
  return passesAs(text.trim()) ? 'It has a space at its start or end. Remove that.' : undefined;
}

export function noTypeAdvice({ label }: UntypedNode): string {
  return `No type is known for ${label}. Give it one, as in { type: () => TheClass } or { type: t.any }.`;
}
