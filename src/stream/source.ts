// Iterates over a stream or an iterable, and lets go of it even while it is silent.

export interface WebStream {
  getReader(): { read(): Promise<{ done: boolean; value?: unknown }>; cancel(): Promise<void>; releaseLock(): void };
}

/** What a source has if it is a Node stream, or a message of `node:http` or `node:http2`. */
interface NodeMembers {
  readonly httpVersion?: unknown;
  readonly method?: unknown;
  readonly aborted?: unknown;
  readonly pipe?: unknown;
  destroy?(): void;
}

type Step = IteratorResult<unknown>;
type AnyIterator = Iterator<unknown> | AsyncIterator<unknown>;

export const DONE: Step = { done: true, value: undefined };

/** Not every browser can iterate a web stream, and its own iterator would cancel only after the next chunk. */
function webIterator(stream: WebStream): AnyIterator {
  const reader = stream.getReader();
  return {
    async next(): Promise<Step> {
      let step = DONE;
      try {
        step = (await reader.read()) as Step;
        return step;
      } finally {
        if (step.done) reader.releaseLock();
      }
    },
    async return(): Promise<Step> {
      await reader.cancel();
      reader.releaseLock();
      return DONE;
    },
  };
}

function iterateOf(object: Record<symbol, unknown>): unknown {
  return object[Symbol.asyncIterator] ?? object[Symbol.iterator];
}

/** A response that a client gets is of the same class, and has no method. */
function isServerRequest({ httpVersion, method }: NodeMembers): boolean {
  return httpVersion !== undefined && typeof method === 'string';
}

export class Source implements AsyncIterableIterator<unknown> {
  readonly #origin: NodeMembers;
  readonly #iterator: AnyIterator;
  #released: Promise<Step> | undefined;

  static accepts(origin: unknown): boolean {
    const object = Object(origin);
    return typeof object.getReader === 'function' || typeof iterateOf(object) === 'function';
  }

  /** Takes what `accepts` does. */
  constructor(origin: unknown) {
    const object = Object(origin);
    this.#origin = object;
    this.#iterator =
      typeof object.getReader === 'function'
        ? webIterator(object)
        : (iterateOf(object) as () => AnyIterator).call(object);
  }

  /** Node 20 ends an HTTP/2 request that broke off as if it were whole. */
  get isCutShort(): boolean {
    return isServerRequest(this.#origin) && this.#origin.aborted === true;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<Step> {
    return Promise.resolve(this.#iterator.next());
  }

  /** Not for a source that has ended, whose other direction may be in use. A generator ends at its next `yield`. */
  return(): Promise<Step> {
    this.#released ??= this.#release();
    return this.#released;
  }

  /** As `return`, where there is another outcome to report and no time to wait. */
  abandon(): void {
    this.return().catch((): void => {});
  }

  async #release(): Promise<Step> {
    const origin = this.#origin;
    // The iterator of a Node stream only lets go of it between two chunks. It alone knows to spare a request's socket.
    if (typeof origin.pipe === 'function' && !isServerRequest(origin)) origin.destroy?.();
    await this.#iterator.return?.();
    return DONE;
  }
}
