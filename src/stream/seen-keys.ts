import { LimitError } from '../errors/errors.js';
import type { Cursor } from './cursor.js';

/** Its quotes, its colon, and the shortest value. */
const BYTES_AROUND_KEY = 4;

/** Under `rejectDuplicateKeys`: the keys of one object so far. Together they count as one value against `maxBytes`. */
export class SeenKeys {
  readonly #cursor: Cursor;
  readonly #keys = new Set<string | symbol>();
  #size: number = 0;

  constructor(cursor: Cursor) {
    this.#cursor = cursor;
  }

  /** Takes note of a key, and tells whether it has to be refused. Keys with one `identity` count as the same. */
  refuses(text: string, identity?: symbol): boolean {
    const cursor = this.#cursor;
    if (!cursor.plan.rejectsDuplicates) return false;
    // The sum is a copy. The key itself may be a slice, which would keep the input around it alive.
    if (this.#keys.size === this.#keys.add(identity ?? `${text} `.slice(0, -1)).size) return true;
    this.#size += text.length + BYTES_AROUND_KEY;
    if (this.#size <= cursor.maxBytes) return false;
    const message =
      `The keys of this object are kept to find duplicates, and take more than ${cursor.maxBytes} bytes. ` +
      'Raise maxBytes, or pass rejectDuplicateKeys: false.';
    throw cursor.placed(new LimitError('MAX_BYTES', message));
  }
}
