/** Below this, a plain insertion sort beats the set-up cost of the built-in one. */
const FEW_KEYS = 16;

/** UTF-16 puts surrogates below U+E000, although they stand for code points above U+FFFF. */
function rank(unit: number): number {
  if (unit < 0xd800) return unit;
  return unit < 0xe000 ? unit + 0x2000 : unit - 0x800;
}

function compareCodePoints(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    const unitOfA = a.charCodeAt(i);
    const unitOfB = b.charCodeAt(i);
    if (unitOfA !== unitOfB) return rank(unitOfA) - rank(unitOfB);
  }
  return a.length - b.length;
}

/** Sorts in place by code point, which is also the order of the UTF-8 bytes. */
export function sortKeys(keys: string[]): string[] {
  if (keys.length > FEW_KEYS) return keys.sort(compareCodePoints);
  for (let i = 1; i < keys.length; i++) {
    const key = keys[i];
    let place = i;
    for (; place > 0 && compareCodePoints(keys[place - 1], key) > 0; place--) keys[place] = keys[place - 1];
    keys[place] = key;
  }
  return keys;
}
