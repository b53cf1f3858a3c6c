// The line of an error, cut to a readable width, with a caret under the place.
import { TextView } from '../wire/text/platform.js';

const CHARACTERS_A_SIDE = 38;
/** Enough bytes for more than that many characters. */
const BYTES_A_SIDE = 4 * CHARACTERS_A_SIDE + 8;
const WIDE =
  /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}\uff01-\uff60]/u;

/** The input must not send commands to the terminal. */
export function printable(text: string): string {
  return text.replace(/\t/g, ' ').replace(/[\p{Cc}\p{Bidi_Control}]/gu, '\ufffd');
}

function widthOf(characters: readonly string[]): number {
  return characters.reduce(
    (sum: number, one: string): number => sum + (WIDE.test(one) ? 2 : /\p{M}/u.test(one) ? 0 : 1),
    0,
  );
}

/** `bytes` is the input that is still at hand, and `column` tells whether the line starts before it. */
export function excerpt(bytes: Uint8Array, at: number, column: number): string {
  const text = new TextView(bytes);
  const before = text
    .utf8(Math.max(0, at - BYTES_A_SIDE), at)
    .split(/[\r\n]|^\ufeff/)
    .at(-1) as string;
  const after = [...printable(text.utf8(at, Math.min(bytes.length, at + BYTES_A_SIDE)).split(/[\r\n]/)[0])];
  const left = [...printable(before)].slice(-CHARACTERS_A_SIDE);
  if (left.length < column - 1) left.unshift('…');
  const right = after.length > CHARACTERS_A_SIDE ? [...after.slice(0, CHARACTERS_A_SIDE), '…'] : after;
  return `  ${left.join('')}${right.join('')}\n  ${' '.repeat(widthOf(left))}^\n`;
}
