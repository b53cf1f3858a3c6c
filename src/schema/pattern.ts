// A RegExp as a `pattern`, which has no flags and is matched by code points.
import { FOLDS_TO_ASCII, matcherOf, namesSurrogates } from '../registry/constraints/pattern.js';
import { attempt } from '../registry/support/attempt.js';
import { once } from '../registry/support/memo.js';

/** An escape, a class, the head of a group, a count, or one character. */
const TOKEN =
  /\\(?:[pPu]\{[^}]*\}|u\w{4}|x\w{2}|c\w|k<[^>]*>|.)|\[(?:\\.|[^\]\\])*\]|\(\?(?:<[^=!][^>]*>|[a-z-]*:)|\{\d+,?\d*\}|./gsu;
const NO_LINE_END = '[^\\n\\r\\u2028\\u2029]';

/** No letter beyond this has two cases. */
const LAST_CASED = 0x1e943;
const casedLetters = once((): string[] =>
  Array.from({ length: LAST_CASED + 1 }, (_: unknown, code: number): string => String.fromCodePoint(code)).filter(
    (letter: string): boolean => letter.toLowerCase() !== letter.toUpperCase(),
  ),
);

function asRanges(letters: readonly string[]): string {
  const follows = (at: number): boolean => letters[at]?.codePointAt(0) === (letters[at - 1]?.codePointAt(0) ?? 0) + 1;
  const spelled = (letter: string, at: number): string =>
    follows(at) && follows(at + 1) ? (follows(at - 1) ? '' : '-') : letter;
  return letters.map(spelled).join('');
}

/** The engine knows which letters the flag `i` changes the answer for. */
function inBothCases(token: string, flags: string, given: RegExp): string {
  if (!/^(?:\[|\\[pPux]|\p{Cased})/u.test(token)) return token;
  const [folding, exact] = [flags, flags.replace('i', '')].map((own: string): RegExp => new RegExp(token, own));
  const differs = (letter: string): boolean =>
    folding.test(letter) !== exact.test(letter) && (given.flags.includes('u') || !FOLDS_TO_ASCII.test(letter));
  const others = asRanges(casedLetters().filter(differs));
  if (others === '') return token;
  return token.startsWith('[')
    ? `${token.slice(0, -1).replace(/(?<=(?<!\\)(?:\\\\)*)-$/, '\\-')}${others}]`
    : `[${token}${others}]`;
}

/** Matching by code points forbids escapes that do nothing, and wants some that were optional. */
function strictlyEscaped(token: string): string {
  if (/^[{}\]]$/.test(token)) return `\\${token}`;
  const isClass = token.startsWith('[');
  const parts = (token.match(/\\?./gsu) as string[]).map((part: string, at: number, all: string[]): string => {
    const isBesideSet = [all[at - 1], all[at + 1]].some((other: string): boolean => /^\\[dsw]$/i.test(other));
    if (part === '-' && isBesideSet && at > 1 && at < all.length - 2) return '\\-';
    const isIdle = /^\\[^a-z\d^$\\.*+?()[\]{}|/]/i.test(part) && !(isClass && part === '\\-');
    return isIdle ? part.slice(1) : part;
  });
  return parts.join('');
}

function translated(token: string, { flags, ignoreCase, multiline, dotAll }: RegExp, given: RegExp): string {
  if (token === '.' && dotAll) return '[\\s\\S]';
  if (token === '^' && multiline) return `(?<!${NO_LINE_END})`;
  if (token === '$' && multiline) return `(?!${NO_LINE_END})`;
  return strictlyEscaped(ignoreCase ? inBothCases(token, flags, given) : token);
}

function meansOtherwise(token: string, { flags, ignoreCase, unicode }: RegExp): boolean {
  if (flags.includes('v') && token.startsWith('[')) return true;
  if (!unicode && /\\[pPu]\{/.test(token)) return !flags.includes('v');
  return ignoreCase ? /^(?:\\[k1-9]|\(\?[a-z-]+:)/.test(token) : false;
}

/** Gives nothing where no pattern means the same. */
export function patternOf(given: RegExp): string | undefined {
  if (namesSurrogates(given)) return undefined;
  const matcher = matcherOf(new RegExp(given.source, given.flags.replace('y', '')));
  const tokens: string[] = matcher.source.match(TOKEN) ?? [];
  if (tokens.some((token: string): boolean => meansOtherwise(token, matcher))) return undefined;
  return attempt((): string => {
    const source = tokens.map((token: string): string => translated(token, matcher, given)).join('');
    new RegExp(source, 'u');
    return given.sticky ? `^(?:${source})` : source;
  });
}
