// Resolves a class into the one checked model that writing and reading both follow.
import { DefinitionError } from '../errors/errors.js';
import { hasEmittedType, type Level, levelsOf } from './declarations.js';
import { fieldType } from './field-type.js';
import { type Constructor, className, creatorOf } from './instances.js';
import { type Access, type Member, membersOf, plainName } from './members.js';
import { once, remember } from './memo.js';
import { CLASS_RULES, type ClassOptions, FIELD_RULES, optionProblems } from './options.js';
import { perRevision } from './revision.js';
import { type ClassNode, holdsNull, type TypeNode, type UntypedNode } from './type-node.js';

export interface FieldModel {
  readonly key: string;
  readonly property: string;
  /** `Class.property`, for messages. */
  readonly label: string;
  readonly type: TypeNode;
  readonly access: Access;
  readonly omitEmpty: boolean;
  readonly omitNull: boolean;
  readonly asString: boolean;
  readonly required: boolean;
  readonly readOnly: boolean;
  readonly writeOnly: boolean;
  /** A function, because the answer may take an instance, and most fields never meet a `null`. */
  readonly isNullable: () => boolean;
  /** It has no type because the compiler emitted none. */
  readonly lacksMetadata: boolean;
}

export interface ClassModel {
  readonly name: string;
  readonly prototype: object;
  readonly fields: readonly FieldModel[];
  readonly disallowUnknownFields: boolean;
  /** Stands in for `new Class()`. */
  readonly create: (() => object) | undefined;
}

/** What the fields of one class are resolved against. */
interface Draft {
  readonly node: ClassNode;
  readonly name: string;
  readonly options: ClassOptions;
  readonly problems: string[];
  /** An instance that shows the initial values, or nothing if none can be made. */
  readonly sample: () => object | undefined;
}

export function instantiate({ prototype, create }: Pick<ClassModel, 'prototype' | 'create'>): object {
  return create === undefined ? new (prototype.constructor as Constructor)() : create();
}

function memberProblems(member: Member): string[] {
  if (member.problem !== undefined) return [member.problem];
  const problems = optionProblems(member.options, FIELD_RULES);
  if (member.hidden) return problems;
  if (member.property === '__proto__') {
    problems.push("It would change the prototype. Use another property, with { name: '__proto__' }.");
  }
  if (typeof member.property === 'symbol' && member.options.name === undefined) {
    problems.push('A symbol makes no key. Give the field a name.');
  }
  return problems;
}

function resolveField(member: Member, label: string, draft: Draft): FieldModel {
  const { options } = member;
  const initialValue = (): unknown => {
    const sample = member.isStored ? draft.sample() : undefined;
    return sample && member.access.get(sample);
  };
  const unknown: UntypedNode = { kind: 'untyped', label };
  const type = fieldType(member, { args: draft.node.args, unknown }, initialValue);
  return {
    key: options.name ?? plainName(member),
    property: String(member.property),
    label,
    type,
    access: member.access,
    omitEmpty: options.omitEmpty ?? draft.options.omitEmpty ?? false,
    omitNull: options.omitNull ?? draft.options.omitNull ?? false,
    asString: options.asString ?? false,
    required: options.required ?? false,
    readOnly: !member.canSet,
    writeOnly: !member.canGet,
    isNullable: once((): boolean => options.nullable === true || holdsNull(type) || initialValue() === null),
    lacksMetadata:
      type === unknown && member.origin === 'legacy' && !hasEmittedType(member.declaredOn, member.property),
  };
}

function resolveFields(members: readonly Member[], draft: Draft): FieldModel[] {
  const fields: FieldModel[] = [];
  for (const member of members) {
    const label = `${draft.name}.${String(member.property)}`;
    const problems = memberProblems(member);
    try {
      if (!member.hidden && member.problem === undefined) fields.push(resolveField(member, label, draft));
    } catch (error) {
      if (!(error instanceof DefinitionError)) throw error;
      problems.push(error.message);
    }
    for (const problem of problems) draft.problems.push(`${label}: ${problem}`);
  }
  return fields;
}

function clashes(fields: readonly FieldModel[]): string[] {
  const owners = new Map<string, FieldModel>();
  return fields.flatMap((field: FieldModel): string[] => {
    const owner = remember(owners, field.key, (): FieldModel => field);
    if (owner === field) return [];
    return [`${owner.label} and ${field.label} both use the key ${JSON.stringify(field.key)}. Rename one.`];
  });
}

function buildModel(node: ClassNode): ClassModel {
  const { prototype } = node;
  const name = className(prototype);
  const levels = levelsOf(prototype);
  const options: ClassOptions = Object.assign({}, ...levels.map((level: Level): ClassOptions => level.options));
  const create = creatorOf(prototype, levels);
  const sample = once((): object | undefined => {
    try {
      return instantiate({ prototype, create });
    } catch {
      // Such a class can still be written. Reading it reports the failure.
      return undefined;
    }
  });
  const problems = optionProblems(options, CLASS_RULES);
  const fields = resolveFields(membersOf(prototype, levels), { node, name, options, problems, sample });
  problems.push(...clashes(fields));
  if (problems.length > 0) throw new DefinitionError([`${name} is declared wrongly:`, ...problems].join('\n- '));
  return { name, prototype, fields, disallowUnknownFields: options.disallowUnknownFields ?? false, create };
}

const models = perRevision((): WeakMap<ClassNode, ClassModel> => new WeakMap());

export function modelOf(node: ClassNode): ClassModel {
  return remember(models(), node, buildModel);
}
