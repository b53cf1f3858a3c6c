import { type DynamicModule, Inject, Module, Optional } from '@nestjs/common';
import { ApplicationConfig, HttpAdapterHost, ModulesContainer } from '@nestjs/core';
import { choice } from '../../codec/settings/choice.js';
import { invalidArgument } from '../../errors/errors.js';
import { once } from '../../registry/support/memo.js';
import { handovers } from '../class-transformer/handover.js';
import { withAdapter } from './internals/adapter.js';
import { type KeepsBytes, keepBodyBytes } from './internals/body-parsers.js';
import { refuseBundledTransformer } from './internals/bundled-transformer.js';
import { joinApplication } from './internals/contexts.js';
import { schemasOf } from './internals/graphql.js';
import { type Handler, handlersOf } from './internals/handlers.js';
import { superviseCalls } from './internals/interceptors-consumer.js';
import { checkMetadataKeys } from './internals/metadata-keys.js';
import { checkNestCopies, checkNestCore } from './internals/nest-copies.js';
import { transformerStorage } from './internals/optional-peers.js';
import { conductPipes } from './internals/pipes-consumer.js';
import type { Adapter } from './internals/platform.js';
import { wrapTransformer } from './internals/transformer.js';
import { tameValidationPipes } from './internals/validation-pipe.js';
import { witnessRealFunctions } from './migration/real-functions.js';
import { holdWarnings, refuseToLeak, warnOfDifferences } from './migration/start-up.js';
import { type JsonModuleAsyncOptions, type JsonModuleOptions, refuseSide } from './options.js';
import { argumentHandover } from './requests/chain.js';
import type { Input } from './requests/inputs.js';
import { encodeReplies } from './responses/reply.js';
import { outsideRoutes } from './responses/routes.js';
import { replyHandover, tameSerializer } from './responses/serializers.js';
import { documentBodies } from './swagger/bodies.js';
import { documentDeclaredClasses } from './swagger/classes.js';
import { documentResponses } from './swagger/responses.js';
import { Wiring } from './wiring.js';

const OPTIONS = Symbol('JsonModuleOptions');

const prepareProcess = once((): void => {
  checkMetadataKeys();
  transformerStorage();
  conductPipes();
  superviseCalls();
  tameValidationPipes();
  tameSerializer();
  wrapTransformer(witnessRealFunctions);
  handovers.add(argumentHandover).add(replyHandover);
});

function isRoute({ transport }: Handler): boolean {
  return transport === 'http';
}

/** Switches an application's requests and responses over to classwire. Import it once, in the root module. */
export class JsonModule {
  readonly #options: JsonModuleOptions;
  readonly #modules: ModulesContainer;
  readonly #config: ApplicationConfig;
  readonly #handlers: readonly Handler[];
  readonly #wiring: Wiring;
  #keepsBytes: KeepsBytes = (): boolean => true;
  #servesRoutes: boolean = false;

  /** The whole set-up. */
  static forRoot(options: JsonModuleOptions = {}): DynamicModule {
    refuseBundledTransformer();
    return { module: JsonModule, providers: [{ provide: OPTIONS, useValue: options }] };
  }

  /** As `forRoot`, with options from a factory. */
  static forRootAsync({ imports, inject, useFactory }: JsonModuleAsyncOptions): DynamicModule {
    refuseBundledTransformer();
    return { module: JsonModule, imports, providers: [{ provide: OPTIONS, inject, useFactory }] };
  }

  /** @internal It runs before the application can add a parser, connect a microservice or build a Swagger document. */
  constructor(options: JsonModuleOptions, host: HttpAdapterHost, modules: ModulesContainer, config: ApplicationConfig) {
    const bodyParser = choice('bodyParser', options.bodyParser, ['nest', 'once', 'own']);
    for (const name of ['classTransformer', 'flatten', 'problemDetails'] as const) {
      if (typeof (options[name] ?? true) !== 'boolean') throw invalidArgument(`${name} must be true or false.`);
    }
    const { exceptionFactory, problemDetails, request } = options;
    for (const [name, given] of Object.entries({ exceptionFactory, contextFor: request?.contextFor })) {
      if (given !== undefined && typeof given !== 'function') throw invalidArgument(`${name} must be a function.`);
    }
    if (exceptionFactory && problemDetails)
      throw invalidArgument('exceptionFactory and problemDetails both make the exception. Remove one of the two.');
    checkNestCore(modules);
    prepareProcess();
    holdWarnings();
    refuseSide(request);
    refuseSide(options.response);
    this.#options = options;
    this.#modules = modules;
    this.#config = config;
    this.#handlers = handlersOf(modules);
    documentDeclaredClasses(this.#handlers);
    this.#wiring = new Wiring(options, config, modules);
    documentBodies(this.#handlers.filter(isRoute), (route: Handler): Input[] => this.#wiring.inputsOf(route));
    documentResponses(this.#handlers.filter(isRoute), options);
    joinApplication(modules, this.#wiring);
    this.#wiring.expect(this.#handlers.filter((handler: Handler): boolean => !isRoute(handler)));
    withAdapter(host, (adapter: Adapter): void => {
      if (bodyParser !== 'own') this.#keepsBytes = keepBodyBytes(adapter, bodyParser === 'once');
      encodeReplies(adapter, outsideRoutes(options, this.#wiring.replying));
    });
  }

  /** @internal Nest calls it once an HTTP application is set up, and before it builds the routes. */
  configure(): void {
    const routes = handlersOf(this.#modules).filter(isRoute);
    this.#servesRoutes = true;
    refuseToLeak(
      routes.flatMap((route: Handler): Input[] => this.#wiring.inputsOf(route)),
      this.#keepsBytes(),
    );
    this.#wiring.expect(routes);
  }

  /** @internal By now GraphQL has its schema. */
  onApplicationBootstrap(): void {
    const handlers = this.#handlers.filter((handler: Handler): boolean => this.#servesRoutes || !isRoute(handler));
    checkNestCopies(handlers, this.#modules, this.#config);
    for (const schema of schemasOf(this.#modules)) this.#wiring.guardSchema(schema);
    warnOfDifferences(handlers, this.#wiring, this.#options);
  }
}

Module({})(JsonModule);
for (const [index, token] of [OPTIONS, HttpAdapterHost, ModulesContainer, ApplicationConfig].entries()) {
  Inject(token)(JsonModule, undefined, index);
  // Another copy of Nest does not know these classes, which `checkNestCore` says better than the injector.
  if (token !== OPTIONS) Optional()(JsonModule, undefined, index);
}
