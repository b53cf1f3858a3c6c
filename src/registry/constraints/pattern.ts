// How the RegExp of a `pattern` is matched.
import { attempt } from '../support/attempt.js';

/** Gives the RegExp without `g` and `y`, with which it would remember the last string. */
function stateless({ source, flags, sticky }: RegExp, more: string = ''): RegExp {
  return new RegExp(sticky ? `(?<![^])(?:${source})` : source, flags.replace(/[dgy]/g, '') + more);
}

/** Whether it speaks of UTF-16 units: it names a surrogate, or has a range that spans them, as `[\x80-\uffff]` has. */
export function namesSurrogates({ source, flags }: RegExp): boolean {
  if (/[uv]/.test(flags)) return false;
  // Each escape becomes one character: below the surrogates, among them or above them.
  const unescaped = source.replace(/\\(?:u([\da-fA-F]{4})|[\s\S])/g, (_: string, digits: string = '0'): string => {
    const unit = Number.parseInt(digits, 16);
    return unit >= 0xe000 ? '\ue000' : unit >= 0xd800 ? '\ud800' : ' ';
  });
  return /[\ud800-\udfff]/u.test(unescaped) || /[^\ue000-\uffff]-[\ue000-\uffff]/.test(unescaped);
}

/** JSON Schema matches by code points, so the flag `u` is added where the source allows it. */
export function matcherOf(pattern: RegExp): RegExp {
  return (namesSurrogates(pattern) ? undefined : attempt((): RegExp => stateless(pattern, 'u'))) ?? stateless(pattern);
}

/** The long s and the Kelvin sign, which an added `u` would let `/[a-z]/i` match. */
export const FOLDS_TO_ASCII = /[\u017f\u212a]/;

export function patternTest(pattern: RegExp): (text: string) => boolean {
  const matcher = matcherOf(pattern);
  if (!pattern.ignoreCase) return (text: string): boolean => matcher.test(text);
  const asGiven = stateless(pattern);
  return (text: string): boolean => (FOLDS_TO_ASCII.test(text) ? asGiven : matcher).test(text);
}
