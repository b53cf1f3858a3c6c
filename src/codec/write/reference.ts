// An entity that is not loaded is written as its key, under the rules of the key's own fields.

import { within } from '../../errors/trail.js';
import { keyFields, type Reference } from '../../registry/dispatch/entities.js';
import { type Extension, firstAnswer, hookOf, isExtendedBy } from '../../registry/dispatch/extensions.js';
import type { FieldModel } from '../../registry/fields/field-model.js';
import { byOuterKey, isOuter, wholeField } from '../../registry/fields/paths.js';
import type { ClassNode } from '../../registry/types/type-node.js';
import { closeContainer, openContainer } from '../../wire/output/output.js';
import { OPEN_BRACE } from '../../wire/text/ascii.js';
import { objectRule, writesFields } from '../rules/object-rule.js';
import { shownValue } from '../rules/row-getters.js';
import { Flags, isPretty } from '../settings/flags.js';
import { passingOn } from '../settings/passing.js';
import type { ClassWriter, Encode, WriteField, WritePlan, WriteTable } from './contract.js';
import { writeEntry } from './entries.js';
import type { WriteState } from './state.js';
import { keyedFields } from './table.js';

/** Writes the object of a key with several parts. `partOf` gives the encoder and the value of one. */
function writeParts(
  writer: WriteState,
  fields: readonly FieldModel[],
  partOf: (field: FieldModel) => [Encode, unknown],
  flags: number,
): void {
  const writeOuter = (_: WriteState, inner: unknown): void => writeParts(writer, inner as FieldModel[], partOf, flags);
  openContainer(writer);
  for (const entry of byOuterKey(fields)) {
    try {
      const [encode, value] = isOuter(entry) ? [writeOuter, entry.fields] : partOf(wholeField(entry));
      writeEntry(writer, entry.key, encode, value, flags);
    } catch (error) {
      throw within(error, entry.key);
    }
  }
  closeContainer(writer, OPEN_BRACE, isPretty(flags));
}

/** Writes nothing unless all of the classes that the entity may have show its key. A key of several parts is an object. */
function writeKey(writer: WriteState, reference: Reference, tables: readonly WriteTable[], flags: number): void {
  const [fields, ...others] = tables.map((table: WriteTable): WriteField[] | undefined =>
    keyFields(keyedFields(table), reference.key),
  );
  if (fields === undefined || others.includes(undefined)) return;
  const encoderOf = ({ model, flags: own }: WriteField): Encode =>
    tables[0].plan.encoder(model.type, (own & ~Flags.OmitEmpty) | (flags & Flags.NeedQuotes));
  if (fields.length === 1) {
    const value = shownValue(fields[0].model, reference.holder);
    if (value !== undefined) encoderOf(fields[0])(writer, value);
    return;
  }
  const models = fields.map(({ model }: WriteField): FieldModel => wholeField(model));
  const partOf = (model: FieldModel): [Encode, unknown] => [
    encoderOf(fields[models.indexOf(model)]),
    shownValue(model, reference.holder),
  ];
  writeParts(writer, models, partOf, flags);
}

/** Writes an object by the fields of a class, or else as its key. */
export function fieldsEncoder(own: ClassWriter, flags: number): Encode {
  const unloaded = hookOf('unloaded');
  const pick = (value: object): Encode | undefined => (unloaded?.(value) === undefined ? own.write : undefined);
  if (unloaded === undefined)
    return passingOn((writer: WriteState, value: unknown): void => own.write(writer, value), pick);
  return passingOn((writer: WriteState, value: unknown): void => {
    const reference = unloaded(value as object);
    if (reference === undefined) own.write(writer, value);
    else writeKey(writer, reference, [own.table()], flags);
  }, pick);
}

function referenceIn(value: unknown, { prototype }: ClassNode): Reference | undefined {
  if (value === null) return undefined;
  return firstAnswer(
    (extension: Extension): Reference | undefined =>
      extension.bareKey?.(value, prototype) ?? (typeof value === 'object' ? extension.unloaded?.(value) : undefined),
  );
}

/** For a value that stands where one of the classes is declared, and is an instance of none. */
export function keyEncoder(classes: readonly ClassNode[], flags: number, plan: WritePlan, otherwise: Encode): Encode {
  if (!isExtendedBy('entity') || classes.length === 0 || !classes.every(writesFields)) return otherwise;
  return (writer: WriteState, value: unknown): void => {
    const reference = referenceIn(value, classes[0]);
    if (reference === undefined) {
      otherwise(writer, value);
      return;
    }
    const tables = classes.map((type: ClassNode): WriteTable => {
      const rule = objectRule(type, reference.holder, plan.isTyped);
      return plan.table(rule.kind === 'class' ? rule.type : type);
    });
    // A bare key that the driver gave as text stays text.
    writeKey(writer, reference, tables, typeof value === 'string' ? flags | Flags.NeedQuotes : flags);
  };
}
