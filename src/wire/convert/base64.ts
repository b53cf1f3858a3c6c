import type { Output } from '../output/output.js';
import { QUOTE } from '../text/ascii.js';
import { encodeUtf8 } from '../text/platform.js';

const ALPHABET = encodeUtf8('ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/');
const PADDING = 0x3d;

/** The six bits of each character of the standard and the URL-safe alphabet, else -1. */
const SEXTETS = new Int8Array(128).fill(-1);
for (const [sextet, character] of ALPHABET.entries()) SEXTETS[character] = sextet;
SEXTETS['-'.charCodeAt(0)] = 62;
SEXTETS['_'.charCodeAt(0)] = 63;

/** Writes padded base64 in quotes, straight into the output. */
export function writeBase64(out: Output, data: Uint8Array): void {
  const count = data.length;
  const size = Math.ceil(count / 3) * 4 + 2;
  out.checkSize(out.length + size);
  out.reserve(size);
  const bytes = out.buffer;
  let at = out.length;
  bytes[at++] = QUOTE;
  for (let i = 0; i < count; i += 3) {
    const hasSecond = i + 1 < count;
    const hasThird = i + 2 < count;
    const bits = (data[i] << 16) | (hasSecond ? data[i + 1] << 8 : 0) | (hasThird ? data[i + 2] : 0);
    bytes[at++] = ALPHABET[bits >> 18];
    bytes[at++] = ALPHABET[(bits >> 12) & 63];
    bytes[at++] = hasSecond ? ALPHABET[(bits >> 6) & 63] : PADDING;
    bytes[at++] = hasThird ? ALPHABET[bits & 63] : PADDING;
  }
  bytes[at] = QUOTE;
  out.length = at + 1;
}

/** Takes both alphabets, padded or not. Node's own decoder would pass over what is not base64. */
export function parseBase64(text: string): Uint8Array | undefined {
  const padding = text.endsWith('==') ? 2 : text.endsWith('=') ? 1 : 0;
  const count = text.length - padding;
  if (count % 4 === 1 || (padding > 0 && text.length % 4 !== 0)) return undefined;
  const data = new Uint8Array(Math.floor((count * 3) / 4));
  let bits = 0;
  let held = 0;
  let at = 0;
  for (let i = 0; i < count; i++) {
    const unit = text.charCodeAt(i);
    const sextet = unit < 128 ? SEXTETS[unit] : -1;
    if (sextet < 0) return undefined;
    bits = (bits << 6) | sextet;
    held += 6;
    if (held >= 8) {
      held -= 8;
      data[at++] = bits >> held;
    }
  }
  return data;
}
