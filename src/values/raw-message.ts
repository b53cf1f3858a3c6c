import { describeValue } from '../errors/describe.js';
import { invalidArgument } from '../errors/errors.js';
import { asBytes, TextView } from '../wire/text/platform.js';

/** JSON that is kept as it came, to be read later or passed on. */
export class RawMessage {
  /** The text, or a copy of the bytes, that it was made from. */
  readonly data: string | Uint8Array;

  constructor(data: string | Uint8Array) {
    const content = typeof data === 'string' ? data : asBytes(data);
    if (content === undefined) throw invalidArgument(`A RawMessage holds text or bytes, not ${describeValue(data)}.`);
    this.data = typeof content === 'string' ? content : new Uint8Array(content);
  }

  toString(): string {
    return typeof this.data === 'string' ? this.data : new TextView(this.data).utf8(0, this.data.length);
  }
}
