// Before version 13, V8 decodes UTF-8 that is not all ASCII several times slower than the kernel does.
import { kernels, PORTION, SOURCE, UNITS } from './kernels.js';
import { NodeBuffer } from './node-buffer.js';
import type { TextView } from './platform.js';
import { isContinuation } from './utf8.js';

const WORTH_IT = 1024;

const { process } = globalThis as { process?: { versions?: { v8?: string; bun?: string } } };
const isPlatformSlow =
  NodeBuffer !== undefined &&
  process?.versions?.bun === undefined &&
  Number.parseInt(process?.versions?.v8 ?? '', 10) < 13;

/** Equals `text.utf8(start, end)`, where `text` is a view of `bytes`. */
export function decodeUtf8(bytes: Uint8Array, text: TextView, start: number, end: number): string {
  const loops = isPlatformSlow && end - start >= WORTH_IT ? kernels() : undefined;
  if (loops === undefined) return text.utf8(start, end);
  let result = '';
  let asciiStart = start;
  for (let at = start, stop = start; at < end; at = stop) {
    stop = Math.min(end, at + PORTION);
    for (let back = 0; back < 3 && stop < end && isContinuation(bytes[stop]); back++) stop--;
    loops.bytes.set(bytes.subarray(at, stop), SOURCE);
    const unitsEnd = loops.widen(SOURCE, SOURCE + stop - at, UNITS);
    if (unitsEnd < 0) return text.utf8(start, end);
    if (unitsEnd - UNITS === 2 * (stop - at)) continue;
    result += text.ascii(asciiStart, at) + loops.text.units(UNITS, unitsEnd);
    asciiStart = stop;
  }
  return result + text.ascii(asciiStart, end);
}
