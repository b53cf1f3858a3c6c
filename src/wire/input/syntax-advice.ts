// Guesses why a text is not JSON, from the habits of people, editors and other languages.
import type { Input } from './input.js';

const AROUND = 80;
const HTML_START = /^\ufeff?\s*<(?:!doctype|html|head|body|title|h1)\b/i;
const RELAXED = 'or read the text with classwire/rjson.';
const CURLY = 'A word processor has made the quotes curly. Replace them with straight ones: ".';

/** A pattern for the text before the fault, one for the text from it on, and the advice. */
type Guess = readonly [before: RegExp, after: RegExp, advice: string];
const ANY = /(?:)/;

const GUESSES: readonly Guess[] = [
  [ANY, /^[“”„‘’«»]/, CURLY],
  [/"[^"\n]*[“”][^"\n]*$/, /^[\r\n]/, CURLY],
  [ANY, /^[\u00a0\u2007\u202f]/, 'It is a no-break space, as copied from a web page. Replace it with a plain space.'],
  [ANY, /^[\u2000-\u200d\u2060\u3000\ufeff]/, 'It is an invisible character. Delete it.'],
  [ANY, /^(True|False|None)\b/, 'This is how Python prints a value. Write true, false and null, or use json.dumps.'],
  [ANY, /^(NaN|Infinity|undefined)\b/, 'JSON has no such value. Write null, or a string.'],
  [/\\(u\w{0,3})?$/, ANY, 'If this is a Windows path, write each backslash as \\\\, or use /.'],
  [/\d,$/, /^\d/, 'If this is a decimal comma, write a point: 1.5.'],
];

const GUESSES_IN_STRICT_JSON: readonly Guess[] = [
  [ANY, /^\/[/*]/, `JSON has no comments. Remove it, ${RELAXED}`],
  [/,\s*$/, /^[\]}]/, `JSON allows no trailing comma. Remove it, ${RELAXED}`],
  [/[{,]\s*$/, /^[\p{L}_$][\p{L}\w$-]*\s*:/u, `A key needs double quotes. Add them, ${RELAXED}`],
  [/(^|[[{,:])\s*$/, /^'/, `JSON has no single quotes. Use double ones, ${RELAXED}`],
];

export function guessAdvice({ text, start, end, relaxed }: Input, at: number): string | undefined {
  if (HTML_START.test(text.utf8(start, Math.min(end, start + 256)))) {
    return 'This is an HTML page, not JSON: check the URL and the status code.';
  }
  const before = text.utf8(Math.max(start, at - AROUND), at);
  const after = text.utf8(at, Math.min(end, at + AROUND));
  const guesses = relaxed === undefined ? [...GUESSES_IN_STRICT_JSON, ...GUESSES] : GUESSES;
  return guesses.find(([early, late]: Guess): boolean => early.test(before) && late.test(after))?.[2];
}
