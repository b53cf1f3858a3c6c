// One field, with its options settled.

import type { ClassNode, EnumValue, TypeNode } from '../types/type-node.js';
import type { Intake } from './intake.js';
import type { FieldOptions } from './options.js';

/** How a field's value is got and set. */
export interface Access {
  get(object: object): unknown;
  set(object: object, value: unknown): void;
  /** Set when the two functions do no more than `object[name]`. */
  readonly name?: string;
}

/** An inlined field, whose own fields appear in its parent. */
export interface Holder {
  readonly field: FieldModel;
  readonly type: ClassNode;
  /** For a class with `construct`: reaches the values that wait for it, from the object that has the field. */
  readonly waiting?: Access;
}

/** The property behind a field, for the objects that lack it. */
export interface Source {
  readonly name: string;
  readonly owner: ClassNode;
  readonly canSet: boolean;
  /** The getter of a public member that may be computed from others, and not stored under its own name. */
  readonly compute?: (object: object) => unknown;
}

export interface FieldModel {
  /** Its key in the object of its class. For a field with a path, that is the first key, which others may share. */
  readonly key: string;
  readonly aliases: readonly string[];
  /** The one or more keys of its path that follow `key`. The declared aliases are those of the last. */
  readonly innerKeys?: readonly string[];
  /** Set on a field as it is seen from inside an outer object: the field that its class has. */
  readonly whole?: FieldModel;
  readonly property: string;
  /** The same for the fields that stand for one member, in a class and its subclasses. */
  readonly identity: unknown;
  /** The prototype of the class that declared it. A tag has none. */
  readonly declaredOn?: object;
  /** `Class.property`, for messages. */
  readonly label: string;
  readonly type: TypeNode;
  /** Reaches the value from the object that has the property, which is the last holder's value if there is one. */
  readonly access: Access;
  /** Absent where the member is private or is converted on its way, so that nothing may go around `access`. */
  readonly source?: Source;
  /** Set where the value is converted before it is checked. */
  readonly intake?: Intake & { readonly type: TypeNode };
  /** The inlined fields that lead to it, outermost first. */
  readonly holders: readonly Holder[];
  /** What was declared, for the options that need no settling. */
  readonly options: FieldOptions;
  /** The field exists in a view that each of these admits: its own options, its holders', and a subclass's. */
  readonly guards: readonly FieldOptions[];
  readonly omitEmpty: boolean;
  readonly omitNull: boolean;
  readonly omitDefault?: boolean;
  readonly asString: boolean;
  readonly required: boolean;
  /** `partial` does not lift its `required`. */
  readonly staysRequired?: boolean;
  /** Another class that has a say requires it, so a merge neither makes an object without it nor unsets it. */
  readonly isRequiredByLimit?: boolean;
  readonly readOnly: boolean;
  readonly writeOnly: boolean;
  /** It is `readOnly` for lack of a setter, so a client does not read it either. */
  readonly cannotSet?: boolean;
  /** It is `writeOnly` for lack of a getter, so a client does not write it either. */
  readonly cannotGet?: boolean;
  /** For a tag in a `readOnly` field, which only a client stores. */
  readonly onClient?: Partial<FieldModel>;
  /** A function, because the answer may take an instance, and most fields never meet a `null`. */
  readonly isNullable: () => boolean;
  /** Its option or its initial value says so, whatever its type. */
  readonly isDeclaredNullable: () => boolean;
  /** `null` is an error and no missing key: for a tag, and where only rules give the type, which may be an oversight. */
  readonly refusesNull: boolean;
  /** A check of its class, or its `construct` or `afterRead`, may look at it. */
  readonly isChecked?: boolean;
  /** It has no type, and no compiler emitted one. */
  readonly lacksMetadata: boolean;
  /** Its one value, if it is the tag of a union. The tag of a fallback has many, and `null` here. */
  readonly tag?: EnumValue;
  /** The values that the tag of a fallback cannot have. */
  readonly knownTags?: readonly EnumValue[];
  /** An object with no tag has this one. */
  readonly isDefaultTag?: boolean;
  /** Stores a tag that need not have been sent. */
  readonly fillTag?: (object: object) => unknown;
  /** Reading leaves the tag in a property of the instance. */
  readonly storesTag?: boolean;
}

/** The names of a field that lies under these keys. */
export function placed(
  keys: readonly string[],
  { aliases = [] }: FieldOptions,
): Pick<FieldModel, 'key' | 'aliases' | 'innerKeys'> {
  const key = keys[0];
  return keys.length === 1 ? { key, aliases, innerKeys: undefined } : { key, aliases: [], innerKeys: keys.slice(1) };
}

/** What either of two fields bars. */
export function barredByEither(
  a: FieldModel,
  b: FieldModel,
): Pick<FieldModel, 'readOnly' | 'writeOnly' | 'cannotSet' | 'cannotGet'> {
  return {
    readOnly: a.readOnly || b.readOnly,
    writeOnly: a.writeOnly || b.writeOnly,
    cannotSet: a.cannotSet || b.cannotSet,
    cannotGet: a.cannotGet || b.cannotGet,
  };
}

/** Whether it is an inlined record, which holds the keys that no field claims. */
export function isRest({ options }: FieldModel): boolean {
  return options.inline === true;
}

export function isDocumented({ guards }: FieldModel): boolean {
  return guards.every(({ documented }: FieldOptions): boolean => documented !== false);
}

export function namesOf({ key, aliases }: FieldModel): string[] {
  return [key, ...aliases];
}

/** The keys that lead to the value of a field. */
export function keysTo({ key, innerKeys = [] }: FieldModel): string[] {
  return [key, ...innerKeys];
}

/** The keys that these fields have in the object of their class, each once, and without aliases. */
export function topLevelKeys(fields: readonly FieldModel[]): string[] {
  return [...new Set(fields.flatMap((field: FieldModel): string[] => (isRest(field) ? [] : [field.key])))];
}

/** The field itself, or for an inlined one the field of the outermost class that leads to it. */
export function outermostField(field: FieldModel): FieldModel {
  return field.holders[0]?.field ?? field;
}

/** The prototype of the class that has the field's property: the innermost inlined one, or else `outer`. */
export function ownerOf({ holders }: FieldModel, outer: object): object {
  return holders.at(-1)?.type.prototype ?? outer;
}

/** The properties that lead to a field, through the objects that it is inlined by. */
export function propertiesTo({ holders, property }: FieldModel): string[] {
  return [...holders.map((holder: Holder): string => holder.field.property), property];
}

/** The value of a field, from the outermost object, through the inlined objects that lead to it. */
export function fieldValue({ holders, access }: FieldModel, object: object): unknown {
  let owner: object | undefined = object;
  for (const { field } of holders) owner = owner && ((field.access.get(owner) as object | null) ?? undefined);
  return owner && access.get(owner);
}

/** Whether the inlined class has `construct`. */
export function isBuilt({ waiting }: Holder): boolean {
  return waiting !== undefined;
}
