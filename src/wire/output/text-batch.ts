// When the strings of a document are written in batches.
//
// Filling a batch in moves all that follows its first string. So whoever keeps a position while a value is written
// keeps it in `openers`, or as a `mark`, or calls `endBatching` first. So does whoever looks at the bytes.
import { kernels, PORTION } from '../text/kernels.js';
import { Batch } from './batch.js';
import { fillByKernel, fillOneByOne } from './fill-batch.js';
import { NEVER, type Output } from './output.js';
import { putString } from './write-string.js';

/** A batch has a fixed cost, so the strings in this many first bytes of a document are written one by one. */
const SMALL_DOCUMENT = 512;

/** The output that `notes` are about. Another document, which a getter writes meanwhile, goes without batches. */
let owner: Output | undefined;

/** From here on, the output has to be given `endBatching` or `dropBatch`. */
export function startBatching(out: Output, mode: number): void {
  out.moved = 0;
  out.batchMode = mode;
  out.batchFrom = out.length + SMALL_DOCUMENT;
}

/** Forgets the texts that wait, after an error. */
export function dropBatch(out: Output): void {
  if (owner === out) owner = undefined;
  out.batch = undefined;
  out.batchFrom = NEVER;
}

/** Completes the output up to its `length`. The rest of the document is written without batches. */
export function endBatching(out: Output): void {
  if (out.batch !== undefined) out.length = fillIn(out, out.batch, out.length);
  dropBatch(out);
}

/** Equals `putString`, once the batching has ended. `mode` has to be the document's. */
export function deferString(out: Output, at: number, text: string, mode: number): number {
  if (at < out.batchFrom) return putString(out, at, text, mode);
  if (at + 2 > out.capacity) out.grow(at, 2);
  return out.batch?.add(out.view, at, text) ? at + 2 : deferInNewBatch(out, at, text, mode);
}

export function writeDeferred(out: Output, text: string, mode: number): void {
  out.length = deferString(out, out.length, text, mode);
}

function deferInNewBatch(out: Output, position: number, text: string, mode: number): number {
  const at = out.batch === undefined ? position : fillIn(out, out.batch, position);
  if ((owner ?? out) !== out || at + PORTION > NEVER || kernels() === undefined) dropBatch(out);
  if (out.batchFrom === NEVER || text.length > PORTION) return putString(out, at, text, mode);
  owner = out;
  out.batch = new Batch(at + PORTION);
  return deferString(out, at, text, mode);
}

function fillIn(out: Output, batch: Batch, end: number): number {
  let after = fillByKernel(out, batch, end);
  if (after < 0) {
    after = fillOneByOne(out, batch, end);
    // Such text tends to come again.
    dropBatch(out);
  }
  out.moved += after - end;
  out.batch = undefined;
  return after;
}
