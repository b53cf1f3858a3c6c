// The `context` of one request, from the option `contextFor`.

import { DefinitionError } from '../../../errors/errors.js';
import { Trie } from '../../../registry/support/memo.js';
import type { Transport } from '../internals/handlers.js';
import type { JsonPipeOptions } from '../options.js';

type ContextFor = NonNullable<JsonPipeOptions['contextFor']>;

/** The request, a gateway's client, or a message's context, among the arguments of a handler's call. */
export function senderIn(args: readonly unknown[], transport: Transport): unknown {
  if (transport === 'graphql') return Object(args[2]).req ?? args[2];
  return args[transport === 'http' || transport === 'ws' ? 0 : 1];
}

/** By the arguments of a call, since a client sends many messages. */
const contexts = new Trie<Promise<unknown>>();

/** All parameters of a call share one. */
export function contextOf(
  contextFor: ContextFor,
  args: readonly unknown[] | undefined,
  transport: Transport,
): Promise<unknown> {
  if (args === undefined)
    throw new DefinitionError(
      'contextFor needs the request, which only JsonModule can give a pipe. Import JsonModule.forRoot().',
    );
  const entry = contexts.child(args).child(contextFor);
  entry.value ??= Promise.resolve(contextFor(senderIn(args, transport) as never));
  return entry.value;
}
