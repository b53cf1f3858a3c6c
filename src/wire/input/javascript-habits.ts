// Numbers and escapes that JavaScript or JSON5 has, and that neither JSON nor rjson takes.
import { type Fault, firstGuess, type Guess } from './fault.js';

const NUMBERS: readonly (readonly [word: RegExp, advice: string])[] = [
  [/^[+-]?(nan|inf(inity)?|undefined)$/i, 'JSON has no such value. Write null, or a string.'],
  [/^[+-]?0x[\da-f_]+n?$/i, 'This is a hexadecimal number. Write it in decimal: 16 for 0x10.'],
  [/^[+-]?0o[\d_]+n?$/i, 'This is an octal number. Write it in decimal: 8 for 0o10.'],
  [/^[+-]?0b[\d_]+n?$/i, 'This is a binary number. Write it in decimal: 2 for 0b10.'],
  [/^\+\.?\d/, 'A number has no plus sign. Write 1 for +1, or put a text in quotes.'],
  [/^-?\.\d/, 'A number needs a digit before its point. Write 0.5 for .5.'],
  [/^-?\d+\.(e[+-]?\d+)?$/i, 'A number needs a digit after its point. Write 5 or 5.0.'],
  [/^-?0\d+(\.\d+)?$/, 'A number has no leading zeros. Write 1 for 01, or put a text in quotes.'],
  [/^-?\d[\d.]*_[\d_.]*(n|e[+-]?\d+)?$/i, 'A number has no digit separators. Write 1000 for 1_000.'],
  [/^-?\d+n$/, 'This is a BigInt literal. Write its digits without the n.'],
];

const BACKSLASH = /\\$/;
const OR_ITSELF = ', or \\\\ for a backslash itself.';

const ESCAPES: readonly Guess[] = [
  [
    BACKSLASH,
    /^[ \t]*[\r\n\u2028\u2029]/,
    'This is a line continuation. Keep the string on one line, with \\n for a break.',
  ],
  [BACKSLASH, /^x[\da-f]{2}/i, `There is no \\x escape. Write \\u0041 for \\x41${OR_ITSELF}`],
  [BACKSLASH, /^[0-7]/, `There is no octal escape. Write \\u0000 for \\0${OR_ITSELF}`],
  [BACKSLASH, /^v/, `There is no \\v escape. Write \\u000b${OR_ITSELF}`],
  [/\\u$/, /^\{/, 'There is no \\u{…} escape. Write the character itself, or four digits for each UTF-16 unit.'],
];

/** The letters, digits and signs on both sides of the fault. */
export function wordAround({ before, after }: Fault): [head: string, tail: string] {
  return [/[\w.+-]*$/.exec(before)?.[0] ?? '', /^[\w.+-]*/.exec(after)?.[0] ?? ''];
}

export function javaScriptHabit(fault: Fault): string | undefined {
  if (fault.within === 'escape') return firstGuess(ESCAPES, fault);
  if (fault.within !== 'structure') return undefined;
  const word = wordAround(fault).join('');
  return NUMBERS.find(([pattern]: readonly [RegExp, string]): boolean => pattern.test(word))?.[1];
}
