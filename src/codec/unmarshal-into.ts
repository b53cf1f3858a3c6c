import { describeValue } from '../errors/describe.js';
import { InvalidUnmarshalError } from '../errors/errors.js';
import { readRuleOf } from '../registry/rules.js';
import type { TypeNode } from '../registry/type-node.js';
import type { TypeSpec } from '../registry/type-spec.js';
import { OPEN_BRACE } from '../wire/ascii.js';
import type { Decode } from './contracts.js';
import { type JsonData, planFor, readData, readType } from './read/call.js';
import { hookCall, isForHook } from './read/hooks.js';
import { Merge, typeOfTarget } from './read/merge.js';
import type { UnmarshalOptions } from './read/options.js';
import { mismatch } from './read/problems.js';
import type { Reader } from './read/reader.js';

/** Options of `unmarshalInto`. */
export interface UnmarshalIntoOptions extends UnmarshalOptions {
  /** The target's type, where the target does not show it: the values of a Map, or the class of a plain row. */
  type?: TypeSpec;
}

function hookMerger(type: TypeNode, target: object, merge: Merge): Decode | undefined {
  const hook = type.kind === 'class' ? readRuleOf(type.prototype).kind : undefined;
  if (hook !== 'unmarshalJSON' && hook !== 'unmarshalText') return undefined;
  return (reader: Reader): void => {
    if (!isForHook(reader, hook)) {
      mismatch(reader, `a value for ${hook}`);
      return;
    }
    const call = hookCall(reader, hook);
    merge.later((): (() => void) => {
      call(target);
      // It is the only change, so nothing can fail after it.
      return (): void => {};
    });
  };
}

function merger(type: TypeNode, target: object, merge: Merge): Decode | undefined {
  const intoObject = merge.into(type, target, false);
  if (intoObject === undefined) return hookMerger(type, target, merge);
  return (reader: Reader): unknown =>
    reader.bytes[reader.pos] === OPEN_BRACE ? intoObject(reader) : mismatch(reader, 'object');
}

/**
 * Reads JSON into an existing instance, Map or record, and returns it. Objects merge, and arrays are replaced.
 * On an error the target is as it was.
 */
export function unmarshalInto<T extends object>(data: JsonData, target: T, options: UnmarshalIntoOptions = {}): T {
  const plan = planFor(options, false);
  const merge = new Merge(plan);
  const isObject = typeof target === 'object' && target !== null;
  const type = options.type !== undefined ? readType(options.type) : isObject ? typeOfTarget(target) : undefined;
  const decode = type && merger(type, target, merge);
  if (decode === undefined) {
    throw new InvalidUnmarshalError(
      `Cannot read into ${describeValue(target)}. Give an instance of a declared class, a Map or a record, ` +
        'which is not frozen, or call unmarshal for a new value.',
    );
  }
  readData(data, options, decode, plan, (): void => merge.commit());
  return target;
}
