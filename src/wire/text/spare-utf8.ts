// Takes the place of TextEncoder and TextDecoder where there is no Buffer either, as for a script in a jsdom page.
import { codePointAt, isSurrogate, putCodePoint, sequenceLength } from './utf8.js';

const REPLACEMENT = 0xfffd;
/** Engines limit the number of a call's arguments. */
const MOST_ARGUMENTS = 4096;

/** The caller has made room for the text. */
function encodeInto(text: string, bytes: Uint8Array): { written: number } {
  let written = 0;
  for (const character of text) {
    const codePoint = character.codePointAt(0) as number;
    if (codePoint < 0x80) bytes[written++] = codePoint;
    else written = putCodePoint(bytes, written, isSurrogate(codePoint) ? REPLACEMENT : codePoint);
  }
  return { written };
}

function encode(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length * 3);
  return bytes.slice(0, encodeInto(text, bytes).written);
}

function decode(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; ) {
    const codePoints: number[] = [];
    while (at < bytes.length && codePoints.length < MOST_ARGUMENTS) {
      const length = bytes[at] < 0x80 ? 1 : sequenceLength(bytes, at, false);
      codePoints.push(length === 1 ? bytes[at] : length < 0 ? REPLACEMENT : codePointAt(bytes, at, length));
      at += Math.abs(length);
    }
    text += String.fromCodePoint(...codePoints);
  }
  return text;
}

export const spareUtf8 = { encode, encodeInto, decode };
