// Follows the brackets of JSON a word at a time, and checks nothing.
import { BACKSLASH, CASE_BIT, CLOSE_BRACE, OPEN_BRACE, QUOTE } from '../text/ascii.js';

/** The top bit of each byte that is one of `[\]{|}`. Brackets and braces differ only in the case bit. */
function bracketsAndBackslashes(word: number): number {
  const folded = (word | 0x20202020) & 0x7f7f7f7f;
  return (folded + 0x05050505) & ~(folded + 0x02020202) & ~word & 0x80808080;
}

/** The top bit of each byte that is no quote. Of four bytes, their number is odd if that of the quotes is. */
function allButQuotes(word: number): number {
  const difference = word ^ 0x22222222;
  return ((difference & 0x7f7f7f7f) + 0x7f7f7f7f) | difference;
}

export class Brackets {
  depth: number = 0;
  deepest: number = 0;
  isInString: boolean = false;

  get isClosed(): boolean {
    return this.depth === 0 && !this.isInString;
  }

  reset(): void {
    this.depth = 0;
    this.deepest = 0;
    this.isInString = false;
  }

  /** Goes on until the string or container closes, or up to `end`, and gives the position where it stopped. */
  follow(bytes: Uint8Array, view: DataView, at: number, end: number): number {
    let { depth, deepest, isInString } = this;
    while (at < end) {
      if (depth > 0) {
        // Between brackets and backslashes, all that matters is whether the number of quotes is odd.
        let others = 0;
        for (; at + 4 < end; at += 4) {
          const word = view.getInt32(at, true);
          const marked = bracketsAndBackslashes(word);
          if (marked !== 0) {
            const before = ((marked & -marked) >>> 7) - 1;
            others ^= allButQuotes(word & before);
            at += (32 - Math.clz32(before)) >> 3;
            break;
          }
          others ^= allButQuotes(word);
        }
        others ^= others >> 16;
        if (((others ^ (others >> 8)) & 0x80) !== 0) isInString = !isInString;
      }
      const byte = bytes[at++];
      if (byte === QUOTE) isInString = !isInString;
      else if (isInString) at += byte === BACKSLASH ? 1 : 0;
      else if ((byte | CASE_BIT) === OPEN_BRACE) deepest = Math.max(deepest, ++depth);
      else if ((byte | CASE_BIT) === CLOSE_BRACE) depth--;
      if (depth === 0 && !isInString) break;
    }
    this.depth = depth;
    this.deepest = deepest;
    this.isInString = isInString;
    return at;
  }
}
