// Constant text, stored and compared a machine word at a time. Eight bytes travel as a double, which is exact
// because UTF-8 never spells a NaN.
import { type Code, join, js, NOTHING } from './code.js';

/** A store may overwrite this many bytes after its text. */
export const STORE_SLACK = 8;

/** Stores the bytes at `at`, and moves it on. */
export function storeWords(words: readonly number[], size: number): Code {
  let stores = NOTHING;
  for (let i = 0; i < words.length; i++) stores = js`${stores}view.setFloat64(at + ${8 * i}, ${words[i]}, true); `;
  return js`${stores}at += ${size};`;
}

/** Whether the bytes, at least two of them, stand at `at`. The last word overlaps the one before it. */
export function matchBytes(bytes: Uint8Array): Code {
  const source = new DataView(bytes.buffer, bytes.byteOffset);
  const size = bytes.length >= 8 ? 8 : bytes.length >= 4 ? 4 : 2;
  const tests: Code[] = [];
  for (let end = size; end < bytes.length + size; end += size) {
    const offset = Math.min(end, bytes.length) - size;
    if (size === 8) tests.push(js`view.getFloat64(at + ${offset}, true) === ${source.getFloat64(offset, true)}`);
    else if (size === 4) tests.push(js`view.getInt32(at + ${offset}, true) === ${source.getInt32(offset, true)}`);
    else tests.push(js`view.getInt16(at + ${offset}, true) === ${source.getInt16(offset, true)}`);
  }
  return join(tests, js` && `);
}
