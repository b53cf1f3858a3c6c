// Getting characters out of strings is most of the work of writing, so it is done for many strings in one call. Until
// then, each stands in the output as "", and its text waits in a batch.
import { QUOTE } from '../text/ascii.js';
import { MOST_NOTES } from '../text/kernels.js';

/**
 * Two numbers for each text that waits: where its opening quote is, and where it ends in `Batch.text`. Only one
 * document at a time has a batch.
 */
export const notes: Int32Array = /* @__PURE__ */ new Int32Array(2 * MOST_NOTES);

/** Each batch is a new object, since storing a new string in an old one costs a write barrier. */
export class Batch {
  /** The texts, back to back. Adding one only links it to the others. */
  text: string = '';
  /** How many of `notes` are in use. */
  used: number = 0;
  /** What a position and the length of `text` may add up to. */
  limit: number = 0;

  constructor(limit: number) {
    this.limit = limit;
  }

  /** Writes "" at `at`, where there is room for it, unless the batch is too full for the text. */
  add(view: DataView, at: number, text: string): boolean {
    // The sum is known to be a string, so its length is one load. That of `text` is looked up by its representation.
    const all = this.text + text;
    if (((at + all.length) | 0) > this.limit) return false;
    const used = this.used;
    view.setUint16(at, QUOTE | (QUOTE << 8));
    notes[used] = at;
    notes[(used + 1) | 0] = all.length;
    this.used = (used + 2) | 0;
    this.text = all;
    return true;
  }
}
