// What is known of one reply while it is on its way from the handler to the transport.

import { Logger } from '@nestjs/common';
import { asBytes, asText, withDocument } from '../../../codec/api/marshal.js';
import { asBigInteger, asLongNumber, type Long, parseExactly } from '../../../codec/api/wire-form.js';
import type { Writer } from '../../../codec/calls/writer.js';
import { mappedPromise } from '../../../codec/plain/masked.js';
import { Flags } from '../../../codec/settings/flags.js';
import { copyOptions, type MarshalOptions } from '../../../codec/write/options.js';
import { type Pending, withPromises, withTokensReplaced } from '../../../codec/write/promises.js';
import { prototypeOf } from '../../../registry/dispatch/rules.js';
import { RawMessage } from '../../../values/raw-message.js';
import { type Occasion, on } from '../../class-transformer/occasion.js';
import { isObject } from '../../class-transformer/target.js';
import type { Schema } from '../internals/graphql.js';
import type { Transport } from '../internals/handlers.js';
import type { SerializeOptions } from '../internals/serializer.js';
import { refuseMismatch } from './mismatch.js';
import type { OutputSchema } from './output-schema.js';
import { holdsRules } from './rules.js';

/** Keys keep their order, as in native JSON. */
export const RESPONSE_FLAGS = Flags.CompactMarshaler;
export const DEEPEST_ENVELOPE = 3;

/** A ClassSerializerInterceptor gives on the items of a list in a new one. */
export function isSame(value: unknown, content: unknown): boolean {
  if (!Array.isArray(value) || !Array.isArray(content) || value === content) return value === content;
  return (
    value.length === content.length && value.every((item: unknown, index: number): boolean => item === content[index])
  );
}

/** A copy of the envelope with something else in place of the content, if that is in it. */
export function replaced(
  envelope: unknown,
  content: unknown,
  make: (found: unknown) => unknown,
  depth: number,
): unknown {
  if (isSame(envelope, content)) return make(envelope);
  if (depth === 0 || !isObject(envelope) || Array.isArray(envelope) || ArrayBuffer.isView(envelope)) return undefined;
  const changes = Object.entries(envelope).flatMap(([key, value]: [string, unknown]): [string, unknown][] => {
    const changed = replaced(value, content, make, depth - 1);
    return changed === undefined ? [] : [[key, changed]];
  });
  if (changes.length === 0) return undefined;
  return Object.assign(Object.create(prototypeOf(envelope)), envelope, Object.fromEntries(changes));
}

/** What a route keeps from call to call. */
export class RouteMemory {
  /** By prototype: an instance that its handler has given. */
  readonly samples = new Map<object, object>();
  readonly #told = new Set<string>();

  warnOnce(topic: string, message: string): void {
    if (!this.#told.has(topic)) new Logger('JsonModule').warn(message);
    this.#told.add(topic);
  }
}

/** Follows the results of one call through the application's interceptors. */
export interface Watch {
  /** An interceptor hands the value to another. */
  notePassing(value: unknown): void;
  /** The value has been turned into its wire form. */
  release(value: unknown): void;
  withoutSecrets(body: unknown): unknown;
}

/** What the replies of one handler have in common. */
export interface Origin {
  readonly label: string;
  readonly occasion: Occasion;
  /** The transport has a schema of its own, and knows the fields by their property names. */
  readonly isByProperty: boolean;
  /** Its results are server-sent events, with the content as their `data`. */
  readonly sendsEvents?: boolean;
  /** Set where a Standard Schema of classwire's writes its results. */
  readonly outputSchema?: OutputSchema;
  readonly transport?: Transport;
  /** The handler names its type itself, and does not just inherit its controller's. */
  readonly hasOwnType?: boolean;
  readonly isCached?: boolean;
  /** Other interceptors get the wire form. */
  readonly flattens?: boolean;
  readonly memory?: RouteMemory;
  guardSchema?(schema: Schema): void;
}

type Type = MarshalOptions['type'];
type Take<T> = (writer: Writer) => T;

export class Exchange {
  readonly origin: Origin;
  readonly #given: MarshalOptions;
  options: MarshalOptions;
  /** What the handler gave, noted where the route has a type or other interceptors. */
  result: unknown;
  /** The route's type has been applied already, or the handler threw or gave no object. */
  isUntyped: boolean = false;
  /** The options of the ClassSerializerInterceptor, if one is in the way. */
  serializer: SerializeOptions | undefined;
  /** What the outermost interceptor gave. Any other body comes from an exception filter. */
  body: unknown;
  hasFailed: boolean = false;
  /** The application's interceptors have let the call through to the handler. */
  isHandled: boolean = false;
  /** It writes what a filter of the platform has made of a wire form. */
  isFiltered: boolean = false;
  /** Set where the application has interceptors. */
  originals: Watch | undefined;
  /** A wire form was handed on with a bigint or a promise, so `JSON.stringify` must not write the body. */
  #needsEncoding: boolean = false;

  constructor(origin: Origin, options: MarshalOptions) {
    this.origin = origin;
    this.#given = options;
    this.options = options;
  }

  /** Takes what applies of class-transformer's options, where the route has none of its own. */
  adopt(options: SerializeOptions): void {
    const { groups = options.groups, version = options.version } = this.#given;
    this.options = { ...(options.enableCircularCheck && { cycles: 'omit' }), ...this.#given, groups, version };
  }

  /** The JSON of what the handler gave, or of a part of it. */
  write(value: unknown, type: Type): string {
    return this.#writeResult(value, { type }, asText);
  }

  parse(json: string, long: Long = asLongNumber): unknown {
    return parseExactly(json, this.options, long);
  }

  /** The same as the client parses it, for code that copies or stores it, and so would lose its class. */
  plain(value: unknown, type: Type): unknown {
    const { flattens, isCached, transport } = this.origin;
    if (!flattens && this.serializer === undefined) return this.parse(this.write(value, type));
    // A deep copy keeps a bigint, and would take a long number apart.
    const keepsBigints = flattens && !isCached && transport === 'http';
    const long = (digits: string): unknown => {
      this.#needsEncoding = true;
      return keepsBigints ? asBigInteger(digits) : asLongNumber(digits);
    };
    return this.#withPromises(value, { type }, long, (): void => {
      this.#needsEncoding = true;
    });
  }

  /** As `plain`, for a value that is only looked at. */
  preview(value: unknown, type: Type): unknown {
    return this.#withPromises(value, { type }, asLongNumber, (): void => {});
  }

  /** Runs code that reads fields, which may run their transforms. */
  onOccasion<T>(job: () => T, occasion: Occasion = this.serializer ? 'call' : this.origin.occasion): T {
    const { groups, version } = this.options;
    return on(occasion, job, { groups, version });
  }

  withoutSecrets(body: unknown): unknown {
    return this.originals === undefined ? body : this.originals.withoutSecrets(body);
  }

  afterFilter(): Exchange {
    const next = new Exchange(this.origin, { ...this.options, type: undefined });
    next.isFiltered = true;
    next.#needsEncoding = true;
    return next;
  }

  holdsRules(body: unknown): boolean {
    return holdsRules(body, this.origin.occasion);
  }

  /** Gives nothing where the adapter is to do its usual work. */
  encode(body: unknown): string | undefined {
    return this.encodeWith(body, asText);
  }

  /** As `encode`, in the form that `take` makes. */
  encodeWith<T>(body: unknown, take: Take<T>): T | undefined {
    if (!isObject(body)) return undefined;
    const { options, result } = this;
    const untyped = (value: unknown): T => this.#write(value, { type: undefined }, take, this.origin.occasion);
    if (options.type === undefined || this.isUntyped)
      return this.#needsEncoding || this.holdsRules(body) ? untyped(body) : undefined;
    const { type } = options;
    const typed = (found: unknown): RawMessage => new RawMessage(this.#writeResult(found, { type }, asBytes));
    const isBare = result === undefined || isSame(body, result);
    const envelope = isBare ? undefined : replaced(body, result, typed, DEEPEST_ENVELOPE);
    // A result that was copied, or came from a cache, cannot be told from its envelope. The type rules all of it.
    return envelope === undefined ? this.#writeResult(body, { type }, take) : untyped(envelope);
  }

  /** As `encode`, for code that calls `JSON.stringify` itself. */
  encodeAsPlain(body: unknown, long: Long = String): unknown {
    const json = this.encode(body);
    return json === undefined ? body : this.parse(json, long);
  }

  /** A promise stays a promise, of its result's wire form. */
  #withPromises(value: unknown, own: MarshalOptions, long: Long, onPromise: () => void): unknown {
    const options = { ...own, keepsPromises: true };
    const [json, pending] = withPromises((): string => this.#writeResult(value, options, asText));
    const plain = this.parse(json, long);
    if (pending.size === 0) return plain;
    onPromise();
    const promised = ({ promise, encode }: Pending): Promise<unknown> =>
      mappedPromise(promise, (result: unknown): unknown =>
        result === undefined ? result : this.#withPromises(result, { ...own, encode }, long, onPromise),
      );
    return withTokensReplaced(plain, pending, promised);
  }

  #writeResult<T>(value: unknown, own: MarshalOptions, take: Take<T>): T {
    if (own.type !== undefined && own.encode === undefined) refuseMismatch(value, own.type, this.origin.label);
    return this.#write(value, own, take);
  }

  #write<T>(value: unknown, own: MarshalOptions, take: Take<T>, occasion?: Occasion): T {
    // Two spreads would give each call's options a shape of their own, which is slow to make and to read.
    const options = Object.assign(copyOptions(this.options), own);
    const write = (): T => withDocument(value, Flags.EncodeStandard, undefined, options, take);
    return this.onOccasion(write, occasion);
  }
}

/** By the platform's response object, and by the arguments of Nest's execution context. */
export const exchanges = new WeakMap<object, Exchange>();
