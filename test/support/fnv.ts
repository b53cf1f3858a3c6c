/** 64-bit FNV-1a, straight from its definition. */
export function fnv1a(data) {
  return Buffer.from(data).reduce(
    (sum, byte) => BigInt.asUintN(64, (sum ^ BigInt(byte)) * 0x100000001b3n),
    0xcbf29ce484222325n,
  );
}
