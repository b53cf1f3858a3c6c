// Copies what four libraries know of a class's properties to a mapped type.

import { addToJSON } from '../../../codec/api/to-json.js';
import { nextOrder } from '../../../decorators/field-request.js';
import {
  checksOf,
  type DeclaredCheck,
  declarationOf,
  descriptorOf,
  emittedType,
  hasEmittedType,
  type Level,
  levelsOf,
  prototypeChain,
} from '../../../registry/declarations.js';
import { namedKey } from '../../../registry/field-model.js';
import { type Member, membersOf, withOwnProperties } from '../../../registry/members.js';
import { once } from '../../../registry/memo.js';
import type { ClassOptions } from '../../../registry/options.js';
import { lineageOf, tablesOf } from '../../class-transformer/metadata.js';
import { transformerStorage, validationRulesOf, validator } from '../internals/optional-peers.js';
import * as swagger from '../internals/swagger-metadata.js';

export interface Mapping {
  readonly from: object;
  readonly to: object;
  readonly keeps: (property: PropertyKey) => boolean;
  readonly isPartial: boolean;
  /** In a partial type, only a missing value is spared the rules. */
  readonly checksNull: boolean;
  /** A new instance of the source, if one can be made. */
  readonly sample: () => object;
}

function copyProperty({ from, to }: Mapping, property: string | symbol): void {
  const typed = prototypeChain(from).find((link: object): boolean => hasEmittedType(link, property));
  if (typed) Reflect.defineMetadata('design:type', emittedType(typed, property), to, property);
  if (Reflect.getMetadata(swagger.HIDDEN, from, property)) Reflect.defineMetadata(swagger.HIDDEN, true, to, property);
  // Without its getter, a computed field would become one that a request can set.
  const accessor = descriptorOf(from, property);
  if (accessor) Object.defineProperty(to, property, accessor);
}

function copyFields(mapping: Mapping): void {
  const { from, to, keeps, isPartial } = mapping;
  const levels = levelsOf(from);
  if (levels.length === 0) return;
  const merged: ClassOptions = Object.assign({}, ...levels.map(({ options }: Level): ClassOptions => options));
  const { naming, omitEmpty, omitNull, disallowUnknownFields, fields, toJSON } = merged;
  const declaration = declarationOf(to);
  declaration.options = { naming, disallowUnknownFields, toJSON, ...declaration.options };
  if (toJSON) addToJSON(to);

  const sample = once(mapping.sample);
  const declared = membersOf(from, levels);
  const members = fields === 'all' ? withOwnProperties(declared, sample(), from) : declared;
  const left = members.flatMap(({ property }: Member): string[] =>
    keeps(property) && !isPartial ? [] : [String(property)],
  );
  const copied = checksOf(levels).map(
    ({ check, lacks }: DeclaredCheck): DeclaredCheck => ({ check, lacks: [...lacks, ...left] }),
  );
  declaration.copiedChecks = [...(declaration.copiedChecks ?? []), ...copied];
  for (const member of members.filter(({ property }: Member): boolean => keeps(property))) {
    const { property, options, hidden, origin, isStored, problem, privateAccess } = member;
    const name = options.name ?? (options.inline || options.path ? undefined : namedKey(String(property), naming));
    copyProperty(mapping, property);
    declaration.fields.push({
      property,
      hidden,
      origin,
      isStored,
      options: { ...options, name, required: isPartial ? false : (options.required ?? merged.required) },
      classDefaults: member.classDefaults ?? { omitEmpty, omitNull },
      order: nextOrder(),
      initialValue: member.initialValue ?? ((): unknown => (isStored ? member.access.get(sample()) : undefined)),
      problem: problem ?? (privateAccess && 'A mapped type cannot reach a #private member. Omit it.'),
    });
  }
}

function copyValidation(mapping: Mapping): void {
  const { from, to, keeps, isPartial, checksNull } = mapping;
  const isSent = (_: object, value: unknown): boolean => value !== undefined;
  const properties = new Set<string>();
  for (const rule of validationRulesOf(from.constructor)) {
    if (!keeps(rule.propertyName)) continue;
    validator()
      ?.getMetadataStorage()
      .addValidationMetadata({ ...rule, target: to.constructor });
    properties.add(rule.propertyName);
  }
  for (const property of properties) {
    copyProperty(mapping, property);
    if (isPartial) (checksNull ? validator()?.ValidateIf(isSent) : validator()?.IsOptional())?.(to, property);
  }
}

function copyTransformation({ from, to, keeps }: Mapping): void {
  const storage = transformerStorage();
  const retarget = (entry: unknown): unknown =>
    Array.isArray(entry) ? entry.map(retarget) : { ...(entry as object), target: to.constructor };
  for (const table of storage === undefined ? [] : tablesOf(storage)) {
    const own = table.get(to.constructor) ?? new Map();
    for (const link of lineageOf(from.constructor).reverse()) {
      for (const [property, entry] of table.get(link) ?? []) {
        if (property === undefined || keeps(property)) own.set(property, retarget(entry));
      }
    }
    if (own.size > 0) table.set(to.constructor, own);
  }
}

function copySwagger({ from, to, keeps, isPartial }: Mapping): void {
  const adjusted = (notes: swagger.Notes): swagger.Notes => (isPartial ? { ...notes, required: false } : notes);
  const kept = swagger.documentedProperties(from).filter(keeps);
  for (const property of kept) {
    Reflect.defineMetadata(swagger.PROPERTY, adjusted(swagger.givenNotes(from, property) ?? {}), to, property);
  }
  Reflect.defineMetadata(
    swagger.PROPERTY_LIST,
    [
      ...(Reflect.getMetadata(swagger.PROPERTY_LIST, to) ?? []),
      ...kept.map((property: string): string => `:${property}`),
    ],
    to,
  );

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

export function copyMetadata(mapping: Mapping): void {
  for (const copy of [copyFields, copyValidation, copyTransformation, copySwagger]) copy(mapping);
}
