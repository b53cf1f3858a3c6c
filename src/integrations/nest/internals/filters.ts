// What an application may have put between a body and its JSON, to remove or reshape values. It expects an object, and
// JSON text would get past it.
import { prototypeChain } from '../../../registry/support/prototypes.js';
import { type Adapter, nodeResponse } from './platform.js';

/**
 * - `hook`: it changes the object, and classwire writes the result.
 * - `serializer`: it writes the JSON itself.
 * - `schema`: likewise, by Fastify's response schema.
 */
export type Filter = 'hook' | 'serializer' | 'schema';

/** Reads a property whose key is a symbol of Fastify's. It gives `undefined` if there is none. */
function internal(description: string): (owner: object) => unknown {
  let key: symbol | undefined;
  return (owner: object): unknown => {
    key ??= Object.getOwnPropertySymbols(owner).find((own: symbol): boolean => own.description === description);
    return key && Reflect.get(owner, key);
  };
}

export interface FastifyRoute {
  readonly onSend?: unknown;
  readonly preSerialization?: readonly unknown[] | null;
  readonly schema?: { readonly response?: object };
}

export interface FastifyInternals {
  routeOf(request: object): FastifyRoute | undefined;
  serializerOf(reply: object): unknown;
}

/** Each copy of Fastify has symbols of its own. */
export function fastifyInternals(): FastifyInternals {
  return {
    routeOf: internal('fastify.context') as FastifyInternals['routeOf'],
    serializerOf: internal('fastify.reply.serializer'),
  };
}

function hasSchema({ schema }: FastifyRoute, status: number): boolean {
  const keys = [String(status), `${String(status)[0]}xx`, 'default'];
  return Object.keys(schema?.response ?? {}).some((key: string): boolean => keys.includes(key.toLowerCase()));
}

function fastifyFilter(adapter: Adapter): (reply: object) => Filter | undefined {
  const { routeOf, serializerOf } = fastifyInternals();
  const defaultSerializerOf = internal('fastify.replySerializerDefault');
  return (reply: object): Filter | undefined => {
    const { request } = reply as { request?: object };
    // A middleware's response has no route.
    if (request === undefined) return undefined;
    const route = routeOf(request);
    if (route === undefined || serializerOf(reply) !== null || defaultSerializerOf(route)) return 'serializer';
    // One of the hooks is classwire's.
    const hasHook = (route.preSerialization?.length ?? 0) > 1;
    const isBySchema = route.schema !== undefined && hasSchema(route, nodeResponse(reply).statusCode);
    if (!hasHook && !isBySchema) return undefined;
    // Fastify takes no object under another type.
    if (!String(adapter.getHeader(reply, 'Content-Type') ?? 'json').includes('json')) return undefined;
    return isBySchema ? 'schema' : 'hook';
  };
}

const EXPRESS_SETTINGS = ['json replacer', 'json spaces', 'json escape'];

/** classwire's `response.json` for each response, and whether the method that it has replaced was the platform's. */
export const ownSenders = new WeakMap<object, boolean>();

/** The platform defines `json` beside its other methods. */
export function hasPlatformSender(response: object): boolean {
  const owner = prototypeChain(response).find((link: object): boolean => Object.hasOwn(link, 'json'));
  return owner !== undefined && Object.hasOwn(owner, 'sendStatus');
}

export function hasJsonSettings(response: object): boolean {
  const { app } = response as { app?: { get(setting: string): unknown } };
  return typeof app?.get === 'function' && EXPRESS_SETTINGS.some((setting: string): unknown => app.get(setting));
}

function middlewareFilter(response: object): Filter | undefined {
  const isLast = ownSenders.get((response as { json: object }).json) ?? hasPlatformSender(response);
  return hasJsonSettings(response) ? 'serializer' : isLast ? undefined : 'hook';
}

/** Gives the function that finds the filter of a response. */
export function filterFinder(adapter: Adapter): (response: object) => Filter | undefined {
  return adapter.getType() === 'fastify' ? fastifyFilter(adapter) : middlewareFilter;
}
