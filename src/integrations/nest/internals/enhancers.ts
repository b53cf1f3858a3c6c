// The pipes and interceptors that Nest will run for a handler, as far as they are known before a request.
import * as common from '@nestjs/common';
import type { ApplicationConfig, InstanceWrapper } from '@nestjs/core';
import { prototypeChain } from '../../../registry/support/prototypes.js';
import type { Class } from '../../../registry/types/type-node.js';
import { enhancersOf, type Handler } from './handlers.js';
import { INTERCEPTORS, PIPES, SERIALIZE_OPTIONS } from './metadata-keys.js';

function classOf({ metatype }: InstanceWrapper): unknown {
  return metatype;
}

/** `own` are those of a parameter. A request-scoped pipe is there as its class. */
export function pipesOf(handler: Handler, own: readonly unknown[], config: ApplicationConfig): unknown[] {
  const resolved = (pipe: unknown): unknown => {
    const wrapper = handler.module?.injectables.get(pipe);
    return wrapper?.isDependencyTreeStatic() ? wrapper.instance : pipe;
  };
  const local = [...enhancersOf(handler, PIPES), ...own].map(resolved);
  return [...config.getGlobalPipes(), ...config.getGlobalRequestPipes().map(classOf), ...local];
}

export function interceptorsOf(handler: Handler, config: ApplicationConfig): unknown[] {
  const global = [...config.getGlobalInterceptors(), ...config.getGlobalRequestInterceptors().map(classOf)];
  return [...global, ...enhancersOf(handler, INTERCEPTORS)];
}

/** For an enhancer that is given as an instance or as a class. */
export function lineageOfEnhancer(enhancer: unknown): Class[] {
  return prototypeChain(typeof enhancer === 'function' ? enhancer : Object(enhancer).constructor) as Class[];
}

/** Nest's `CacheInterceptor`, which is in an optional package, or an application's own of that name. */
export function isCache(interceptor: unknown): boolean {
  return lineageOfEnhancer(interceptor).some(
    ({ prototype, name }: Class): boolean => prototype?.isRequestCacheable !== undefined || name === 'CacheInterceptor',
  );
}

export function isSerializer(interceptor: unknown): boolean {
  return lineageOfEnhancer(interceptor).includes(common.ClassSerializerInterceptor);
}

export function isSerializerSubclass(interceptor: unknown): boolean {
  return lineageOfEnhancer(interceptor).indexOf(common.ClassSerializerInterceptor) > 0;
}

interface SchemaSerializer {
  readonly defaultOptions?: { readonly schema?: unknown };
}

/** Older versions than Nest 12 do not export it. */
export function isSchemaSerializer(interceptor: unknown): boolean {
  return lineageOfEnhancer(interceptor).includes(Reflect.get(common, 'StandardSchemaSerializerInterceptor') as Class);
}

/** The schema that the interceptor applies to a handler's result. Unlike other options, a class's holds beside a method's. */
export function schemaUnder(interceptor: unknown, { method, owner }: Handler): unknown {
  const schemaOn = (target: object): unknown => Reflect.getMetadata(SERIALIZE_OPTIONS, target)?.schema;
  return schemaOn(method) ?? schemaOn(owner) ?? (interceptor as SchemaSerializer).defaultOptions?.schema;
}
