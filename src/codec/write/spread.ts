// What a class writes besides its own fields: inlined objects and records, and undeclared properties.
import { describeValue } from '../../errors/describe.js';
import { UnsupportedValueError } from '../../errors/errors.js';
import { aboutValue, within } from '../../errors/trail.js';
import { type FieldModel, isRest, namedKey, namesOf } from '../../registry/field-model.js';
import { inherits } from '../../registry/members.js';
import type { ClassModel } from '../../registry/model.js';
import { isPlain, prototypeOf, writeRuleOf } from '../../registry/rules.js';
import type { RecordNode } from '../../registry/type-node.js';
import type { Encode, WritePlan } from '../contracts.js';
import { entryFlags, Flags, hasFlag } from '../flags.js';
import { isEmpty, writeEntry } from './entries.js';
import { ownKeys } from './properties.js';
import type { Writer } from './writer.js';

function notInlinable({ label }: FieldModel, value: unknown): Error {
  const message = `${label} is inlined, so it must hold an object with keys, but holds ${describeValue(value)}.`;
  return aboutValue(new UnsupportedValueError(message));
}

/** The object whose fields an inlined field contributes, if it holds one. */
export function holderValue(field: FieldModel, object: object): object | undefined {
  const value = field.access.get(object) ?? undefined;
  if (value === undefined) return undefined;
  const kind = typeof value === 'object' ? writeRuleOf(prototypeOf(value)).kind : 'unsupported';
  if (kind === 'builtIn' || kind === 'unsupported') throw notInlinable(field, value);
  return value;
}

/** A name that belongs to a field is refused in every view: it would be read back into that field. */
function entryWriter(
  model: ClassModel,
  encode: Encode,
  flags: number,
): (writer: Writer, key: string, value: unknown) => void {
  const claimed = new Set(model.fields.flatMap((field: FieldModel): string[] => (isRest(field) ? [] : namesOf(field))));
  return (writer: Writer, key: string, value: unknown): void => {
    try {
      if (value !== undefined && claimed.has(key)) {
        throw aboutValue(
          new UnsupportedValueError(`A field of ${model.name} has this key too. Remove one of the two.`),
        );
      }
      writeEntry(writer, key, encode, value, flags);
    } catch (error) {
      throw within(error, key);
    }
  };
}

export function restEncoder(field: FieldModel, model: ClassModel, plan: WritePlan): Encode {
  const flags = entryFlags(plan.flags) | (field.asString ? Flags.NeedQuotes : 0);
  const write = entryWriter(model, plan.encoder((field.type as RecordNode).value, flags), flags);
  return (writer: Writer, object: unknown): void => {
    const record = field.access.get(object as object) ?? {};
    if (!isPlain(record)) throw notInlinable(field, record);
    for (const key of ownKeys(record, flags)) write(writer, key, record[key]);
  };
}

/** With `fields: 'all'`: what an instance has gained since it was made. A plain row gets no such trust. */
export function extrasEncoder(model: ClassModel, plan: WritePlan): Encode {
  const { naming, omitEmpty, omitNull } = model.options;
  const flags = plan.flags | (omitEmpty ? Flags.OmitEmpty : 0);
  const encode = plan.encoder({ kind: 'untyped', label: `an undeclared property of ${model.name}` }, flags);
  const write = entryWriter(model, encode, flags);
  return (writer: Writer, object: unknown): void => {
    // Under a call's type, the properties that a subclass adds are not the type's.
    const isInstance = plan.isTyped
      ? prototypeOf(object) === model.prototype
      : inherits(object as object, model.prototype);
    if (!isInstance) return;
    for (const property of Object.keys(object as object)) {
      if (model.knownProperties?.has(property)) continue;
      const value = (object as Record<string, unknown>)[property];
      const isOmitted = (value === null && omitNull) || (hasFlag(flags, Flags.OmitEmpty) && isEmpty(value, true));
      if (!isOmitted && typeof value !== 'function') write(writer, namedKey(property, naming), value);
    }
  };
}
