import { marshal } from '../codec/api/marshal.js';
import { unmarshal } from '../codec/api/unmarshal.js';
import type { UnmarshalOptions } from '../codec/read/options.js';
import type { MarshalOptions } from '../codec/write/options.js';
import { describeValue } from '../errors/describe.js';
import { InvalidUnmarshalError, JsonSyntaxError } from '../errors/errors.js';
import { DEFAULT_MAX_BYTES, limitOption, tooLarge } from '../errors/limits.js';
import type { Infer, TypeSpec } from '../registry/type-spec.js';
import { Pieces, type WebStream } from '../stream/chunks.js';
import { Output, writeBytes } from '../wire/output/output.js';

// Looked up, so that these declarations also compile in a project that has no types for fetch.
type Globals = typeof globalThis;
type FetchResponse = Globals extends { Response: { prototype: infer T } } ? T : unknown;
type FetchInit = Globals extends { Response: new (body: never, init?: infer Init) => unknown } ? Init : unknown;

/** A fetch `Request` or `Response`. */
interface Message {
  readonly body: WebStream | null;
  readonly bodyUsed: boolean;
  readonly status?: number;
}

/** A fetch `Response` with the value as its body. `init` takes the options of `marshal` too. */
export function jsonResponse(value: unknown, init?: FetchInit & MarshalOptions): FetchResponse {
  const body = marshal(value, init);
  const headers = new Headers(init?.headers);
  if (!headers.has('content-type')) headers.set('content-type', 'application/json');
  return new Response(body, { status: init?.status, statusText: init?.statusText, headers });
}

async function readBody(message: Message, maxBytes: number): Promise<Uint8Array> {
  if (typeof message?.bodyUsed !== 'boolean') {
    throw new InvalidUnmarshalError(`Expected a fetch Request or Response, but got ${describeValue(message)}.`);
  }
  if (message.bodyUsed) throw new InvalidUnmarshalError('The body has been read already. Pass a clone() made before.');
  const pieces = new Pieces(message.body ?? '');
  const body = new Output(1024);
  body.maxBytes = maxBytes;
  for (let piece = await pieces.next(); piece !== undefined; piece = await pieces.next()) {
    if (body.length + piece.length > maxBytes) {
      // Not awaited: the cancelling of a cloned body only ends with that of its twin.
      pieces.release().catch((): void => {});
      throw tooLarge(maxBytes);
    }
    writeBytes(body, piece);
  }
  return body.buffer.subarray(0, body.length);
}

/** Reads the body of a fetch `Request` or `Response` as a type. It stops at `maxBytes`. */
export function readJson<S extends TypeSpec>(message: Message, type: S, options?: UnmarshalOptions): Promise<Infer<S>>;
export function readJson(message: Message, type?: undefined, options?: UnmarshalOptions): Promise<unknown>;
export async function readJson(message: Message, type?: TypeSpec, options?: UnmarshalOptions): Promise<unknown> {
  const body = await readBody(message, limitOption('maxBytes', options?.maxBytes, DEFAULT_MAX_BYTES));
  try {
    return unmarshal(body, type as TypeSpec, options);
  } catch (error) {
    if (error instanceof JsonSyntaxError) {
      if (body.length === 0)
        error.message += ` The ${message.status === undefined ? 'request' : 'response'} has no body.`;
      if (message.status !== undefined) error.message += ` The status is ${message.status}.`;
    }
    throw error;
  }
}
