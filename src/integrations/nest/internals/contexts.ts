// Nest collects the pipes and interceptors of a handler as it builds it, on every transport, and for a request-scoped
// class on each request. classwire adds its own there. So they belong to one application, and no class is changed.
import type { NestInterceptor, PipeTransform } from '@nestjs/common';
import type { ModulesContainer } from '@nestjs/core';
import { InterceptorsContextCreator } from '@nestjs/core/interceptors/interceptors-context-creator.js';
import { PipesContextCreator } from '@nestjs/core/pipes/pipes-context-creator.js';
import { once } from '../../../registry/support/memo.js';
import { expectInternal, expectMethods } from './expect.js';

/** A handler as Nest builds it. The callback may be a wrapper of the method, as under Sentry. */
export interface Built {
  readonly instance: object;
  readonly callback: object;
  readonly moduleKey: string;
}

export interface Application {
  pipesFor(built: Built, pipes: PipeTransform[]): PipeTransform[];
  interceptorsFor(built: Built, interceptors: NestInterceptor[]): NestInterceptor[];
}

const applications = new WeakMap<object, Application>();

type Creator = typeof PipesContextCreator;

function wrap(Creator: Creator, name: string, method: keyof Application): void {
  expectMethods(`Nest's ${name}`, Creator.prototype, ['create']);
  const { create } = Creator.prototype;
  Creator.prototype.create = function (this: PipesContextCreator, ...args: Parameters<typeof create>): unknown[] {
    const [instance, callback, moduleKey] = args;
    const enhancers = create.apply(this, args);
    const application = applications.get(this.container?.getModules?.() as object);
    return application?.[method]({ instance, callback, moduleKey }, enhancers as never[]) ?? enhancers;
  };

  const [modules, marked] = [new Map(), []];
  applications.set(modules, { pipesFor: (): never[] => marked, interceptorsFor: (): never[] => marked });
  const probe = new Creator({ getModules: (): object => modules });
  expectInternal(`Nest's ${name}.create`, probe.create({}, (): void => {}, '') === marked);
}

const wrapCreators = once((): void => {
  wrap(PipesContextCreator, 'PipesContextCreator', 'pipesFor');
  wrap(InterceptorsContextCreator, 'InterceptorsContextCreator', 'interceptorsFor');
});

/** Must run before Nest builds a handler of these modules. */
export function joinApplication(modules: ModulesContainer, application: Application): void {
  wrapCreators();
  applications.set(modules, application);
}
