// What is known of one reply while it is on its way from the handler to the transport.
import { asBytes, asText, withDocument } from '../../../codec/api/marshal.js';
import { LongNumber, parseExactly } from '../../../codec/api/wire-form.js';
import type { Writer } from '../../../codec/calls/writer.js';
import { Flags } from '../../../codec/settings/flags.js';
import type { MarshalOptions } from '../../../codec/write/options.js';
import { prototypeOf } from '../../../registry/rules.js';
import { RawMessage } from '../../../values/raw-message.js';
import { type Occasion, on } from '../../class-transformer/occasion.js';
import { isObject } from '../../class-transformer/target.js';
import type { SerializeOptions } from '../internals/serializer.js';
import { refuseMismatch } from './mismatch.js';
import type { OutputSchema } from './output-schema.js';
import { holdsRules } from './rules.js';

/** Keys keep their order, as in native JSON. */
export const RESPONSE_FLAGS = Flags.CompactMarshaler;
export const DEEPEST_ENVELOPE = 3;

/** A ClassSerializerInterceptor gives on the items of a list in a new one. */
function isSame(value: unknown, content: unknown): boolean {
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
}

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
  write(value: unknown, type: MarshalOptions['type'] = this.options.type): string {
    return this.#writeResult(value, type, asText);
  }

  /** The same as the client parses it, for code that copies or stores it, and so would lose its class. */
  plain(value: unknown, type: MarshalOptions['type'] = this.options.type): unknown {
    return parseExactly(this.write(value, type), this.options, (digits: string): unknown => new LongNumber(digits));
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
    const untyped = (value: unknown): T => this.#write(value, undefined, this.origin.occasion, take);
    if (options.type === undefined || this.isUntyped) return this.holdsRules(body) ? untyped(body) : undefined;
    const typed = (found: unknown): RawMessage => new RawMessage(this.#writeResult(found, options.type, asBytes));
    const isBare = result === undefined || isSame(body, result);
    const envelope = isBare ? undefined : replaced(body, result, typed, DEEPEST_ENVELOPE);
    // A result that was copied, or came from a cache, cannot be told from its envelope. The type rules all of it.
    return envelope === undefined ? this.#writeResult(body, options.type, take) : untyped(envelope);
  }

  /** As `encode`, for a transport that calls `JSON.stringify` itself. */
  encodeAsPlain(body: unknown): unknown {
    const json = this.encode(body);
    return json === undefined ? body : parseExactly(json, this.options, String);
  }

  #writeResult<T>(value: unknown, type: MarshalOptions['type'], take: Take<T>): T {
    return this.#write(value, type, this.serializer ? 'call' : this.origin.occasion, take);
  }

  #write<T>(value: unknown, type: MarshalOptions['type'], occasion: Occasion, take: Take<T>): T {
    const { groups, version } = this.options;
    if (type !== undefined) refuseMismatch(value, type, this.origin.label);
    const write = (): T => withDocument(value, Flags.EncodeStandard, undefined, { ...this.options, type }, take);
    return on(occasion, write, { groups, version });
  }
}

/** By the platform's response object, and by the arguments of Nest's execution context. */
export const exchanges = new WeakMap<object, Exchange>();
