import { type JsonError, UnsupportedTypeError } from '../../errors/errors.js';
import { className } from '../../registry/declarations/instances.js';
import { checksOf, levelsOf } from '../../registry/declarations/store.js';
import { isCustom, isUndeclaredEntity, readRuleOf, readsFields, writeRuleOf } from '../../registry/dispatch/rules.js';
import { afterReadsOf } from '../../registry/model/class-checks.js';
import { modelOf } from '../../registry/model/model.js';
import { once } from '../../registry/support/memo.js';
import { inherits } from '../../registry/support/prototypes.js';
import { ANY, EXACT_ANY, UNTYPED } from '../../registry/types/built-ins.js';
import { arrayNode, type ClassNode, recordNode } from '../../registry/types/type-node.js';
import { peekKind } from '../../wire/input/structure.js';
import { withClassChecks } from '../read/checks.js';
import type { Decode, ReadPlan } from '../read/contract.js';
import { convertingDecoder } from '../read/convert.js';
import { runForeign } from '../read/foreign.js';
import { hookDecoder, isForHook } from '../read/hooks.js';
import { instanceMaker } from '../read/instances.js';
import { isKeptAs, takeLive } from '../read/live.js';
import { mismatch } from '../read/problems.js';
import { readRawValue } from '../read/raw-values.js';
import type { Reader } from '../read/reader.js';
import { Refusal } from '../read/refusal.js';
import { isBareRecord } from '../rules/collections.js';
import { byClass, objectRule, strayRule, writesFields } from '../rules/object-rule.js';
import { passingOn } from '../settings/passing.js';
import { customEncoder } from '../write/by-rule.js';
import type { Encode, WritePlan } from '../write/contract.js';
import { refuseEntity, refuseThenable, unsupported } from '../write/entries.js';
import { keyEncoder, tableEncoder } from '../write/reference.js';
import { sharedEncoder } from '../write/shared.js';
import type { WriteState } from '../write/state.js';
import { strayEncoder } from '../write/stray.js';

/** For a class that has fields, an encoder, a codec or a hook. */
function ownEncoder(type: ClassNode, flags: number, plan: WritePlan): Encode {
  if (!writesFields(type)) return customEncoder(type.prototype, flags, plan) as Encode;
  return tableEncoder(plan.table(type), flags);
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
  return (writer: WriteState, value: unknown): void => {
    // A row of an entity has the same columns as an instance.
    if (isEntity && isBareRecord(value)) refuseEntity(value);
    (inherits(value as object, type.prototype) ? byValue() : stray)(writer, value);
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
  const table = plan.table(type);
  return passingOn(
    (reader: Reader): unknown => table.read(reader),
    (): Decode => table.read,
  );
}

/** Guessing at a constructor's arguments could build anything, so an undeclared class is never made. */
function refusingDecoder(type: ClassNode): Decode {
  const name = className(type.prototype);
  const message = `Nothing says how to read ${name}. Declare its fields with @Json, or call addCodec(${name}, …).`;
  return (reader: Reader): unknown => {
    if (peekKind(reader) === 'null') return mismatch(reader, name);
    if (isKeptAs(type, reader.live?.get(reader.pos))) return takeLive(reader);
    throw new Refusal(reader.pos, (): JsonError => new UnsupportedTypeError(message));
  };
}

/** For a class with no declared fields, which a dialect may know how to make. */
function undeclaredDecoder(type: ClassNode, usual: Decode, { isInItem }: ReadPlan): Decode {
  const culprit = `Reading ${className(type.prototype)}`;
  return (reader: Reader): unknown => {
    const make = reader.dialect?.makerOf(type.prototype);
    const offset = reader.pos;
    const live = reader.live?.get(offset);
    if (make === undefined) return usual(reader);
    if (inherits(live as object, type.prototype)) return takeLive(reader);
    if (live === undefined ? peekKind(reader) !== 'object' : !isBareRecord(live)) return mismatch(reader, 'object');
    const plain = readRawValue(reader) as object;
    return runForeign(reader, { offset, below: [], isInItem }, culprit, (options: unknown): unknown =>
      make(plain, options as never),
    );
  };
}

export function classDecoder(type: ClassNode, quoted: boolean, plan: ReadPlan): Decode {
  const rule = readRuleOf(type.prototype, plan.isRelaxed);
  const forTarget = (decode: Decode): Decode => plan.merging?.forTarget(type, decode, plan) ?? decode;
  const hasRules = (): boolean =>
    checksOf(levelsOf(type.prototype)).length + afterReadsOf(type.prototype, []).length > 0;
  const checked = (decode: Decode): Decode =>
    forTarget(hasRules() ? withClassChecks(modelOf(type), plan, decode) : decode);
  if (rule.kind === 'codec') return checked(convertingDecoder(rule.node(), quoted, plan));
  if (rule.kind === 'fields' || type.tags.length > 0) return fieldsDecoder(type, plan);
  if (rule.kind === 'foreign') {
    const decode = (plain: unknown): unknown => rule.convert(plain, plan.view);
    const converting = convertingDecoder({ wire: recordNode(EXACT_ANY), decode }, false, plan);
    return forTarget(undeclaredDecoder(type, converting, plan));
  }
  if (rule.kind === 'none') return undeclaredDecoder(type, refusingDecoder(type), plan);
  const hasFields = rule.kind === 'unmarshalText' && readsFields(type);
  const expected = rule.kind === 'unmarshalText' ? 'string' : 'a value';
  const otherwise = hasFields ? fieldsDecoder(type, plan) : (reader: Reader): unknown => mismatch(reader, expected);
  const hook = rule.kind;
  const byHook = checked(hookDecoder(hook, instanceMaker(modelOf(type), false)));
  return (reader: Reader): unknown => (isForHook(reader, hook) ? byHook : otherwise)(reader);
}
