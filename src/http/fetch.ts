import { unmarshalAsync } from '../codec/api/async.js';
import { marshal, marshalToString } from '../codec/api/marshal.js';
import type { UnmarshalOptions } from '../codec/read/options.js';
import { copyOptions, type MarshalOptions } from '../codec/write/options.js';
import { invalidArgument, JsonSyntaxError } from '../errors/errors.js';
import { DEFAULT_MAX_BYTES, limitOption } from '../errors/limits.js';
import type { Infer, TypeSpec } from '../registry/types/type-spec.js';
import { type Message, readBody } from './body.js';

// Looked up, so that these declarations also compile in a project that has no types for fetch.
type Globals = typeof globalThis;
type FetchResponse = Globals extends { Response: { prototype: infer T } } ? T : unknown;
type FetchInit = Globals extends { Response: new (body: never, init?: infer Init) => unknown } ? Init : unknown;
type ResponseAsInit = Globals extends { Response: { prototype: infer T } } ? T : never;

/** What the `type` of a Response may be. Any other string is a mistaken option, and stays an error. */
const RESPONSE_TYPES: readonly unknown[] = ['basic', 'cors', 'default', 'error', 'opaque', 'opaqueredirect'];

/** A fetch `Response` with the value as its body. `init` is that of `Response.json`, and takes the options of `marshal` too. */
export function jsonResponse(
  value: unknown,
  init?: (FetchInit & MarshalOptions) | ResponseAsInit | null,
): FetchResponse {
  if (typeof Response === 'undefined') {
    throw invalidArgument(
      "This runtime has no Response, so jsonResponse cannot make one. Use stringify, or under Jest the 'node' environment.",
    );
  }
  const options = copyOptions(init as MarshalOptions | null | undefined);
  if (RESPONSE_TYPES.includes(options.type)) options.type = undefined;
  // React Native's Response, which has no streams, would give bytes back as Latin-1.
  const body = 'body' in Response.prototype ? marshal(value, options) : marshalToString(value, options);
  // The rest holds a runtime's own members, such as workerd's `encodeBody`.
  const { status, statusText, headers: given, ...rest } = init ?? {};
  const headers = new Headers(given);
  if (!headers.has('content-type')) headers.set('content-type', 'application/json');
  return new Response(body, { ...rest, status, statusText, headers });
}

/** Reads the body of a fetch `Request` or `Response` as a type. It stops at `maxBytes`. */
export function readJson<S extends TypeSpec>(message: Message, type: S, options?: UnmarshalOptions): Promise<Infer<S>>;
export function readJson(message: Message, type?: undefined, options?: UnmarshalOptions): Promise<unknown>;
export async function readJson(message: Message, type?: TypeSpec, options?: UnmarshalOptions): Promise<unknown> {
  const body = await readBody(message, limitOption('maxBytes', options?.maxBytes, DEFAULT_MAX_BYTES));
  try {
    return await unmarshalAsync(body, type as TypeSpec, options);
  } catch (error) {
    if (error instanceof JsonSyntaxError) {
      if (body.length === 0)
        error.message += ` The ${message.status === undefined ? 'request' : 'response'} has no body.`;
      if (message.status !== undefined) error.message += ` The status is ${message.status}.`;
    }
    throw error;
  }
}
