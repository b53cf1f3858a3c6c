// A ValidationPipe knows properties by their own names, so it would drop renamed fields and copy hidden ones.
// For declared classes it steps aside, and JsonPipe takes over its settings.

import { type ArgumentMetadata, ParseArrayPipe, type ValidationPipe } from '@nestjs/common';
import { remember } from '../../registry/memo.js';
import type { Class } from '../../registry/type-node.js';
import type { TypeSpec } from '../../registry/type-spec.js';
import { isObject } from '../class-transformer/target.js';
import { arrivalOf } from './arrivals.js';
import type { JsonPipeOptions } from './options.js';
import { isDeclaredClass, isFinished, JsonPipe, readBySubstitute } from './pipe.js';

export interface Leftover extends ValidationPipe {
  readonly validatorOptions: Record<string, unknown>;
  readonly expectedType?: unknown;
  readonly exceptionFactory: JsonPipe['makeException'];
}

export function pipeLike(leftover: Leftover | undefined, type: TypeSpec, options: JsonPipeOptions): JsonPipe {
  if (leftover === undefined) return new JsonPipe(type, options);
  const { whitelist, forbidNonWhitelisted } = leftover.validatorOptions;
  const adopted = {
    validation: leftover.validatorOptions,
    ...(whitelist && forbidNonWhitelisted ? { disallowUnknownFields: true } : {}),
  };
  return Object.assign(new JsonPipe(type, { ...adopted, ...options }), { makeException: leftover.exceptionFactory });
}

/** The classes that each leftover leaves to classwire, with the pipe that reads in its place. */
const substitutes = new WeakMap<Leftover, Map<unknown, JsonPipe>>();

function patch(leftover: Leftover): Map<unknown, JsonPipe> {
  const byClass = new Map<unknown, JsonPipe>();
  const transform = leftover.transform.bind(leftover);
  leftover.transform = async (value: unknown, metadata: ArgumentMetadata): Promise<unknown> => {
    const substitute = byClass.get(leftover.expectedType ?? metadata.metatype);
    if (isFinished(value)) return value;
    if (substitute === undefined || metadata.type === 'custom') return transform(value, metadata);
    if (arrivalOf(value) !== undefined) return value;
    // The interceptor has not seen this value. It may be a message, for which no JsonPipe follows.
    const result = await substitute.transform(value, metadata);
    if (isObject(result)) readBySubstitute.set(result, value);
    return result;
  };
  return byClass;
}

export function stepAside(leftover: Leftover, type: Class, options: JsonPipeOptions = {}): void {
  remember(substitutes, leftover, patch).set(type, pipeLike(leftover, type, options));
}

/** The declared class of the items of a ParseArrayPipe, and the pipe that validates them. */
export function arrayPipeOf(pipe: unknown): { item: Class; leftover: Leftover; isOptional: boolean } | undefined {
  if (!(pipe instanceof ParseArrayPipe)) return undefined;
  const { options, validationPipe } = pipe as {
    options: { items?: unknown; optional?: boolean };
    validationPipe: Leftover;
  };
  return isDeclaredClass(options.items)
    ? { item: options.items, leftover: validationPipe, isOptional: options.optional === true }
    : undefined;
}
