// A server lets classwire do the transformations that concern the request or the reply in hand, whichever package's
// function the application calls.
import type { ClassTransformOptions } from 'class-transformer';
import type { Direction } from './metadata.js';

/** Gives the result, or nothing to leave the value to the function that was called. */
export type Handover = (
  direction: Direction,
  value: object,
  type: unknown,
  options: ClassTransformOptions | undefined,
) => unknown;

export const handovers = new Set<Handover>();

export function firstResult(offered: Iterable<Handover>, call: Parameters<Handover>): unknown {
  for (const handover of offered) {
    const result = handover(...call);
    if (result !== undefined) return result;
  }
  return undefined;
}

export function handedOver(...call: Parameters<Handover>): unknown {
  return firstResult(handovers, call);
}
