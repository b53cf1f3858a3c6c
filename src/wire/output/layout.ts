import { invalidArgument } from '../../errors/errors.js';
import { LINE_FEED } from '../text/ascii.js';
import { encodeUtf8 } from '../text/platform.js';

/** How pretty output starts a line: a line feed, the prefix, and the indent once for each level. */
export class Layout {
  readonly prefix: string;
  readonly indent: string;
  /** The first eight bytes of every line break, as one double, which is never NaN for UTF-8. */
  readonly head: number;
  readonly #prefixBytes: Uint8Array;
  readonly #indentBytes: Uint8Array;
  #pattern: DataView;

  constructor(prefix: string, indent: string) {
    this.prefix = prefix;
    this.indent = indent;
    this.#prefixBytes = encodeUtf8(prefix);
    this.#indentBytes = encodeUtf8(indent);
    this.#pattern = this.#makePattern(64);
    this.head = this.#pattern.getFloat64(0, true);
  }

  breakLength(depth: number): number {
    return 1 + this.#prefixBytes.length + this.#indentBytes.length * depth;
  }

  /** Writes a line break of this length. It may overwrite up to seven bytes after it. */
  putBreak(view: DataView, at: number, length: number): void {
    if (length + 8 > this.#pattern.byteLength) this.#pattern = this.#makePattern(length * 2);
    const pattern = this.#pattern;
    for (let done = 0; done < length; done += 8) view.setFloat64(at + done, pattern.getFloat64(done, true), true);
  }

  #makePattern(size: number): DataView {
    const start = this.breakLength(0);
    const indent = this.#indentBytes;
    const bytes = new Uint8Array(start + size);
    bytes[0] = LINE_FEED;
    bytes.set(this.#prefixBytes, 1);
    if (indent.length > 0) for (let i = 0; i < size; i++) bytes[start + i] = indent[i % indent.length];
    return new DataView(bytes.buffer);
  }
}

export const TABS: Layout = new Layout('', '\t');

let lastLayout = TABS;

export function layoutOf(prefix: string, indent: string): Layout {
  if (typeof prefix !== 'string' || typeof indent !== 'string') {
    throw invalidArgument("The prefix and the indent are strings, such as '' and '  '.");
  }
  if (lastLayout.prefix !== prefix || lastLayout.indent !== indent) lastLayout = new Layout(prefix, indent);
  return lastLayout;
}
