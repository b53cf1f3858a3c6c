import type { JsonResponseOptions } from '../options.js';

const KEY = 'classwire:response';

/** Gives a route, or all routes of a controller, the options of `marshal`. A route's own come first. */
export function JsonResponse(options: JsonResponseOptions): ClassDecorator & MethodDecorator {
  return (target: object, _?: string | symbol, method?: PropertyDescriptor): void =>
    Reflect.defineMetadata(KEY, options, method?.value ?? target);
}

/** For a class or a handler. */
export function responseOptionsOf(target: object): JsonResponseOptions {
  return Reflect.getMetadata(KEY, target) ?? {};
}
