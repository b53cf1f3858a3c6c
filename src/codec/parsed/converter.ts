// A converter reads a parsed value as a type. It is a list of steps and no nest of calls, so that a level of the input
// takes two frames of the stack, however many types pass its value on.

import type { Advice } from '../../errors/issue.js';
import type { PathSegment } from '../../errors/path.js';
import { ANY } from '../../registry/types/built-ins.js';
import type { TypeNode } from '../../registry/types/type-node.js';
import type { ReadPlan } from '../read/contract.js';
import { invalid } from '../read/problems.js';
import type { Finish } from '../read/run.js';
import type { ValueRun } from './value-run.js';

/** Gives `undefined` for a value that does not fit, once it has reported that. */
export type Convert = (given: unknown, run: ValueRun, depth: number) => unknown;

export interface Converter {
  readonly type: TypeNode;
  /** Gives the converter that the value goes to next. */
  readonly pick: ((given: unknown, run: ValueRun) => Converter) | undefined;
  /** Gets the result of that one. */
  readonly finish: Finish | undefined;
  /** Without a `pick`, this reads the value. */
  convert: Convert | undefined;
  /** One whose `convert` does all that this one does, with no picking. With a `finish`, it takes only data. */
  shortcut: Converter | undefined;
}

/** With `quoted`, numbers and booleans may stand in quotes. */
export type ConverterOf = (type: TypeNode, quoted: boolean, plan: ReadPlan) => Converter;

export function converting(type: TypeNode, convert: Convert): Converter {
  return { type, pick: undefined, finish: undefined, convert, shortcut: undefined };
}

export function picking(type: TypeNode, pick: Converter['pick'], finish?: Finish): Converter {
  return { type, pick, finish, convert: undefined, shortcut: undefined };
}

export function finishing(inner: Converter, finish: Finish | undefined, type: TypeNode = inner.type): Converter {
  if (finish === undefined) return inner;
  const converter = picking(type, (): Converter => inner, finish);
  const { shortcut } = inner;
  converter.shortcut =
    shortcut &&
    converting(type, (data: unknown, run: ValueRun, depth: number): unknown => {
      const problemCount = run.problems.length;
      const value = (shortcut.convert as Convert)(data, run, depth);
      run.depth = depth;
      return finish(run, value, data, problemCount);
    });
  return converter;
}

export function giving(result: unknown): Converter {
  return converting(ANY, (): unknown => result);
}

export const NULL: Converter = giving(null);

export function refusing(expected: string, advice?: Advice): Converter {
  return converting(ANY, (given: unknown, run: ValueRun): unknown => invalid(run, given, expected, advice));
}

/** `key` is that of the value in its container. Without one, the caller has to `leave` the value. */
export function convertValue(
  first: Converter,
  value: unknown,
  run: ValueRun,
  depth: number,
  key?: PathSegment,
): unknown {
  const problemCount = run.problems.length;
  const outer = key === undefined ? undefined : run.stepTo(key);
  let given = value;
  let result: unknown;
  try {
    given = run.given(value, first.type);
    run.depth = depth;
    let step = first;
    let finishes: Finish[] | undefined;
    for (; step.pick !== undefined; step = step.pick(given, run)) {
      if (step.finish !== undefined) finishes = finishes === undefined ? [step.finish] : [step.finish, ...finishes];
    }
    result = (step.convert as Convert)(given, run, depth);
    if (finishes !== undefined) result = finishAll(finishes, result, given, run, depth, problemCount);
  } catch (error) {
    throw run.thrownUnder(error, key, given);
  }
  if (key !== undefined && run.problems.length > problemCount) run.leave(problemCount, key);
  if (outer !== undefined) run.here = outer;
  return result;
}

function finishAll(
  all: Finish[],
  value: unknown,
  given: unknown,
  run: ValueRun,
  depth: number,
  problemCount: number,
): unknown {
  let result = value;
  run.depth = depth;
  for (const finish of all) result = finish(run, result, given, problemCount);
  return result;
}
