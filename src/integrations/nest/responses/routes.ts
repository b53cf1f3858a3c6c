// What is known of the replies of one handler.
import type { MarshalOptions } from '../../../codec/write/options.js';
import type { Replying } from '../../class-transformer/occasion.js';
import { isCache, isSerializer } from '../internals/enhancers.js';
import type { Handler, Transport } from '../internals/handlers.js';
import { SERIALIZE_OPTIONS, SSE } from '../internals/metadata-keys.js';
import type { SerializeOptions } from '../internals/serializer.js';
import type { JsonModuleOptions, JsonResponseOptions } from '../options.js';
import { isByProperty } from '../requests/claim.js';
import type { BodyInputs } from '../requests/inputs.js';
import { Exchange, type Origin, RESPONSE_FLAGS, type RouteMemory } from './exchange.js';
import { optionsOfClass, optionsOfMethod } from './json-response.js';
import { outputSchemaOf } from './output-schema.js';

export interface Route extends Origin {
  readonly transport: Transport;
  readonly response: JsonResponseOptions;
  /** Those of `@SerializeOptions`. */
  readonly serializeOptions: SerializeOptions | undefined;
  /** They ask for more than a view, so the result is flattened even with no interceptor. */
  readonly asksToFlatten: boolean;
  readonly isCached: boolean;
  /** Its replies are written as those of `outsideRoutes` are, so nothing has to be noted about them. */
  readonly isPlain: boolean;
  readonly bodies: BodyInputs | undefined;
}

/** What the application and Nest have made of a handler. */
export interface Setting extends Pick<Origin, 'guardSchema'> {
  readonly options: JsonModuleOptions;
  readonly replying: Replying;
  readonly interceptors: readonly unknown[];
  readonly bodies: BodyInputs | undefined;
  readonly memory: RouteMemory;
}

function withoutFunction({ groups, ...others }: JsonResponseOptions = {}): MarshalOptions {
  return typeof groups === 'function' || groups === undefined ? others : { ...others, groups };
}

/** For what leaves with no handler behind it. */
export function outsideRoutes(options: JsonModuleOptions, replying: Replying): Exchange {
  const origin = { label: 'The application', occasion: replying, isByProperty: false };
  return new Exchange(origin, { flags: RESPONSE_FLAGS, ...withoutFunction(options.response) });
}

export function serializeOptionsOf({ owner, method }: Handler): SerializeOptions | undefined {
  return Reflect.getMetadata(SERIALIZE_OPTIONS, method) ?? Reflect.getMetadata(SERIALIZE_OPTIONS, owner);
}

/** A function for groups that also serves HTTP routes expects their request, and is not asked about a message. */
export function responseOf(handler: Handler, options: JsonModuleOptions): JsonResponseOptions {
  const { transport, owner } = handler;
  const serialize = serializeOptionsOf(handler);
  const defaults = { ...(transport === 'http' ? options.response : withoutFunction(options.response)) };
  if (serialize?.groups !== undefined) defaults.groups = undefined;
  if (serialize?.version !== undefined) defaults.version = undefined;
  const isInController = transport === 'rpc' || transport === 'grpc' || transport === 'other';
  const ofClass = isInController ? withoutFunction(optionsOfClass(owner)) : optionsOfClass(owner);
  return { flags: RESPONSE_FLAGS, ...defaults, ...ofClass, ...optionsOfMethod(handler) };
}

export function routeOf(handler: Handler, setting: Setting): Route {
  const { options, replying, interceptors, bodies, memory, guardSchema } = setting;
  const { transport, owner, method, label } = handler;
  const serializeOptions = serializeOptionsOf(handler);
  const response = responseOf(handler, options);
  const isTyped = response.type !== undefined;
  const outputSchema = outputSchemaOf(handler, interceptors, isTyped);
  // A ClassSerializerInterceptor does the flattening itself, except under a route's type.
  const isForOthers =
    (interceptors.length > 0 || isByProperty(transport)) && (isTyped || !interceptors.some(isSerializer));
  const sendsEvents = Reflect.getMetadata(SSE, method) === true;
  const hasOwnOptions =
    Object.keys({ ...optionsOfClass(owner), ...optionsOfMethod(handler) }).length > 0 ||
    isTyped ||
    typeof response.groups === 'function' ||
    (serializeOptions ?? outputSchema) !== undefined;
  return {
    label,
    transport,
    occasion: options.flatten && !replying.isBare ? 'call' : replying,
    isByProperty: isByProperty(transport),
    response,
    outputSchema,
    serializeOptions,
    asksToFlatten: Object.keys(serializeOptions ?? {}).some(
      (key: string): boolean => key !== 'groups' && key !== 'version',
    ),
    sendsEvents,
    isPlain: transport === 'http' && interceptors.length === 0 && !hasOwnOptions && !options.flatten && !sendsEvents,
    isCached: interceptors.some(isCache),
    flattens: options.flatten === true && isForOthers,
    hasOwnType: optionsOfMethod(handler).type !== undefined,
    bodies: transport === 'http' ? bodies : undefined,
    memory,
    guardSchema,
  };
}
