// A decimal with more digits than a double holds, rounded with twice a double's precision.
import { POWERS_OF_TEN, productError } from './exact-product.js';

/** Far above the error of `correction`, which is below 2^-48 of it wherever the rounding depends on it. */
const DOUBT = 2 ** -40;

/**
 * Equals `Number` of the digits of `head` and then the `tailLength` of `tail`, divided by 10^`decimals`. It gives
 * NaN where that lies too close to the middle of two doubles to be sure.
 */
export function longDecimal(head: number, tail: number, tailLength: number, decimals: number): number {
  const shift = POWERS_OF_TEN[tailLength];
  const shifted = head * shift;
  const rest = productError(head, shift, shifted) + tail;
  // The digits are now exactly high + low.
  const high = shifted + rest;
  const low = rest - (high - shifted);

  const divisor = POWERS_OF_TEN[decimals];
  const quotient = high / divisor;
  const back = quotient * divisor;
  const correction = (high - back - productError(quotient, divisor, back) + low) / divisor;
  const result = quotient + correction * (1 + DOUBT);
  return result === quotient + correction * (1 - DOUBT) ? result : NaN;
}
