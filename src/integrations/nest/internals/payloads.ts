// Whether a body may leave as bytes. Code that stands in its way, such as a hook that masks values, may have been
// written for a string. So bytes are sent only where no such code is.
import { remember } from '../../../registry/support/memo.js';
import { fastifyInternals } from './filters.js';
import { type Adapter, nodeResponse } from './platform.js';

/** Node sends a short string in one piece with the headers. */
export const FEWEST_BYTES = 4096;

type Test = (response: object) => boolean;

const originals = new WeakMap<object, boolean>();

/** A method may have been replaced on any prototype, and before classwire saw it. Only its source tells. */
function isOriginal(method: object | undefined, mark: string): boolean {
  return method !== undefined && remember(originals, method, (): boolean => String(method).includes(mark));
}

function fastifyTest(): Test {
  const { routeOf, serializerOf } = fastifyInternals();
  return (response: object): boolean => {
    const { request, send } = response as { request?: object; send?: object };
    const { end, write } = nodeResponse(response);
    if (request === undefined || !isOriginal(send, 'onSendHook')) return false;
    if (!isOriginal(end, '_implicitHeader') || !isOriginal(write, 'write_(this')) return false;
    return routeOf(request)?.onSend === null && serializerOf(response) === null;
  };
}

/** Express turns a long string into bytes itself, in `send`. */
function expressTest(response: object): boolean {
  return isOriginal((response as { send?: object }).send, 'etag fn');
}

/** Gives the test for one response. It has to be called before `reply` is wrapped. */
export function takesBytesTest(adapter: Adapter): Test {
  const { name } = adapter.constructor;
  if (name === 'ExpressAdapter' && isOriginal(adapter.reply, 'response.send(String(body))')) return expressTest;
  if (name === 'FastifyAdapter' && isOriginal(adapter.reply, 'fastifyReply.send(')) return fastifyTest();
  return (): boolean => false;
}
