// Checks the options of one member, and settles them into a field.

import { identityOf, type Member, plainName } from '../declarations/members.js';
import { type FieldLimit, hasEmittedType } from '../declarations/store.js';
import { isPlain } from '../dispatch/rules.js';
import { type FieldModel, placed } from '../fields/field-model.js';
import { namedKey } from '../fields/naming.js';
import { type ClassOptions, FIELD_OPTIONS, optionProblems } from '../fields/options.js';
import { once } from '../support/memo.js';
import { ANY } from '../types/built-ins.js';
import { refined } from '../types/refine.js';
import { type ClassNode, holdsNull, recordNode, type TypeNode, type UntypedNode } from '../types/type-node.js';
import { fieldType, intakeType } from './field-type.js';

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
  const cannotSet = !(member.canSet || (draft.isBuilt && options.readOnly !== undefined));
  const readOnly = options.readOnly || cannotSet;
  const required = options.required ?? draft.options.required ?? false;
  // A class's default leaves out no key that reading would then miss.
  const isNeeded = required && !readOnly;
  const { name } = member.access;
  // Nor does it leave out an empty value that `omitDefault` is there to keep.
  const defaults: ClassOptions = options.omitDefault ? {} : (member.classDefaults ?? draft.options);
  const { omitEmpty = false, omitNull = false } = defaults;
  const keys = options.path ?? [options.name ?? namedKey(plainName(member), draft.options.naming)];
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
    cannotSet,
    cannotGet: !member.canGet,
    isNullable,
    isDeclaredNullable,
    refusesNull: found.kind === 'untyped' && !holdsNull(type),
    lacksMetadata: isLeftOpen && !member.isBorrowed && !hasEmittedType(member.declaredOn, member.property),
  };
  const limited = (known: FieldModel, limit: FieldLimit): FieldModel =>
    limit(known, { args: draft.node.args, unknown });
  return member.limits?.reduce(limited, field) ?? field;
}
