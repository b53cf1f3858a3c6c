// Finds the handlers of an application, on every transport, and puts classwire's pipe and interceptors on them.
import { type InstanceWrapper, MetadataScanner, type Module, type ModulesContainer } from '@nestjs/core';
import type { Class } from '../../../registry/type-node.js';
import * as keys from './metadata-keys.js';

export type Transport = 'http' | 'rpc' | 'grpc' | 'ws' | 'graphql';

/** A parameter that takes something that was sent, or has a decorator of the application's. */
export interface Parameter {
  readonly type: keys.Source | 'custom';
  readonly metatype: unknown;
  /** The key that it takes. */
  readonly data?: string;
  readonly pipes: readonly unknown[];
  /** Nest 12's Standard Schema, which then does the reading. */
  readonly schema?: unknown;
}

export interface Handler {
  readonly transport: Transport;
  readonly module: Module;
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
  rpc: { '3:0': { index: 0, pipes: [] } },
  ws: { '3:1': { index: 1, pipes: [] } },
};

function parametersOf(owner: Class, name: string, transport: Transport): Parameter[] {
  const all: Arguments = Reflect.getMetadata(keys.ARGUMENTS, owner, name) ?? UNDECORATED[transport] ?? {};
  const metatypes: unknown[] = Reflect.getMetadata('design:paramtypes', owner.prototype, name) ?? [];
  return Object.entries(all).flatMap(([id, argument]: [string, Arguments[string]]): Parameter[] => {
    const type = 'factory' in argument ? 'custom' : keys.SOURCES[id.split(':')[0]];
    return type === undefined ? [] : [{ ...argument, type, metatype: metatypes[argument.index] }];
  });
}

function handlersIn({ metatype }: InstanceWrapper, module: Module, isController: boolean): Handler[] {
  const owner = metatype as Class | undefined;
  if (owner?.prototype === undefined) return [];
  return new MetadataScanner().getAllMethodNames(owner.prototype).flatMap((name: string): Handler[] => {
    const method: object = owner.prototype[name];
    const label = `${owner.name}.${name}`;
    return transportsOf(method, isController).map(
      (transport: Transport): Handler => ({
        transport,
        module,
        owner,
        name,
        method,
        label,
        parameters: parametersOf(owner, name, transport),
      }),
    );
  });
}

export function handlersOf(modules: ModulesContainer): Handler[] {
  return [...modules.values()].flatMap((module: Module): Handler[] => [
    ...[...module.controllers.values()].flatMap((wrapper: InstanceWrapper): Handler[] =>
      handlersIn(wrapper, module, true),
    ),
    ...[...module.providers.values()].flatMap((wrapper: InstanceWrapper): Handler[] =>
      handlersIn(wrapper, module, false),
    ),
  ]);
}

type EnhancerKey = typeof keys.PIPES | typeof keys.INTERCEPTORS;

/** By each of classwire's enhancers, the application that it serves. */
const servedApplications = new WeakMap<object, Attachments>();

/** The pipes or interceptors that the application has put on a handler and its class. */
export function enhancersOf({ owner, method }: Handler, key: EnhancerKey): unknown[] {
  return [owner, method]
    .flatMap((target: object): object[] => Reflect.getMetadata(key, target) ?? [])
    .filter((enhancer: object): boolean => !servedApplications.has(enhancer));
}

/**
 * What one application has added to its classes. `UsePipes` and `UseInterceptors` can only append, and cannot take
 * back what an earlier application in the process has left on the same class.
 */
export class Attachments {
  readonly #undoes: (() => void)[] = [];

  add(key: EnhancerKey, target: object, enhancer: object, place: 'first' | 'last'): void {
    servedApplications.set(enhancer, this);
    const others = (): object[] =>
      (Reflect.getMetadata(key, target) ?? []).filter((other: object): boolean => other !== enhancer);
    const kept = others().filter((other: object): boolean => (servedApplications.get(other) ?? this) === this);
    Reflect.defineMetadata(key, place === 'first' ? [enhancer, ...kept] : [...kept, enhancer], target);
    this.#undoes.push((): void => Reflect.defineMetadata(key, others(), target));
  }

  remove(): void {
    for (const undo of this.#undoes.splice(0)) undo();
  }
}
