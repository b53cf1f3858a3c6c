// Finds the handlers of an application, on every transport.
import { type InstanceWrapper, MetadataScanner, type Module, type ModulesContainer } from '@nestjs/core';
import { descriptorOf, prototypeChain } from '../../../registry/support/prototypes.js';
import type { Class } from '../../../registry/types/type-node.js';
import type { Built } from './contexts.js';
import * as keys from './metadata-keys.js';

/** `other` is that of another library, which has Nest's `ExternalContextCreator` call its handlers. */
export type Transport = 'http' | 'rpc' | 'grpc' | 'ws' | 'graphql' | 'other';

/** The type of Nest's execution context. */
export function contextTypeOf(transport: Transport): string {
  return transport === 'grpc' ? 'rpc' : transport;
}

/** A parameter that takes something that was sent, or has a decorator of the application's. */
export interface Parameter {
  readonly type: keys.Source | 'custom';
  readonly metatype: unknown;
  /** The key that it takes. */
  readonly data?: string;
  readonly pipes: readonly unknown[];
  /** Nest 12's Standard Schema, which then does the reading. */
  readonly schema?: unknown;
  /** It has no decorator, and the handler may not take it at all. */
  readonly isImplicit?: boolean;
}

export interface Handler {
  readonly transport: Transport;
  readonly module: Module | undefined;
  readonly owner: Class;
  readonly name: string;
  readonly method: object;
  readonly label: string;
  readonly parameters: readonly Parameter[];
}

function transportsOf(method: object, isInController: boolean): Transport[] {
  const has = (key: string): boolean => Reflect.hasMetadata(key, method);
  const [pattern] = [Reflect.getMetadata(keys.PATTERN, method)].flat();
  const found: (Transport | false)[] = [
    isInController && has(keys.PATH) && 'http',
    isInController &&
      has(keys.PATTERN) &&
      (pattern?.streaming !== undefined && pattern.rpc !== undefined ? 'grpc' : 'rpc'),
    has(keys.MESSAGE_MAPPING) && 'ws',
    (has(keys.RESOLVER_TYPE) || has(keys.RESOLVES_FIELD)) && 'graphql',
  ];
  return found.filter((transport: Transport | false): transport is Transport => transport !== false);
}

type Arguments = Record<string, Omit<Parameter, 'type' | 'metatype'> & { readonly index: number }>;

/** A handler of messages that decorates no parameter is given the payload all the same. */
const UNDECORATED: Partial<Record<Transport, Arguments>> = {
  rpc: { '3:0': { index: 0, pipes: [], isImplicit: true } },
  ws: { '3:1': { index: 1, pipes: [], isImplicit: true } },
};

function parametersOf(owner: Class, name: string, transport: Transport): Parameter[] {
  const all: Arguments = Reflect.getMetadata(keys.ARGUMENTS, owner, name) ?? UNDECORATED[transport] ?? {};
  const metatypes: unknown[] = Reflect.getMetadata('design:paramtypes', owner.prototype, name) ?? [];
  return Object.entries(all).flatMap(([id, argument]: [string, Arguments[string]]): Parameter[] => {
    const type = 'factory' in argument ? 'custom' : keys.SOURCES[id.split(':')[0]];
    return type === undefined ? [] : [{ ...argument, type, metatype: metatypes[argument.index] }];
  });
}

function handlersOn(
  transports: readonly Transport[],
  module: Module | undefined,
  owner: Class,
  name: string,
  method: object,
): Handler[] {
  return transports.map((transport: Transport): Handler => {
    const parameters = transport === 'other' ? [] : parametersOf(owner, name, transport);
    return { transport, module, owner, name, method, label: `${owner.name}.${name}`, parameters };
  });
}

/** A method that Nest is building a handler from, on each of its transports. The last is `other`. */
export function handlersNamed(module: Module | undefined, owner: Class, name: string, method: object): Handler[] {
  return handlersOn([...transportsOf(method, true), 'other'], module, owner, name, method);
}

function handlersIn({ metatype }: InstanceWrapper, module: Module, isController: boolean): Handler[] {
  const owner = metatype as Class | undefined;
  if (owner?.prototype === undefined) return [];
  return new MetadataScanner().getAllMethodNames(owner.prototype).flatMap((name: string): Handler[] => {
    const method: object = owner.prototype[name];
    return handlersOn(transportsOf(method, isController), module, owner, name, method);
  });
}

export function handlersOf(modules: ModulesContainer): Handler[] {
  const handlers: Handler[] = [];
  for (const module of modules.values()) {
    for (const wrapper of module.controllers.values()) handlers.push(...handlersIn(wrapper, module, true));
    for (const wrapper of module.providers.values()) handlers.push(...handlersIn(wrapper, module, false));
  }
  return handlers;
}

/** The pipes or interceptors that the application has put on a handler and its class. */
export function enhancersOf({ owner, method }: Handler, key: typeof keys.PIPES | typeof keys.INTERCEPTORS): unknown[] {
  return [owner, method].flatMap((target: object): object[] => Reflect.getMetadata(key, target) ?? []);
}

const NAME = 'classwire:handler';

/** A wrapper has to copy a handler's metadata for Nest's sake, and so copies this too. */
export function markHandler({ name, method }: Handler): void {
  Reflect.defineMetadata(NAME, name, method);
}

/** The name of the method that a callback is, or wraps. */
export function nameOfCallback({ instance, callback }: Built): string | undefined {
  const methodOf = (name: string | undefined): unknown => name && descriptorOf(instance, name)?.value;
  const isMethod = (name: string | undefined): boolean => typeof methodOf(name) === 'function';
  const marked: string | undefined = Reflect.getMetadata(NAME, callback);
  if (isMethod(marked)) return marked;
  const names = prototypeChain(instance).flatMap((link: object): string[] => Object.getOwnPropertyNames(link));
  const { name: own } = callback as { name: string };
  return names.find((name: string): boolean => methodOf(name) === callback) ?? (isMethod(own) ? own : undefined);
}
