import { prototypeChain } from '../../../registry/support/prototypes.js';
import type { Handler } from '../internals/handlers.js';
import { type JsonResponseOptions, refuseSide } from '../options.js';

const KEY = 'classwire:response';

/** Gives a route, or all routes of a controller, the options of `marshal`. A route's own come first. */
export function JsonResponse(options: JsonResponseOptions): ClassDecorator & MethodDecorator {
  refuseSide(options);
  return (target: object, name?: string | symbol, method?: PropertyDescriptor): void => {
    Reflect.defineMetadata(KEY, options, method?.value ?? target);
    // A later decorator may replace the method, and drop its metadata.
    if (name !== undefined) Reflect.defineMetadata(KEY, options, target, name);
  };
}

export function optionsOfClass(owner: object): JsonResponseOptions {
  return Reflect.getMetadata(KEY, owner) ?? {};
}

export function optionsOfMethod({ owner, name, method }: Handler): JsonResponseOptions {
  const holder = prototypeChain(owner.prototype).find((link: object): boolean => Object.hasOwn(link, name));
  return Reflect.getMetadata(KEY, method) ?? (holder && Reflect.getOwnMetadata(KEY, holder, name)) ?? {};
}
