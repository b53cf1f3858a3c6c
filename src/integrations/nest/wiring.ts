// Connects the handlers of one application to classwire.
import type { NestInterceptor, PipeTransform } from '@nestjs/common';
import type { ApplicationConfig, ModulesContainer } from '@nestjs/core';
import { DefinitionError } from '../../errors/errors.js';
import { remember, Trie } from '../../registry/support/memo.js';
import type { Class, TypeNode } from '../../registry/types/type-node.js';
import { Replying } from '../class-transformer/occasion.js';
import type { Application, Built } from './internals/contexts.js';
import { interceptorsOf, isSerializer, lineageOfEnhancer } from './internals/enhancers.js';
import type { Schema } from './internals/graphql.js';
import { contextTypeOf, type Handler, handlersNamed, markHandler, nameOfCallback } from './internals/handlers.js';
import { type Call, Supervisor, superviseUnlisted } from './internals/interceptors-consumer.js';
import { Conductor } from './internals/pipes-consumer.js';
import type { JsonModuleOptions } from './options.js';
import { chainRunner } from './requests/chain.js';
import { isByProperty } from './requests/claim.js';
import { BodyInputs, type Input, inputsOf, typesReached } from './requests/inputs.js';
import { JsonPipe } from './requests/pipe.js';
import { RouteMemory } from './responses/exchange.js';
import { guardSchema } from './responses/graphql.js';
import { outsideRoutes, type Route, routeOf } from './responses/routes.js';
import { supervise } from './responses/supervise.js';

function classesIn(inputs: readonly Input[]): object[] {
  return typesReached(inputs).flatMap((type: TypeNode): object[] =>
    type.kind === 'class' ? [type.prototype.constructor] : [],
  );
}

/** A request-scoped pipe is known only by its class. */
function isRead({ claim, pipes }: Input): boolean {
  return claim !== undefined || pipes.some((pipe: unknown): boolean => lineageOfEnhancer(pipe).includes(JsonPipe));
}

/** One method, on each transport that it serves. */
interface Connection {
  /** The last is for the transports of other libraries. */
  readonly handlers: readonly Handler[];
  readonly conductor: Conductor | undefined;
  readonly bodies: BodyInputs | undefined;
  readonly memory: RouteMemory;
}

export class Wiring implements Application {
  readonly replying: Replying;
  readonly #options: JsonModuleOptions;
  readonly #config: ApplicationConfig;
  readonly #modules: ModulesContainer;
  /** By the prototype of each class that has them. */
  readonly #scanned = new WeakMap<object, Handler[]>();
  readonly #resolvers: Handler[] = [];
  /** By prototype and name. */
  readonly #connections = new Trie<Connection>();

  constructor(options: JsonModuleOptions, config: ApplicationConfig, modules: ModulesContainer) {
    this.replying = new Replying(options.classTransformer === false);
    this.#options = options;
    this.#config = config;
    this.#modules = modules;
  }

  readonly guardSchema = (schema: Schema): void =>
    guardSchema(schema, this.#resolvers, outsideRoutes(this.#options, this.replying).options);

  inputsOf(handler: Handler): Input[] {
    return inputsOf(handler, this.#config, this.#options);
  }

  /** Whether class-transformer's decorators apply to its results as they do behind that interceptor. */
  hasSerializer(handler: Handler): boolean {
    return this.#options.flatten === true || interceptorsOf(handler, this.#config).some(isSerializer);
  }

  /** Must run before Nest builds these handlers. */
  expect(handlers: readonly Handler[]): void {
    for (const handler of handlers) {
      markHandler(handler);
      if (handler.transport === 'graphql') this.#resolvers.push(handler);
      remember(this.#scanned, handler.owner.prototype, (): Handler[] => []).push(handler);
    }
    this.replying.addRequestClasses(classesIn(handlers.flatMap((own: Handler): Input[] => this.inputsOf(own))));
  }

  pipesFor(built: Built, pipes: PipeTransform[]): PipeTransform[] {
    const { conductor } = this.#connectionOf(built, nameOfCallback(built));
    return conductor === undefined ? pipes : [...pipes, conductor];
  }

  interceptorsFor(built: Built, interceptors: NestInterceptor[]): NestInterceptor[] {
    const name = nameOfCallback(built);
    const { handlers, bodies, memory } = this.#connectionOf(built, name);
    const setting = {
      options: this.#options,
      replying: this.replying,
      interceptors,
      bodies,
      memory,
      guardSchema: this.guardSchema,
    };
    const routes = handlers.map((handler: Handler): Route => routeOf(handler, setting));
    const run = (call: Call): Promise<unknown> => {
      if (name === undefined) this.#refuseUnknown(built, call.type);
      const route = routes.find(({ transport }: Route): boolean => contextTypeOf(transport) === call.type);
      return supervise(route ?? routes[routes.length - 1], call);
    };
    const supervisor = new Supervisor(run);
    // A method that also takes messages keeps the mark, since no adapter would write those replies.
    const isPlain = routes[0].isPlain && routes[1].transport === 'other';
    if (name === undefined || !isPlain) return [supervisor, ...interceptors];
    superviseUnlisted(built.instance, built.callback, supervisor);
    return interceptors;
  }

  /** The callback may be any of the class's handlers, and nothing says which rules are its own. */
  #refuseUnknown({ instance }: Built, type: string): void {
    const scanned = this.#scanned.get(Object.getPrototypeOf(instance)) ?? [];
    const candidate = scanned.find(({ transport }: Handler): boolean => contextTypeOf(transport) === type);
    if (candidate === undefined) return;
    throw new DefinitionError(
      `JsonModule cannot tell which handler of ${candidate.owner.name} is called. Something has wrapped that ` +
        'handler, and kept neither its metadata nor its name. Make the wrapper copy the metadata.',
    );
  }

  #connectionOf(built: Built, name: string | undefined): Connection {
    const prototype = Object.getPrototypeOf(built.instance);
    const entry = this.#connections.child(prototype).child(name ?? built.callback);
    entry.value ??= this.#connect(built, name, this.#scanned.get(prototype)?.[0].owner);
    return entry.value;
  }

  /** A class that a factory makes has not been scanned. */
  #connect(built: Built, name: string | undefined, owner: Class = built.instance.constructor as Class): Connection {
    const method = name === undefined ? built.callback : Reflect.get(built.instance, name);
    const handlers = handlersNamed(this.#modules.get(built.moduleKey), owner, name ?? 'a callback', method);
    const [first] = handlers;
    const { transport } = first;
    const inputs = this.inputsOf(first);
    const classes = classesIn(inputs);
    this.replying.addRequestClasses(classes);
    if (transport === 'graphql') this.#resolvers.push(first);
    const site = { transport, module: this.#options };
    const isWanted = isByProperty(transport) ? classes.length > 0 : inputs.some(isRead);
    return {
      handlers,
      conductor: isWanted ? new Conductor(chainRunner(site)) : undefined,
      bodies: transport === 'http' ? new BodyInputs(inputs) : undefined,
      memory: new RouteMemory(),
    };
  }
}
