// ClassSerializerInterceptor flattens instances, hidden fields included, before the encoder can see their classes.
// In a route of an application with JsonModule, it has classwire flatten the declared classes.
import { ClassSerializerInterceptor, type ExecutionContext } from '@nestjs/common';
import type { ClassTransformOptions } from 'class-transformer';
import { toPlain } from '../../codec/api/plain.js';
import { once } from '../../registry/memo.js';
import { prototypeOf, writeRuleOf } from '../../registry/rules.js';
import type { Class } from '../../registry/type-node.js';
import { bridgedStorage } from '../class-transformer/bridge.js';
import { bridgedRules } from '../class-transformer/encoder.js';
import { TO_PLAIN } from '../class-transformer/metadata.js';
import { isObject, NO_TARGET } from '../class-transformer/target.js';
import { Transformation } from '../class-transformer/transformation.js';
import { type Exchange, exchanges } from './exchange.js';
import { isDeclaredClass } from './pipe.js';
import { hasRule, someObject } from './walk.js';
import { wireForm } from './wire-form.js';

const EXCHANGE = Symbol('exchange');

type Options = ClassTransformOptions & { readonly type?: Class; readonly [EXCHANGE]?: Exchange };

interface Serializer {
  readonly defaultOptions?: Options;
  getContextOptions(context: ExecutionContext): Options | undefined;
  serialize(body: unknown, options: Options): unknown;
  transformToPlain(value: unknown, options: Options): unknown;
}

function isForClasswire(object: object): boolean {
  return hasRule(object) && !bridgedRules.has(writeRuleOf(prototypeOf(object)));
}

function flattened(value: unknown, options: Options, exchange: Exchange): unknown {
  const storage = bridgedStorage();
  if (storage === undefined) return wireForm(value, exchange.options);
  const transformation = new Transformation(storage, TO_PLAIN, options);
  transformation.takeOver = (object: object): unknown =>
    isForClasswire(object) ? wireForm(object, exchange.options) : undefined;
  return transformation.run(value, NO_TARGET);
}

export const tameSerializer = once((): void => {
  const serializer = ClassSerializerInterceptor.prototype as Serializer;
  const { getContextOptions, serialize, transformToPlain } = serializer;

  serializer.getContextOptions = function (this: Serializer, context: ExecutionContext): Options {
    const own = getContextOptions.call(this, context);
    const exchange = exchanges.get(context.getArgByIndex(1));
    if (exchange !== undefined) {
      const given = { ...this.defaultOptions, ...own };
      const { groups = given.groups, version = given.version } = exchange.options;
      exchange.options = { ...exchange.options, groups, version };
      exchange.isSerializedAsType = given.type !== undefined;
    }
    return { ...own, [EXCHANGE]: exchange };
  };

  serializer.serialize = function (this: Serializer, body: unknown, options: Options): unknown {
    return options[EXCHANGE]?.options.type === undefined ? serialize.call(this, body, options) : body;
  };

  serializer.transformToPlain = function (this: Serializer, value: unknown, options: Options): unknown {
    const { type, [EXCHANGE]: exchange } = options;
    if (exchange === undefined || !isObject(value)) return transformToPlain.call(this, value, options);
    if (isDeclaredClass(type)) return wireForm(value, { ...exchange.options, type });
    if (!someObject(value, isForClasswire)) return transformToPlain.call(this, value, options);
    if (type === undefined || value instanceof (type as Class)) return flattened(value, options, exchange);
    return transformToPlain.call(this, toPlain(value, exchange.options), options);
  };
});
