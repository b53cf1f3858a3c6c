import { enumNode } from './enum.js';
import type { FieldModel } from './field-model.js';
import { type EnumValue, type Tag, withoutNull, withRules } from './type-node.js';

/** The names of a union's members are strings. The field that holds the tag may say that it is something else. */
function tagValue(name: string, declared: FieldModel | undefined): EnumValue {
  const type = declared && withoutNull(declared.type);
  if (type?.kind === 'enum') return type.values.find((value: EnumValue): boolean => String(value) === name) ?? name;
  if (type?.kind === 'number' && String(Number(name)) === name) return Number(name);
  return type?.kind === 'boolean' && (name === 'true' || name === 'false') ? name === 'true' : name;
}

/** The tag is always written, in any view, and is checked like a value of an enum with one member. */
function tagField({ key, value: name }: Tag, declared: FieldModel | undefined): FieldModel {
  const value = tagValue(name, declared);
  const stores = declared !== undefined && !declared.readOnly && declared.holders.length === 0;
  const { description, example, deprecated } = declared?.options ?? {};
  return {
    key,
    aliases: [],
    property: declared?.property ?? key,
    identity: declared?.identity ?? key,
    label: declared?.label ?? key,
    type: withRules(enumNode([value]), declared && withoutNull(declared.type).rules),
    access: { get: (): unknown => value, set: stores ? declared.access.set : (): void => {} },
    holders: [],
    options: { description, example, deprecated },
    guards: [],
    omitEmpty: false,
    omitNull: false,
    asString: false,
    required: false,
    readOnly: false,
    writeOnly: false,
    isNullable: (): boolean => false,
    isDeclaredNullable: (): boolean => false,
    refusesNull: true,
    lacksMetadata: false,
    tag: value,
    storesTag: stores,
  };
}

/** A tag takes the place of the field with its key, or else comes first. */
export function withTagField(fields: readonly FieldModel[], tag: Tag): FieldModel[] {
  const declared = fields.find((field: FieldModel): boolean => field.key === tag.key && !field.options.inline);
  const field = tagField(tag, declared);
  return declared === undefined ? [field, ...fields] : fields.with(fields.indexOf(declared), field);
}
