import { type JsonError, UnsupportedTypeError } from '../../errors/errors.js';
import { className } from '../../registry/declarations/instances.js';
import { checksOf, levelsOf } from '../../registry/declarations/store.js';
import { isCustom, isUndeclaredEntity, readRuleOf, readsFields, writeRuleOf } from '../../registry/dispatch/rules.js';
import type { View } from '../../registry/fields/view.js';
import { afterReadsOf } from '../../registry/model/class-checks.js';
import { modelOf } from '../../registry/model/model.js';
import { isFile } from '../../registry/support/files.js';
import { once } from '../../registry/support/memo.js';
import { inherits } from '../../registry/support/prototypes.js';
import { ANY, EXACT_ANY, UNTYPED } from '../../registry/types/built-ins.js';
import { arrayNode, type ClassNode, type CodecNode, recordNode } from '../../registry/types/type-node.js';
import { kindOfByte, peekKind, readNull } from '../../wire/input/structure.js';
import { brought } from '../read/brought.js';
import { finished } from '../read/chain.js';
import { classFinish } from '../read/class-finish.js';
import { codecDecoder } from '../read/codec.js';
import type { Decode, ReadPlan } from '../read/contract.js';
import { runForeign } from '../read/foreign.js';
import { hookData, isForHook, madeByHook } from '../read/hooks.js';
import { instanceMaker } from '../read/instances.js';
import { invalid, mismatch } from '../read/problems.js';
import { readRawObject } from '../read/raw-values.js';
import type { Reader } from '../read/reader.js';
import { Refusal } from '../read/refusal.js';
import type { Finish, Mark, Run } from '../read/run.js';
import { isBareRecord } from '../rules/collections.js';
import { byClass, objectRule, strayRule, writesFields } from '../rules/object-rule.js';
import { passingOn } from '../settings/passing.js';
import { customEncoder } from '../write/by-rule.js';
import type { Encode, WritePlan } from '../write/contract.js';
import { refuseEntity, refuseThenable, unsupported } from '../write/entries.js';
import { fileEncoder } from '../write/files.js';
import { fieldsEncoder, keyEncoder } from '../write/reference.js';
import { sharedEncoder } from '../write/shared.js';
import type { WriteState } from '../write/state.js';
import { strayEncoder } from '../write/stray.js';

/** For a class that has fields, an encoder, a codec or a hook. */
function ownEncoder(type: ClassNode, flags: number, plan: WritePlan): Encode {
  if (!writesFields(type)) return customEncoder(type.prototype, flags, plan) as Encode;
  return fieldsEncoder(plan.classWriter(type), flags);
}

function refuseFile(_: WriteState, file: unknown): never {
  throw unsupported(file, 'Send it with toForm. On a server, make its field writeOnly.');
}

/**
 * For a class that declares nothing, such as a Decimal. Its instances are written as in a field with no type, but its
 * `toJSON` may give anything: the field names the class.
 */
function undeclaredEncoder(type: ClassNode, flags: number, plan: WritePlan): Encode {
  const byValue = once(
    (): Encode => plan.encoder(writeRuleOf(type.prototype).kind === 'toJSON' ? ANY : UNTYPED, flags),
  );
  const stray = strayEncoder(type, flags, plan, strayRule(UNTYPED, plan.isTyped));
  const isEntity = isUndeclaredEntity(type.prototype);
  const asFile = isFile(type.prototype) ? fileEncoder(refuseFile) : undefined;
  return (writer: WriteState, value: unknown): void => {
    // A row of an entity has the same columns as an instance.
    if (isEntity && isBareRecord(value)) refuseEntity(value);
    (inherits(value as object, type.prototype) ? (asFile ?? byValue()) : stray)(writer, value);
  };
}

export function classEncoder(type: ClassNode, flags: number, plan: WritePlan): Encode {
  if (!writesFields(type) && !isCustom(writeRuleOf(type.prototype))) return undeclaredEncoder(type, flags, plan);
  const own = ownEncoder(type, flags, plan);
  const isOwn = plan.ownTest(type.prototype);
  const stray = keyEncoder([type], flags, plan, strayEncoder(type, flags, plan));

  const encoderFor = byClass((value: object): Encode => {
    const rule = objectRule(type, value, plan.isTyped);
    switch (rule.kind) {
      case 'class':
        return rule.type === type ? own : ownEncoder(rule.type, flags, plan);
      case 'shared':
        return sharedEncoder(type, rule.own, flags, plan, ownEncoder);
      case 'list':
        return plan.encoder(arrayNode(type), flags);
      case 'wrapper':
        return stray;
      case 'refused':
        throw unsupported(value, rule.advice);
    }
  });

  const pick = (value: object): Encode => {
    if (isOwn.holds(value) || Object.getPrototypeOf(value) === type.prototype) return own;
    if (value.constructor !== Object) return encoderFor(value);
    refuseThenable(value);
    return own;
  };
  return passingOn(
    (writer: WriteState, value: unknown): void =>
      (typeof value === 'object' && value !== null ? pick(value) : stray)(writer, value),
    pick,
  );
}

function fieldsDecoder(type: ClassNode, plan: ReadPlan): Decode {
  const own = plan.classReader(type);
  return passingOn(
    (reader: Reader): unknown => own.read(reader),
    (): Decode => own.read,
  );
}

/** Guessing at a constructor's arguments could build anything, so an undeclared class is never made. */
export function refuseUnread({ prototype }: ClassNode, run: Run, at: Mark, isNull: boolean): undefined {
  const name = className(prototype);
  if (isFile(prototype)) return invalid(run, at, 'a file', 'Send it in a form, as multipart/form-data.');
  if (isNull) return invalid(run, at, name);
  const message = `Nothing says how to read ${name}. Declare its fields with @Json, or call addCodec(${name}, …).`;
  throw new Refusal(at, (): JsonError => new UnsupportedTypeError(message));
}

/** For a class with no declared fields, which the run's dialect knows how to make. */
export function madeByDialect(
  { prototype }: ClassNode,
  plain: object,
  run: Run,
  at: Mark,
  { isInItem }: ReadPlan,
): unknown {
  return runForeign(run, { at, below: [], isInItem }, `Reading ${className(prototype)}`, (options: unknown): unknown =>
    run.dialect?.makerOf(prototype)?.(plain, options as never),
  );
}

/** For a class that another library makes from a parsed object. */
export function foreignCodec(
  convert: (plain: unknown, view: View) => unknown,
  { view }: ReadPlan,
): Pick<CodecNode, 'wire' | 'decode'> {
  return { wire: recordNode(EXACT_ANY), decode: (plain: unknown): unknown => convert(plain, view) };
}

/** The checks of a class whose instances a hook or a codec makes. */
export function checksOfMade(type: ClassNode, plan: ReadPlan): Finish | undefined {
  const hasRules = checksOf(levelsOf(type.prototype)).length + afterReadsOf(type.prototype, []).length > 0;
  return hasRules ? classFinish(modelOf(type), plan) : undefined;
}

export function undeclaredDecoder(type: ClassNode, usual: Decode, plan: ReadPlan): Decode {
  return (reader: Reader): unknown => {
    const start = reader.pos;
    if (reader.dialect?.makerOf(type.prototype) === undefined) return usual(reader);
    if (peekKind(reader) !== 'object') return mismatch(reader, 'object');
    return madeByDialect(type, readRawObject(reader), reader, start, plan);
  };
}

export function classDecoder(type: ClassNode, quoted: boolean, plan: ReadPlan): Decode {
  const rule = readRuleOf(type.prototype, plan.isRelaxed);
  const forTarget = (decode: Decode): Decode => finished(decode, plan.merging?.forTarget(type, plan));
  const checked = (decode: Decode): Decode => forTarget(finished(decode, checksOfMade(type, plan)));
  if (rule.kind === 'codec') return checked(codecDecoder(rule.node(), quoted, plan));
  if (rule.kind === 'fields' || type.tags.length > 0) return fieldsDecoder(type, plan);
  const orByDialect = (usual: Decode): Decode => brought.undeclaredDecoder?.(type, usual, plan) ?? usual;
  if (rule.kind === 'foreign')
    return forTarget(orByDialect(codecDecoder(foreignCodec(rule.convert, plan), false, plan)));
  if (rule.kind === 'none') {
    const refuse = (reader: Reader): unknown => {
      const start = reader.pos;
      return refuseUnread(type, reader, start, peekKind(reader) === 'null' && readNull(reader) === null);
    };
    return orByDialect(refuse);
  }
  const hook = rule.kind;
  const expected = hook === 'unmarshalText' ? 'string' : 'a value';
  const hasFields = hook === 'unmarshalText' && readsFields(type);
  const otherwise = hasFields ? fieldsDecoder(type, plan) : (reader: Reader): unknown => mismatch(reader, expected);
  const create = instanceMaker(modelOf(type), false);
  const byHook = checked((reader: Reader): unknown => {
    const [start, data] = [reader.pos, hookData(reader, hook)];
    return madeByHook(create(), hook, data, start);
  });
  return (reader: Reader): unknown =>
    (isForHook(hook, kindOfByte(reader.bytes[reader.pos])) ? byHook : otherwise)(reader);
}
