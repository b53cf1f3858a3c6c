// Guesses why a text is not JSON, from the habits of people, editors and other languages.
import { CASE_BIT, CLOSE_BRACE } from '../text/ascii.js';
import { type Adviser, ANY, type Fault, firstGuess, type Guess, type OpenBracket, type Within } from './fault.js';
import type { Input } from './input.js';
import { javaScriptHabit, wordAround } from './javascript-habits.js';
import { openBracketAt } from './locate.js';
import { mayBeRelaxed } from './may-be-relaxed.js';

/** How many bytes on each side of a fault a guess looks at. */
export const AROUND = 80;
/** Room for the sentences that come before a Markdown fence. */
const LONGEST_PREAMBLE = 1024;

const HTML_START = /^\ufeff?\s*<(?:!doctype|html|head|body|title|h1)\b/i;
// biome-ignore lint/suspicious/noControlCharactersInRegex: Every terminal code starts with one of these two.
const TERMINAL_CODE = /^[\x1b\x9b]/;
const DRIVE_PATH = /["'][a-z]:\\[^"']*$/i;
/** A colour, such as #fff, is a string without its quotes. */
export const HASH_COMMENT = /^#(?![\da-f]{3,8} *([,\]}\r\n]|$))/i;

const RELAXED = ', or read the text with classwire/rjson.';
const CURLY = 'A word processor has made the quotes curly. Replace them with straight ones: ".';
const WINDOWS_PATH = 'If this is a Windows path, write each backslash as \\\\, or use /.';
const MARKDOWN = 'The JSON is in a Markdown code fence. Remove the fence, and all the text outside it.';

const BETWEEN_TOKENS: readonly Guess[] = [
  [ANY, /^(```|~~~)/, MARKDOWN],
  [ANY, /^[“”„‘’«»]/, CURLY],
  [ANY, /^[\u00a0\u2007\u202f]/, 'It is a no-break space, as copied from a web page. Replace it with a plain space.'],
  [ANY, /^[\v\f\u2000-\u200d\u2028\u2029\u2060\u3000\ufeff]/, 'It is an invisible character. Delete it.'],
  [ANY, /^(True|False|None)\b/, 'This is how Python prints a value. Write true, false and null, or use json.dumps.'],
  [/\d,$/, /^\d/, 'If this is a decimal comma, write a point: 1.5.'],
];

const GUESSES: Record<Within, readonly Guess[]> = {
  structure: BETWEEN_TOKENS,
  key: BETWEEN_TOKENS,
  string: [[/"[^"\n]*[“”][^"\n]*$/, /^[\r\n]/, CURLY]],
  escape: [
    [/\\$/, /^[^\w\s]/, 'Only some characters are escaped. Remove the backslash, or write it as \\\\.'],
    [ANY, ANY, WINDOWS_PATH],
  ],
};

const STRICT_BETWEEN_TOKENS: readonly Guess[] = [
  [ANY, /^\/[/*]/, `JSON has no comments. Remove it${RELAXED}`],
  [ANY, HASH_COMMENT, 'JSON has no comments, with # or otherwise. Remove it.'],
  [/,\s*$/, /^[\]}]/, `JSON allows no trailing comma. Remove it${RELAXED}`],
  [/(^|[[{,:])\s*$/, /^'/, `JSON has no single quotes. Use double ones${RELAXED}`],
];

const STRICT_GUESSES: Record<Within, readonly Guess[]> = {
  structure: STRICT_BETWEEN_TOKENS,
  key: [
    ...STRICT_BETWEEN_TOKENS,
    [ANY, /^[\p{L}_$][\p{L}\w$-]*\s*:/u, `A key needs double quotes. Add them${RELAXED}`],
  ],
  string: [],
  escape: [[/\\$/, /^'/, `JSON does not escape a single quote. Remove the backslash${RELAXED}`]],
};

function strictAdviser(input: Input): Adviser {
  const guess = (fault: Fault): string | undefined =>
    firstGuess(STRICT_GUESSES[fault.within], fault)?.replace(RELAXED, (): string =>
      mayBeRelaxed(input) ? RELAXED : '.',
    );
  return { guess, afterJavaScript: '' };
}

function isBetweenTokens({ within }: Fault): boolean {
  return within === 'structure' || within === 'key';
}

function bracketAdvice(fault: Fault): string | undefined {
  const closer = fault.after.charCodeAt(0);
  if (!isBetweenTokens(fault) || (closer | CASE_BIT) !== CLOSE_BRACE) return undefined;
  const open = fault.openBracket();
  if (open === undefined) return 'No bracket is open here. Remove this one, or add the one that it closes.';
  // In ASCII, a closing bracket is the second character after its opening one.
  const [opener, wanted] = String.fromCharCode(open.byte, open.byte + 2);
  if (wanted === fault.after[0]) return undefined;
  const { line, column } = open.position;
  return `The '${opener}' at line ${line}, column ${column} is still open. Close it with '${wanted}'.`;
}

/** For text that no other guess explains. `ahead` may reach past the value that a stream has cut out. */
function strayTextAdvice(fault: Fault, ahead: string): string | undefined {
  if (!isBetweenTokens(fault)) return undefined;
  if (/^(`|json\s)|\n *(```|~~~)/.test(ahead) && fault.openBracket() === undefined) return MARKDOWN;
  if (ahead.startsWith('`')) return 'Backticks do not make a string. Use double quotes.';
  const [head, tail] = wordAround(fault);
  return /^-?\d/.test(head) && tail !== '' ? 'This is not a number. If it is a text, put it in quotes.' : undefined;
}

/** A document that is only a number and a point was more likely typed than cut short. */
export function guessAdviceAtEnd(input: Input): string | undefined {
  const { start, end, depth } = input;
  const isTyped = depth === 0 && end - start < AROUND && /^\s*-?\d+\.$/.test(input.roughText(start, end));
  return isTyped ? guessAdvice(input, end, 'structure') : undefined;
}

export function guessAdvice(input: Input, at: number, within: Within): string | undefined {
  const { start, end, filled } = input;
  if (HTML_START.test(input.roughText(start, Math.min(end, start + 256)))) {
    return 'This is an HTML page, not JSON: check the URL and the status code.';
  }
  const before = input.roughText(Math.max(start, at - AROUND), at);
  const after = input.roughText(at, Math.min(end, at + AROUND));
  if (TERMINAL_CODE.test(after)) {
    return 'This is a terminal colour code. Turn colour off in the program that printed the JSON, as with NO_COLOR=1.';
  }
  if (within === 'escape' && DRIVE_PATH.test(before)) return WINDOWS_PATH;
  const fault: Fault = { within, before, after, openBracket: (): OpenBracket | undefined => openBracketAt(input, at) };
  const adviser = input.relaxed?.adviser ?? strictAdviser(input);
  return (
    javaScriptHabit(fault)?.concat(adviser.afterJavaScript) ??
    bracketAdvice(fault) ??
    adviser.guess(fault) ??
    firstGuess(GUESSES[within], fault) ??
    strayTextAdvice(fault, input.roughText(at, Math.min(filled, at + LONGEST_PREAMBLE)))
  );
}
