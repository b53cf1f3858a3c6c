import { DEFAULT_MAX_BYTES, DEFAULT_MAX_DEPTH, tooDeep, tooLarge } from '../../errors/limits.js';
import { aboutValue } from '../../errors/trail.js';
import { COMMA, LOWER_E, WORD_FALS, WORD_NULL, WORD_TRUE } from '../text/ascii.js';
import { TextView } from '../text/platform.js';
import { type Layout, TABS } from './layout.js';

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

  constructor(capacity: number) {
    this.buffer = new Uint8Array(capacity);
    this.view = new DataView(this.buffer.buffer);
    this.text = new TextView(this.buffer);
    this.capacity = capacity;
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

/** Returns the position to pass to `closeContainer`. */
export function openContainer(out: Output): number {
  if (++out.depth > out.maxDepth) throw nestedTooDeep(out);
  return out.length;
}

export function startEntry(out: Output, pretty: boolean): void {
  writeByte(out, COMMA);
  if (pretty) writeLineBreak(out);
}

export function closeContainer(out: Output, start: number, opener: number, pretty: boolean): void {
  out.depth--;
  if (out.length === start) writeByte(out, opener);
  else if (pretty) writeLineBreak(out);
  out.buffer[start] = opener;
  writeByte(out, closerOf(opener));
}

/** In ASCII, both closing brackets come two after their opening ones. */
export function closerOf(opener: number): number {
  return opener + 2;
}
