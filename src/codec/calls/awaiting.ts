// Makes a call that reads wait for its async checks. The call itself stays synchronous, and hands them over at its end.

import { UnmarshalTypeError } from '../../errors/errors.js';
import type { TypeNode } from '../../registry/types/type-node.js';
import { brought } from '../read/brought.js';
import type { Settle, UnmarshalOptions } from '../read/options.js';
import { CannotWait } from '../read/refusal.js';
import type { Run, Waiting } from '../read/run.js';
import { PendingChecks } from '../read/waiting.js';
import { asynchronyOf } from './async-types.js';

type Read<T> = (options: UnmarshalOptions) => T;

function waitingFor(run: Run): Waiting {
  return new PendingChecks(run);
}

/** Gives or throws what `read` does without the async checks. If there are any, `defer` gets the rest of the work. */
export function deferring<T>(
  type: TypeNode,
  options: UnmarshalOptions,
  read: Read<T>,
  defer: (settle: Settle) => void,
): T {
  if (asynchronyOf(type, options) === 'never') {
    try {
      return read(options);
    } catch (error) {
      // The program's first async check may stand in a function, `() => t.refine(…)`, that only this reading has called.
      if (!(error instanceof CannotWait) || asynchronyOf(type, options) === 'never') throw error;
    }
  }
  brought.waitingFor = waitingFor;
  return read({ ...options, defer });
}

/** Gives a promise only where there is an async check to run. */
export function awaiting<T>(type: TypeNode, options: UnmarshalOptions, read: Read<T>): T | Promise<T> {
  let rest: Settle | undefined;
  try {
    const result = deferring(type, options, read, (settle: Settle): void => {
      rest = settle;
    });
    if (rest === undefined) return result;
  } catch (error) {
    if (rest === undefined || !(error instanceof UnmarshalTypeError)) throw error;
  }
  return rest() as Promise<T>;
}
