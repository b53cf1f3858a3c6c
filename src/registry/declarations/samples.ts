// The one instance that shows the initial values of a class. A constructor may fail only for a while, as before a
// connection is open, so a failure is not kept, and neither is what was worked out without the instance.

import { prototypeChain } from '../support/prototypes.js';
import { invalidate } from '../support/revision.js';
import { isSampling, sampleOf } from './instances.js';

type Sampler = () => object | undefined;

/** The samplers that have failed, and how many reads have begun since. */
const failed = new Map<WeakRef<Sampler>, number>();

/** Whether the class is not meant to be made without arguments, so that a failure is no accident. */
export function takesArguments(prototype: object): boolean {
  return prototypeChain(prototype)
    .slice(0, -1)
    .some((link: object): boolean => link.constructor.length > 0);
}

export function sampler(prototype: object, make: () => object): Sampler {
  let instance: object | undefined;
  let hasFailed = false;
  const sample: Sampler = (): object | undefined => {
    if (instance !== undefined) return instance;
    instance = sampleOf(prototype, make);
    if (instance !== undefined && hasFailed) invalidate();
    if (instance !== undefined || hasFailed || isSampling()) return instance;
    hasFailed = true;
    if (!takesArguments(prototype) && typeof WeakRef === 'function') failed.set(new WeakRef(sample), 0);
    return undefined;
  };
  return sample;
}

/** Before a read. The tries get ever rarer, so that a class which always fails costs next to nothing. */
export function retrySamples(): void {
  if (failed.size === 0 || isSampling()) return;
  for (const [reference, reads] of failed) {
    const sample = reference.deref();
    const isDue = (reads & (reads + 1)) === 0;
    if (sample === undefined || (isDue && sample() !== undefined)) failed.delete(reference);
    else failed.set(reference, reads + 1);
  }
}
