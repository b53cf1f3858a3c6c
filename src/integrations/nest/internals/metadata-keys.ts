// Where Nest's decorators keep what they record.
import {
  Body,
  Get,
  HttpCode,
  Param,
  Post,
  Query,
  Redirect,
  Render,
  SerializeOptions,
  Sse,
  UseInterceptors,
  UsePipes,
} from '@nestjs/common';
import * as swagger from '../../swagger/metadata.js';
import { expectInternal } from './expect.js';
import { loadBeside } from './loading.js';

export const ARGUMENTS = '__routeArguments__';
export const PIPES = '__pipes__';
export const INTERCEPTORS = '__interceptors__';
export const PATH = 'path';
export const METHOD = 'method';
/** What `@Post` records under that key. */
export const POST = 1;
export const HTTP_CODE = '__httpCode__';
export const REDIRECT = '__redirect__';
export const RENDER = '__renderTemplate__';
export const SSE = '__sse__';
export const SERIALIZE_OPTIONS = 'class_serializer:options';
export const PATTERN = 'microservices:pattern';
export const MESSAGE_MAPPING = 'websockets:message_mapping';
export const RESOLVER_TYPE = 'graphql:resolver_type';
export const RESOLVER_NAME = 'graphql:resolver_name';
export const RESOLVES_FIELD = 'graphql:resolve_property';

export type Source = 'body' | 'query' | 'param';
/** By the number that starts an argument's key. A message's payload and GraphQL's arguments count as bodies. */
export const SOURCES: Record<string, Source | undefined> = { 3: 'body', 4: 'query', 5: 'param' };

function checkDecorators(): void {
  const enhancer = { transform(): void {}, intercept(): void {} };
  const decorators: [string, MethodDecorator][] = [
    [PIPES, UsePipes(enhancer)],
    [INTERCEPTORS, UseInterceptors(enhancer)],
    [PATH, Get()],
    [METHOD, Post()],
    [HTTP_CODE, HttpCode(200)],
    [REDIRECT, Redirect()],
    [RENDER, Render('')],
    [SSE, Sse()],
    [SERIALIZE_OPTIONS, SerializeOptions({})],
  ];
  class Probe {}
  for (const [key, decorate] of decorators) {
    const value = (): void => {};
    decorate(Probe.prototype, 'handle', { value });
    expectInternal(`Nest's metadata key ${key}`, Reflect.hasOwnMetadata(key, value));
  }
  for (const [index, decorator] of [Body, Query, Param].entries()) decorator()(Probe.prototype, 'handle', index);
  const keys = Object.keys(Reflect.getOwnMetadata(ARGUMENTS, Probe, 'handle') ?? {});
  expectInternal(`Nest's metadata key ${ARGUMENTS}`, keys.join() === '3:0,4:1,5:2');
}

const OF_PACKAGES: [name: string, file: string, keys: string[]][] = [
  ['@nestjs/microservices', 'constants.js', [PATTERN]],
  ['@nestjs/websockets', 'constants.js', [MESSAGE_MAPPING]],
  ['@nestjs/graphql', 'graphql.constants.js', [RESOLVER_TYPE, RESOLVER_NAME, RESOLVES_FIELD]],
  [
    '@nestjs/swagger',
    'constants.js',
    [swagger.PROPERTY_LIST, swagger.PROPERTY, swagger.EXTRA_MODELS, swagger.PARAMETERS, swagger.RESPONSES],
  ],
  ['@nestjs/swagger', 'plugin/plugin-constants.js', [swagger.FACTORY]],
];

export function checkMetadataKeys(): void {
  checkDecorators();
  for (const [name, file, keys] of OF_PACKAGES) {
    const constants = loadBeside<{ DECORATORS?: object }>(name, file);
    if (constants === undefined) continue;
    const known = Object.values<unknown>({ ...constants, ...constants.DECORATORS });
    for (const key of keys) expectInternal(`the metadata key ${key} of ${name}`, known.includes(key));
  }
}
