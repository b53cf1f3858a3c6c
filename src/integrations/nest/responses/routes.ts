// What is known of the replies of one handler.
import type { MarshalOptions } from '../../../codec/write/options.js';
import type { Occasion } from '../../class-transformer/occasion.js';
import { isCache } from '../internals/enhancers.js';
import type { Handler, Transport } from '../internals/handlers.js';
import { SERIALIZE_OPTIONS, SSE } from '../internals/metadata-keys.js';
import type { SerializeOptions } from '../internals/serializer.js';
import type { JsonModuleOptions, JsonResponseOptions } from '../options.js';
import { isByProperty } from '../requests/claim.js';
import type { BodyInputs } from '../requests/inputs.js';
import { Exchange, type Origin, RESPONSE_FLAGS } from './exchange.js';
import { responseOptionsOf } from './json-response.js';
import { outputSchemaOf } from './output-schema.js';

export interface Route extends Origin {
  readonly transport: Transport;
  readonly response: JsonResponseOptions;
  /** Those of `@SerializeOptions`. */
  readonly serializeOptions: SerializeOptions | undefined;
  /** They ask for more than a view, so the result is flattened even with no interceptor. */
  readonly asksToFlatten: boolean;
  readonly isCached: boolean;
  readonly bodies: BodyInputs | undefined;
}

function occasionOf({ classTransformer }: JsonModuleOptions): Occasion {
  return classTransformer === false ? 'bareReply' : 'reply';
}

function withoutFunction({ groups, ...others }: JsonResponseOptions = {}): MarshalOptions {
  return typeof groups === 'function' || groups === undefined ? others : { ...others, groups };
}

/** For what leaves with no handler behind it. */
export function outsideRoutes(options: JsonModuleOptions): Exchange {
  const origin = { label: 'The application', occasion: occasionOf(options), isByProperty: false };
  return new Exchange(origin, { flags: RESPONSE_FLAGS, ...withoutFunction(options.response) });
}

/** A function for groups that also serves HTTP routes expects their request, and is not asked about a message. */
function responseOf(
  { transport, owner, method }: Handler,
  options: JsonModuleOptions,
  serialize?: SerializeOptions,
): JsonResponseOptions {
  const defaults = { ...(transport === 'http' ? options.response : withoutFunction(options.response)) };
  if (serialize?.groups !== undefined) defaults.groups = undefined;
  if (serialize?.version !== undefined) defaults.version = undefined;
  const isInController = transport === 'rpc' || transport === 'grpc';
  const ofClass = isInController ? withoutFunction(responseOptionsOf(owner)) : responseOptionsOf(owner);
  return { flags: RESPONSE_FLAGS, ...defaults, ...ofClass, ...responseOptionsOf(method) };
}

export function routeOf(
  handler: Handler,
  options: JsonModuleOptions,
  interceptors: readonly unknown[],
  bodies?: BodyInputs,
): Route {
  const { transport, owner, method, label } = handler;
  const serializeOptions: SerializeOptions | undefined =
    Reflect.getMetadata(SERIALIZE_OPTIONS, method) ?? Reflect.getMetadata(SERIALIZE_OPTIONS, owner);
  const response = responseOf(handler, options, serializeOptions);
  const outputSchema = outputSchemaOf(handler, interceptors, response.type !== undefined);
  return {
    label,
    transport,
    occasion: occasionOf(options),
    isByProperty: isByProperty(transport),
    response,
    outputSchema,
    serializeOptions,
    asksToFlatten: Object.keys(serializeOptions ?? {}).some(
      (key: string): boolean => key !== 'groups' && key !== 'version',
    ),
    sendsEvents: Reflect.getMetadata(SSE, method) === true,
    isCached: interceptors.some(isCache),
    bodies,
  };
}
