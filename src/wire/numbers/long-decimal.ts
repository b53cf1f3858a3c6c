// A decimal with more digits than a double holds, as a short base and a small correction.

import { noNumber } from './no-number.js';

/** The error of a correction is below 2^-49 of its parts. This leaves a margin, at the scale of eight decimals. */
const DOUBT = 2 ** -48 * 1e-8;

/** Below this, a whole part and eight decimals make an integer that a double holds. */
export const SHORT_WHOLE = 1e7;

/**
 * Equals `Number` of the decimal `whole` + (`eight` + `tail`) / 10^8. `eight` is its first eight decimals, and `tail`,
 * which may be off by 2^-50, is what the others add to them. It gives NaN where the decimal lies too close to the middle
 * of two doubles to be sure.
 */
export function longDecimal(whole: number, eight: number, tail: number): number {
  let base = whole;
  let rest = eight;
  if (whole < SHORT_WHOLE) {
    const head = whole * 1e8 + eight;
    // 24 bits and the 19 of 10^8 multiply exactly, so the rest is exact too.
    base = Math.fround(head * 1e-8);
    rest = head - base * 1e8;
  }
  const correction = (rest + tail) * 1e-8;
  const doubt = (Math.abs(rest) + 1) * DOUBT;
  const result = base + (correction + doubt);
  return result === base + (correction - doubt) ? result : noNumber();
}
