// Goes through the controllers before Nest builds its routes, and gives each parameter of a declared class a JsonPipe.
import { DefaultValuePipe, ValidationPipe } from '@nestjs/common';
import {
  type ApplicationConfig,
  type InstanceWrapper,
  MetadataScanner,
  type Module,
  type ModulesContainer,
} from '@nestjs/core';
import { DefinitionError } from '../../errors/errors.js';
import { prototypeChain } from '../../registry/declarations.js';
import type { Class } from '../../registry/type-node.js';
import type { TypeSpec } from '../../registry/type-spec.js';
import type { Source } from './arrivals.js';
import { RESPONSE_FLAGS } from './exchange.js';
import { responseOptionsOf } from './json-response.js';
import { arrayPipeOf, type Leftover, pipeLike, stepAside } from './leftover-pipes.js';
import type { JsonModuleOptions, JsonResponseOptions } from './options.js';
import { isDeclaredClass, JsonPipe } from './pipe.js';

const ARGUMENTS = '__routeArguments__';
/** The arguments as the application declared them, since another application may share the controller. */
const DECLARED_ARGUMENTS = 'classwire:arguments';
export const INTERCEPTORS = '__interceptors__';
const SOURCES: Record<string, Source | undefined> = { 3: 'body', 4: 'query', 5: 'params' };

interface Argument {
  readonly index: number;
  readonly data?: string;
  readonly pipes: readonly unknown[];
  /** Nest 12's Standard Schema, which then does the reading. */
  readonly schema?: unknown;
}

export interface Parameter {
  readonly source: Source;
  readonly key: string | undefined;
  readonly pipe: JsonPipe;
}

export interface Route {
  readonly label: string;
  readonly handler: object;
  readonly parameters: readonly Parameter[];
  /** Set where nothing else in the handler takes the body. */
  readonly soleBodyPipe: JsonPipe | undefined;
  readonly response: JsonResponseOptions;
  readonly sendsEvents: boolean;
  /** The types of the parameters that classwire does not read. */
  readonly otherTypes: readonly unknown[];
  readonly hasInterceptors: boolean;
  readonly isCached: boolean;
}

/** By controller class, and then by handler. */
export type Routes = ReadonlyMap<unknown, ReadonlyMap<unknown, Route>>;

interface Site {
  readonly options: JsonModuleOptions;
  readonly module: Module;
  /** The pipes that come before those of a parameter. A request-scoped one is there as its class. */
  readonly pipes: readonly unknown[];
  readonly interceptors: readonly unknown[];
}

function leftoversAmong(pipes: readonly unknown[], module: Module): Leftover[] {
  return pipes.flatMap((pipe: unknown): Leftover[] => {
    if (pipe instanceof ValidationPipe) return [pipe as Leftover];
    if (typeof pipe !== 'function' || !prototypeChain(pipe).includes(ValidationPipe)) return [];
    const wrapper = module.injectables.get(pipe);
    if (wrapper?.isDependencyTreeStatic()) return [wrapper.instance as Leftover];
    throw new DefinitionError(
      `${pipe.name} is a request-scoped ValidationPipe, which would drop the renamed fields of @Json classes. ` +
        'Remove it, since JsonModule runs class-validator, or give it the default scope.',
    );
  });
}

/** The pipes of an argument with a JsonPipe first, or nothing if the argument is not classwire's. */
function claim({ pipes, schema }: Argument, metatype: unknown, site: Site): [JsonPipe, ...unknown[]] | undefined {
  const all = [...site.pipes, ...pipes];
  const given = all.findLast((pipe: unknown): pipe is JsonPipe => pipe instanceof JsonPipe);
  const array = pipes.map(arrayPipeOf).find(Boolean);
  const expected = all.map(
    (pipe: unknown): unknown => pipe instanceof ValidationPipe && (pipe as Leftover).expectedType,
  );
  const declared = [...expected, metatype].find(isDeclaredClass);
  const type: TypeSpec | undefined = given?.type ?? (array ? [array.item] : declared);
  if (type === undefined || schema !== undefined) return undefined;

  const leftovers = leftoversAmong(all, site.module);
  const pipe = pipeLike(array?.leftover ?? leftovers.at(-1), type, { ...site.options.request, ...given?.options });
  pipe.hasOwnOptions = given !== undefined;
  pipe.isOptional = array?.isOptional || pipes.some((other: unknown): boolean => other instanceof DefaultValuePipe);
  if (declared !== undefined) for (const leftover of leftovers) stepAside(leftover, declared, site.options.request);
  return [pipe, ...pipes.filter((other: unknown): boolean => other !== given && arrayPipeOf(other) === undefined)];
}

/** Its store keeps JSON or a copy, in which an instance would lose its class and show all that it has. */
function isCache(interceptor: unknown): boolean {
  const type = typeof interceptor === 'function' ? interceptor : Object(interceptor).constructor;
  return prototypeChain(type).some((link: object): boolean => (link as { name?: string }).name === 'CacheInterceptor');
}

function prepareRoute(controller: Class, name: string, site: Site): Route {
  const handler: object = controller.prototype[name];
  const owner =
    prototypeChain(controller).find((link: object): boolean => Reflect.hasOwnMetadata(ARGUMENTS, link, name)) ??
    controller;
  const declared: Record<string, Argument> =
    Reflect.getOwnMetadata(DECLARED_ARGUMENTS, owner, name) ?? Reflect.getOwnMetadata(ARGUMENTS, owner, name) ?? {};
  const metatypes: unknown[] = Reflect.getMetadata('design:paramtypes', controller.prototype, name) ?? [];
  const own = (key: string): unknown[] =>
    [controller, handler].flatMap((target: object): unknown[] => Reflect.getMetadata(key, target) ?? []);
  const pipes = [...site.pipes, ...own('__pipes__')];

  const interceptors = [...site.interceptors, ...own(INTERCEPTORS)];
  const prepared = { ...declared };
  const otherTypes: unknown[] = [];
  const parameters: Parameter[] = [];
  let bodyCount = 0;
  for (const [id, argument] of Object.entries(declared)) {
    const source = SOURCES[id.split(':')[0]];
    if (source === 'body') bodyCount++;
    const claimed = source && claim(argument, metatypes[argument.index], { ...site, pipes });
    // Swagger passes over an argument of a subclass that is the very object of its base's.
    if (owner !== controller) prepared[id] = { ...argument };
    if (source === undefined) continue;
    if (claimed === undefined) {
      otherTypes.push(metatypes[argument.index]);
    } else {
      prepared[id] = { ...argument, pipes: claimed };
      parameters.push({ source, key: argument.data, pipe: claimed[0] });
    }
  }
  // On the controller, not its base: two that inherit one handler may have different pipes.
  Reflect.defineMetadata(DECLARED_ARGUMENTS, declared, controller, name);
  Reflect.defineMetadata(ARGUMENTS, prepared, controller, name);
  const wholeBody = parameters.find(({ source, key }: Parameter): boolean => source === 'body' && !key);
  return {
    label: `${controller.name}.${name}`,
    handler,
    parameters,
    soleBodyPipe: bodyCount === 1 ? wholeBody?.pipe : undefined,
    response: { flags: RESPONSE_FLAGS, ...site.options.response, ...responseOptionsOf(controller, handler) },
    sendsEvents: Reflect.getMetadata('__sse__', handler) === true,
    otherTypes,
    hasInterceptors: interceptors.length > 0,
    isCached: interceptors.some(isCache),
  };
}

export function prepareRoutes(
  modules: ModulesContainer,
  config: ApplicationConfig,
  options: JsonModuleOptions,
): Routes {
  const classOf = ({ metatype }: InstanceWrapper): unknown => metatype;
  const pipes = [...config.getGlobalPipes(), ...config.getGlobalRequestPipes().map(classOf)];
  const interceptors = [...config.getGlobalInterceptors(), ...config.getGlobalRequestInterceptors().map(classOf)];
  const routes = new Map<unknown, Map<unknown, Route>>();
  for (const module of modules.values()) {
    for (const { metatype } of module.controllers.values()) {
      const controller = metatype as Class;
      const byHandler = new Map<unknown, Route>();
      for (const name of new MetadataScanner().getAllMethodNames(controller.prototype)) {
        const handler = controller.prototype[name];
        if (Reflect.hasMetadata('path', handler))
          byHandler.set(handler, prepareRoute(controller, name, { options, module, pipes, interceptors }));
      }
      routes.set(controller, byHandler);
    }
  }
  return routes;
}
