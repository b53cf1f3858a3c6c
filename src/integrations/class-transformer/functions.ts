// class-transformer's functions, under all of their names.

import { type ClassConstructor, type ClassTransformOptions, Expose } from 'class-transformer';
import { unmarshal } from '../../codec/api/unmarshal.js';
import { JsonSyntaxError } from '../../errors/errors.js';
import { bridgeTo } from './bridge.js';
import { handedOver, handovers } from './handover.js';
import { type Direction, type Storage, storageBehind, TO_COPY, TO_INSTANCE, TO_PLAIN } from './metadata.js';
import { storages } from './storages.js';
import { isObject } from './target.js';
import { Transformation } from './transformation.js';

type Options = ClassTransformOptions;
/** What class-transformer declares as `Record<string, any>`. Programs that are moved over index it freely. */
type Plain = ReturnType<typeof import('class-transformer').instanceToPlain>[number];

const storage = storageBehind(Expose, storages as Storage[]);
bridgeTo(storage);

/** `JSON.parse` within classwire's limits. Malformed text gets the platform's own error, as it did. */
function parse(json: string): unknown {
  try {
    return unmarshal(String(json));
  } catch (error) {
    if (error instanceof JsonSyntaxError) return JSON.parse(json);
    throw error;
  }
}

function run<T>(direction: Direction, value: unknown, options?: Options, type?: unknown, existing?: unknown): T {
  const taken =
    handovers.size > 0 && isObject(value) && !existing ? handedOver(direction, value, type, options) : undefined;
  return (taken ?? new Transformation(storage, direction, options).run(value, { type }, existing)) as T;
}

/** Turns instances into plain objects. */
export function instanceToPlain<T>(object: T, options?: Options): Plain;
export function instanceToPlain<T>(object: T[], options?: Options): Plain[];
export function instanceToPlain(object: unknown, options?: Options): unknown {
  return run(TO_PLAIN, object, options);
}

/** As `instanceToPlain`, into an object that exists. */
export function classToPlainFromExist<T>(object: T, plainObject: Plain, options?: Options): Plain;
export function classToPlainFromExist<T>(object: T, plainObjects: Plain[], options?: Options): Plain[];
export function classToPlainFromExist(object: unknown, plainObject: unknown, options?: Options): unknown {
  return run(TO_PLAIN, object, options, undefined, plainObject);
}

/** Turns plain objects into instances. */
export function plainToInstance<T, V>(type: ClassConstructor<T>, plain: V[], options?: Options): T[];
export function plainToInstance<T, V>(type: ClassConstructor<T>, plain: V, options?: Options): T;
export function plainToInstance(type: unknown, plain: unknown, options?: Options): unknown {
  return run(TO_INSTANCE, plain, options, type);
}

/** As `plainToInstance`, into an instance that exists. */
export function plainToClassFromExist<T, V>(instances: T[], plain: V[], options?: Options): T[];
export function plainToClassFromExist<T, V>(instance: T, plain: V, options?: Options): T;
export function plainToClassFromExist(instance: unknown, plain: unknown, options?: Options): unknown {
  return run(TO_INSTANCE, plain, options, undefined, instance);
}

/** Makes a deep copy of instances. */
export function instanceToInstance<T>(object: T, options?: Options): T {
  return run(TO_COPY, object, options);
}

/** As `instanceToInstance`, into an instance that exists. */
export function classToClassFromExist<T>(object: T, fromObject: T, options?: Options): T;
export function classToClassFromExist<T>(object: T, fromObjects: T[], options?: Options): T[];
export function classToClassFromExist(object: unknown, fromObject: unknown, options?: Options): unknown {
  return run(TO_COPY, object, options, undefined, fromObject);
}

/** `JSON.stringify` of `instanceToPlain`. */
export function serialize<T>(object: T | T[], options?: Options): string {
  return JSON.stringify(instanceToPlain(object, options));
}

/** `plainToInstance` of `JSON.parse`. */
export function deserialize<T>(type: ClassConstructor<T>, json: string, options?: Options): T {
  return run(TO_INSTANCE, parse(json), options, type);
}

/** As `deserialize`, for an array. */
export function deserializeArray<T>(type: ClassConstructor<T>, json: string, options?: Options): T[] {
  return run(TO_INSTANCE, parse(json), options, type);
}

/** The older name of `instanceToPlain`. */
export const classToPlain: typeof instanceToPlain = instanceToPlain;

/** The older name of `plainToInstance`. */
export const plainToClass: typeof plainToInstance = plainToInstance;

const METHODS = {
  instanceToPlain,
  classToPlainFromExist,
  plainToInstance,
  plainToClassFromExist,
  instanceToInstance,
  classToClassFromExist,
  serialize,
  deserialize,
  deserializeArray,
};

/** The same functions, as methods. */
export type ClassTransformer = import('class-transformer').ClassTransformer;
export const ClassTransformer = class ClassTransformer {} as typeof import('class-transformer').ClassTransformer;
Object.assign(ClassTransformer.prototype, METHODS);
