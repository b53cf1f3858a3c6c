// What a class writes besides its own fields: inlined objects and records, and undeclared properties.

import { describeValue } from '../../errors/describe.js';
import { UnsupportedValueError } from '../../errors/errors.js';
import { aboutValue, within } from '../../errors/trail.js';
import { ownProperties, ownValue } from '../../registry/dispatch/extensions.js';
import { prototypeOf, unwrapped } from '../../registry/dispatch/rules.js';
import { type FieldModel, fieldValue } from '../../registry/fields/field-model.js';
import { namedKey } from '../../registry/fields/naming.js';
import type { ClassModel } from '../../registry/model/model.js';
import { inherits } from '../../registry/support/prototypes.js';
import type { RecordNode } from '../../registry/types/type-node.js';
import type { Match } from '../../wire/input/key-index.js';
import { actsAsMap, actsAsRecord } from '../rules/collections.js';
import { addEntries } from '../rules/entries.js';
import { keysOfModel, mayBeDataBeside, readCaseSensitively } from '../rules/keys.js';
import { shownValue } from '../rules/row-getters.js';
import { entryFlags, Flags, hasFlag } from '../settings/flags.js';
import type { Encode, WritePlan } from './contract.js';
import { isEmpty, writeEntry } from './entries.js';
import { mapKeyTexts, recordKeyType } from './map-key.js';
import { ownKeys } from './properties.js';
import type { WriteState } from './state.js';

type Spread = (writer: WriteState, object: object, root: object) => void;

export function notInlinable({ label }: FieldModel, value: unknown, advice?: string): Error {
  const message = `${label} is inlined, so it must hold an object with keys, but holds ${describeValue(value)}.`;
  return aboutValue(new UnsupportedValueError(advice === undefined ? message : `${message} ${advice}`));
}

/** The object whose fields an inlined field contributes, if it holds one. */
export function holderValue(field: FieldModel, object: object): object | undefined {
  const value = unwrapped(shownValue(field, object)) ?? undefined;
  if (value === undefined || typeof value === 'object') return value;
  throw notInlinable(field, value);
}

function isWritten(field: FieldModel, root: object, plan: WritePlan): boolean {
  const value = fieldValue(field, root) ?? undefined;
  const omitsEmpty = field.omitEmpty || hasFlag(plan.flags, Flags.OmitEmpty);
  return value !== undefined && !field.omitDefault && !(omitsEmpty && isEmpty(value, true));
}

export function keyOfField({ name }: ClassModel, { isExact }: Match<unknown>): Error {
  const problem = `A field of ${name} has this key too${isExact ? '' : ', in another letter case'}.`;
  return aboutValue(new UnsupportedValueError(`${problem} Remove one of the two.`));
}

/** `isCaseSensitive` says that the key will be read back under that option. */
type EntryWriter = (writer: WriteState, key: string, value: unknown, root: object, isCaseSensitive: boolean) => void;

/** A key that would be read back into a field is refused, in every view. */
function entryWriter(model: ClassModel, encode: Encode, flags: number, plan: WritePlan): EntryWriter {
  const keys = keysOfModel(model);
  const check = (key: string, root: object, isCaseSensitive: boolean): void => {
    const match = keys.find(key, false);
    if (!match?.value) return;
    const isData = mayBeDataBeside(match, match.value) && (isCaseSensitive || isWritten(match.value, root, plan));
    if (!isData) throw keyOfField(model, match);
  };
  return (writer: WriteState, key: string, value: unknown, root: object, isCaseSensitive: boolean): void => {
    try {
      if (value !== undefined) check(key, root, isCaseSensitive);
      writeEntry(writer, key, encode, value, flags);
    } catch (error) {
      throw within(error, key);
    }
  };
}

export function restWriter(field: FieldModel, model: ClassModel, plan: WritePlan): Spread {
  const flags = entryFlags(plan.flags) | (field.asString ? Flags.NeedQuotes : 0);
  const write = entryWriter(model, plan.encoder((field.type as RecordNode).value, flags), flags, plan);
  const withTextKeys = mapKeyTexts(recordKeyType(plan), plan);
  return (writer: WriteState, object: object, root: object): void => {
    const held = holderValue(field, object) ?? {};
    const record = actsAsMap(held) ? addEntries({}, withTextKeys(writer, held)) : held;
    if (!actsAsRecord(record)) throw notInlinable(field, record);
    const isCaseSensitive = readCaseSensitively.get(held) === true;
    for (let keys = ownKeys(record, flags), index = 0; index < keys.length; index++)
      write(writer, keys[index], record[keys[index]], root, isCaseSensitive);
  };
}

/** With `fields: 'all'`: what an instance has gained since it was made. A plain row gets no such trust. */
export function extrasWriter(model: ClassModel, plan: WritePlan): Spread {
  const { naming, omitEmpty, omitNull } = model.options;
  const flags = plan.flags | (omitEmpty ? Flags.OmitEmpty : 0);
  const encode = plan.encoder({ kind: 'untyped', label: `an undeclared property of ${model.name}` }, flags);
  const write = entryWriter(model, encode, flags, plan);
  return (writer: WriteState, object: object): void => {
    // Under a call's type, the properties that a subclass adds are not the type's.
    const isInstance = plan.isTyped ? prototypeOf(object) === model.prototype : inherits(object, model.prototype);
    if (!isInstance) return;
    for (const property of ownProperties(object)) {
      if (model.knownProperties?.has(property)) continue;
      const value = ownValue(object, property);
      const isOmitted = (value === null && omitNull) || (hasFlag(flags, Flags.OmitEmpty) && isEmpty(value, true));
      if (!isOmitted && typeof value !== 'function') write(writer, namedKey(property, naming), value, object, false);
    }
  };
}
