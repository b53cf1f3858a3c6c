// An e-mail address is a dot-atom of RFC 5322, `@`, and a host name of two or more labels, of which the last is no number.
import type { Format } from './rule.js';

// The places in an address.
const REFUSED = 0;
const BEFORE_ATOM = 1;
const IN_ATOM = 2;
const BEFORE_HOST = 3;
const IN_FIRST_LABEL = 4;
const AFTER_FIRST_HYPHEN = 5;
const BEFORE_LABEL = 6;
const IN_NUMBER = 7;
const IN_LABEL = 8;
const AFTER_HYPHEN = 9;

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
  allow([IN_FIRST_LABEL, IN_NUMBER, IN_LABEL], /\./, BEFORE_LABEL);
  allow([BEFORE_LABEL, IN_NUMBER, IN_LABEL, AFTER_HYPHEN], /[a-z\d]/i, IN_LABEL);
  allow([BEFORE_LABEL, IN_NUMBER], /\d/, IN_NUMBER);
  allow([IN_NUMBER, IN_LABEL, AFTER_HYPHEN], /-/, AFTER_HYPHEN);
  return steps;
}

/** An address of this length keeps to all the limits below. */
const SHORT = 64;

/** RFC 5321 allows 254 characters, 64 of them before the `@`, and 63 in a label. */
function keepsLengths(text: string): boolean {
  return text.length <= 254 && !/^[^@]{65}|@.*[^.]{64}/.test(text);
}

export function emailFormat(): Format {
  const steps = emailSteps();
  const holds = (text: string): boolean => {
    let place = BEFORE_ATOM;
    for (let at = 0; at < text.length && place !== REFUSED; at++)
      place = steps[(place << 8) | Math.min(text.charCodeAt(at), 0xff)];
    return place === IN_LABEL && (text.length <= SHORT || keepsLengths(text));
  };
  const holdsInBytes = (bytes: Uint8Array, start: number, end: number): boolean => {
    let place = BEFORE_ATOM;
    for (let at = start; at < end; at++) place = steps[(place << 8) | bytes[at]];
    return place === IN_LABEL && end - start <= SHORT;
  };
  return { holds, holdsInBytes, expected: 'an e-mail address' };
}
