// Resolves a class into the one checked model that writing, reading and schemas all follow.

import { DefinitionError } from '../../errors/errors.js';
import type { Rule } from '../constraints/rule.js';
import { builderOf, type Construct, type Constructor, className, creatorOf } from '../declarations/instances.js';
import { type Member, membersOf } from '../declarations/members.js';
import { warnOfLiftedProtection } from '../declarations/redeclared.js';
import { sampler } from '../declarations/samples.js';
import { isDeclared, type Level, levelsOf } from '../declarations/store.js';
import { tagging } from '../declared-types/tagging.js';
import { type Extension, extendedMembers, extensions } from '../dispatch/extensions.js';
import { prototypeOf, writeRuleOf } from '../dispatch/rules.js';
import {
  type Access,
  barredByEither,
  type FieldModel,
  type Holder,
  isBuilt,
  outermostField,
} from '../fields/field-model.js';
import type { Naming } from '../fields/naming.js';
import { CLASS_OPTIONS, type ClassOptions, optionProblems } from '../fields/options.js';
import { remember } from '../support/memo.js';
import { perRevision } from '../support/revision.js';
import { type ClassNode, classNode, unrefined, withoutNull } from '../types/type-node.js';
import { settleClashes } from './clashes.js';
import { type AfterRead, afterReadsOf, type ClassCheck, classChecks, namedFieldProblems } from './class-checks.js';
import { guardedField, guardedFields } from './guarding.js';
import { hiddenKeysOf } from './hidden-keys.js';
import { narrowedFields } from './narrowing.js';
import { withOwnProperties } from './own-members.js';
import { prefixed } from './prefix.js';
import { type Draft, memberProblems, resolveField } from './resolve-field.js';

export interface ClassModel {
  readonly name: string;
  /** Its name in JSON Schema, which a subclass does not inherit. */
  readonly schemaName: string;
  /** Nor does it inherit this. */
  readonly description: string | undefined;
  readonly prototype: object;
  readonly options: ClassOptions;
  /** Those of inlined classes are among them. */
  readonly fields: readonly FieldModel[];
  /** Those of inlined classes come first. */
  readonly checks: readonly ClassCheck[];
  readonly afterReads: readonly AfterRead[];
  /** With `fields: 'all'`: the properties that are accounted for, hidden ones too. Any other is written by its value. */
  readonly knownProperties: ReadonlySet<PropertyKey> | undefined;
  /** The keys of its hidden members, and of those of its inlined classes. An inlined record takes none of them. */
  readonly hiddenKeys: () => readonly string[];
  /** Stands in for `new Class()`. */
  readonly create: (() => object) | undefined;
  /** Where there is one, values are read into a plain object, and it is given that. */
  readonly construct: Construct | undefined;
  /** Runs on what the values have been read into, before any `construct`. */
  readonly finish?: (draft: object) => void;
  /** An instance that shows the initial values, or nothing if none can be made. */
  readonly sample: () => object | undefined;
}

export function instantiate({ prototype, create }: Pick<ClassModel, 'prototype' | 'create'>): object {
  return create === undefined ? new (prototype.constructor as Constructor)() : create();
}

/** Where a class is being inlined. */
interface Parent {
  /** An inlined class with no naming of its own follows this one. */
  readonly naming?: Naming;
  /** The classes that it is being inlined into. */
  readonly chain: readonly object[];
  /** Collects the keys of hidden members. */
  readonly hiddenKeys: ClassModel['hiddenKeys'][];
}

/** Keeps a value for each object, without touching that. */
export function accessAside(): Access {
  const values = new WeakMap<object, unknown>();
  return { get: values.get.bind(values), set: values.set.bind(values) };
}

function inlinedFields(field: FieldModel, parent: Parent, problems: string[]): FieldModel[] {
  const type = withoutNull(field.type);
  const misfit = type.rules?.find(({ kind }: Rule): boolean => kind !== 'check' && kind !== 'messages');
  if (misfit !== undefined)
    throw new DefinitionError(
      `An inlined field is no value of its own, and so takes no ${misfit.name}. Use check or afterRead.`,
    );
  if (type.kind === 'record') return [prefixed({ ...field, type }, field.options.prefix)];
  if (type.kind !== 'class' || writeRuleOf(type.prototype).kind !== 'fields') {
    throw new DefinitionError('Only a class with declared fields, or a t.record, can be inlined. Give it such a type.');
  }
  if (parent.chain.includes(type.prototype)) throw new DefinitionError('A class cannot be inlined into itself.');
  const { fields, construct, hiddenKeys } = draftModel(type, parent, problems);
  parent.hiddenKeys.push((): string[] => hiddenKeys().map((key: string): string => (field.options.prefix ?? '') + key));
  const holder: Holder = { field, type, waiting: construct && accessAside() };
  return fields.map(
    (inner: FieldModel): FieldModel => ({
      ...prefixed(inner, field.options.prefix),
      label: field.label + inner.label.slice(inner.label.indexOf('.')),
      holders: [holder, ...inner.holders],
      guards: [...field.guards, ...inner.guards],
      ...barredByEither(field, inner),
    }),
  );
}

function extended(field: FieldModel): FieldModel {
  return extensions.reduce(
    (found: FieldModel, extension: Extension): FieldModel => extension.field?.(found) ?? found,
    field,
  );
}

function fieldsOf(member: Member, draft: Draft, parent: Parent, problems: string[]): FieldModel[] {
  const label = `${draft.name}.${String(member.property)}`;
  const own = memberProblems(member);
  let fields: FieldModel[] = [];
  try {
    if (!member.hidden && own.length === 0) fields = [extended(resolveField(member, label, draft))];
    if (fields.length > 0 && member.options.inline) fields = inlinedFields(fields[0], parent, problems);
  } catch (error) {
    if (!(error instanceof DefinitionError)) throw error;
    own.push(error.message);
  }
  for (const problem of own) problems.push(`${label}: ${problem}`);
  return fields;
}

/** A model whose clashes are not settled yet. */
function draftModel(node: ClassNode, parent: Parent, problems: string[]): Omit<ClassModel, 'checks' | 'afterReads'> {
  const { prototype } = node;
  const name = className(prototype);
  const levels = levelsOf(prototype);
  const options: ClassOptions = Object.assign({}, ...levels.map((level: Level): ClassOptions => level.options));
  const classProblems = optionProblems(options, CLASS_OPTIONS);
  problems.push(...classProblems);
  if (options.tag !== undefined && tagging.ownTagsOf(prototype).length === 0)
    problems.push("It has a tag, but no key for it. Give its base class one, as in @JsonClass({ tagKey: 'kind' }).");
  options.naming = classProblems.length > 0 ? undefined : (options.naming ?? parent.naming);
  const create = creatorOf(prototype, levels);
  const construct = builderOf(prototype, levels);
  const sample = sampler(prototype, (): object => instantiate({ prototype, create }));
  const declared = membersOf(prototype, levels);
  const members = extendedMembers(
    options.fields === 'all' ? withOwnProperties(declared, sample() ?? {}, prototype) : declared,
    prototype,
  );
  if (classProblems.length === 0) problems.push(...namedFieldProblems(levels, members));
  warnOfLiftedProtection(levels, members);
  const relativeOf = (other: object): ClassModel | undefined =>
    other === prototype ? undefined : declaredModelOf(other);
  const hiddenKeys = [(): string[] => hiddenKeysOf(members, levels, options.naming, relativeOf)];
  const asParent: Parent = { naming: options.naming, chain: [...parent.chain, prototype], hiddenKeys };
  const draft: Draft = { node, name, options, isBuilt: construct !== undefined, sample };
  const ownLevel = levels.findLast((level: Level): boolean => level.prototype === prototype);
  return {
    name,
    schemaName: ownLevel?.options.name ?? name,
    description: ownLevel?.options.description,
    prototype,
    options,
    fields: members.flatMap((member: Member): FieldModel[] => fieldsOf(member, draft, asParent, problems)),
    knownProperties:
      options.fields === 'all' ? new Set(members.map(({ property }: Member): PropertyKey => property)) : undefined,
    hiddenKeys: (): string[] => hiddenKeys.flatMap((keys: () => string[]): string[] => keys()),
    create,
    construct,
    sample,
  };
}

function modelFields(type: ClassNode): readonly FieldModel[] {
  return modelOf(type).fields;
}

/** A field as it is where the class that is inlined `depth` times is really this one. */
export function fieldInRealClass(field: FieldModel, depth: number, real: ClassNode): FieldModel {
  return guardedField(field, depth, real, modelFields);
}

function limitedFields(fields: FieldModel[], limit: ClassNode): FieldModel[] {
  return limit.isOtherClass ? guardedFields(fields, limit, modelFields) : narrowedFields(fields, modelFields(limit));
}

function buildModel(node: ClassNode): ClassModel {
  const problems: string[] = [];
  const model = draftModel(node, { chain: [], hiddenKeys: [] }, problems);
  const settled = settleClashes(model.fields, problems);
  const fields = node.limits.reduce(limitedFields, tagging.withTagFields?.(settled, node) ?? settled);
  const knownProperties = node.limits.length === 0 ? model.knownProperties : undefined;
  if (problems.length > 0) throw new DefinitionError([`${model.name} is declared wrongly:`, ...problems].join('\n- '));
  const [checks, afterReads] = [classChecks(node.prototype, model.fields), afterReadsOf(node.prototype, model.fields)];
  const isLookedAt = (field: FieldModel): boolean =>
    checks.length + afterReads.length > 0 || model.construct !== undefined || field.holders.some(isBuilt);
  const marked = fields.map(
    (field: FieldModel): FieldModel => (isLookedAt(field) ? { ...field, isChecked: true } : field),
  );
  const ownHiddenKeys = model.hiddenKeys;
  const hiddenKeys = (): string[] => [
    ...ownHiddenKeys(),
    ...node.limits.flatMap((limit: ClassNode): readonly string[] => modelOf(limit).hiddenKeys()),
  ];
  return Object.assign(model, { fields: marked, knownProperties, hiddenKeys, checks, afterReads });
}

const models = perRevision((): WeakMap<ClassNode, ClassModel> => new WeakMap());

export function modelOf(node: ClassNode): ClassModel {
  return remember(models(), unrefined(node), buildModel);
}

const declaredModels = perRevision((): WeakMap<object, ClassModel | null> => new WeakMap());

function findDeclaredModel(prototype: object): ClassModel | null {
  return isDeclared(prototype) ? modelOf(classNode(prototype)) : null;
}

/** Gives nothing for a class that declares nothing. */
export function declaredModelOf(prototype: object): ClassModel | undefined {
  return remember(declaredModels(), prototype, findDeclaredModel) ?? undefined;
}

const knownMembers = perRevision((): WeakMap<object, readonly Member[]> => new WeakMap());

/** All that a class declares, hidden members too. */
export function declaredMembersOf(prototype: object): readonly Member[] {
  return remember(knownMembers(), prototype, (): Member[] => membersOf(prototype, levelsOf(prototype)));
}

const properties = new WeakMap<ClassModel, readonly string[]>();

/** The names of the properties that an instance has its fields in. */
export function propertiesOf(model: ClassModel): readonly string[] {
  return remember(properties, model, (): string[] => [
    ...new Set(model.fields.map((field: FieldModel): string => outermostField(field).property)),
  ]);
}

const built = perRevision((): WeakMap<object, boolean> => new WeakMap());

function hasConstruct(prototype: object): boolean {
  return builderOf(prototype, levelsOf(prototype)) !== undefined;
}

/** The model of an instance that is built by `construct`, and so is never changed. */
export function builtModelOf(instance: object): ClassModel | undefined {
  const prototype = prototypeOf(instance);
  return remember(built(), prototype, hasConstruct) ? modelOf(classNode(prototype)) : undefined;
}
