/** The powers of ten that a double holds exactly. */
export const POWERS_OF_TEN: Float64Array = Float64Array.from(
  { length: 23 },
  (_: unknown, n: number): number => +`1e${n}`,
);

const SPLITTER = 2 ** 27 + 1;

/** What `product`, which is `a * b`, has lost by rounding. Halves of 26 bits multiply exactly (Dekker's method). */
export function productError(a: number, b: number, product: number): number {
  const aHigh = a * SPLITTER - (a * SPLITTER - a);
  const bHigh = b * SPLITTER - (b * SPLITTER - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}
