// ClassSerializerInterceptor flattens instances, hidden fields included, before an encoder can see their classes. Its
// `transformerPackage` is one variable for the whole process, so two of its methods are wrapped instead.
import { ClassSerializerInterceptor, type ExecutionContext } from '@nestjs/common';
import type { ClassTransformOptions } from 'class-transformer';
import type { Class } from '../../../registry/types/type-node.js';
import { expectMethods } from './expect.js';

export type SerializeOptions = ClassTransformOptions & { readonly type?: Class };

/** Flattens a value that is nothing to classwire. */
export type Usual = (value: unknown) => unknown;

interface SerializerHooks<Call> {
  /** An interceptor has begun. What this gives comes back with each value. */
  begin(context: ExecutionContext, options: SerializeOptions): Call | undefined;
  flatten(value: unknown, options: SerializeOptions, call: Call | undefined, usual: Usual): unknown;
}

const CALL = Symbol('call');

interface Serializer {
  readonly defaultOptions?: SerializeOptions;
  getContextOptions(context: ExecutionContext): SerializeOptions | undefined;
  transformToPlain(value: unknown, options: SerializeOptions): unknown;
}

/** Nothing for a subclass, which may choose its options for each request. */
export function fixedOptionsOf(interceptor: object): SerializeOptions | undefined {
  const isStock = Object.getPrototypeOf(interceptor) === ClassSerializerInterceptor.prototype;
  return isStock ? (interceptor as Serializer).defaultOptions : undefined;
}

export function wrapSerializer<Call>({ begin, flatten }: SerializerHooks<Call>): void {
  type Options = SerializeOptions & { readonly [CALL]?: Call };
  const serializer = ClassSerializerInterceptor.prototype as Serializer;
  expectMethods("Nest's ClassSerializerInterceptor", serializer, ['getContextOptions', 'transformToPlain']);
  const { getContextOptions, transformToPlain } = serializer;

  serializer.getContextOptions = function (this: Serializer, context: ExecutionContext): Options | undefined {
    const own = getContextOptions.call(this, context);
    const call = begin(context, { ...this.defaultOptions, ...own });
    return call === undefined ? own : { ...own, [CALL]: call };
  };

  serializer.transformToPlain = function (this: Serializer, value: unknown, options: Options = {}): unknown {
    return flatten(value, options, options[CALL], (given: unknown): unknown =>
      transformToPlain.call(this, given, options),
    );
  };
}
