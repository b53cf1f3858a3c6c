// The order of a parameter's pipes, with classwire's reading among them: where one asks for the instance, or else
// before those of the parameter itself.
import type { PipeTransform } from '@nestjs/common';
import type { Chain } from '../internals/pipes-consumer.js';
import { isValidating, type Validating } from '../internals/validation-pipe.js';
import { asksForInstance, declaredItemsOf } from './claim.js';
import { isOverridden, JsonPipe } from './pipe.js';
import type { Claim } from './read.js';

/** Stands in the order of pipes for classwire's own turn. */
export const READING = Symbol('reading');

/** A subclass of JsonPipe, and the steps that its `super.transform` takes. */
export class Enclosing {
  readonly pipe: JsonPipe;
  readonly steps: readonly Step[];

  constructor(pipe: JsonPipe, steps: readonly Step[]) {
    this.pipe = pipe;
    this.steps = steps;
  }
}

export type Step = PipeTransform | Enclosing | typeof READING;

/** A ValidationPipe without `transform` gives on what it got, so it waits until the pipes that want that have run. */
export function stepsOf({ before, after }: Chain, { validating }: Claim, isEncoded: boolean): Step[] {
  const all = [...before, ...after];
  // With only ValidationPipes, as nearly always, there is nothing to reorder.
  if (all.every((pipe: PipeTransform): boolean => validating.includes(pipe as Validating))) return [...all, READING];
  const own = all.findIndex((pipe: PipeTransform): boolean => pipe instanceof JsonPipe);
  const substitute = (pipe: PipeTransform): Step[] => {
    if (isValidating(pipe)) return validating.includes(pipe) ? [pipe] : [];
    if (!(pipe instanceof JsonPipe)) return [declaredItemsOf(pipe)?.inner ?? pipe];
    return isOverridden(pipe) ? [new Enclosing(pipe, [])] : [];
  };
  const asked = own >= 0 ? own : before.length + Math.max(0, after.findIndex(asksForInstance));
  const turn = isEncoded && own < 0 ? all.length : asked;
  const [early, late] = [
    all.slice(0, turn).flatMap(substitute),
    all.slice(own < 0 ? turn : turn + 1).flatMap(substitute),
  ];
  const waits = (step: Step): boolean => isValidating(step) && (isEncoded || !step.isTransformEnabled);
  // A pipe that validates and comes next does the reading, so that the exception is its own.
  const next = late.findIndex((step: Step): boolean => !isValidating(step));
  const reading: Step[] = [...early.filter(waits), ...late.splice(0, next < 0 ? late.length : next), READING];
  const first = early.filter((step: Step): boolean => !waits(step));
  const reader = all[own] as JsonPipe | undefined;
  if (reader === undefined || !isOverridden(reader)) return [...first, ...reading, ...late];
  // A subclass of JsonPipe gets what was sent, so it comes before a ValidationPipe that would do the reading.
  const enclosed = first.some(isValidating) ? first.splice(first.findIndex(isValidating)) : [];
  return [...first, new Enclosing(reader, [...enclosed, ...reading]), ...late];
}
