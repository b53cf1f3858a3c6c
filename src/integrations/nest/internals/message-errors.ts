// The exceptions that the transports of messages pass on to the sender. Any other becomes "Internal server error".
import { BadRequestException, Logger } from '@nestjs/common';
import type { Transport } from './handlers.js';
import { loadIfInstalled } from './loading.js';

const EXCEPTIONS: Partial<Record<Transport, [from: string, name: string]>> = {
  rpc: ['@nestjs/microservices', 'RpcException'],
  ws: ['@nestjs/websockets', 'WsException'],
};

export function refusalOn(transport: Transport, messages: string[]): unknown {
  // An event has no reply, and Nest logs no RpcException.
  if (transport === 'rpc') new Logger('JsonModule').warn(`A message was refused: ${messages.join(' ')}`);
  const [from, name] = EXCEPTIONS[transport] ?? [];
  const Exception = from && loadIfInstalled<Record<string, new (error: object) => Error>>(from)?.[name as string];
  return Exception ? new Exception({ status: 'error', message: messages }) : new BadRequestException(messages);
}

interface MessageException {
  getError(): unknown;
}

export function isMessageException(thrown: unknown): thrown is MessageException {
  return thrown instanceof Error && typeof (thrown as Partial<MessageException>).getError === 'function';
}

/** The same exception, of the same class, with another content. */
export function withError(exception: MessageException, error: unknown): MessageException {
  return Object.create(exception, {
    error: { value: error, enumerable: true },
    getError: { value: (): unknown => error },
  });
}
