// Constant text, stored and compared a machine word at a time. Eight bytes travel as a double, which is exact
// because UTF-8 never spells a NaN.
import { type Code, join, js } from './code.js';

/** A store may overwrite this many bytes after its text. */
export const STORE_SLACK = 8;

function paddedView(bytes: Uint8Array): DataView {
  const padded = new Uint8Array(bytes.length + STORE_SLACK);
  padded.set(bytes);
  return new DataView(padded.buffer);
}

/** Stores the bytes at `at`, and moves it on. */
export function storeBytes(bytes: Uint8Array): Code {
  const source = paddedView(bytes);
  const stores: Code[] = [];
  for (let offset = 0; offset < bytes.length; offset += 8) {
    stores.push(
      bytes.length - offset > 4
        ? js`view.setFloat64(at + ${offset}, ${source.getFloat64(offset, true)}, true);`
        : js`view.setInt32(at + ${offset}, ${source.getInt32(offset, true)}, true);`,
    );
  }
  return js`${stores} at += ${bytes.length};`;
}

/** Whether the bytes, at least two of them, stand at `at`. The last word overlaps the one before it. */
export function matchBytes(bytes: Uint8Array): Code {
  const source = paddedView(bytes);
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
