// What a ClassSerializerInterceptor does with a value, with classwire's rules for the classes that have them.

import { type ExecutionContext, StreamableFile } from '@nestjs/common';
import { isDeclared } from '../../../registry/declarations.js';
import { inherits } from '../../../registry/members.js';
import { once, remember } from '../../../registry/memo.js';
import { declaredModelOf } from '../../../registry/model.js';
import { perRevision } from '../../../registry/revision.js';
import type { Class, TypeNode } from '../../../registry/type-node.js';
import { viewOf } from '../../../registry/view.js';
import { bridgedStorage } from '../../class-transformer/bridge.js';
import type { Handover } from '../../class-transformer/handover.js';
import { TO_INSTANCE, TO_PLAIN } from '../../class-transformer/metadata.js';
import { on } from '../../class-transformer/occasion.js';
import { classOf, isObject, NO_TARGET, type Target } from '../../class-transformer/target.js';
import { Transformation } from '../../class-transformer/transformation.js';
import { type SerializeOptions, wrapSerializer } from '../internals/serializer.js';
import { isClass, isDeclaredClass, reachedFrom, typesOf } from '../requests/classes.js';
import { someObject } from '../walk.js';
import { addShown, fieldsModelOf, masked } from './by-property.js';
import { Exchange, exchanges, RESPONSE_FLAGS } from './exchange.js';
import { hasOwnRule } from './rules.js';
import { givesItems } from './streaming.js';

/** The reply that is passing through the application's interceptors, for as long as they run without a pause. */
let passing: Exchange | undefined;

export function whilePassing<T>(exchange: Exchange | undefined, job: () => T): T {
  const outer = passing;
  passing = exchange;
  try {
    return job();
  } finally {
    passing = outer;
  }
}

const leadToDeclared = perRevision((): WeakMap<object, boolean> => new WeakMap());

/** Whether a class is declared, or its `@Type` leads to one that is, whose rules then apply to plain rows too. */
function namesDeclared(type: unknown): boolean {
  const isDeclaredType = (node: TypeNode): boolean => node.kind === 'class' && isDeclared(node.prototype);
  const find = (): boolean =>
    reachedFrom(typesOf([type]), (node: TypeNode): boolean => !isDeclaredType(node)).some(isDeclaredType);
  return isClass(type) && remember(leadToDeclared(), type, find);
}

function concernsClasswire(value: unknown): boolean {
  return someObject(value, (object: object): boolean => hasOwnRule(object) || namesDeclared(classOf(object)));
}

function isList(object: object, { isMap }: Target): boolean {
  return Array.isArray(object) || object instanceof Set || isMap === true;
}

/** As `instanceToPlain`. */
function flattened(value: unknown, options: SerializeOptions, exchange: Exchange, rootType?: Class): unknown {
  const storage = bridgedStorage();
  const view = viewOf(exchange.options);
  const { isByProperty } = exchange.origin;
  if (storage === undefined) return isByProperty ? masked(value, view) : exchange.plain(value);
  const transformation = new Transformation(storage, TO_PLAIN, options);
  const run = (inner: unknown): unknown => transformation.run(inner, NO_TARGET);
  transformation.takeOver = (object: object, target: Target): unknown => {
    const { type, tag } = target;
    const named =
      isDeclaredClass(type) && !isList(object, target) && !inherits(object, type.prototype) ? type : undefined;
    if (isByProperty) {
      const model = fieldsModelOf(object) ?? (named && declaredModelOf(named.prototype));
      return model && on('call', (): object => addShown({}, object, model, view, run), options);
    }
    const plain = named !== undefined || hasOwnRule(object) ? exchange.plain(object, named) : undefined;
    return tag?.value !== undefined && isObject(plain) ? { ...plain, [tag.key]: tag.value } : plain;
  };
  return transformation.run(value, { type: rootType });
}

/** As `plainToInstance`, for the `type` of the options. It goes by property names, and so sees only what a declared class shows. */
function asInstance(value: object, options: SerializeOptions, exchange: Exchange): unknown {
  const { type } = options;
  const storage = bridgedStorage();
  if (type === undefined || storage === undefined || inherits(value, type.prototype)) return value;
  const transformation = new Transformation(storage, TO_INSTANCE, options);
  transformation.takeOver = (object: object, target: Target): unknown => {
    if (isList(object, target)) return undefined;
    if (isDeclaredClass(target.type) || (target.type === undefined && hasOwnRule(object))) return object;
    const model = fieldsModelOf(object);
    return (
      model &&
      transformation.run(
        addShown({}, object, model, viewOf(exchange.options), (inner: unknown): unknown => inner),
        target,
      )
    );
  };
  return transformation.run(value, { type });
}

function serialized(value: object, options: SerializeOptions, exchange: Exchange): unknown {
  const { type } = options;
  return flattened(asInstance(value, options, exchange), options, exchange, isDeclaredClass(type) ? type : undefined);
}

/** `usual` does the work for a value that is nothing to classwire. */
function flatten(
  value: unknown,
  options: SerializeOptions,
  exchange: Exchange,
  usual: (value: unknown) => unknown,
): unknown {
  const { type } = options;
  const { isByProperty } = exchange.origin;
  exchange.adopt(options);
  // The route's own type has the last word, and is applied to the values as they are.
  if (exchange.options.type !== undefined && !isByProperty) return value;
  if (!isObject(value)) return usual(value);
  if (isDeclaredClass(type) && !isByProperty) return exchange.plain(value, type);
  return namesDeclared(type) || concernsClasswire(value) ? serialized(value, options, exchange) : usual(value);
}

/** For a route that has kept its `@SerializeOptions` and lost the interceptor. */
export function flattenUnaided(result: unknown, options: SerializeOptions, exchange: Exchange): unknown {
  if (!isObject(result) || result instanceof StreamableFile || givesItems(result)) return result;
  const isLeftAlone = exchange.origin.occasion === 'bareReply' || bridgedStorage() === undefined;
  const usual = (value: unknown): unknown =>
    isLeftAlone || !isObject(value) ? value : serialized(value, options, exchange);
  const each = (item: unknown): unknown => flatten(item, options, exchange, usual);
  return Array.isArray(result) ? result.map(each) : each(result);
}

/** For a hand-written interceptor that calls `instanceToPlain`. */
export const replyHandover: Handover = (...[direction, value, , options = {}]: Parameters<Handover>): unknown => {
  const exchange = passing;
  if (exchange === undefined || direction !== TO_PLAIN || !concernsClasswire(value)) return undefined;
  // The route's type is still to be applied, and needs the instances for that.
  if (exchange.options.type !== undefined && !exchange.isUntyped) return value;
  const own = new Exchange(exchange.origin, { ...exchange.options, type: undefined });
  own.serializer = options;
  own.adopt(options);
  return whilePassing(undefined, (): unknown => flattened(value, options, own));
};

const OUTSIDE_HANDLERS = { label: 'A ClassSerializerInterceptor', occasion: 'call', isByProperty: false } as const;

export const tameSerializer = once((): void =>
  wrapSerializer<Exchange>({
    begin(context: ExecutionContext, options: SerializeOptions): Exchange | undefined {
      const exchange = exchanges.get(context.getArgs());
      if (exchange === undefined) return undefined;
      exchange.serializer = options;
      exchange.adopt(options);
      return exchange;
    },

    // A subclass that makes its own options has not been seen to begin.
    flatten(
      value: unknown,
      options: SerializeOptions,
      given: Exchange | undefined,
      usual: (value: unknown) => unknown,
    ): unknown {
      const exchange = given ?? passing ?? new Exchange(OUTSIDE_HANDLERS, { flags: RESPONSE_FLAGS });
      exchange.serializer ??= options;
      return whilePassing(undefined, (): unknown => flatten(value, options, exchange, usual));
    },
  }),
);
