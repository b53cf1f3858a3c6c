// What each of JSON Schema's keywords means. Every route, and generated code, calls these tests.
import { Recent, textOfScalar } from '../support/memo.js';
import { FORMATS } from './formats.js';
import { multipleTest } from './multiple.js';
import { patternTest } from './pattern.js';
import type { Bound, Family, FormatName, Keyword, KeywordRule } from './rule.js';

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

function atLeast(noun: string): (limit: number) => Meaning {
  return (limit: number): Meaning => ({
    holds: (count: number): boolean => count >= limit,
    expected: `at least ${counted(limit, noun)}`,
  });
}

function atMost(noun: string): (limit: number) => Meaning {
  return (limit: number): Meaning => ({
    holds: (count: number): boolean => count <= limit,
    expected: `at most ${counted(limit, noun)}`,
  });
}

export const KEYWORDS: Record<Keyword, [Family, (limit: never) => Meaning]> = {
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
  multipleOf: [
    'numbers',
    (limit: Numeric): Meaning => ({ holds: multipleTest(limit), expected: `a multiple of ${limit}` }),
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
  format: ['strings', (limit: FormatName): Meaning => FORMATS[limit]()],
  minItems: ['arrays', /* @__PURE__ */ atLeast('item')],
  maxItems: ['arrays', /* @__PURE__ */ atMost('item')],
  uniqueItems: ['arrays', (): Meaning => ({ holds: (): boolean => false, expected: 'items that all differ' })],
  minProperties: ['objects', /* @__PURE__ */ atLeast('key')],
  maxProperties: ['objects', /* @__PURE__ */ atMost('key')],
};

// Equal rules are one object, so that the types that have them are one too. Limits may come from requests.
const keywordRules = new Recent<KeywordRule>(256);

export function keywordRule(name: Keyword, limit: KeywordRule['limit']): KeywordRule {
  const [family, meaningOf] = KEYWORDS[name];
  const text = typeof limit === 'object' ? `/${limit.source}/${limit.flags}` : textOfScalar(limit);
  return keywordRules.find(
    `${name} ${text}`,
    (): KeywordRule => ({ kind: 'keyword', name, family, limit, ...meaningOf(limit as never) }),
  );
}

/** NaN for anything but a valid Date. */
export function timeIn(value: unknown): number {
  return Object.prototype.toString.call(value) === '[object Date]' ? (value as Date).getTime() : NaN;
}

const DATE_BOUNDS: Record<Bound, string> = {
  minimum: 'no earlier than',
  maximum: 'no later than',
  exclusiveMinimum: 'after',
  exclusiveMaximum: 'before',
};

/** Gives nothing unless the limit is a valid Date. */
export function dateBound(name: Keyword, date: unknown): KeywordRule | undefined {
  const time = timeIn(date);
  if (Number.isNaN(time)) return undefined;
  const limit = new Date(time).toISOString();
  const { holds } = KEYWORDS[name][1](time as never);
  return {
    kind: 'keyword',
    name,
    family: 'dates',
    limit,
    holds,
    expected: `a date ${DATE_BOUNDS[name as Bound]} ${limit}`,
  };
}

/** As `dateBound`, for a limit that stays. */
export function fixedDateBound(name: Keyword, date: unknown): KeywordRule | undefined {
  const rule = dateBound(name, date);
  return rule && keywordRules.find(`${name} ${rule.limit}`, (): KeywordRule => rule);
}
