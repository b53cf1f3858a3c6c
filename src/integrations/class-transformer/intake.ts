// `@Transform` on the way into a class that has `@Json` fields. It runs as in class-transformer, and its result is checked.

import type { ClassTransformOptions, TransformFnParams, TransformMetadata } from 'class-transformer';
import { convertResult } from '../../codec/parsed/call.js';
import type { SentValue } from '../../codec/read/intake.js';
import { DefinitionError } from '../../errors/errors.js';
import { isDeclared } from '../../registry/declarations/store.js';
import { prototypeOf, readRuleOf } from '../../registry/dispatch/rules.js';
import { containsType, type TypeNode } from '../../registry/types/type-node.js';
import { isPromise } from '../../wire/text/platform.js';
import { type Storage, TO_INSTANCE } from './metadata.js';
import { occasion, on } from './occasion.js';
import { isObject } from './target.js';
import { Transformation } from './transformation.js';

export function asyncTransformProblem(label: string): string {
  return `The @Transform of ${label} is async, so the field would hold a Promise. Do that work in a pipe or a service.`;
}

/** Copies of instances whose transforms have run. */
export const transformedCopies = new WeakSet<object>();

const SCALARS = new Set<TypeNode['kind']>(['string', 'boolean']);

function isInstance(value: unknown): value is object {
  return isObject(value) && isDeclared(prototypeOf(value));
}

/** Reading such a class again would run its transforms again. */
function isForeign(type: TypeNode): boolean {
  return type.kind === 'class' && readRuleOf(type.prototype).kind === 'foreign';
}

/** Whether the result is what `@Type` has just had classwire read, or a choice from that. */
function isRead(result: unknown, typed: unknown): boolean {
  if (!Array.isArray(result) || !Array.isArray(typed)) return result === typed && isInstance(result);
  const known = new Set(typed.filter(isInstance));
  return result.every((item: unknown): boolean => known.has(item as object));
}

function checked(result: unknown, { type, decode, verified, options }: SentValue): unknown {
  const isSound = type.kind === 'any' || (SCALARS.has(type.kind) && typeof result === type.kind);
  if (result === undefined || isSound || (isObject(result) && containsType(type, isForeign))) return verified(result);
  return on('check', (): unknown => convertResult(result, decode, options));
}

export function converter(
  storage: Storage,
  owner: { readonly name: string },
  property: string,
  transforms: readonly TransformMetadata[],
): (sent: SentValue) => unknown {
  const hasType = storage.findTypeMetadata(owner, property) !== undefined;
  return (sent: SentValue): unknown => {
    const { source, options: read } = sent;
    const hasRun =
      source !== undefined && occasion() === 'check' && (isInstance(source) || transformedCopies.has(source));
    if (hasRun) return checked(sent.value, sent);
    const options: ClassTransformOptions = {
      ...read.dialect?.foreignOptions,
      groups: read.groups?.slice(),
      version: read.version,
    };
    let isRunning = true;
    const step = (value: unknown, { transformFn }: TransformMetadata): unknown =>
      transformFn({
        value,
        key: property,
        // Few transforms ask for it, and it takes a pass over the object. Afterwards the input is another call's.
        get obj(): object | undefined {
          return isRunning ? sent.holder() : undefined;
        },
        type: TO_INSTANCE,
        options,
      } as TransformFnParams);
    const typed =
      hasType || options.enableImplicitConversion
        ? Transformation.forReading(storage, read).typed(sent.value, owner, property, sent.holder)
        : sent.value;
    const result = on('call', (): unknown => transforms.reduce(step, typed));
    isRunning = false;
    if (isPromise(result)) {
      // Nobody else will await it.
      result.catch((): void => {});
      throw new DefinitionError(asyncTransformProblem(`${owner.name}.${property}`));
    }
    const { kind } = sent.type;
    if (SCALARS.has(kind) && typeof sent.value === kind && typeof (result ?? sent.value) !== kind) {
      throw new DefinitionError(
        `The @Transform of ${owner.name}.${property} turns a ${kind}, which is the field's type, into another kind of ` +
          'value. Give the field the type of the result.',
      );
    }
    return typed !== sent.value && isRead(result, typed) ? sent.verified(result) : checked(result, sent);
  };
}
