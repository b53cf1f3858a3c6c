// Copies what four libraries know of a class's properties to a mapped type.

import { addToJSON } from '../../codec/api/to-json.js';
import { nextOrder } from '../../decorators/field-request.js';
import { builderOf } from '../../registry/declarations/instances.js';
import { type Member, membersOf } from '../../registry/declarations/members.js';
import { warnOfLiftedProtection } from '../../registry/declarations/redeclared.js';
import {
  afterReadHooksOf,
  checksOf,
  declarationOf,
  emittedType,
  type FieldDeclaration,
  type FieldLimit,
  hasEmittedType,
  type Level,
  levelsOf,
} from '../../registry/declarations/store.js';
import { extendedMembers } from '../../registry/dispatch/extensions.js';
import { namedKey } from '../../registry/fields/naming.js';
import type { ClassOptions } from '../../registry/fields/options.js';
import { withOwnProperties } from '../../registry/model/own-members.js';
import { once, remember } from '../../registry/support/memo.js';
import { descriptorOf, prototypeChain } from '../../registry/support/prototypes.js';
import type { Class } from '../../registry/types/type-node.js';
import {
  CONDITIONAL,
  isCondition,
  sharedStorage,
  type Metadata as ValidationRule,
} from '../class-validator/package.js';
import * as swagger from '../swagger/metadata.js';
import { afterReadFor } from './after-read.js';
import { copiedChecks } from './checks.js';
import { rulesOfAll } from './clashes.js';
import { copyHelpers, copyMember, refuseOwnForms } from './code.js';
import { fieldOfBoth, limitBy } from './field.js';
import { constructFor, type Mapping, type Source } from './state.js';
import { copyTransformation } from './transformation.js';

function optionsOf(levels: readonly Level[]): ClassOptions {
  return Object.assign({}, ...levels.map(({ options }: Level): ClassOptions => options));
}

function validationRulesOf(type: unknown): ValidationRule[] {
  return sharedStorage()?.getTargetValidationMetadatas(type as Class, '', false, false) ?? [];
}

export function sourceOf(mapping: Mapping): Source {
  const { from, keeps } = mapping;
  const levels = levelsOf(from);
  const declared = membersOf(from, levels);
  const members = optionsOf(levels).fields === 'all' ? withOwnProperties(declared, mapping.sample(), from) : declared;
  const rules = validationRulesOf(from.constructor);
  const own = [
    ...members.map(({ property }: Member): PropertyKey => property),
    ...rules.map(({ propertyName }: ValidationRule): string => propertyName),
  ];
  const runsCode =
    checksOf(levels).length + afterReadHooksOf(levels).length > 0 ||
    rules.some((rule: ValidationRule): boolean => isCondition(rule) && rule.name !== 'isOptional') ||
    own.some((property: PropertyKey): boolean => keeps(property) && descriptorOf(from, property) !== undefined);
  const fields = new Set([...own, ...swagger.documentedProperties(from)]);
  return { ...mapping, members, fields, runsCode, construct: builderOf(from, levels) };
}

function copyProperty(mapping: Mapping, property: string | symbol): void {
  const { from, to } = mapping;
  const typed = prototypeChain(from).find((link: object): boolean => hasEmittedType(link, property));
  if (typed) Reflect.defineMetadata('design:type', emittedType(typed, property), to, property);
  if (Reflect.getMetadata(swagger.HIDDEN, from, property)) Reflect.defineMetadata(swagger.HIDDEN, true, to, property);
  // Without its getter, a computed field would become one that a request can set.
  const accessor = descriptorOf(from, property);
  if (accessor) copyMember(mapping, property, accessor);
}

function copyClassRules(source: Source, levels: readonly Level[]): void {
  const { to, keeps, isPartial, members } = source;
  const { naming, disallowUnknownFields, toJSON } = optionsOf(levels);
  const declaration = declarationOf(to);
  const earlier = declaration.options;
  declaration.options = {
    naming,
    ...earlier,
    disallowUnknownFields: earlier.disallowUnknownFields || disallowUnknownFields,
    toJSON: earlier.toJSON || (toJSON ?? earlier.toJSON),
  };
  if (toJSON) addToJSON(to);
  declaration.sources = [...(declaration.sources ?? []), source.from];

  const left = members.flatMap(({ property }: Member): string[] =>
    keeps(property) && !isPartial ? [] : [String(property)],
  );
  declaration.copiedChecks = [...(declaration.copiedChecks ?? []), ...copiedChecks(source, checksOf(levels), left)];
  // Two sources with one base both have its function, which must not hash a password twice.
  const hooks = new Map(declaration.copiedAfterReads);
  const all = members.flatMap(({ property, hidden, options }: Member): string[] =>
    hidden || options.readOnly ? [] : [String(property)],
  );
  const lacks = all.filter((property: string): boolean => left.includes(property));
  for (const [given, run] of afterReadHooksOf(levels)) {
    if (!hooks.has(given)) hooks.set(given, afterReadFor(source, given, run, { all, lacks }));
  }
  declaration.copiedAfterReads = hooks;
}

/** `limits` has those of the earlier sources' fields. */
function copyFields(source: Source, limits: Map<PropertyKey, FieldLimit>): void {
  const { from, to, keeps, isPartial, members } = source;
  const levels = levelsOf(from);
  if (levels.length === 0) return;
  copyClassRules(source, levels);
  const kept = members.filter(({ property }: Member): boolean => keeps(property));
  warnOfLiftedProtection(levels, extendedMembers(kept, from));
  const { naming, omitEmpty, omitNull, required } = optionsOf(levels);
  const { fields } = declarationOf(to);
  const sample = once(source.sample);
  for (const member of kept) {
    const { property, options, hidden, origin, isStored, problem, privateAccess } = member;
    const name = options.name ?? (options.inline || options.path ? undefined : namedKey(String(property), naming));
    const initialValue = member.initialValue ?? ((): unknown => (isStored ? member.access.get(sample()) : undefined));
    copyProperty(source, property);
    const field: FieldDeclaration = {
      property,
      hidden,
      origin,
      isStored,
      options: { ...options, name, required: isPartial ? false : (options.required ?? required) },
      classDefaults: member.classDefaults ?? { omitEmpty, omitNull },
      order: nextOrder(),
      initialValue,
      limits: member.limits,
      problem: problem ?? (privateAccess && 'A mapped type cannot reach a #private member. Omit it.'),
    };
    const limit = limits.get(property);
    const at = limit ? fields.findIndex((other: FieldDeclaration): boolean => other.property === property) : -1;
    if (limit === undefined) fields.push(field);
    else fields[at] = { ...fieldOfBoth(fields[at], limit, field), order: fields[at].order };
    limits.set(property, limitBy(member, initialValue));
  }
}

/** What `@IsOptional()` records, or with `checksNull` a `@ValidateIf` that spares only a missing value. */
function optionalRule(propertyName: string, checksNull: boolean): Partial<ValidationRule> {
  const isSent = (_: object, value: unknown): boolean => value !== undefined && (checksNull || value !== null);
  const name = checksNull ? undefined : 'isOptional';
  return { type: CONDITIONAL, name, propertyName, constraints: [isSent], groups: [], each: false };
}

function copyValidation(mappings: readonly Mapping[]): void {
  const [{ to, isPartial, checksNull }] = mappings;
  const byProperty = new Map<string, ValidationRule[][]>();
  for (const mapping of mappings) {
    const own = new Map<string, ValidationRule[]>();
    for (const rule of validationRulesOf(mapping.from.constructor)) {
      if (mapping.keeps(rule.propertyName)) remember(own, rule.propertyName, (): ValidationRule[] => []).push(rule);
    }
    for (const [property, rules] of own) {
      copyProperty(mapping, property);
      remember(byProperty, property, (): ValidationRule[][] => []).push(rules);
    }
  }
  for (const [property, bySource] of byProperty) {
    for (const rule of [...rulesOfAll(bySource), ...(isPartial ? [optionalRule(property, checksNull)] : [])])
      sharedStorage()?.addValidationMetadata({ ...rule, target: to.constructor } as ValidationRule);
  }
}

function copySwagger({ from, to, keeps, isPartial }: Mapping): void {
  const adjusted = (notes: swagger.Notes): swagger.Notes => (isPartial ? { ...notes, required: false } : notes);
  const kept = swagger.documentedProperties(from).filter(keeps);
  for (const property of kept) {
    Reflect.defineMetadata(swagger.PROPERTY, adjusted(swagger.givenNotes(from, property) ?? {}), to, property);
  }
  const listed: string[] = Reflect.getMetadata(swagger.PROPERTY_LIST, to) ?? [];
  const added = kept.map((property: string): string => `:${property}`);
  Reflect.defineMetadata(swagger.PROPERTY_LIST, [...listed, ...added], to);

  const earlier = swagger.pluginFactoryOf(to.constructor);
  const factory: swagger.Factory = (): Record<string, swagger.Notes> => {
    const result = earlier?.() ?? {};
    for (const link of prototypeChain(from.constructor).reverse()) {
      for (const [property, notes] of Object.entries(swagger.pluginFactoryOf(link)?.() ?? {})) {
        if (keeps(property)) result[property] = adjusted(notes);
      }
    }
    return result;
  };
  Object.assign(to.constructor, { [swagger.FACTORY]: factory });
}

export function copyMetadata(sources: readonly Source[]): void {
  copyTransformation(sources);
  const limits = new Map<PropertyKey, FieldLimit>();
  const isField = (property: string): boolean => sources.some(({ fields }: Source): boolean => fields.has(property));
  for (const source of sources) {
    copyFields(source, limits);
    copySwagger(source);
    if (source.runsCode) copyHelpers(source, isField);
  }
  copyValidation(sources);
  refuseOwnForms(sources);
  if (sources.some(({ construct }: Source): boolean => construct !== undefined))
    declarationOf(sources[0].to).options.construct = constructFor(sources);
}
