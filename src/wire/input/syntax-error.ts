import { type JsonErrorCode, JsonSyntaxError, withPath } from '../../errors/errors.js';
import { formatPath } from '../../errors/path.js';
import { isSpace, SPACE } from '../text/ascii.js';
import { byteOrderMarkLength, codePointAt, sequenceLength } from '../text/utf8.js';
import type { Within } from './fault.js';
import type { Input } from './input.js';
import { disclosureAt, positionAt } from './locate.js';
import { guessAdvice, guessAdviceAtEnd } from './syntax-advice.js';

/** What is wrong, and what to do about it. */
type Wording = readonly [problem: string, advice: string];

/** What the reader knows of a fault. Its advice is given where the text suggests no better. */
export interface Hint {
  readonly within?: Within;
  readonly advice?: string;
  readonly adviceAtEnd?: string;
}

export const AT_A_KEY: Hint = { within: 'key' };

const IN_A_SECRET: Wording = [
  'Expected JSON, but found something else',
  'The text is withheld, because the field is writeOnly. Check its quotes and backslashes, and what follows it.',
];

/** `inSecret` takes the place of a wording that tells of the text, within a `writeOnly` value. */
function syntaxError(
  input: Input,
  at: number,
  code: JsonErrorCode,
  wording: Wording,
  inSecret: Wording = wording,
): JsonSyntaxError {
  const position = positionAt(input, at);
  const { segments, secrecy } = disclosureAt(input, at);
  const [problem, advice] = secrecy === 'secret' ? inSecret : wording;
  const message = `${problem} at line ${position.line}, column ${position.column}. ${advice}`;
  return withPath(new JsonSyntaxError(code, message, position), formatPath(segments));
}

export function invalidUtf8(input: Input, at: number): JsonSyntaxError {
  const advice =
    'The data is probably in a legacy encoding, such as Windows-1252. ' +
    "Save it as UTF-8, or pass invalidUtf8: 'replace'.";
  return syntaxError(input, at, 'INVALID_UTF8', ['Expected UTF-8, but found an invalid byte', advice]);
}

function isAllSpace({ bytes, start, end }: Input): boolean {
  return bytes.subarray(start + byteOrderMarkLength(bytes, start), end).every(isSpace);
}

function describeCharacter(codePoint: number): string {
  if (codePoint >= SPACE && codePoint < 0x7f) return `'${String.fromCharCode(codePoint)}'`;
  return `U+${codePoint.toString(16).toUpperCase().padStart(4, '0')}`;
}

/** The error for whatever stands at `at`. It shows one character only, since the text may hold secrets. */
export function unexpected(
  input: Input,
  at: number,
  expected: string,
  { within = 'structure', advice, adviceAtEnd }: Hint = {},
): JsonSyntaxError {
  if (at >= input.end) {
    const isBlank = (input.origin?.segments().length ?? 0) === 0 && isAllSpace(input);
    const cause = isBlank
      ? 'The input is empty. Give it a value, such as {}.'
      : (guessAdviceAtEnd(input) ?? 'The JSON is cut short: check that all of it arrived.');
    const ended = (wanted: string): Wording => [`Expected ${wanted}, but the input ended`, adviceAtEnd ?? cause];
    return syntaxError(input, input.end, 'UNEXPECTED_END', ended(expected), ended('more'));
  }
  let codePoint = input.source?.codePointAt(at) ?? input.bytes[at];
  if (codePoint >= 0x80 && input.source === undefined) {
    const length = sequenceLength(input.bytes, at, input.fromString);
    if (length < 0 && !input.replaceInvalidUtf8) return invalidUtf8(input, at);
    codePoint = length < 0 ? 0xfffd : codePointAt(input.bytes, at, length);
  }
  const problem = `Expected ${expected}, but found ${describeCharacter(codePoint)}`;
  return syntaxError(
    input,
    at,
    'SYNTAX',
    [problem, guessAdvice(input, at, within) ?? advice ?? 'Correct the JSON there.'],
    IN_A_SECRET,
  );
}
