// The part of Nest that this entry uses. Nest itself is too heavy for the root's dependencies; the tests compile
// applications against its real types.
declare module '@nestjs/common' {
  export interface DynamicModule {
    module: object;
    imports?: unknown[];
    providers?: unknown[];
  }
  export interface ArgumentMetadata {
    readonly type: string;
    readonly metatype?: unknown;
    readonly data?: string;
    readonly schema?: unknown;
  }
  export interface PipeTransform {
    transform(value: unknown, metadata: ArgumentMetadata): unknown;
  }
  export interface ExecutionContext {
    getArgs(): unknown[];
    getArgByIndex<T>(index: number): T;
  }
  export interface CallHandler {
    handle(): import('rxjs').Observable;
  }
  export interface NestInterceptor {
    intercept(context: ExecutionContext, next: CallHandler): unknown;
  }
  export class HttpException extends Error {
    constructor(response: object, status: number);
    getResponse(): unknown;
  }
  export class BadRequestException extends Error {
    constructor(message: string | string[], options?: { cause: unknown; description: string });
  }
  export class UnsupportedMediaTypeException extends Error {
    constructor(message: string);
  }
  export class StreamableFile {
    constructor(stream: import('node:stream').Readable, options: { type: string });
    setErrorHandler(handler: (error: Error) => void): this;
  }
  export class Logger {
    constructor(context: string);
    error(error: unknown): void;
    warn(message: string): void;
  }
  export class ValidationPipe {
    transform(value: unknown, metadata: ArgumentMetadata): unknown;
  }
  export class ParseArrayPipe {}
  export class DefaultValuePipe {}
  export class ClassSerializerInterceptor {}
  export function Body(): ParameterDecorator;
  export function Query(): ParameterDecorator;
  export function Param(): ParameterDecorator;
  export function Get(): MethodDecorator;
  export function Post(): MethodDecorator;
  export function HttpCode(status: number): MethodDecorator;
  export function Redirect(): MethodDecorator;
  export function Render(template: string): MethodDecorator;
  export function Sse(): MethodDecorator;
  export function SerializeOptions(options: object): MethodDecorator;
  export function UsePipes(pipe: object): MethodDecorator;
  export function UseInterceptors(interceptor: object): MethodDecorator;
  export function Inject(token: unknown): ParameterDecorator;
  export function Optional(): ParameterDecorator;
  export function Module(metadata: object): ClassDecorator;
}

declare module '@nestjs/core' {
  import type { NestInterceptor } from '@nestjs/common';

  export interface InstanceWrapper {
    readonly metatype?: unknown;
    readonly instance?: unknown;
    isDependencyTreeStatic(): boolean;
  }
  export interface Module {
    readonly controllers: Map<unknown, InstanceWrapper>;
    readonly providers: Map<unknown, InstanceWrapper>;
    readonly injectables: Map<unknown, InstanceWrapper>;
  }
  export class ModulesContainer extends Map<string, Module> {}
  export class ApplicationConfig {
    getGlobalPipes(): unknown[];
    getGlobalRequestPipes(): InstanceWrapper[];
    getGlobalRequestInterceptors(): InstanceWrapper[];
    getGlobalInterceptors(): NestInterceptor[];
  }
  export class HttpAdapterHost {
    readonly httpAdapter: unknown;
    readonly init$?: { subscribe(listener: () => void): unknown };
  }
  export class BaseExceptionFilter {}
  export class ExternalContextCreator {}
  export class NestApplication {}
  export class MetadataScanner {
    getAllMethodNames(prototype: object): string[];
  }
}

declare module '@nestjs/core/pipes/pipes-consumer.js' {
  import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';

  export class PipesConsumer {
    apply(value: unknown, metadata: { type: number; data: string }, pipes: PipeTransform[]): Promise<unknown>;
    applyPipes(value: unknown, metadata: ArgumentMetadata, pipes: PipeTransform[]): unknown;
  }
}

declare module '@nestjs/core/pipes/pipes-context-creator.js' {
  export class PipesContextCreator {
    constructor(container: { getModules(): object });
    readonly container?: { getModules?(): object };
    create(instance: object, callback: object, moduleKey: string): unknown[];
  }
}

declare module '@nestjs/core/interceptors/interceptors-context-creator.js' {
  import { PipesContextCreator } from '@nestjs/core/pipes/pipes-context-creator.js';

  export class InterceptorsContextCreator extends PipesContextCreator {}
}

declare module '@nestjs/core/interceptors/interceptors-consumer.js' {
  import type { NestInterceptor } from '@nestjs/common';

  export class InterceptorsConsumer {
    intercept(
      interceptors: readonly NestInterceptor[] | undefined,
      args: unknown[],
      instance: object,
      callback: object,
      next: () => Promise<unknown>,
      type?: string,
    ): Promise<unknown>;
  }
}

declare module 'rxjs' {
  type Operator = (source: Observable) => Observable;
  export interface Observer {
    next(value: unknown): void;
    error(error: unknown): void;
    complete(): void;
  }
  export class Observable {
    constructor(subscribe: (observer: Observer) => unknown);
    pipe(...operators: Operator[]): Observable;
    subscribe(observer: Observer): unknown;
  }
  export function catchError(handle: (error: unknown) => never): Operator;
  export function concatMap(project: (value: unknown) => unknown[] | Promise<unknown> | Observable): Operator;
  export function isObservable(value: unknown): value is Observable;
  export function map(project: (value: unknown) => unknown): Operator;
  export function tap(observer: { next?(value: unknown): void; error?(): void; complete?(): void }): Operator;
}
