import { invalidArgument } from '../../errors/errors.js';

/** Checks an option that takes one of a few words. */
export function choice<T extends string>(name: string, given: T | undefined, allowed: readonly T[]): T | undefined {
  if (given === undefined || allowed.includes(given)) return given;
  throw invalidArgument(`${name} must be '${allowed.join("' or '")}', but is ${String(given)}.`);
}
