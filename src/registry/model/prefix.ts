import { DefinitionError } from '../../errors/errors.js';
import { type FieldModel, isRest } from '../fields/field-model.js';

/** A field that is inlined, under the prefix of its holder. */
export function prefixed(field: FieldModel, prefix: string | undefined): FieldModel {
  if (prefix === undefined) return field;
  if (isRest(field)) {
    throw new DefinitionError(
      `A prefix is for declared keys, but ${field.label} is an inlined record, which takes any. Remove one of the two.`,
    );
  }
  return { ...field, key: prefix + field.key, aliases: field.aliases.map((alias: string): string => prefix + alias) };
}
