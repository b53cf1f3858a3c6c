// Any interceptor changes how Nest calls a handler: an async `@Sse` handler can then no longer choose its status. So
// classwire's place in the list is only a mark, and its work is done around the call that runs the others.
import type { NestInterceptor } from '@nestjs/common';
import { InterceptorsConsumer } from '@nestjs/core/interceptors/interceptors-consumer.js';
import { once, remember } from '../../../registry/support/memo.js';
import { expectInternal, expectMethods, internalChanged } from './expect.js';

const NAME = "Nest's InterceptorsConsumer.intercept";

export interface Call {
  /** The type of Nest's execution context. */
  readonly type: string;
  readonly args: readonly unknown[];
  /** The application's, the outermost first. */
  readonly interceptors: readonly NestInterceptor[];
  /** Runs the handler behind these. It gives the result, or an Observable of results. */
  proceed(interceptors: readonly NestInterceptor[]): Promise<unknown>;
}

export class Supervisor implements NestInterceptor {
  readonly run: (call: Call) => Promise<unknown>;

  constructor(run: Supervisor['run']) {
    this.run = run;
  }

  intercept(): never {
    throw internalChanged(NAME);
  }
}

function isSupervisor(interceptor: NestInterceptor): interceptor is Supervisor {
  return interceptor instanceof Supervisor;
}

/** By instance, and then by callback. */
const unlisted = new WeakMap<object, Map<object, Supervisor>>();

/** For a handler that is to get no mark, since Nest does less for an empty list. */
export function superviseUnlisted(instance: object, callback: object, supervisor: Supervisor): void {
  remember(unlisted, instance, (): Map<object, Supervisor> => new Map()).set(callback, supervisor);
}

let inHand: readonly unknown[] | undefined;

/** A pipe cannot see the request. But Nest starts the pipes of all parameters before it waits for anything. */
export function argumentsInHand(): readonly unknown[] | undefined {
  return inHand;
}

function withArguments(args: readonly unknown[], next: () => Promise<unknown>): Promise<unknown> {
  const outer = inHand;
  inHand = args;
  try {
    return next();
  } finally {
    inHand = outer;
  }
}

export const superviseCalls = once((): void => {
  const consumer = InterceptorsConsumer.prototype;
  expectMethods("Nest's InterceptorsConsumer", consumer, ['intercept']);
  const { intercept } = consumer;
  consumer.intercept = function (
    all: readonly NestInterceptor[] | undefined,
    args: unknown[],
    instance: object,
    callback: object,
    next: () => Promise<unknown>,
    type?: string,
  ): Promise<unknown> {
    const proceed = (list: typeof all): Promise<unknown> =>
      intercept.call(this, list, args, instance, callback, (): Promise<unknown> => withArguments(args, next), type);
    const mark = all?.find(isSupervisor);
    const supervisor = mark ?? unlisted.get(instance)?.get(callback);
    if (supervisor === undefined) return intercept.call(this, all, args, instance, callback, next, type);
    const interceptors = all?.filter((interceptor: NestInterceptor): boolean => interceptor !== mark) ?? [];
    return supervisor.run({ type: type ?? 'http', args, interceptors, proceed });
  };

  let isCalled = false;
  const handler = async (): Promise<void> => {
    isCalled = true;
  };
  new InterceptorsConsumer().intercept([], [], {}, handler, handler, 'http').catch((): void => {});
  expectInternal(NAME, isCalled && intercept.length === 6);
});
