// Follows the types of a value through its wire form. The encoders have chosen what is shown. All that is added here
// are the values that `omitEmpty`, `omitNull` and `omitDefault` have left out, which a patch may have to send.

import type { PathSegment } from '../../errors/path.js';
import { type RegisteredCodec, registeredReader } from '../../registry/dispatch/custom.js';
import { prototypeOf, readRuleOf, readsFields, unwrapped } from '../../registry/dispatch/rules.js';
import { type FieldModel, isRest, keysTo } from '../../registry/fields/field-model.js';
import { wholeField } from '../../registry/fields/paths.js';
import { isInView, isWritten } from '../../registry/fields/view.js';
import { type ClassModel, modelOf } from '../../registry/model/model.js';
import { isTag } from '../../registry/model/tag-field.js';
import { attempt } from '../../registry/support/attempt.js';
import { once, remember } from '../../registry/support/memo.js';
import { ANY, STRING } from '../../registry/types/built-ins.js';
import {
  type ClassNode,
  type CodecNode,
  classNode,
  isByValue,
  isEnveloped,
  type MapNode,
  type OneOfNode,
  type RecordNode,
  type TypeNode,
  takesNull,
  type UnionNode,
  unrefined,
  withoutLazy,
  withoutNull,
} from '../../registry/types/type-node.js';
import { isWrittenWhole } from '../kinds/key-identity.js';
import { optionsByKind } from '../kinds/one-of.js';
import { isContainer, parseKeepingDigits } from '../plain/digits.js';
import { innerType } from '../plain/held.js';
import { actsAsMap, actsAsRecord, isBareRecord, itemsOf } from '../rules/collections.js';
import { objectRule, optionFor, writesFields } from '../rules/object-rule.js';
import { isByKeys, type Rival, rivalsOf } from '../rules/rivals.js';
import { shownValue } from '../rules/row-getters.js';
import { memberOf } from '../rules/union-member.js';
import { jsonAside } from '../write/aside.js';
import type { Encode, WriteField, WritePlan, WriteStep } from '../write/contract.js';
import { mapKeyTexts, recordKeyType } from '../write/map-key.js';
import { guardedFor } from '../write/secrets.js';
import { holderValue } from '../write/spread.js';
import type { WriteState } from '../write/state.js';
import { isOmitted } from '../write/table.js';
import { below, type FieldOutline, type Location, type Outline, wireAt } from './outline.js';

/** The same for the fields that stand at one path, in any class. */
function idOf(field: FieldModel): string {
  return JSON.stringify(keysTo(field));
}

const byId = new WeakMap<ClassModel, ReadonlyMap<string, FieldModel>>();

export function fieldsById(model: ClassModel): ReadonlyMap<string, FieldModel> {
  return remember(byId, model, (): Map<string, FieldModel> => {
    const keyed = model.fields.filter((field: FieldModel): boolean => !isRest(field));
    return new Map(keyed.map((field: FieldModel): [string, FieldModel] => [idOf(field), field]));
  });
}

export function holdsNullAsValue(field: FieldModel): boolean {
  return field.isNullable() || takesNull(field.type);
}

function inField(at: Location, { readOnly, writeOnly }: FieldModel): Location {
  return { ...at, isSecret: at.isSecret || writeOnly, isIgnored: at.isIgnored || readOnly };
}

function registeredCodec(type: TypeNode): RegisteredCodec | undefined {
  return registeredReader(type.kind === 'class' ? type.prototype : type.builtIn);
}

type Owned = [step: WriteField, owner: object | undefined];

function ownedFields(steps: readonly WriteStep[], object: object | undefined): Owned[] {
  return steps.flatMap((step: WriteStep): Owned[] => {
    if (step.kind === 'outer') return ownedFields(step.table.steps, object);
    if (step.kind !== 'holder') return step.kind === 'field' ? [[step, object]] : [];
    const inner = object && holderValue(step.holder.field, object);
    return ownedFields(inner === undefined ? step.steps : step.stepsFor(inner), inner);
  });
}

export class Outliner {
  readonly #writer: WriteState;
  readonly #plan: WritePlan;
  readonly #files: ReadonlyMap<unknown, unknown>;

  constructor(writer: WriteState, files: ReadonlyMap<unknown, unknown>) {
    this.#files = files;
    this.#writer = writer;
    this.#plan = writer.settings as WritePlan;
  }

  /** Writes the value, and so throws where writing does. */
  write(type: TypeNode, value: unknown, at: Location, encode?: Encode): Outline {
    return this.#outline(type, value, this.#wireOf(value, encode ?? this.#plan.encoder(type, this.#plan.flags)), at);
  }

  #wireOf(value: unknown, encode: Encode): unknown {
    const writer = this.#writer;
    const whole = (): void => {
      encode(writer, value);
      writer.checkSize(writer.length);
    };
    const json = jsonAside(writer, value, whole, this.#plan);
    return json === '' ? undefined : parseKeepingDigits(json);
  }

  /** `converted` is the class whose codec has given the value, and so does not apply again. */
  #outline(declared: TypeNode, given: unknown, wire: unknown, at: Location, converted?: object): Outline {
    if (!isContainer(wire)) return { at, wire, file: this.#files.get(wire) };
    const type = withoutNull(withoutLazy(withoutNull(declared)));
    const registered = registeredCodec(type);
    if (type.kind === 'codec') return this.#ofCodec(type, given, wire, at);
    if (registered !== undefined && registered.owner !== converted)
      return this.#ofCodec(registered.node(), given, wire, at, registered.owner);
    const value = unwrapped(given);
    if (type.kind === 'oneOf') return this.#ofOption(type, value, wire, at);
    if (Array.isArray(wire)) return this.#ofItems(type, value, wire, at);
    if (type.kind === 'any') return this.#ofAny(value, wire, at);
    if (type.kind === 'record' || type.kind === 'map') return this.#ofEntries(type, value, wire, at);
    if (type.kind === 'union') return this.#ofMember(type, value, wire, at);
    if (type.kind === 'class') return this.#ofClass(type, value, wire, at);
    return { ...this.#ofJson(wire, at), isLiteral: true, isUnreadable: type.kind !== 'raw' };
  }

  #entries(wire: object, at: Location, type: TypeNode, valueAt?: (key: string) => unknown): Outline {
    const entries = new Map<PathSegment, Outline>();
    for (const [key, part] of Object.entries(wire))
      entries.set(key, this.#outline(type, valueAt?.(key), part, below(at, key)));
    return { at, wire, entries };
  }

  /** For an object that users' code has written, or whose parts no field describes. */
  #ofJson(wire: object, at: Location): Outline {
    return { ...this.#entries(wire, at, ANY), isReplaced: true };
  }

  #ofItems(type: TypeNode, value: unknown, wire: readonly unknown[], at: Location): Outline {
    const items = type.kind === 'list' || type.kind === 'tuple' ? itemsOf(value, type.builtIn) : undefined;
    const entries = new Map<PathSegment, Outline>();
    for (const [index, item] of wire.entries()) {
      const itemType = isByValue(type) ? type : items === undefined ? ANY : innerType(type, index);
      entries.set(index, this.#outline(itemType, items?.[index], item, below(at, index)));
    }
    return { at, wire, entries, isLiteral: true };
  }

  #ofEntries(
    type: Pick<RecordNode, 'value'> & Partial<Pick<MapNode, 'key'>>,
    value: unknown,
    wire: object,
    at: Location,
  ): Outline {
    const { key = recordKeyType(this.#plan) } = type;
    const map = actsAsMap(value) ? mapKeyTexts(key, this.#plan)(this.#writer, value) : undefined;
    const record = actsAsRecord(value) ? value : undefined;
    const takesText = key.kind === 'any' || unrefined(key) === STRING;
    return {
      ...this.#entries(wire, at, type.value, (text: string): unknown => map?.get(text) ?? record?.[text]),
      isReplaced: map === undefined && (record === undefined || !takesText),
      keyType: key.kind === 'any' || key === STRING ? undefined : key,
      // A merge would not find such a key in the Map.
      isUnreadable: !isWrittenWhole(key),
    };
  }

  #ofAny(value: unknown, wire: object, at: Location): Outline {
    if (actsAsMap(value) || isBareRecord(value)) return this.#ofEntries({ key: ANY, value: ANY }, value, wire, at);
    const asRecord = once((): Outline => this.#ofJson(wire, at));
    const type = typeof value === 'object' && value !== null ? classNode(prototypeOf(value)) : undefined;
    if (type === undefined || !readsFields(type)) return asRecord();
    return { ...this.#ofClass(type, value, wire, at), asRecord };
  }

  #ofCodec(codec: CodecNode, value: unknown, wire: object, at: Location, owner?: object): Outline {
    const converted = attempt((): unknown => codec.encode(value, this.#writer.context));
    const outline = this.#outline(codec.wire, converted, wire, at, owner);
    if (!isEnveloped(codec) || isBareRecord(value)) return { ...outline, isReplaced: true };
    return codec.wire.kind === 'class' ? { ...outline, member: Object.keys(wire)[0] } : outline;
  }

  #ofOption(type: OneOfNode, value: unknown, wire: object, at: Location): Outline {
    const byKind = optionsByKind(type, this.#plan);
    const forKind = byKind.get(Array.isArray(wire) ? 'array' : 'object');
    const option = isByKeys(forKind) ? optionFor(type, byKind, value) : forKind;
    if (option === undefined) return { ...this.#ofJson(wire, at), isUnreadable: true };
    const outline = this.#outline(option, value, wire, at);
    const rivals = isByKeys(forKind) ? rivalsOf(forKind) : undefined;
    const index = rivals?.all.findIndex((rival: Rival): boolean => rival.option === option) ?? -1;
    if (rivals === undefined || index < 0) return outline;
    return { ...outline, member: `${index} ${outline.member}`, choice: { rivals, rival: rivals.all[index] } };
  }

  #ofMember(type: UnionNode, value: unknown, wire: object, at: Location): Outline {
    const member = typeof value === 'object' && value !== null ? memberOf(type, value) : undefined;
    if (member === undefined) return this.#ofJson(wire, at);
    const tags = modelOf(member).fields.filter(isTag);
    const texts = tags.map(({ key }: FieldModel): string => String(wireAt(wire, [key])));
    return { ...this.#ofClass(member, value, wire, at), member: JSON.stringify(texts) };
  }

  #ofClass(type: ClassNode, value: unknown, wire: object, at: Location): Outline {
    if (!readsFields(type)) {
      const { kind } = readRuleOf(type.prototype);
      return { ...this.#ofJson(wire, at), isLiteral: kind !== 'foreign', isUnreadable: kind === 'none' };
    }
    const rule = typeof value === 'object' && value !== null ? objectRule(type, value, this.#plan.isTyped) : undefined;
    if (rule?.kind !== 'class' || !writesFields(rule.type)) return this.#ofJson(wire, at);
    const { model, steps } = this.#plan.table(rule.type);
    const fields = new Map<string, FieldOutline>();
    const others = new Map(Object.entries(wire));
    for (const [step, owner] of ownedFields(steps, value as object)) {
      const id = idOf(wholeField(step.model));
      const field = fieldsById(model).get(id) as FieldModel;
      fields.set(id, this.#ofField(field, step, owner, wire, at));
      others.delete(field.key);
    }
    const rest = this.#ofRest(model, value as object, Object.fromEntries(others), at);
    const { entries } = rest?.outline ?? this.#entries(Object.fromEntries(others), { ...at, isIgnored: true }, ANY);
    return { at, wire, entries, instance: { value: value as object, model, made: modelOf(type), fields, rest } };
  }

  #ofField(
    field: FieldModel,
    step: WriteField,
    owner: object | undefined,
    object: object,
    outer: Location,
  ): FieldOutline {
    const at = inField(keysTo(field).reduce(below, outer), step.model);
    const outlineOf = (other: unknown): Outline => this.write(field.type, other, at, step.encode);
    const value = owner && shownValue(step.model, owner);
    const wire = wireAt(object, keysTo(field));
    // Reading takes any other `null` for a missing key, as writing has.
    const hasValue = value !== undefined && (value !== null || holdsNullAsValue(field));
    const isLeftOut = wire === undefined && hasValue;
    const isDefault = isLeftOut && step.isDefault?.(value, owner as object);
    const own =
      isDefault || (isLeftOut && isOmitted(step, value))
        ? outlineOf(value)
        : this.#outline(field.type, value, wire, at);
    const outline = field.intake === undefined ? own : { ...own, isReplaced: true, isLiteral: true };
    return { field, owner, outline, isDefault, outlineOf };
  }

  #ofRest({ fields }: ClassModel, root: object, wire: object, outer: Location): FieldOutline | undefined {
    const { view, flags } = this.#plan;
    const field = fields.find(isRest);
    if (field === undefined || !isWritten(field, view) || !isInView(field, view)) return undefined;
    const at = inField(outer, field);
    let owner: object | undefined = root;
    for (const holder of field.holders) owner = owner && holderValue(holder.field, owner);
    const encode = guardedFor(field, this.#plan.encoder(field.type, flags));
    const value = Object.keys(wire).length > 0 ? owner && holderValue(field, owner) : undefined;
    const outline = { ...this.#ofEntries(field.type as RecordNode, value, wire, at), isReplaced: false };
    return { field, owner, outline, outlineOf: (other: unknown): Outline => this.write(field.type, other, at, encode) };
  }
}
