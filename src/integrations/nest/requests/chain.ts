// Runs the pipes of a parameter, with classwire's reading in its place among them: where one asks for the instance,
// or else before those of the parameter itself.

import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';
import type { ClassTransformOptions } from 'class-transformer';
import { remember } from '../../../registry/memo.js';
import { readsFields } from '../../../registry/rules.js';
import { resolveCallType } from '../../../registry/type-spec.js';
import { firstResult, type Handover } from '../../class-transformer/handover.js';
import { type Direction, TO_COPY, TO_INSTANCE } from '../../class-transformer/metadata.js';
import { isObject } from '../../class-transformer/target.js';
import type { Chain } from '../internals/pipes-consumer.js';
import { byRealPackage } from '../internals/transformer.js';
import { isValidating, TAKE_OVER, type TakenMetadata, type Validating } from '../internals/validation-pipe.js';
import { Argument } from './argument.js';
import { asksForInstance, claimOf, declaredItemsOf, isByProperty, isConverter, runsRules, type Site } from './claim.js';
import { isDeclaredClass } from './classes.js';
import { JsonPipe } from './pipe.js';
import type { Claim } from './read.js';

/** By each value that pipes are at work on: what stands in for class-transformer. Parameters may share a value. */
const inPipes = new WeakMap<object, Set<Handover>>();

export const argumentHandover: Handover = (...call: Parameters<Handover>): unknown =>
  firstResult(inPipes.get(call[1]) ?? [], call);

function offer(value: object, handover: Handover): void {
  remember(inPipes, value, (): Set<Handover> => new Set()).add(handover);
}

async function runPipe(
  pipe: PipeTransform,
  value: unknown,
  metadata: ArgumentMetadata,
  handover?: Handover,
): Promise<unknown> {
  if (handover === undefined || !isObject(value)) return pipe.transform(value, metadata);
  offer(value, handover);
  try {
    return await pipe.transform(value, metadata);
  } finally {
    inPipes.get(value)?.delete(handover);
  }
}

async function runAsUsual({ value, metadata, before, after }: Chain, handover?: Handover): Promise<unknown> {
  let result = await value;
  for (const pipe of [...before, ...after]) result = await runPipe(pipe, result, { ...metadata }, handover);
  return result;
}

/** For the pipes of one argument, in which classwire's drop-in would go by wire names. */
async function runByPropertyNames(chain: Chain): Promise<unknown> {
  const made: object[] = [];
  const handover: Handover = (...[direction, value, type, options]: Parameters<Handover>): unknown => {
    if (direction === TO_COPY) return undefined;
    inPipes.delete(value);
    const result = byRealPackage(direction, value, type, options);
    // A ValidationPipe may flatten its instance again.
    if (isObject(result)) {
      offer(result, handover);
      made.push(result);
    }
    return result;
  };
  try {
    return await runAsUsual(chain, handover);
  } finally {
    for (const result of made) inPipes.delete(result);
  }
}

/** Stands in the order of pipes for classwire's own turn. */
const READING = Symbol('reading');
type Step = PipeTransform | typeof READING;

/** A ValidationPipe without `transform` gives on what it got, so it waits until the pipes that want that have run. */
function stepsOf({ before, after }: Chain, { validating }: Claim, isEncoded: boolean): Step[] {
  const substitute = (pipe: PipeTransform): PipeTransform[] => {
    if (isValidating(pipe)) return validating.includes(pipe) ? [pipe] : [];
    return pipe instanceof JsonPipe ? [] : [declaredItemsOf(pipe)?.inner ?? pipe];
  };
  const all = [...before, ...after];
  // With only ValidationPipes, as nearly always, there is nothing to reorder.
  if (all.every((pipe: PipeTransform): boolean => validating.includes(pipe as Validating))) return [...all, READING];
  const own = all.findIndex((pipe: PipeTransform): boolean => pipe instanceof JsonPipe);
  const asked = own >= 0 ? own : before.length + Math.max(0, after.findIndex(asksForInstance));
  const turn = isEncoded && own < 0 ? all.length : asked;
  const [early, late] = [all.slice(0, turn).flatMap(substitute), all.slice(turn).flatMap(substitute)];
  const waits = (pipe: PipeTransform): boolean => isValidating(pipe) && (isEncoded || !pipe.isTransformEnabled);
  // A pipe that validates and comes next does the reading, so that the exception is its own.
  const next = late.findIndex((pipe: PipeTransform): boolean => !asksForInstance(pipe));
  const following = late.splice(0, next < 0 ? late.length : next);
  return [
    ...early.filter((pipe: PipeTransform): boolean => !waits(pipe)),
    ...early.filter(waits),
    ...following,
    READING,
    ...late,
  ];
}

async function runClaimed(chain: Chain, claim: Claim, isEncoded: boolean): Promise<unknown> {
  const argument = new Argument(claim, chain.metadata, chain.value);
  const takeOver = (pipe: Validating, value: unknown, given: ArgumentMetadata): Promise<unknown> | undefined => {
    const metatype = pipe.expectedType ?? given.metatype;
    if (!isDeclaredClass(metatype)) return pipe.expectedType ? undefined : argument.take(value, pipe);
    return pipe.toValidate(metatype === given.metatype ? given : { ...given, metatype })
      ? argument.take(value, pipe)
      : undefined;
  };
  const handover: Handover = (
    direction: Direction,
    value: object,
    type: unknown,
    options?: ClassTransformOptions,
  ): unknown => (direction === TO_INSTANCE ? argument.lend(value, type, options) : undefined);
  let { value } = chain;
  let isValidated = claim.validating.length > 0;
  for (const step of stepsOf(chain, claim, isEncoded)) {
    if (step === READING) {
      value = await argument.take(value, isValidated ? 'none' : 'own');
    } else {
      const metadata: TakenMetadata = Object.assign({ [TAKE_OVER]: takeOver }, chain.metadata);
      value = await runPipe(step, value, metadata, handover);
      if (argument.settle(value) && runsRules(step)) isValidated = true;
    }
  }
  return value;
}

/** A scalar cannot be an object of fields, so it is meant for a pipe: the parameter's, or any for a part of the path. */
function isForConverter({ value, metadata, before, after }: Chain, { type }: Claim): boolean {
  const pipes = metadata.type === 'param' ? [...before, ...after] : after;
  if (isObject(value) || value === undefined || value === null || !pipes.some(isConverter)) return false;
  const node = resolveCallType(type);
  return (
    node.kind === 'list' ||
    (node.kind === 'union' ? node.base !== undefined : node.kind === 'class' && readsFields(node))
  );
}

export function runChain(chain: Chain, site: Site): Promise<unknown> {
  const { value, metadata, before, after } = chain;
  if (isByProperty(site.transport) && metadata.type !== 'custom') {
    const isForAll = (pipe: PipeTransform): boolean => pipe instanceof JsonPipe && pipe.type === undefined;
    return runByPropertyNames({ ...chain, before: before.filter((pipe: PipeTransform): boolean => !isForAll(pipe)) });
  }
  const claim = claimOf(metadata, [...before, ...after], site);
  if (claim === undefined) return runAsUsual(chain);
  if (!isForConverter(chain, claim)) return runClaimed(chain, claim, false);
  // What a pipe parses out of JSON text is still the sender's. What it looks up by an id is the application's.
  const isEncoded =
    /^\s*[[{]/.test(String(value)) || after.some((pipe: PipeTransform): boolean => pipe instanceof JsonPipe);
  return isEncoded ? runClaimed(chain, claim, true) : runAsUsual(chain);
}
