// What each of JSON Schema's keywords means. Every route, and generated code, calls these tests.
import { attempt } from '../attempt.js';
import { FORMATS } from './formats.js';
import type { Family, Keyword, KeywordRule, Rule, Rules } from './rule.js';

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

/**
 * JSON Schema matches by code points, so the flag `u` is added where the source allows it. Beside `i` it would let
 * `[a-z]` match the Kelvin sign. The copy has no `g`, and so remembers nothing of the last string.
 */
export function matcherOf({ source, flags, sticky }: RegExp): RegExp {
  const kept = flags.replace(/[dgy]/g, '');
  const anchored = sticky ? `(?<![^])(?:${source})` : source;
  const byCodePoints = /[iuv]/.test(kept) ? undefined : attempt((): RegExp => new RegExp(anchored, `${kept}u`));
  return byCodePoints ?? new RegExp(anchored, kept);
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
    (limit: RegExp): Meaning => {
      const matcher = matcherOf(limit);
      return { holds: (text: string): boolean => matcher.test(text), expected: `a string that matches ${limit}` };
    },
  ],
  format: ['strings', (limit: keyof typeof FORMATS): Meaning => FORMATS[limit]],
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

/** The rules among options that have been checked, in the order in which they run. */
export function rulesIn(options: Rules): Rule[] {
  const rules = (Object.keys(KEYWORDS) as Keyword[]).flatMap((name: Keyword): Rule[] => {
    const [[family, meaningOf], limit] = [KEYWORDS[name], options[name]];
    return limit === undefined ? [] : [{ name, family, limit, ...meaningOf(limit as never) }];
  });
  return options.check === undefined ? rules : [...rules, { name: 'check', check: options.check }];
}
