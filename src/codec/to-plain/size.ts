// Values that are never turned into text still have to keep to `maxBytes`. So their text is reckoned generously, and
// a document that may be too large goes by way of text, which decides.
import type { FieldModel } from '../../registry/fields/field-model.js';

/** A character takes most as an escape. */
export const UNIT_SIZE = 6;

/** The longest number, in quotes, and the punctuation of an entry. */
export const ENTRY_SIZE = 32;

export function entrySize(key: string): number {
  return ENTRY_SIZE + UNIT_SIZE * key.length;
}

export function fieldsSize(fields: readonly { readonly model: FieldModel }[]): number {
  return fields.reduce((sum: number, { model }: { model: FieldModel }): number => sum + entrySize(model.key), 0);
}
