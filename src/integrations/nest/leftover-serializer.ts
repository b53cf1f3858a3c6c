// ClassSerializerInterceptor flattens instances, hidden fields included, before the encoder can see their classes.
// In a route of an application with JsonModule, it leaves declared classes alone.
import { ClassSerializerInterceptor, type ExecutionContext } from '@nestjs/common';
import type { ClassTransformOptions } from 'class-transformer';
import { marshalToString } from '../../codec/marshal.js';
import { toPlain } from '../../codec/plain.js';
import { once } from '../../registry/memo.js';
import { prototypeOf, writeRuleOf } from '../../registry/rules.js';
import type { Class } from '../../registry/type-node.js';
import { RawMessage } from '../../values/raw-message.js';
import { bridgedStorage } from '../class-transformer/bridge.js';
import { bridgedRules } from '../class-transformer/encoder.js';
import { TO_PLAIN } from '../class-transformer/metadata.js';
import { isObject, NO_TARGET } from '../class-transformer/target.js';
import { Transformation } from '../class-transformer/transformation.js';
import { type Exchange, exchanges } from './exchange.js';
import { isDeclaredClass } from './pipe.js';
import { hasRule, someObject } from './walk.js';

const EXCHANGE = Symbol('exchange');

type Options = ClassTransformOptions & { readonly type?: Class; readonly [EXCHANGE]?: Exchange };

interface Serializer {
  getContextOptions(context: ExecutionContext): Options | undefined;
  serialize(body: unknown, options: Options): unknown;
  transformToPlain(value: unknown, options: Options): unknown;
}

function isForClasswire(object: object): boolean {
  return hasRule(object) && !bridgedRules.has(writeRuleOf(prototypeOf(object)));
}

function flattenedAround(value: unknown, options: Options): unknown {
  const storage = bridgedStorage();
  if (storage === undefined) return value;
  const transformation = new Transformation(storage, TO_PLAIN, options);
  transformation.keeps = isForClasswire;
  return transformation.run(value, NO_TARGET);
}

export const tameSerializer = once((): void => {
  const serializer = ClassSerializerInterceptor.prototype as Serializer;
  const { getContextOptions, serialize, transformToPlain } = serializer;

  serializer.getContextOptions = function (this: Serializer, context: ExecutionContext): Options {
    return { ...getContextOptions.call(this, context), [EXCHANGE]: exchanges.get(context.getArgByIndex(1)) };
  };

  serializer.serialize = function (this: Serializer, body: unknown, options: Options): unknown {
    const exchange = options[EXCHANGE];
    if (exchange === undefined) return serialize.call(this, body, options);
    const { groups = options.groups, version = options.version, type } = exchange.options;
    exchange.options = { ...exchange.options, groups, version };
    return type === undefined ? serialize.call(this, body, options) : body;
  };

  serializer.transformToPlain = function (this: Serializer, value: unknown, options: Options): unknown {
    const { type, [EXCHANGE]: exchange } = options;
    if (exchange === undefined || !isObject(value)) return transformToPlain.call(this, value, options);
    if (isDeclaredClass(type)) return new RawMessage(marshalToString(value, { ...exchange.options, type }));
    if (!someObject(value, isForClasswire)) return transformToPlain.call(this, value, options);
    if (type === undefined || value instanceof (type as Class)) return flattenedAround(value, options);
    return transformToPlain.call(this, toPlain(value, exchange.options), options);
  };
});
