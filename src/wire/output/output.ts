import { DEFAULT_MAX_BYTES, DEFAULT_MAX_DEPTH, tooDeep, tooLarge } from '../../errors/limits.js';
import { aboutValue } from '../../errors/trail.js';
import { COMMA, LOWER_E, WORD_FALS, WORD_NULL, WORD_TRUE } from '../text/ascii.js';
import { TextView } from '../text/platform.js';
import type { Batch } from './batch.js';
import { type Layout, TABS } from './layout.js';

/** A position that no document reaches, and that is still a small integer in every engine. */
export const NEVER = 2 ** 30 - 1;

/**
 * A growing buffer of JSON text. The `put` functions write at a position that they are given, and return
 * the next one, so that a caller can keep it in a local.
 */
export class Output {
  /** The memory. Its first `length` bytes are the output. It is replaced whenever it grows. */
  buffer: Uint8Array;
  /** How many bytes have been written. */
  length: number = 0;
  /** @internal */
  view: DataView;
  /** @internal */
  text: TextView;
  /** @internal `buffer.length`, which is slower to read. */
  capacity: number;
  /** @internal */
  depth: number = 0;
  /** @internal */
  maxDepth: number = DEFAULT_MAX_DEPTH;
  /** @internal Where the document in hand began. */
  start: number = 0;
  /** @internal */
  maxBytes: number = DEFAULT_MAX_BYTES;
  /** @internal */
  layout: Layout = TABS;
  /** @internal Where each open container began, by its depth. */
  openers: number[] = [0];
  /** @internal From this position on, the text of a string may wait in a batch. */
  batchFrom: number = NEVER;
  /** @internal */
  batch: Batch | undefined = undefined;
  /** @internal How the texts of batches are escaped. */
  batchMode: number = 0;
  /** @internal How many bytes batches have put into the middle of the document. */
  moved: number = 0;

  constructor(capacity: number) {
    this.buffer = new Uint8Array(capacity);
    this.view = new DataView(this.buffer.buffer);
    this.text = new TextView(this.buffer);
    this.capacity = capacity;
  }

  /** @internal `length`, but for what batches have put in. It tells whether anything was written, and takes a key back. */
  get mark(): number {
    return this.length - this.moved;
  }

  /** @internal */
  set mark(mark: number) {
    this.length = mark + this.moved;
  }

  /** Makes room for `count` more bytes after `length`. */
  reserve(count: number): void {
    if (this.length + count > this.capacity) this.grow(this.length, count);
  }

  /** @internal Keeps the first `used` bytes, and makes room for `count` more. */
  grow(used: number, count: number): void {
    this.checkSize(used);
    const buffer = new Uint8Array(Math.max(used + count, Math.min(this.capacity * 2, 2 ** 31 - 1)));
    buffer.set(this.buffer.subarray(0, used));
    this.buffer = buffer;
    this.view = new DataView(buffer.buffer);
    this.text = new TextView(buffer);
    this.capacity = buffer.length;
  }

  /** @internal */
  checkSize(end: number): void {
    if (end - this.start > this.maxBytes) throw tooLarge(this.maxBytes);
  }
}

export function writeByte(out: Output, byte: number): void {
  out.reserve(1);
  out.buffer[out.length++] = byte;
}

export function writeBytes(out: Output, bytes: Uint8Array): void {
  out.reserve(bytes.length);
  out.buffer.set(bytes, out.length);
  out.length += bytes.length;
}

/** Needs room for the text, which is short and all ASCII. */
export function putAscii(bytes: Uint8Array, at: number, text: string): number {
  for (let i = 0; i < text.length; i++) bytes[at + i] = text.charCodeAt(i);
  return at + text.length;
}

export function writeNull(out: Output): void {
  out.reserve(4);
  out.view.setUint32(out.length, WORD_NULL, true);
  out.length += 4;
}

export const BOOLEAN_SIZE = 5;

export function putBoolean(view: DataView, at: number, value: boolean): number {
  view.setUint32(at, value ? WORD_TRUE : WORD_FALS, true);
  view.setUint8(at + 4, LOWER_E);
  return at + (value ? 4 : 5);
}

export function writeLineBreak(out: Output): void {
  const length = out.layout.breakLength(out.depth);
  out.reserve(length + 8);
  out.layout.putBreak(out.view, out.length, length);
  out.length += length;
}

export function nestedTooDeep(out: Output): Error {
  return aboutValue(tooDeep(out.maxDepth));
}

// A container is written as a comma before every entry. Closing it turns the first comma into the opening
// bracket, so no entry needs to know whether another was left out before it.

export function openContainer(out: Output): void {
  if (++out.depth > out.maxDepth) throw nestedTooDeep(out);
  out.openers[out.depth] = out.length;
}

export function startEntry(out: Output, pretty: boolean): void {
  writeByte(out, COMMA);
  if (pretty) writeLineBreak(out);
}

export function closeContainer(out: Output, opener: number, pretty: boolean): void {
  const start = out.openers[out.depth--];
  if (out.length === start) writeByte(out, opener);
  else if (pretty) writeLineBreak(out);
  out.buffer[start] = opener;
  writeByte(out, closerOf(opener));
}

/** In ASCII, both closing brackets come two after their opening ones. */
export function closerOf(opener: number): number {
  return opener + 2;
}
