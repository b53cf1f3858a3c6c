// One field, with its options settled.

import { describeThrown, describeValue } from '../errors/describe.js';
import { DefinitionError } from '../errors/errors.js';
import { ANY } from './built-ins.js';
import { refined } from './constraints/refine.js';
import { type FieldLimit, hasEmittedType } from './declarations.js';
import { fieldType, intakeType } from './field-type.js';
import type { Intake } from './intake.js';
import { type Access, identityOf, type Member, plainName } from './members.js';
import { once } from './memo.js';
import { keyFor, type Naming } from './naming.js';
import { type ClassOptions, FIELD_OPTIONS, type FieldOptions, optionProblems } from './options.js';
import { isPlain } from './rules.js';
import { type ClassNode, type EnumValue, holdsNull, recordNode, type TypeNode, type UntypedNode } from './type-node.js';

/** An inlined field, whose own fields appear in its parent. */
export interface Holder {
  readonly field: FieldModel;
  readonly type: ClassNode;
  /** For a class with `construct`: reaches the values that wait for it, from the object that has the field. */
  readonly waiting?: Access;
}

/** The property behind a field, for the objects that lack it. */
export interface Source extends Pick<Member, 'compute' | 'canSet'> {
  readonly name: string;
  readonly owner: ClassNode;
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

/** What the fields of one class are resolved against. */
export interface Draft {
  readonly node: ClassNode;
  readonly name: string;
  readonly options: ClassOptions;
  /** The class has `construct`. */
  readonly isBuilt: boolean;
  /** An instance that shows the initial values, or nothing if none can be made. */
  readonly sample: () => object | undefined;
}

export function memberProblems(member: Member): string[] {
  if (member.problem !== undefined) return [member.problem];
  const {
    name,
    path,
    prefix,
    inline,
    since = -Infinity,
    until = Infinity,
    aliases,
    readOnly,
    writeOnly,
  } = member.options;
  const problems = optionProblems(member.options, FIELD_OPTIONS);
  if (member.hidden) return problems;
  const check = (isWrong: boolean | undefined, problem: string): unknown => isWrong && problems.push(problem);
  check(member.property === '__proto__', "It would change the prototype. Use another, with { name: '__proto__' }.");
  const hasKey = (name ?? path) !== undefined;
  check(typeof member.property === 'symbol' && !hasKey && !inline, 'A symbol makes no key. Give it a name.');
  check(inline && (name ?? aliases) !== undefined, 'An inlined field has no key. Remove its name and aliases.');
  check(inline && path !== undefined, 'An inlined field has no key. Remove its path, or give its own fields paths.');
  check(name !== undefined && path !== undefined, 'A path ends in the key of its field. Remove the name.');
  check(
    inline && member.options.omitDefault,
    'An inlined field has no key to leave out. Give its own fields omitDefault.',
  );
  check(
    !inline && prefix !== undefined,
    'Only an inlined class takes a prefix. Add inline: true, or remove the prefix.',
  );
  check(since >= until, 'No version is in its range: since must be below until.');
  check(
    (readOnly || !member.canSet) && (writeOnly || !member.canGet),
    "It is neither written nor read. Use @Json('-').",
  );
  return problems;
}

export function namedKey(property: string, naming: Naming | undefined): string {
  let key: unknown;
  try {
    key = keyFor(property, naming);
  } catch (cause) {
    throw new DefinitionError(`The naming function failed: ${describeThrown(cause)}`, { cause });
  }
  if (typeof key === 'string') return key;
  throw new DefinitionError(`The naming function must give a string, but gave ${describeValue(key)}.`);
}

/** The names of a field that lies under these keys. */
export function placed(
  [key, ...innerKeys]: readonly string[],
  { aliases = [] }: FieldOptions,
): Pick<FieldModel, 'key' | 'aliases' | 'innerKeys'> {
  return innerKeys.length === 0 ? { key, aliases, innerKeys: undefined } : { key, aliases: [], innerKeys };
}

/** Of the types that rules imply, `Number` may stand for a bigint, and an array for a Set or for items of any type. */
function isGuess({ kind }: TypeNode): boolean {
  return kind !== 'string' && kind !== 'bigint';
}

export function resolveField(member: Member, label: string, draft: Draft): FieldModel {
  const { options } = member;
  const initialValue = (): unknown => {
    if (member.initialValue !== undefined) return member.initialValue();
    const sample = member.isStored ? draft.sample() : undefined;
    return sample && member.access.get(sample);
  };
  const unknown: UntypedNode = { kind: 'untyped', label, owner: draft.node.prototype, property: member.property };
  const found = fieldType(member, { args: draft.node.args, unknown }, initialValue);
  const isRecord = found === unknown && options.inline && isPlain(initialValue());
  const type = refined(isRecord ? recordNode(ANY) : found, options);
  const isLeftOpen = found === unknown && !isRecord && !('type' in options) && isGuess(type);
  const isDeclaredNullable = once((): boolean => options.nullable === true || initialValue() === null);
  const isNullable = once((): boolean => holdsNull(type) || isDeclaredNullable());
  // The value behind a getter can still reach `construct`.
  const readOnly = options.readOnly || !(member.canSet || (draft.isBuilt && options.readOnly === false));
  const required = options.required ?? draft.options.required ?? false;
  // A class's default leaves out no key that reading would then miss.
  const isNeeded = required && !readOnly;
  const { name } = member.access;
  // Nor does it leave out an empty value that `omitDefault` is there to keep.
  const defaults: ClassOptions = options.omitDefault ? {} : (member.classDefaults ?? draft.options);
  const { omitEmpty = false, omitNull = false } = defaults;
  const keys = options.path ?? [options.name ?? namedKey(plainName(member), draft.options.naming)];
  // A literal that begins with a spread is ten times slower to build, which shows in start-up.
  const { key, aliases, innerKeys } = placed(keys, options);
  const field: FieldModel = {
    key,
    aliases,
    innerKeys,
    property: String(member.property),
    identity: identityOf(member),
    declaredOn: member.declaredOn,
    label,
    type,
    access: member.access,
    source:
      name === undefined ? undefined : { name, owner: draft.node, compute: member.compute, canSet: member.canSet },
    intake: member.intake && {
      ...member.intake,
      type: refined(intakeType(member, { args: draft.node.args, unknown }), options),
    },
    holders: [],
    options,
    guards: [options],
    omitEmpty: options.omitEmpty ?? (omitEmpty && !isNeeded),
    omitNull: options.omitNull ?? (omitNull && !(isNeeded && isNullable())),
    omitDefault: options.omitDefault === true && !required,
    asString: options.asString ?? false,
    required,
    readOnly,
    writeOnly: options.writeOnly || !member.canGet,
    isNullable,
    isDeclaredNullable,
    refusesNull: found.kind === 'untyped' && !holdsNull(type),
    lacksMetadata: isLeftOpen && !member.isBorrowed && !hasEmittedType(member.declaredOn, member.property),
  };
  const limited = (known: FieldModel, limit: FieldLimit): FieldModel =>
    limit(known, { args: draft.node.args, unknown });
  return member.limits?.reduce(limited, field) ?? field;
}

/** Whether it is an inlined record, which holds the keys that no field claims. */
export function isRest({ options }: FieldModel): boolean {
  return options.inline === true;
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
