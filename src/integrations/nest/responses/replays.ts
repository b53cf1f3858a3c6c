// Under `flatten`, an interceptor that answers without the handler may be replaying a wire form. The route's type cannot
// be applied to that again, and it shows the view of the call that it was made for.
import { DefinitionError } from '../../../errors/errors.js';
import { viewOf } from '../../../registry/fields/view.js';
import { isObject } from '../../class-transformer/target.js';
import { someObject } from '../walk.js';
import type { Exchange } from './exchange.js';
import type { Route } from './routes.js';

const REMEDY = "Cache with Nest's CacheInterceptor, or leave out the option flatten.";

/** By each wire form that was handed on: the key of its view. */
const views = new WeakMap<object, string>();

export function noteWireForm(wireForm: unknown, exchange: Exchange): void {
  if (isObject(wireForm)) views.set(wireForm, viewOf(exchange.options).key);
}

export function checkReplay(body: unknown, { label, response }: Route, exchange: Exchange): void {
  const { key } = viewOf(exchange.options);
  if (someObject(body, (object: object): boolean => (views.get(object) ?? key) !== key)) {
    throw new DefinitionError(`An interceptor of ${label} sends a wire form that was made for other groups. ${REMEDY}`);
  }
  const isKnown = someObject(body, (object: object): boolean => views.has(object));
  exchange.isUntyped ||= isKnown;
  if (isKnown || body === undefined || body === null) return;
  const problem = `An interceptor of ${label} answers without the handler, and JsonModule cannot tell`;
  if (typeof response.groups === 'function')
    throw new DefinitionError(`${problem} for which groups that answer was made. ${REMEDY}`);
  if (isObject(body) && !exchange.holdsRules(body) && exchange.options.type !== undefined && !exchange.isUntyped)
    throw new DefinitionError(`${problem} whether the route's type has been applied to that answer. ${REMEDY}`);
}
