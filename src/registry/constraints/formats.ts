// The values of `format`. Each test looks at a character once, and needs no stack.
import { once } from '../support/memo.js';
import type { KeywordRule } from './rule.js';

// An e-mail address is a dot-atom of RFC 5322, `@`, and a host name of two or more labels. These are the places in one.
const REFUSED = 0;
const BEFORE_ATOM = 1;
const IN_ATOM = 2;
const BEFORE_HOST = 3;
const IN_FIRST_LABEL = 4;
const AFTER_FIRST_HYPHEN = 5;
const BEFORE_LABEL = 6;
const IN_LABEL = 7;
const AFTER_HYPHEN = 8;

/** The next place, at the index `place << 8 | character`. */
function emailSteps(): Uint8Array {
  const steps = new Uint8Array((AFTER_HYPHEN + 1) << 8).fill(REFUSED);
  const allow = (places: number[], characters: RegExp, next: number): void => {
    for (let code = 0; code < 128; code++) {
      if (characters.test(String.fromCharCode(code))) for (const place of places) steps[(place << 8) | code] = next;
    }
  };
  allow([BEFORE_ATOM, IN_ATOM], /[\w!#$%&'*+/=?^`{|}~-]/, IN_ATOM);
  allow([IN_ATOM], /\./, BEFORE_ATOM);
  allow([IN_ATOM], /@/, BEFORE_HOST);
  allow([BEFORE_HOST, IN_FIRST_LABEL, AFTER_FIRST_HYPHEN], /[a-z\d]/i, IN_FIRST_LABEL);
  allow([IN_FIRST_LABEL, AFTER_FIRST_HYPHEN], /-/, AFTER_FIRST_HYPHEN);
  allow([IN_FIRST_LABEL, IN_LABEL], /\./, BEFORE_LABEL);
  allow([BEFORE_LABEL, IN_LABEL, AFTER_HYPHEN], /[a-z\d]/i, IN_LABEL);
  allow([IN_LABEL, AFTER_HYPHEN], /-/, AFTER_HYPHEN);
  return steps;
}

type Format = Pick<KeywordRule, 'holds' | 'holdsInBytes' | 'expected'>;

function emailFormat(): Format {
  const steps = emailSteps();
  const holds = (text: string): boolean => {
    let place = BEFORE_ATOM;
    for (let at = 0; at < text.length && place !== REFUSED; at++)
      place = steps[(place << 8) | Math.min(text.charCodeAt(at), 0xff)];
    return place === IN_LABEL;
  };
  const holdsInBytes = (bytes: Uint8Array, start: number, end: number): boolean => {
    let place = BEFORE_ATOM;
    for (let at = start; at < end; at++) place = steps[(place << 8) | bytes[at]];
    return place === IN_LABEL;
  };
  return { holds, holdsInBytes, expected: 'an e-mail address' };
}

const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** Each is made when a rule first names it. */
export const FORMATS = {
  email: /* @__PURE__ */ once(emailFormat),
  uuid: (): Format => ({ holds: (text: string): boolean => UUID.test(text), expected: 'a UUID' }),
};
