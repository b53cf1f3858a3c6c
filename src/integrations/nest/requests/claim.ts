// Whether classwire reads a parameter, and how, given all of its pipes.
import { type ArgumentMetadata, DefaultValuePipe } from '@nestjs/common';
import { resolveCallType } from '../../../registry/declared-types/resolve-type.js';
import { partialOf } from '../../mapped-types/partial-types.js';
import type { Transport } from '../internals/handlers.js';
import { arrayPipeOf, isValidating, type Validating } from '../internals/validation-pipe.js';
import type { JsonModuleOptions } from '../options.js';
import { isDeclaredClass } from './classes.js';
import { JsonPipe } from './pipe.js';
import type { Claim } from './read.js';

export interface Site {
  readonly transport: Transport;
  readonly module: JsonModuleOptions;
}

/** These know the fields by their property names. GraphQL and gRPC have a schema of their own. */
export function isByProperty(transport: Transport): boolean {
  return transport === 'graphql' || transport === 'grpc' || transport === 'other';
}

export function declaredItemsOf(pipe: unknown): ReturnType<typeof arrayPipeOf> {
  const array = arrayPipeOf(pipe);
  return isDeclaredClass(array?.item) ? array : undefined;
}

export function claimOf(metadata: ArgumentMetadata, pipes: readonly unknown[], site: Site): Claim | undefined {
  const { transport, module } = site;
  const defaults = module.request;
  if (metadata.schema !== undefined || isByProperty(transport)) return undefined;
  const given = pipes.findLast((pipe: unknown): pipe is JsonPipe => pipe instanceof JsonPipe);
  const array = pipes.map(declaredItemsOf).find(Boolean);
  // What a decorator of the application's gives need not be the sender's.
  const isCustom = metadata.type === 'custom';
  if (isCustom && given?.type === undefined) return undefined;
  const applies = (pipe: Validating): boolean => !isCustom || pipe.validateCustomDecorators;
  const validating = array ? [array.inner] : pipes.filter(isValidating).filter(applies);
  const expected = validating.map(({ expectedType }: Validating): unknown => expectedType);
  const declared = [...expected, metadata.metatype].find(isDeclaredClass);
  const type = given?.type ?? (isDeclaredClass(array?.item) ? ([array.item] as const) : declared);
  if (type === undefined) return undefined;
  const isOptional = array?.isOptional || pipes.some((pipe: unknown): boolean => pipe instanceof DefaultValuePipe);
  // A default of the application's does not loosen what a class has chosen.
  const keepsItems = defaults?.partial === true && partialOf(resolveCallType(type)) === 'objects';
  // The application's function expects an HTTP request, and gives way to the pipe's own context.
  const contextFor = transport === 'http' && given?.options.context === undefined ? defaults?.contextFor : undefined;
  return {
    type,
    answers: module,
    options: { ...defaults, contextFor, ...(keepsItems && { partial: 'objects' }), ...given?.options },
    transport,
    validating,
    isOptional,
    isNeeded: array !== undefined,
  };
}

/** Whether a pipe of the application's may turn the value into another, as one that loads an entity by its id does. */
export function isConverter(pipe: unknown): boolean {
  return !(pipe instanceof JsonPipe || pipe instanceof DefaultValuePipe || asksForInstance(pipe));
}

/** Whether a pipe is one of Nest's that want what was sent, and make the instance themselves. */
export function asksForInstance(pipe: unknown): boolean {
  return isValidating(pipe) || declaredItemsOf(pipe) !== undefined;
}
