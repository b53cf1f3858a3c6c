// The shortest digits of a double, found by scaling it exactly to 17 digits before the point.

import { putEightDigits } from '../numbers/digits.js';
import { POWERS_OF_TEN, productError } from '../numbers/exact-product.js';
import { DOT, ZERO } from '../text/ascii.js';

const bits = new DataView(new ArrayBuffer(8));
/** Far above the error of `low`, which is below 2^-26. */
const DOUBT = 2 ** -20;

/** The binary exponent of 0.00001. */
const LEAST_EXPONENT = -17;
/** Half the gap between two doubles, for each exponent up to that of 10^15. */
const HALF_GAPS = Float64Array.from(
  { length: 67 },
  (_: unknown, n: number): number => 1 / Number(1n << BigInt(53 - LEAST_EXPONENT - n)),
);

/**
 * Equals `String(Math.abs(signed))` for a value that is not whole. It gives 0 outside the range from 0.00001 to 10^15,
 * and wherever a rounding is too close to call.
 */
export function putDouble(bytes: Uint8Array, view: DataView, at: number, signed: number): number {
  // Taken here, since a double that is handed to a function has to be allocated.
  const value = Math.abs(signed);
  bits.setFloat64(0, value, true);
  const top = bits.getInt32(4, true);
  // Below a power of two, the doubles lie closer together than above it.
  const isPowerOfTwo = (top & 0xfffff) === 0 && bits.getInt32(0, true) === 0;
  if (!(value >= 1e-5 && value < 1e15) || isPowerOfTwo) return 0;

  // 1233 / 4096 is the logarithm of 2. The estimate is right, or one too high.
  const exponent = (top >> 20) - 1023;
  let decimals = 16 - ((exponent * 1233) >> 12);
  if (value * POWERS_OF_TEN[decimals] >= 1e17) decimals--;
  const scale = POWERS_OF_TEN[decimals];
  const scaled = value * scale;
  const high = (scaled * 1e-8) | 0;
  const low = scaled - high * 1e8 + productError(value, scale, scaled);

  // Any decimal that is nearer than this is read back as the same double. It is above 0.5, and below 12.
  const reach = HALF_GAPS[exponent - LEAST_EXPONENT] * scale;
  const hundreds = (((low * 0.01 + 0.5) | 0) * 100) | 0;
  const tens = (((low * 0.1 + 0.5) | 0) * 10) | 0;
  const ones = (low + 0.5) | 0;
  const toHundreds = Math.abs(hundreds - low);
  const toTens = Math.abs(tens - low);
  const isAtEdge = Math.abs(toHundreds - reach) < DOUBT || Math.abs(toTens - reach) < DOUBT;
  const isTie = Math.abs(toTens - 5) < DOUBT || Math.abs(Math.abs(ones - low) - 0.5) < DOUBT;
  // Which of the two it is cannot be predicted, so it is chosen without a branch.
  const rounded = toHundreds < reach ? hundreds : ones + ((tens - ones) & -Number(toTens < reach));
  // A rounding that borrows from `high` or carries into it is left to the platform too, unless it ends on zeros.
  if (isAtEdge || isTie || low < -50 || rounded > 1e8 || (low < 0 && toHundreds > reach)) return 0;
  const front = rounded === 1e8 ? high + 1 : high;
  if (front < 1e8 || front >= 1e9) return 0;
  return putSeventeenDigits(bytes, view, at, front, rounded === 1e8 ? 0 : rounded, 17 - decimals);
}

function putSeventeenDigits(
  bytes: Uint8Array,
  view: DataView,
  at: number,
  high: number,
  low: number,
  wholeDigits: number,
): number {
  const first = (high / 1e8) | 0;
  const start = at + (wholeDigits > 0 ? 1 : 2 - wholeDigits);
  bytes[start] = ZERO + first;
  let end = putEightDigits(view, putEightDigits(view, start + 1, (high - first * 1e8) | 0), low);
  if (wholeDigits > 0) {
    for (let i = 0; i < wholeDigits; i++) bytes[at + i] = bytes[start + i];
    bytes[at + wholeDigits] = DOT;
  } else {
    for (let i = at; i < start; i++) bytes[i] = ZERO;
    bytes[at + 1] = DOT;
  }
  while (bytes[end - 1] === ZERO) end--;
  return end;
}
