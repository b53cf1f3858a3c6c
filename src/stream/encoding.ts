import { joinBytes, mayBeWide, WideDecoder } from '../wire/text/wide-text.js';

const NOTHING = new Uint8Array(0);

/** Gives a stream of bytes as UTF-8, whichever encoding its first bytes show. */
export class ToUtf8 {
  /** The first bytes, while they are too few to tell. */
  #start: Uint8Array | undefined = NOTHING;
  #wide: WideDecoder | undefined;

  convert(piece: Uint8Array = NOTHING, isLast: boolean = false): Uint8Array {
    let bytes = piece;
    if (this.#start !== undefined) {
      bytes = joinBytes(this.#start, piece);
      if (!isLast && bytes.length < (mayBeWide(bytes) ? 4 : 2)) {
        this.#start = new Uint8Array(bytes);
        return NOTHING;
      }
      this.#start = undefined;
      if (mayBeWide(bytes)) this.#wide = new WideDecoder(bytes);
    }
    return this.#wide?.decode(bytes, isLast) ?? bytes;
  }
}
