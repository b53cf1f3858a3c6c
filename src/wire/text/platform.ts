// Conversions between bytes and text. Node's Buffer is the quickest at them; the web's classes work everywhere.
import { NodeBuffer } from './node-buffer.js';
import { spareUtf8 } from './spare-utf8.js';

/** Bytes in an ArrayBuffer of their own. Spelled this way to compile before and after TypeScript 5.7. */
export type OwnedBytes = ReturnType<Uint8Array['slice']>;

type Encoder = Pick<typeof spareUtf8, 'encode' | 'encodeInto'>;
type Decoder = Pick<typeof spareUtf8, 'decode'>;

// Made on first use, which never comes where there is a Buffer: a test's sandbox may have Buffer and lack these.
let encoder: Encoder | undefined;
let utf8: Decoder | undefined;
let latin1: Decoder | null | undefined;

function utf8Encoder(): Encoder {
  encoder ??= typeof TextEncoder === 'function' ? new TextEncoder() : spareUtf8;
  return encoder;
}

function utf8Decoder(): Decoder {
  utf8 ??= typeof TextDecoder === 'function' ? new TextDecoder('utf-8', { ignoreBOM: true }) : spareUtf8;
  return utf8;
}

/** Small runtimes decode only UTF-8. */
function latin1Decoder(): Decoder | null {
  try {
    if (latin1 === undefined) latin1 = new TextDecoder('latin1');
  } catch {
    latin1 = null;
  }
  return latin1;
}

export function encodeUtf8(text: string): Uint8Array {
  if (NodeBuffer === undefined) return utf8Encoder().encode(text);
  const bytes = new Uint8Array(NodeBuffer.byteLength(text));
  NodeBuffer.from(bytes.buffer).write(text, 0, bytes.length);
  return bytes;
}

/** Enough bytes for the text. Counting them is only worth it where three for each character would be a lot. */
export function utf8Room(text: string): number {
  return text.length > 2 ** 20 && NodeBuffer !== undefined ? NodeBuffer.byteLength(text) : text.length * 3;
}

/** Text operations on one buffer. */
export class TextView {
  readonly #bytes: Uint8Array;
  readonly #size: number;
  readonly #node: NodeBuffer | undefined;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
    this.#size = bytes.length;
    this.#node = NodeBuffer?.from(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** One character a byte. Only the characters of ASCII bytes are meaningful. */
  ascii(start: number, end: number): string {
    const node = this.#node;
    if (node !== undefined) return node.latin1Slice?.(start, end) ?? node.toString('latin1', start, end);
    const bytes = this.#bytes.subarray(start, end);
    return latin1Decoder()?.decode(bytes) ?? utf8Decoder().decode(bytes.map((byte: number): number => byte & 0x7f));
  }

  /** The text that stands there as UTF-16. Only where there is a `NodeBuffer`. */
  units(start: number, end: number): string {
    const node = this.#node as NodeBuffer;
    return node.ucs2Slice?.(start, end) ?? node.toString('utf16le', start, end);
  }

  utf8(start: number, end: number): string {
    return this.#node?.toString('utf8', start, end) ?? utf8Decoder().decode(this.#bytes.subarray(start, end));
  }

  /** Returns the position after the text. The caller has made room for it. */
  write(text: string, at: number): number {
    const node = this.#node;
    const room = this.#size - at;
    if (node !== undefined) return at + (node.utf8Write?.(text, at, room) ?? node.write(text, at, room));
    return at + utf8Encoder().encodeInto(text, at === 0 ? this.#bytes : this.#bytes.subarray(at)).written;
  }

  /** Writes the text as UTF-16, if the platform can. The caller has made room for it. */
  writeUnits(text: string, at: number): boolean {
    const node = this.#node;
    if (node?.ucs2Write !== undefined) node.ucs2Write(text, at, 2 * text.length);
    else node?.write(text, at, 2 * text.length, 'utf16le');
    return node !== undefined;
  }
}

/** In a test's sandbox, the memory that Buffer allocates is no `ArrayBuffer` to the test. */
const Allocator = NodeBuffer?.allocUnsafeSlow(1).buffer instanceof ArrayBuffer ? NodeBuffer : undefined;

/** A copy that shares no memory with anything. */
export function copyBytes(bytes: Uint8Array, start: number, end: number): OwnedBytes {
  if (Allocator === undefined || end - start < 1024) return bytes.slice(start, end);
  // Every byte is overwritten, so clearing the memory first would be wasted.
  const copy = new Uint8Array(Allocator.allocUnsafeSlow(end - start).buffer as ArrayBuffer, 0, end - start);
  copy.set(bytes.subarray(start, end));
  return copy;
}

/** Below this many bytes, a loop is done before `set(subarray())` has made its view. */
export const SHORT_COPY = 512;

/** Copies the first `length` bytes of `from`. */
export function copyShort(from: DataView, length: number, to: DataView, at: number): void {
  let done = 0;
  for (; done + 4 <= length; done += 4) to.setInt32(at + done, from.getInt32(done, true), true);
  for (; done < length; done++) to.setUint8(at + done, from.getUint8(done));
}

/** Scratch space for a string that is being put together. */
export const codeUnits: Uint16Array = new Uint16Array(4096);

export const isLittleEndian: boolean = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
const codeUnitsText = isLittleEndian && NodeBuffer ? new TextView(new Uint8Array(codeUnits.buffer)) : undefined;

const FEW_UNITS = 12;

/** With a fixed number of arguments, engines build the string in place. V8 copies a slice this short. */
function fewUnitsToString(count: number): string {
  const u = codeUnits;
  // A unit that is left over could make the string take two bytes a character.
  for (let i = count; i < FEW_UNITS; i++) u[i] = 0;
  return String.fromCharCode(u[0], u[1], u[2], u[3], u[4], u[5], u[6], u[7], u[8], u[9], u[10], u[11]).slice(0, count);
}

/** The first `count` of `codeUnits`, lone surrogates included. */
export function codeUnitsToString(count: number): string {
  if (count <= FEW_UNITS) return fewUnitsToString(count);
  return (
    codeUnitsText?.units(0, count * 2) ?? Reflect.apply(String.fromCharCode, undefined, codeUnits.subarray(0, count))
  );
}

/** The built-in class of an object. Unlike `instanceof`, it holds across realms, such as Jest's. */
export function builtInTag(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** Also true for a promise of another realm, as Node's modules give one under Jest. */
export function isPromise(value: unknown): value is Promise<unknown> {
  if (typeof (value as Partial<Promise<unknown>> | null | undefined)?.then !== 'function') return false;
  return value instanceof Promise || builtInTag(value) === 'Promise';
}

/** Views any kind of binary data as bytes. */
export function asBytes(data: unknown): Uint8Array | undefined {
  if (data instanceof Uint8Array) return data;
  if (ArrayBuffer.isView(data)) return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  return builtInTag(data).endsWith('ArrayBuffer') ? new Uint8Array(data as ArrayBuffer) : undefined;
}
