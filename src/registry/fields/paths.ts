// Fields with a `path`, as the wire has them. An outer object is one that only paths lead through: no class describes it.
import { remember } from '../support/memo.js';
import { type FieldModel, placed } from './field-model.js';

export interface Outer {
  readonly key: string;
  /** As they are seen from inside it. */
  readonly fields: readonly FieldModel[];
}

export function hasPath({ innerKeys }: FieldModel): boolean {
  return innerKeys !== undefined;
}

export function isOuter(entry: FieldModel | Outer): entry is Outer {
  return 'fields' in entry;
}

/** The field as its class has it. */
export function wholeField(field: FieldModel): FieldModel {
  return field.whole ?? field;
}

const innerFields = new WeakMap<FieldModel, FieldModel>();

/** A field with a path, as it is seen from inside its first outer object. */
export function innerField(field: FieldModel): FieldModel {
  return remember(
    innerFields,
    field,
    (): FieldModel => ({ ...field, ...placed(field.innerKeys as string[], field.options), whole: wholeField(field) }),
  );
}

/** The fields inside the outer object with this key. */
export function fieldsUnder(fields: readonly FieldModel[], key: string): FieldModel[] {
  return fields.filter((field: FieldModel): boolean => hasPath(field) && field.key === key).map(innerField);
}

/** What one object of the wire has. An outer object stands where the first of its fields would. */
export function byOuterKey(fields: readonly FieldModel[]): (FieldModel | Outer)[] {
  if (!fields.some(hasPath)) return [...fields];
  const keys = new Set<string>();
  return fields.flatMap((field: FieldModel): (FieldModel | Outer)[] => {
    if (!hasPath(field)) return [field];
    const { key } = field;
    return keys.size === keys.add(key).size ? [] : [{ key, fields: fieldsUnder(fields, key) }];
  });
}
