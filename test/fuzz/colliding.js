// Numbers that V8 puts into one bucket of a Set or a Map. They are found by running its hashes backwards, so this
// shares no code with classwire's own, forward, copy of them.
const inverse = (odd, bits) => {
  let result = odd;
  for (let step = 0; step < 6; step++) result = BigInt.asUintN(bits, result * (2n - odd * result));
  return result;
};

/** Undoes `value * factor + addend`, or `value ^ (value >> shift)`, from the last step to the first. */
function undone(hash, bits, steps) {
  return steps.reduceRight((value, { factor, addend = 0n, shift }) => {
    if (shift === undefined) return BigInt.asUintN(bits, (value - addend) * inverse(factor, bits));
    let result = value;
    for (let rest = value >> shift; rest > 0n; rest >>= shift) result ^= rest;
    return result;
  }, hash);
}

const HASH_32 = [
  { factor: 2n ** 15n - 1n, addend: -1n },
  { shift: 12n },
  { factor: 5n },
  { shift: 4n },
  { factor: 2057n },
  { shift: 16n },
];
const HASH_64 = [
  { factor: 2n ** 18n - 1n, addend: -1n },
  { shift: 31n },
  { factor: 21n },
  { shift: 11n },
  { factor: 65n },
  { shift: 22n },
];

const hashes = (count) => Array.from({ length: count }, (_, index) => BigInt(index + 1) << 15n);

export const collidingIntegers = (count) =>
  hashes(count).map((hash) => Number(BigInt.asIntN(32, undone(hash, 32, HASH_32))));

export const collidingBigInts = (count) => hashes(count).map((hash) => undone(hash, 64, HASH_64));

export const collidingDoubles = (count) =>
  [...new Float64Array(BigUint64Array.from(collidingBigInts(3 * count)).buffer)]
    .filter((value) => Math.abs(value) < 1)
    .slice(0, count);
