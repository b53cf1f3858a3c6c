// Any source of JSON, as pieces of UTF-8 of a bounded size.
import { describeValue } from '../errors/describe.js';
import { InvalidUnmarshalError } from '../errors/errors.js';
import { RawMessage } from '../values/raw-message.js';
import { asBytes, TextView } from '../wire/text/platform.js';
import { putTextExactly } from '../wire/text/utf8.js';
import { ToUtf8 } from './encoding.js';
import { DONE, Source, type WebStream } from './source.js';

type Chunk = string | ArrayBufferView | ArrayBuffer;

/** A Node or web stream, any iterable of chunks, a string or bytes. */
export type JsonSource = Chunk | RawMessage | WebStream | AsyncIterable<Chunk> | Iterable<Chunk>;

const LARGEST_PIECE = 256 * 1024;

function chunksOf(source: unknown): Source {
  if (source instanceof RawMessage) return new Source([source.data]);
  if (typeof source === 'string' || asBytes(source) !== undefined) return new Source([source]);
  if (Source.accepts(source)) return new Source(source);
  throw new InvalidUnmarshalError(
    `Expected a stream, an iterable, a string or bytes, but got ${describeValue(source)}.`,
  );
}

/** It has the code that Node gives a request that breaks off over HTTP/1. */
function brokenOff(): Error {
  return Object.assign(new Error('The client left before it had sent the whole request.'), { code: 'ECONNRESET' });
}

function endsInHalfAPair(text: string): boolean {
  return (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800;
}

export class Pieces {
  /** The source gives strings, which may hold lone surrogates and count their offsets in UTF-16. */
  isText: boolean = false;
  readonly #chunks: Source;
  /** Set while a chunk is awaited. */
  #endPull: (() => void) | undefined;
  readonly #toUtf8 = new ToUtf8();
  #rest: string | Uint8Array = '';
  /** The first half of a surrogate pair, whose second is still to come. */
  #held: string = '';
  #hasEnded: boolean = false;

  constructor(source: JsonSource) {
    this.#chunks = chunksOf(source);
  }

  /** Gives nothing at the end. The piece is only good until the next call. */
  async next(): Promise<Uint8Array | undefined> {
    while (this.#rest.length === 0) {
      if (this.#hasEnded) return undefined;
      const { done, value } = await this.#pull();
      if (done) {
        if (this.#chunks.isCutShort && !this.#hasEnded) throw brokenOff();
        this.#hasEnded = true;
        return this.isText ? this.#encode('') : this.#toUtf8.convert(undefined, true);
      }
      this.#take(value);
    }
    const rest = this.#rest;
    if (typeof rest === 'string') {
      // A first byte may still be waiting for others to show its encoding.
      const waiting = this.#toUtf8.convert(undefined, true);
      if (waiting.length > 0) return waiting;
      this.#rest = rest.slice(LARGEST_PIECE);
      return this.#encode(rest.slice(0, LARGEST_PIECE));
    }
    this.#rest = rest.subarray(LARGEST_PIECE);
    return this.#toUtf8.convert(rest.subarray(0, LARGEST_PIECE));
  }

  async release(): Promise<void> {
    this.#rest = '';
    if (this.#hasEnded) return;
    this.#hasEnded = true;
    const endPull = this.#endPull;
    endPull?.();
    // A generator would first wait for the chunk that was asked for.
    if (endPull === undefined) await this.#chunks.return();
    else this.#chunks.abandon();
  }

  #pull(): Promise<IteratorResult<unknown>> {
    return new Promise((resolve: (result: IteratorResult<unknown>) => void, reject: (error: unknown) => void): void => {
      this.#endPull = (): void => resolve(DONE);
      const forget = (): void => {
        this.#endPull = undefined;
      };
      this.#chunks.next().finally(forget).then(resolve, reject);
    });
  }

  #take(chunk: unknown): void {
    const data = typeof chunk === 'string' ? chunk : asBytes(chunk);
    if (data === undefined) {
      throw new InvalidUnmarshalError(`Expected the source to give strings or bytes, but got ${describeValue(chunk)}.`);
    }
    this.isText ||= typeof data === 'string';
    this.#rest = data;
  }

  #encode(more: string): Uint8Array {
    let text = this.#held + more;
    this.#held = more !== '' && endsInHalfAPair(text) ? text.slice(-1) : '';
    text = text.slice(0, text.length - this.#held.length);
    const bytes = new Uint8Array(text.length * 3);
    return bytes.subarray(0, putTextExactly(bytes, new TextView(bytes), 0, text));
  }
}
