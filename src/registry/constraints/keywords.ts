// What each of JSON Schema's keywords means. Every route, and generated code, calls these tests.
import { attempt } from '../support/attempt.js';
import { Recent, remember, textOfScalar } from '../support/memo.js';
import { FORMATS } from './formats.js';
import type { Check, Family, Keyword, KeywordRule, Rule, Rules } from './rule.js';

type Numeric = number | bigint;
type Meaning = Pick<KeywordRule, 'holds' | 'expected'>;

function codePointCount(text: string): number {
  let count = 0;
  for (let at = 0; at < text.length; count++) at += (text.codePointAt(at) as number) > 0xffff ? 2 : 1;
  return count;
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Gives the RegExp without `g` and `y`, with which it would remember the last string. */
function stateless({ source, flags, sticky }: RegExp, more: string = ''): RegExp {
  return new RegExp(sticky ? `(?<![^])(?:${source})` : source, flags.replace(/[dgy]/g, '') + more);
}

/** JSON Schema matches by code points, so the flag `u` is added where the source allows it. */
export function matcherOf(pattern: RegExp): RegExp {
  return attempt((): RegExp => stateless(pattern, 'u')) ?? stateless(pattern);
}

/** The long s and the Kelvin sign, which an added `u` would let `/[a-z]/i` match. */
export const FOLDS_TO_ASCII = /[\u017f\u212a]/;

function patternTest(pattern: RegExp): (text: string) => boolean {
  const matcher = matcherOf(pattern);
  if (!pattern.ignoreCase) return (text: string): boolean => matcher.test(text);
  const asGiven = stateless(pattern);
  return (text: string): boolean => (FOLDS_TO_ASCII.test(text) ? asGiven : matcher).test(text);
}

const KEYWORDS: { readonly [Name in Keyword]: [Family, (limit: NonNullable<Rules[Name]>) => Meaning] } = {
  minimum: [
    'numbers',
    (limit: Numeric): Meaning => ({ holds: (n: Numeric): boolean => n >= limit, expected: `at least ${limit}` }),
  ],
  maximum: [
    'numbers',
    (limit: Numeric): Meaning => ({ holds: (n: Numeric): boolean => n <= limit, expected: `at most ${limit}` }),
  ],
  exclusiveMinimum: [
    'numbers',
    (limit: Numeric): Meaning => ({ holds: (n: Numeric): boolean => n > limit, expected: `more than ${limit}` }),
  ],
  exclusiveMaximum: [
    'numbers',
    (limit: Numeric): Meaning => ({ holds: (n: Numeric): boolean => n < limit, expected: `less than ${limit}` }),
  ],
  // A code point is one or two units, so most strings need no counting.
  minLength: [
    'strings',
    (limit: number): Meaning => ({
      holds: (text: string): boolean => text.length >= 2 * limit || codePointCount(text) >= limit,
      expected: `at least ${counted(limit, 'character')}`,
    }),
  ],
  maxLength: [
    'strings',
    (limit: number): Meaning => ({
      holds: (text: string): boolean =>
        text.length <= limit || (text.length <= 2 * limit && codePointCount(text) <= limit),
      expected: `at most ${counted(limit, 'character')}`,
    }),
  ],
  pattern: [
    'strings',
    (limit: RegExp): Meaning => ({ holds: patternTest(limit), expected: `a string that matches ${limit}` }),
  ],
  format: ['strings', (limit: keyof typeof FORMATS): Meaning => FORMATS[limit]()],
  minItems: [
    'arrays',
    (limit: number): Meaning => ({
      holds: (count: number): boolean => count >= limit,
      expected: `at least ${counted(limit, 'item')}`,
    }),
  ],
  maxItems: [
    'arrays',
    (limit: number): Meaning => ({
      holds: (count: number): boolean => count <= limit,
      expected: `at most ${counted(limit, 'item')}`,
    }),
  ],
};

// Equal rules are one object, so that the types that have them are one too. Limits may come from requests.
const keywordRules = new Recent<Rule>(256);
const checkRules = new WeakMap<Check, Rule>();

function keywordRule(name: Keyword, limit: KeywordRule['limit']): Rule {
  const [family, meaningOf] = KEYWORDS[name];
  const text = typeof limit === 'object' ? `/${limit.source}/${limit.flags}` : textOfScalar(limit);
  return keywordRules.find(`${name} ${text}`, (): Rule => ({ name, family, limit, ...meaningOf(limit as never) }));
}

function checkRule(check: Check): Rule {
  return { name: 'check', check };
}

const KEYWORD_NAMES = /* @__PURE__ */ Object.keys(KEYWORDS) as Keyword[];

/** The rules among options that have been checked, in the order in which they run. */
export function rulesIn(options: Rules): Rule[] {
  const rules: Rule[] = [];
  for (const name of KEYWORD_NAMES) {
    const limit = options[name];
    if (limit !== undefined) rules.push(keywordRule(name, limit));
  }
  return options.check === undefined ? rules : [...rules, remember(checkRules, options.check, checkRule)];
}

export function hasKeywords(options: Rules): boolean {
  return KEYWORD_NAMES.some((name: Keyword): boolean => options[name] !== undefined);
}
