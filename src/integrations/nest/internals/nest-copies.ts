// classwire knows Nest's classes by identity, and wraps some of their methods. A second copy of Nest, which a monorepo
// or a bundle with external packages may have, would get past all that.
import {
  BadRequestException,
  ClassSerializerInterceptor,
  HttpException,
  StreamableFile,
  ValidationPipe,
} from '@nestjs/common';
import {
  type ApplicationConfig,
  BaseExceptionFilter,
  ExternalContextCreator,
  type Module,
  type ModulesContainer,
  NestApplication,
} from '@nestjs/core';
import { InterceptorsConsumer } from '@nestjs/core/interceptors/interceptors-consumer.js';
import { InterceptorsContextCreator } from '@nestjs/core/interceptors/interceptors-context-creator.js';
import { PipesConsumer } from '@nestjs/core/pipes/pipes-consumer.js';
import { PipesContextCreator } from '@nestjs/core/pipes/pipes-context-creator.js';
import { DefinitionError } from '../../../errors/errors.js';
import { attempt } from '../../../registry/support/attempt.js';
import type { Class } from '../../../registry/types/type-node.js';
import { checkMappedTypes } from './bundled-mapped-types.js';
import { interceptorsOf, lineageOfEnhancer, pipesOf } from './enhancers.js';
import type { Handler, Parameter, Transport } from './handlers.js';
import { loadIfInstalled } from './loading.js';

function expectOneCopy(name: string, user: string, isSame: boolean): void {
  if (isSame) return;
  throw new DefinitionError(
    `classwire and ${user} use different copies of ${name}. Install it once. In a bundled server, put classwire and ` +
      'every file of the @nestjs packages into the bundle, or leave them all out of it.',
  );
}

/** Calls a method on a stand-in, so that nothing of the application is touched. */
function tryOut(prototype: object, method: string, standIn: object, ...args: unknown[]): unknown {
  return attempt((): unknown => Reflect.apply(Reflect.get(prototype, method), standIn, args));
}

/** `injected` is what Nest has given for one of the core's classes, which is nothing if it does not know the class. */
export function checkNestCore(injected: unknown): void {
  expectOneCopy('@nestjs/core', 'the application', injected !== undefined);
  const filter = { handleUnknownError: (): boolean => true };
  const isUnknown = tryOut(BaseExceptionFilter.prototype, 'catch', filter, new BadRequestException('')) === true;
  expectOneCopy('@nestjs/common', '@nestjs/core', !isUnknown);
}

/** Another copy's ValidationPipe makes another HttpException, and its serializer does not know our StreamableFile. */
function isOfOtherCommon({ prototype = {} }: Class): boolean {
  const has = (...methods: string[]): boolean =>
    methods.every((name: string): boolean => Object.hasOwn(prototype, name));
  if (has('loadValidator', 'toValidate', 'createExceptionFactory')) {
    const factory = tryOut(prototype, 'createExceptionFactory', {
      isDetailedOutputDisabled: true,
      errorHttpStatusCode: 400,
    });
    const exception = attempt(factory as () => unknown);
    return exception instanceof Error && !(exception instanceof HttpException);
  }
  if (!has('intercept', 'serialize', 'transformToPlain', 'getContextOptions')) return false;
  const file: unknown = Object.create(StreamableFile.prototype);
  return tryOut(prototype, 'serialize', { transformToPlain: (): boolean => true }, file) === true;
}

function checkEnhancers(handlers: readonly Handler[], config: ApplicationConfig): void {
  const enhancersOf = (handler: Handler): unknown[] => {
    const own = handler.parameters.flatMap(({ pipes }: Parameter): readonly unknown[] => pipes);
    // A ParseArrayPipe keeps a ValidationPipe.
    const inner = own.flatMap((pipe: unknown): unknown => Object(pipe).validationPipe ?? []);
    return [...pipesOf(handler, own, config), ...inner, ...interceptorsOf(handler, config)];
  };
  for (const enhancer of new Set(handlers.flatMap(enhancersOf))) {
    const lineage = lineageOfEnhancer(enhancer);
    const isOurs =
      lineage.includes(ClassSerializerInterceptor) ||
      lineage.includes(ValidationPipe) ||
      !lineage.some(isOfOtherCommon);
    expectOneCopy('@nestjs/common', `the application's ${lineage[0]?.name}`, isOurs);
  }
}

/** By its file in the core: a class that classwire wraps, and where an `ExternalContextCreator` has its instance. */
const WRAPPED = {
  'pipes/pipes-consumer.js': [PipesConsumer, 'pipesConsumer'],
  'pipes/pipes-context-creator.js': [PipesContextCreator, 'pipesContextCreator'],
  'interceptors/interceptors-consumer.js': [InterceptorsConsumer, 'interceptorsConsumer'],
  'interceptors/interceptors-context-creator.js': [InterceptorsContextCreator, 'interceptorsContextCreator'],
} as const;

/** webpack bundles a file inside a package, unless the list of externals names that file too. */
function checkWrappedFiles(modules: ModulesContainer): void {
  for (const [file, [Wrapped, property]] of Object.entries(WRAPPED)) {
    const isOurs = ({ providers }: Module): boolean =>
      Object(providers.get(ExternalContextCreator)?.instance)[property] instanceof Wrapped;
    expectOneCopy(`@nestjs/core/${file}`, '@nestjs/core', [...modules.values()].some(isOurs));
  }
}

/** Each of these packages runs pipes and interceptors by the core that it imports. */
function checkTransports(handlers: readonly Handler[]): void {
  const packageFor = (name: string, ...transports: Transport[]): Record<string, Class> | undefined =>
    handlers.some(({ transport }: Handler): boolean => transports.includes(transport))
      ? loadIfInstalled(name)
      : undefined;
  const microservices = packageFor('@nestjs/microservices', 'rpc', 'grpc');
  if (microservices !== undefined) {
    const isSame = Object.getPrototypeOf(microservices.NestMicroservice) === Object.getPrototypeOf(NestApplication);
    expectOneCopy('@nestjs/core', '@nestjs/microservices', isSame);
  }
  const websockets = packageFor('@nestjs/websockets', 'ws');
  if (websockets !== undefined) {
    // The adapter asks for the server only if it knows the application's class.
    const app = Object.assign(Object.create(NestApplication.prototype), {
      getUnderlyingHttpServer: (): boolean => true,
    });
    const isSame = Reflect.construct(websockets.AbstractWsAdapter, [app]).httpServer === true;
    expectOneCopy('@nestjs/core', '@nestjs/websockets', isSame);
  }
}

/** For when the application has all of its pipes and interceptors. */
export function checkNestCopies(
  handlers: readonly Handler[],
  modules: ModulesContainer,
  config: ApplicationConfig,
): void {
  checkWrappedFiles(modules);
  checkEnhancers(handlers, config);
  checkTransports(handlers);
  checkMappedTypes(handlers);
}
