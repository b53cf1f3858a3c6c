// Tells when a Node stream or a server's response can take nothing more.
import { remember } from '../registry/support/memo.js';

export interface Closable {
  on(event: 'close', listener: () => void): unknown;
  once?(event: 'close', listener: () => void): unknown;
  readonly destroyed?: boolean;
  readonly errored?: unknown;
  readonly socket?: unknown;
  readonly req?: { readonly httpVersionMajor?: number; readonly socket?: Closable | null };
  /** Of an HTTP/2 response, which has no `destroyed` of its own. */
  readonly stream?: Closable;
}

/** One listener on a connection serves all the responses that wait for it. */
const queues = new WeakMap<Closable, Set<() => void>>();

function queueOf(connection: Closable): Set<() => void> {
  const listeners = new Set<() => void>();
  connection.on('close', (): void => {
    for (const listener of listeners) listener();
  });
  return listeners;
}

/** Calls the listener at once if the stream has closed or failed already. It may be called more than once. */
export function whenClosed(stream: Closable, listener: () => void): void {
  const { req } = stream;
  // A response that waits behind another has no socket yet, and is not told when the client leaves.
  const connection = stream.socket === null ? req?.socket : undefined;
  const carrier = req?.httpVersionMajor === 2 ? stream.stream : connection;
  if (stream.destroyed || stream.errored || carrier?.destroyed) {
    listener();
    return;
  }
  // Fastify's listeners bring a response to Node's limit as it closes, so this one makes way.
  (stream.once ?? stream.on).call(stream, 'close', listener);
  if (!connection) return;
  const queue = remember(queues, connection, queueOf).add(listener);
  stream.on('close', (): unknown => queue.delete(listener));
}

export function closedEarly(): Error {
  return new Error('The stream was closed before all was written.');
}
