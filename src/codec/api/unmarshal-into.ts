import { describeValue } from '../../errors/describe.js';
import { InvalidUnmarshalError } from '../../errors/errors.js';
import { readRuleOf } from '../../registry/dispatch/rules.js';
import { builtModelOf, modelOf } from '../../registry/model/model.js';
import { type ClassNode, type TypeNode, withRules } from '../../registry/types/type-node.js';
import type { TypeSpec } from '../../registry/types/type-spec.js';
import { peekKind } from '../../wire/input/structure.js';
import { OPEN_BRACE } from '../../wire/text/ascii.js';
import { refuseToWait } from '../calls/async-types.js';
import { type JsonData, readData, readType, withPlan } from '../calls/read-call.js';
import { keepFromAfterRead } from '../merge/after-read.js';
import { checkAsClass, checkByRules } from '../merge/checks.js';
import { withLoans } from '../merge/lending.js';
import { forTarget, madeModelOf } from '../merge/made-model.js';
import { Merge, typeOfTarget } from '../merge/merge.js';
import { patchDecoder } from '../merge/removal.js';
import { keepOwnProperties, type Undo } from '../merge/snapshots.js';
import type { Decode, MergeSettings, ReadPlan } from '../read/contract.js';
import { callHook, hookData, hookName, isForHook } from '../read/hooks.js';
import type { UnmarshalOptions } from '../read/options.js';
import { mismatch } from '../read/problems.js';
import type { Reader } from '../read/reader.js';
import { isUnchangeable } from '../rules/defaults.js';
import { foundIn } from '../rules/real-classes.js';
import { memberOf } from '../rules/union-member.js';

/** Options of `unmarshalInto`. */
export interface UnmarshalIntoOptions extends UnmarshalOptions {
  /** Read as this type, whatever the target is. Nothing is set that the type does not name. */
  type?: TypeSpec;
  /** Read the input as a JSON Merge Patch, after RFC 7396: `null` deletes an entry, and unsets an optional field. */
  mergePatch?: boolean;
}

/** How a merge reads the values that it makes anew. */
const MERGE: MergeSettings = { modelOf: madeModelOf, forTarget };
const MERGE_PATCH: MergeSettings = { ...MERGE, patchDecoder };

function orByHook(
  type: TypeNode,
  target: object,
  { changes }: Merge,
  plan: ReadPlan,
  otherwise: Decode | undefined,
): Decode | undefined {
  const hook = type.kind === 'class' ? readRuleOf(type.prototype).kind : undefined;
  if (hook !== 'unmarshalJSON' && hook !== 'unmarshalText') return otherwise;
  return (reader: Reader): unknown => {
    const start = reader.pos;
    if (!isForHook(hook, peekKind(reader)))
      return otherwise === undefined ? mismatch(reader, `a value for ${hook}`) : otherwise(reader);
    const data = hookData(reader, hook);
    changes.add(start, hookName(target, hook), (undoes: Undo[]): void => {
      undoes.push(keepOwnProperties(target));
      callHook(target, hook, data);
    });
    const merged = { reader, start, target };
    checkAsClass(changes, merged, modelOf(type as ClassNode), plan);
    return checkByRules(changes, merged, type);
  };
}

function decoderInto(type: TypeNode, target: object, merge: Merge, plan: ReadPlan): Decode | undefined {
  const member = type.kind === 'union' && type.base !== undefined ? memberOf(type, target) : undefined;
  const own = member === undefined ? type : withRules(member, type.rules);
  const merger = isUnchangeable(target) ? undefined : merge.mergerFor(own, target, false);
  const intoObject =
    merger &&
    ((reader: Reader): unknown =>
      reader.bytes[reader.pos] === OPEN_BRACE ? merger(reader, target) : mismatch(reader, 'object'));
  return orByHook(type, target, merge, plan, intoObject);
}

/**
 * Reads JSON into an existing instance, Map or record, and returns it. Objects merge, and arrays are replaced.
 * On an error the target is as it was.
 */
export function unmarshalInto<T extends object>(data: JsonData, target: T, options: UnmarshalIntoOptions = {}): T {
  const merging = options.mergePatch ? MERGE_PATCH : MERGE;
  return withPlan(
    options,
    false,
    (plan: ReadPlan): T => withLoans((): T => readInto(data, target, options, plan)),
    merging,
  );
}

function readInto<T extends object>(data: JsonData, target: T, options: UnmarshalIntoOptions, plan: ReadPlan): T {
  const merge = new Merge(plan, options.type !== undefined);
  const isObject = typeof target === 'object' && target !== null;
  const type = options.type !== undefined ? readType(options.type) : isObject ? typeOfTarget(target) : undefined;
  const decode = type && isObject ? decoderInto(type, target, merge, plan) : undefined;
  if (type === undefined || decode === undefined) {
    if (isObject && builtModelOf(target) !== undefined) {
      throw new InvalidUnmarshalError(
        `Cannot read into ${describeValue(target)}, which its construct has built. Merge into the object that holds it, or call unmarshal.`,
      );
    }
    const advice =
      options.type === undefined
        ? 'Give an instance of a declared class, a Map or a record, which is not frozen'
        : 'Give a class, a t.map or a t.record as the type, and a target of that shape which is not frozen';
    throw new InvalidUnmarshalError(
      `Cannot read into ${describeValue(target)}. ${advice}, or call unmarshal for a new value.`,
    );
  }
  refuseToWait(type, options);
  readData(data, options, {
    type,
    real: foundIn.bind(undefined, target),
    decode,
    plan,
    commit(reader: Reader): void {
      keepFromAfterRead(merge.changes, reader, target);
      merge.changes.commit(reader);
    },
  });
  return target;
}
