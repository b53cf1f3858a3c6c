// The functions of the real class-transformer know nothing of `@Json`. Hand-written pipes and interceptors call them,
// so they offer each call to the handovers first, as classwire's own do.

import type { ClassConstructor, ClassTransformOptions } from 'class-transformer';
import { once } from '../../../registry/support/memo.js';
import { handedOver } from '../../class-transformer/handover.js';
import { type Direction, TO_PLAIN } from '../../class-transformer/metadata.js';
import { isObject } from '../../class-transformer/target.js';
import { expectInternal } from './expect.js';
import { loadIfInstalled } from './loading.js';
import { joinTransformers } from './transformer-copies.js';

interface Executor {
  readonly transformationType: Direction;
  readonly options: ClassTransformOptions;
  transform(existing: unknown, value: unknown, type: unknown, ...others: unknown[]): unknown;
}

interface ExecutorClass {
  new (direction: Direction, options: ClassTransformOptions): Executor;
  readonly prototype: Executor;
}

/** Sees an object that the real package has transformed by itself. */
type Witness = (direction: Direction, value: object, result: unknown, options: ClassTransformOptions) => void;

let isWitnessed = true;

function wrapExecutor(Executor: ExecutorClass | undefined, witness: Witness): void {
  const isKnown = Executor !== undefined && new Executor(TO_PLAIN, {}).transformationType === TO_PLAIN;
  expectInternal("class-transformer's TransformOperationExecutor", isKnown);
  const executor = (Executor as ExecutorClass).prototype;
  const { transform } = executor;
  executor.transform = function (
    existing: unknown,
    value: unknown,
    type: unknown,
    listType: unknown,
    isMap: unknown,
    level: unknown,
  ): unknown {
    if (!isObject(value)) return transform.call(this, existing, value, type, listType, isMap, level);
    const { transformationType: direction, options } = this;
    const taken = level === undefined && !existing ? handedOver(direction, value, type, options) : undefined;
    if (taken !== undefined) return taken;
    const result = transform.call(this, existing, value, type, listType, isMap, level);
    if (isWitnessed) witness(direction, value, result, options);
    return result;
  };
}

export function wrapTransformer(witness: Witness): void {
  for (const { Executor } of joinTransformers()) wrapExecutor(Executor as ExecutorClass | undefined, witness);
}

const realPackage = once((): typeof import('class-transformer') | undefined => loadIfInstalled('class-transformer'));

/** For a value that is meant to be transformed by its property names. */
export function byRealPackage(
  direction: Direction,
  value: object,
  type: unknown,
  options?: ClassTransformOptions,
): unknown {
  const real = realPackage();
  isWitnessed = false;
  try {
    if (direction === TO_PLAIN) return real?.instanceToPlain(value, options);
    return real?.plainToInstance(type as ClassConstructor<unknown>, value, options);
  } finally {
    isWitnessed = true;
  }
}
