// Connects the handlers of one application to classwire.
import type { ExecutionContext, NestInterceptor } from '@nestjs/common';
import type { ApplicationConfig } from '@nestjs/core';
import { once, remember } from '../../registry/memo.js';
import type { TypeNode } from '../../registry/type-node.js';
import { addRequestClasses } from '../class-transformer/occasion.js';
import { interceptorsOf, isSerializer } from './internals/enhancers.js';
import { Attachments, type Handler } from './internals/handlers.js';
import { INTERCEPTORS, PIPES } from './internals/metadata-keys.js';
import { type Chain, Conductor } from './internals/pipes-consumer.js';
import type { JsonModuleOptions } from './options.js';
import { runChain } from './requests/chain.js';
import { isByProperty } from './requests/claim.js';
import { BodyInputs, type Input, inputsOf, typesReached } from './requests/inputs.js';
import { innermostInterceptor, outermostInterceptor } from './responses/interceptors.js';
import { type Route, routeOf } from './responses/routes.js';

function classesIn(inputs: readonly Input[]): object[] {
  return typesReached(inputs).flatMap((type: TypeNode): object[] =>
    type.kind === 'class' ? [type.prototype.constructor] : [],
  );
}

export class Wiring {
  readonly #options: JsonModuleOptions;
  readonly #config: ApplicationConfig;
  /** By class, by method, and by the type of Nest's execution context. */
  readonly #routes = new Map<unknown, Map<unknown, Record<string, (() => Route) | undefined>>>();
  readonly #attachments = new Attachments();
  /** Controllers may inherit one method. */
  readonly #conducted = new Set<object>();
  readonly #innermost: NestInterceptor = innermostInterceptor();
  readonly #outermost: NestInterceptor = outermostInterceptor((context: ExecutionContext): Route | undefined =>
    this.#routes.get(context.getClass())?.get(context.getHandler())?.[context.getType()]?.(),
  );

  /** It runs before the application's global interceptors are added, so that classwire's is the first. */
  constructor(options: JsonModuleOptions, config: ApplicationConfig) {
    this.#options = options;
    this.#config = config;
    config.addGlobalInterceptor(this.#outermost);
  }

  inputsOf(handler: Handler): Input[] {
    return inputsOf(handler, this.#config, this.#options.request);
  }

  hasSerializer(handler: Handler): boolean {
    return this.#interceptorsOf(handler).some(isSerializer);
  }

  #interceptorsOf(handler: Handler): unknown[] {
    return interceptorsOf(handler, this.#config).filter((other: unknown): boolean => other !== this.#outermost);
  }

  /** Must run before Nest builds these handlers. */
  connect(handlers: readonly Handler[]): void {
    const inputs = handlers.map((handler: Handler): Input[] => this.inputsOf(handler));
    for (const [index, handler] of handlers.entries()) {
      this.#connectInputs(handler, inputs[index]);
      this.#connectReplies(handler, inputs[index]);
    }
    addRequestClasses(classesIn(inputs.flat()));
  }

  disconnect(): void {
    this.#attachments.remove();
  }

  #connectInputs({ transport, method }: Handler, inputs: readonly Input[]): void {
    const isWanted = isByProperty(transport)
      ? classesIn(inputs).length > 0
      : inputs.some(({ claim }: Input): boolean => claim !== undefined);
    const site = { transport, defaults: this.#options.request };
    if (!isWanted || this.#conducted.has(method)) return;
    this.#conducted.add(method);
    this.#attachments.add(
      PIPES,
      method,
      new Conductor((chain: Chain): Promise<unknown> => runChain(chain, site)),
      'last',
    );
  }

  #connectReplies(handler: Handler, inputs: readonly Input[]): void {
    const { transport, owner, method } = handler;
    const bodies = transport === 'http' ? new BodyInputs(inputs) : undefined;
    // The handlers of messages are connected before the application has its global interceptors.
    const route = once((): Route => routeOf(handler, this.#options, this.#interceptorsOf(handler), bodies));
    const byMethod = remember(this.#routes, owner, (): Map<unknown, Record<string, () => Route>> => new Map());
    byMethod.set(method, { ...byMethod.get(method), [transport === 'grpc' ? 'rpc' : transport]: route });

    const isBare = (): boolean =>
      route().response.type === undefined && !route().asksToFlatten && this.#interceptorsOf(handler).length === 0;
    if (transport !== 'http' || !isBare()) this.#attachments.add(INTERCEPTORS, method, this.#innermost, 'last');
    if (transport === 'http' || transport === 'graphql') return;
    const first = Reflect.hasMetadata(INTERCEPTORS, owner) ? owner : method;
    this.#attachments.add(INTERCEPTORS, first, this.#outermost, 'first');
  }
}
