import type { DynamicModule } from '@nestjs/common';
import type { UnmarshalOptions } from '../../codec/read/options.js';
import type { MarshalOptions } from '../../codec/write/options.js';
import { invalidArgument } from '../../errors/errors.js';
import type { CodedIssue } from '../../errors/issue.js';

/** A method, so that the function may name the request type of its own platform. */
type GroupsOfRequest = { groups(request: never): readonly string[] | undefined }['groups'];

/** On a client's side, replies would show `writeOnly` fields, and requests would set `readOnly` ones. */
export function refuseSide(options: object | undefined): void {
  if (((options as MarshalOptions | undefined)?.side ?? 'server') !== 'server')
    throw invalidArgument('Requests and replies are always on the side of the server. Give side to a single call.');
}

/** The options of `marshal`, for responses. */
export interface JsonResponseOptions extends Omit<MarshalOptions, 'groups' | 'side'> {
  /** A list, or a function of the request, a gateway's client or a message's context. It runs after the guards. */
  groups?: readonly string[] | GroupsOfRequest;
}

/** The options of `unmarshal`, for bodies, queries, path parameters and messages. */
export interface JsonPipeOptions extends Omit<UnmarshalOptions, 'side'> {
  /** Options for class-validator, or `false` not to run it. */
  validation?: Readonly<Record<string, unknown>> | false;
  /** Gives checks and messages their `context`, or a promise of it. It runs once for a request, after the guards. */
  contextFor?: { contextFor(request: never): unknown }['contextFor'];
}

/** Settings for a whole application. */
export interface JsonModuleOptions {
  /** Defaults for `@JsonResponse`. */
  response?: Omit<JsonResponseOptions, 'type'>;
  /** Defaults for `JsonPipe`. */
  request?: JsonPipeOptions;
  /**
   * `'nest'`, the default, keeps Nest's JSON parser. With `'once'`, a body that goes into a DTO is parsed by
   * classwire alone. `'own'` promises that the application's own parser sets `request.rawBody`.
   */
  bodyParser?: 'nest' | 'once' | 'own';
  /** With `false`, replies leave every class without `@Json` alone, even if it has class-transformer's decorators. */
  classTransformer?: boolean;
  /** Gives other interceptors a result's wire form in place of its instances, as `ClassSerializerInterceptor` does. */
  flatten?: boolean;
  /** Makes the exception for a request that has issues. */
  exceptionFactory?: (issues: CodedIssue[]) => unknown;
  /** Answers a request that has issues as RFC 9457 does, with `errors: [{ pointer, code, detail }]`. */
  problemDetails?: boolean;
}

/** Gets the settings from other providers. */
export interface JsonModuleAsyncOptions extends Pick<DynamicModule, 'imports'> {
  inject?: unknown[];
  useFactory(...injected: never[]): JsonModuleOptions | Promise<JsonModuleOptions>;
}
