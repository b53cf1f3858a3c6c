// Whole numbers, stored four digits at a time. Each function may overwrite three bytes after its digits.

// At the top level, these loops would have the engine compile the whole bundle's start.
function digitWords(): Int32Array {
  const words = new Int32Array(10000);
  for (let pair = 0; pair < 100; pair++) words[pair] = (((pair / 10) | 0 | ((pair % 10) << 8)) << 16) | 0x30303030;
  for (let high = 1, at = 100; high < 100; high++) {
    const front = words[high] >> 16;
    for (let low = 0; low < 100; low++) words[at++] = words[low] | front;
  }
  return words;
}

/** The four digits of each number below 10,000, as a little-endian word. */
const FOUR_DIGITS = /* @__PURE__ */ digitWords();

export function fourDigits(value: number): number {
  return FOUR_DIGITS[value];
}

export function twoDigits(value: number): number {
  return FOUR_DIGITS[value] >> 16;
}

/** A value below 10,000, with no leading zeros. */
function putLeadingDigits(view: DataView, at: number, value: number): number {
  const count = value < 100 ? (value < 10 ? 1 : 2) : value < 1000 ? 3 : 4;
  view.setInt32(at, FOUR_DIGITS[value] >> (32 - count * 8), true);
  return at + count;
}

export function putEightDigits(view: DataView, at: number, value: number): number {
  const high = (value / 10000) | 0;
  view.setInt32(at, FOUR_DIGITS[high], true);
  view.setInt32(at + 4, FOUR_DIGITS[value - high * 10000], true);
  return at + 8;
}

/** A value from 0 to 2^31 - 1. */
export function putDigits(view: DataView, at: number, value: number): number {
  if (value < 10000) return putLeadingDigits(view, at, value);
  const high = (value / 10000) | 0;
  if (high < 10000) {
    at = putLeadingDigits(view, at, high);
  } else {
    const top = (high / 10000) | 0;
    at = putLeadingDigits(view, at, top);
    view.setInt32(at, FOUR_DIGITS[high - top * 10000], true);
    at += 4;
  }
  view.setInt32(at, FOUR_DIGITS[value - high * 10000], true);
  return at + 4;
}
