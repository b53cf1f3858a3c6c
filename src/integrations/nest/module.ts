import { type DynamicModule, Inject, Module } from '@nestjs/common';
import { ApplicationConfig, HttpAdapterHost, ModulesContainer } from '@nestjs/core';
import { choice } from '../../codec/settings/choice.js';
import { DefinitionError } from '../../errors/errors.js';
import type { TypeNode } from '../../registry/type-node.js';
import { resolveCallType, type TypeSpec } from '../../registry/type-spec.js';
import { type KeepsBytes, keepBodyBytes } from './body-parsers.js';
import { RESPONSE_FLAGS } from './exchange.js';
import { halfDeclaredProblems } from './half-declared.js';
import { innermostInterceptor, outermostInterceptor } from './interceptors.js';
import { tameSerializer } from './leftover-serializer.js';
import { transformerStorage } from './optional-peers.js';
import type { JsonModuleAsyncOptions, JsonModuleOptions } from './options.js';
import type { Adapter } from './platform.js';
import { encodeReplies } from './reply.js';
import { INTERCEPTORS, type Parameter, prepareRoutes, type Route } from './routes.js';
import { strandedProblems } from './stranded.js';
import { documentDeclaredClasses } from './swagger.js';

const OPTIONS = Symbol('JsonModuleOptions');

function noBytes({ label }: Route): string {
  return (
    `${label} reads a body, but the application's JSON parser does not keep its bytes, so large integers would be ` +
    'rounded. Leave the parsing to Nest, with app.useBodyParser for its options, or set request.rawBody in your ' +
    "parser and pass bodyParser: 'own'."
  );
}

function addInnermost({ handler }: Route): void {
  const others: unknown[] = Reflect.getMetadata(INTERCEPTORS, handler) ?? [];
  Reflect.defineMetadata(INTERCEPTORS, [...new Set([...others, innermostInterceptor])], handler);
}

/** Switches an application's requests and responses over to classwire. Import it once, in the root module. */
export class JsonModule {
  readonly #options: JsonModuleOptions;
  readonly #modules: ModulesContainer;
  readonly #config: ApplicationConfig;
  #keepsBytes: KeepsBytes = (): boolean => true;

  /** The whole set-up. */
  static forRoot(options: JsonModuleOptions = {}): DynamicModule {
    return { module: JsonModule, providers: [{ provide: OPTIONS, useValue: options }] };
  }

  /** As `forRoot`, with options from a factory. */
  static forRootAsync({ imports, inject, useFactory }: JsonModuleAsyncOptions): DynamicModule {
    return { module: JsonModule, imports, providers: [{ provide: OPTIONS, inject, useFactory }] };
  }

  /** @internal It runs before the application can add a parser or build a Swagger document. */
  constructor(options: JsonModuleOptions, host: HttpAdapterHost, modules: ModulesContainer, config: ApplicationConfig) {
    this.#options = options;
    this.#modules = modules;
    this.#config = config;
    const bodyParser = choice('bodyParser', options.bodyParser, ['nest', 'once', 'own']);
    transformerStorage();
    tameSerializer();
    documentDeclaredClasses();
    // Under Nest's testing module, the adapter comes later.
    host.init$.subscribe((): void => {
      const adapter = host.httpAdapter as Adapter | undefined;
      if (!adapter) return;
      if (bodyParser !== 'own') this.#keepsBytes = keepBodyBytes(adapter, bodyParser === 'once');
      const { groups, ...response } = options.response ?? {};
      encodeReplies(adapter, {
        flags: RESPONSE_FLAGS,
        ...response,
        groups: Array.isArray(groups) ? groups : undefined,
      });
    });
  }

  /** @internal Nest calls it once the application is set up, and before it builds the routes. */
  configure(): void {
    const routes = prepareRoutes(this.#modules, this.#config, this.#options);
    const all = [...routes.values()].flatMap((own: ReadonlyMap<unknown, Route>): Route[] => [...own.values()]);
    const typesOf = ({ parameters }: Route): TypeNode[] =>
      parameters.map(({ pipe }: Parameter): TypeNode => resolveCallType(pipe.type as TypeSpec));
    const problems = [
      ...halfDeclaredProblems(all.flatMap(typesOf)),
      ...strandedProblems(all.flatMap(({ otherTypes }: Route): readonly unknown[] => otherTypes)),
    ];
    const reader = all.find(({ parameters }: Route): boolean =>
      parameters.some(({ source }: Parameter): boolean => source === 'body'),
    );
    if (reader !== undefined && !this.#keepsBytes()) problems.push(noBytes(reader));
    if (problems.length > 0) throw new DefinitionError(['JsonModule cannot start:', ...problems].join('\n- '));

    for (const route of all) if (route.response.type !== undefined || route.hasInterceptors) addInnermost(route);
    this.#config.getGlobalInterceptors().unshift(outermostInterceptor(routes));
  }
}

Module({})(JsonModule);
for (const [index, token] of [OPTIONS, HttpAdapterHost, ModulesContainer, ApplicationConfig].entries()) {
  Inject(token)(JsonModule, undefined, index);
}
