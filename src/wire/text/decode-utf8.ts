// Node 20 decodes UTF-8 that is not all ASCII several times slower than this loop does.
import { codeUnits, codeUnitsToString, isLittleEndian, type TextView } from './platform.js';
import { codePointAt, sequenceLength } from './utf8.js';

const { process } = globalThis as { process?: { versions?: Record<string, string> } };
const IS_PLATFORM_SLOW = isLittleEndian && /^2[01]\./.test(process?.versions?.node ?? '');
const WORTH_IT = 256;

interface Bytes {
  readonly view: DataView;
  readonly text: TextView;
}

function isAscii(view: DataView, at: number, end: number): boolean {
  for (; at + 16 < end; at += 16) {
    const all =
      view.getInt32(at, true) |
      view.getInt32(at + 4, true) |
      view.getInt32(at + 8, true) |
      view.getInt32(at + 12, true);
    if ((all & 0x80808080) !== 0) return false;
  }
  return true;
}

const unitPairs = new Int32Array(codeUnits.buffer);

/** Equals `text.utf8(start, end)`. */
export function decodeUtf8(bytes: Uint8Array, { view, text }: Bytes, start: number, end: number): string {
  if (!IS_PLATFORM_SLOW || end - start < WORTH_IT || isAscii(view, start, end)) return text.utf8(start, end);
  let result = '';
  for (let at = start; at < end; ) {
    const stop = Math.min(end, at + codeUnits.length - 8);
    let count = 0;
    while (at < stop) {
      const byte = bytes[at];
      if (byte < 0x80) {
        codeUnits[count++] = byte;
        at++;
        for (; (count & 1) === 0 && at + 4 < stop; at += 4, count += 4) {
          const word = view.getInt32(at, true);
          if ((word & 0x80808080) !== 0) break;
          unitPairs[count >> 1] = (word & 0xff) | ((word & 0xff00) << 8);
          unitPairs[(count >> 1) + 1] = ((word >> 16) & 0xff) | ((word >> 8) & 0xff0000);
        }
        continue;
      }
      const length = sequenceLength(bytes, at, false);
      if (length < 0 || at + length > end) return text.utf8(start, end);
      const codePoint = codePointAt(bytes, at, length);
      if (length === 4) codeUnits[count++] = 0xd7c0 + (codePoint >> 10);
      codeUnits[count++] = length === 4 ? 0xdc00 | (codePoint & 0x3ff) : codePoint;
      at += length;
    }
    result += codeUnitsToString(count);
  }
  return result;
}
