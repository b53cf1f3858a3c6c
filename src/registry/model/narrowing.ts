// The fields of one class, cut down to what a second class shows and takes as well.

import { hasFamily, type Rule } from '../constraints/rule.js';
import { tagging } from '../declared-types/tagging.js';
import { writeRuleOf } from '../dispatch/rules.js';
import { barredByEither, type FieldModel, type Holder, isRest, namesOf } from '../fields/field-model.js';
import type { FieldOptions } from '../fields/options.js';
import { once } from '../support/memo.js';
import { oneOfNode } from '../types/one-of.js';
import {
  arrayNode,
  asOtherClass,
  type ClassNode,
  type CodecNode,
  containsRules,
  containsType,
  intern,
  isByValue,
  isEnveloped,
  limitedBy,
  mapNode,
  namesClass,
  nullableNode,
  recordNode,
  setNode,
  type TypeNode,
  tupleNode,
  unrefined,
  type Variant,
  withoutLazy,
  withoutNull,
  withRules,
} from '../types/type-node.js';
import { classesOf, isVariant, withoutEnvelope } from '../types/unions.js';

/** No view names one of no groups. A field that is hidden this way still claims its keys. */
const IN_NO_VIEW: FieldOptions = { groups: [] };

export function hidden(field: FieldModel): FieldModel {
  return { ...field, guards: [IN_NO_VIEW] };
}

function isCodec({ kind }: TypeNode): boolean {
  return kind === 'codec';
}

/** Either conversion may be the one that masks the value, so the value only passes where they agree. */
function agreeing(declared: CodecNode, limit: CodecNode): CodecNode {
  const encode = (value: unknown, context: unknown): unknown => {
    const wire = declared.encode(value, context);
    if (Object.is(wire, limit.encode(value, context))) return wire;
    throw new TypeError(
      "the type and the value's own class convert this field differently. Name that class as the type",
    );
  };
  return intern([declared, limit, 'agreeing'], { ...declared, encode });
}

type LimitFor = (type: ClassNode) => ClassNode | undefined;

/** A member of a union is limited by the member with its tag, or else of its class, or else by all of them. */
function narrowedVariant(declared: Variant, limit: Variant, limitFor: LimitFor): Variant {
  if (declared.kind === 'union') {
    return tagging.withMembers(declared, (member: Variant, name?: string): Variant => {
      const partner =
        (limit.kind === 'union' && (name === undefined ? limit.fallback : limit.members.get(name))) || limit;
      return withRules(narrowedVariant(member, partner, limitFor), partner.rules);
    });
  }
  if (unrefined(declared) === unrefined(limit)) return declared;
  const members = classesOf(limit);
  // A base class has its say even before any of its subclasses is loaded.
  const all = members.length === 0 && limit.kind === 'union' && limit.base ? [limit.base] : members;
  const alike = all.filter(({ prototype }: ClassNode): boolean => prototype === declared.prototype);
  return (alike.length > 0 ? alike : all)
    .flatMap((type: ClassNode): ClassNode | [] => limitFor(type) ?? [])
    .reduce(limitedBy, declared);
}

type Narrow = (declared: TypeNode, limit: TypeNode) => TypeNode;

/** Containers of one shape narrow what they hold. */
export function narrowedContainer(declared: TypeNode, limit: TypeNode, narrow: Narrow): TypeNode | undefined {
  if (declared.kind === 'list' && limit.kind === 'list' && declared.collect === undefined) {
    return (declared.isSet ? setNode : arrayNode)(narrow(declared.item, limit.item));
  }
  if (declared.kind === 'tuple' && limit.kind === 'tuple') {
    const narrowed = (item: TypeNode, index: number): TypeNode => narrow(item, limit.items[index] ?? item);
    return tupleNode(declared.items.map(narrowed), declared.least);
  }
  if (!('value' in declared && 'value' in limit)) return undefined;
  const value = narrow(declared.value, limit.value);
  if (declared.kind === 'record') return recordNode(value);
  const key =
    'key' in limit ? withRulesOfBoth((own: TypeNode): TypeNode => own, declared.key, limit.key) : declared.key;
  return mapNode(key, value);
}

/** A class is not limited by itself. Among options it has to be, or the others would seem to be all that may stand there. */
function withOwnLimit(declared: TypeNode, options: readonly TypeNode[]): TypeNode {
  const isOption = options.some((option: TypeNode): boolean => unrefined(withoutLazy(option)) === unrefined(declared));
  return declared.kind === 'class' && isOption ? limitedBy(declared, asOtherClass(declared)) : declared;
}

/** Pairs the parts of two types for `narrow`. Where two classes meet, `limitFor` gives the limit, if there is one. */
export function narrowedParts(declared: TypeNode, limit: TypeNode, narrow: Narrow, limitFor: LimitFor): TypeNode {
  if (declared.kind === 'lazy' || limit.kind === 'lazy') {
    const target = once((): TypeNode => narrow(withoutLazy(declared), withoutLazy(limit)));
    return intern([declared, limit, narrow], { kind: 'lazy', target });
  }
  if (isEnveloped(declared)) {
    const narrowed = narrow(declared.enveloped, withoutEnvelope(limit));
    return narrowed.kind === 'union' ? declared.around(unrefined(narrowed)) : narrowed;
  }
  if (isEnveloped(limit)) return narrow(declared, limit.enveloped);
  if (declared.kind === 'oneOf') {
    return oneOfNode(...declared.options.map((option: TypeNode): TypeNode => narrow(option, limit)));
  }
  if (limit.kind === 'oneOf') return limit.options.reduce(narrow, withOwnLimit(declared, limit.options));
  if (isVariant(declared) && isVariant(limit)) return narrowedVariant(declared, limit, limitFor);
  return narrowedContainer(declared, limit, narrow) ?? declared;
}

function asLimit(type: ClassNode): ClassNode | undefined {
  return writeRuleOf(type.prototype).kind === 'fields' ? type : undefined;
}

/** A type that writes no more than either of the two. Where both only differ in form, the declared one rules. */
function narrowedForm(declared: TypeNode, given: TypeNode): TypeNode {
  const limit = withoutNull(given);
  if (declared === given || declared === limit || isByValue(limit)) return declared;
  if (declared.kind === 'nullable') return nullableNode(narrowedType(declared.inner, limit));
  if (isEnveloped(declared) || (isEnveloped(limit) && !isByValue(declared)))
    return narrowedParts(declared, limit, narrowedType, asLimit);
  if (declared.kind === 'codec') return limit.kind === 'codec' ? agreeing(declared, limit) : declared;
  if (limit.kind === 'codec') {
    const wire = namesClass(declared) ? narrowedType(declared, limit.wire) : limit.wire;
    return intern([limit, wire, 'narrowed'], { ...limit, wire });
  }
  if (isByValue(declared)) {
    return namesClass(limit) || containsType(limit, isCodec) || containsRules(limit) ? given : declared;
  }
  return narrowedParts(declared, limit, narrowedType, asLimit);
}

function bare(type: TypeNode): TypeNode {
  return type.kind === 'nullable' ? nullableNode(unrefined(type.inner)) : unrefined(type);
}

/**
 * `formOf` sees neither type's rules, which so change nothing that is written. A value that is read keeps to those of
 * both. Users' code is only given the kind of value that it was made for.
 */
export function withRulesOfBoth(formOf: Narrow, declared: TypeNode, given: TypeNode): TypeNode {
  if (declared === given) return declared;
  const type = formOf(bare(declared), bare(given));
  const [own, { kind, builtIn, rules = [] }] = [withoutNull(type), withoutNull(given)];
  const isAlike = (kind === own.kind && builtIn === own.builtIn) || isByValue(withoutNull(given));
  return withRules(
    withRules(type, withoutNull(declared).rules),
    isAlike ? rules : rules.filter((rule: Rule): boolean => hasFamily(rule) || rule.kind === 'messages'),
  );
}

function narrowedType(declared: TypeNode, given: TypeNode): TypeNode {
  return withRulesOfBoth(narrowedForm, declared, given);
}

function pathOf({ holders, identity }: FieldModel): unknown[] {
  return [...holders.map(({ field }: Holder): unknown => field.identity), identity];
}

/** `limits` are the fields of the second class, which stands in for the one that is inlined `depth` times. */
function counterpart(field: FieldModel, depth: number, limits: readonly FieldModel[]): FieldModel | undefined {
  const path = pathOf(field).slice(depth);
  return limits.find((limit: FieldModel): boolean => {
    const other = pathOf(limit);
    return other.length === path.length && other.every((step: unknown, index: number): boolean => step === path[index]);
  });
}

export function withGuardsOf(field: FieldModel, limit: FieldModel): FieldModel {
  return {
    ...field,
    guards: [...field.guards, ...limit.guards],
    ...barredByEither(field, limit),
    isRequiredByLimit: field.isRequiredByLimit || limit.required,
    // The second class may mask the value, and a missing key would tell what it is.
    omitDefault: field.omitDefault && limit.omitDefault,
  };
}

export function narrowedField(field: FieldModel, depth: number, limits: readonly FieldModel[]): FieldModel {
  if (field.tag !== undefined) return field;
  const limit = counterpart(field, depth, limits);
  if (limit === undefined) return hidden(field);
  if (limit.tag !== undefined) return field;
  const type = narrowedType(field.type, limit.type);
  if (isRest(field) && type.kind !== 'record') return hidden(field);
  // An access that does more than `object[name]` may mask the value.
  const { access, source } = limit.access.name === undefined ? limit : field;
  return { ...withGuardsOf(field, limit), type, access, source, intake: limit.intake ?? field.intake };
}

/** The further fields of the second class, as hidden ones, so that no inlined record takes their keys. */
export function furtherFields(fields: readonly FieldModel[], limits: readonly FieldModel[]): FieldModel[] {
  const names = new Set(fields.flatMap(namesOf));
  const isFurther = (limit: FieldModel): boolean =>
    !isRest(limit) && limit.tag === undefined && !names.has(limit.key) && counterpart(limit, 0, fields) === undefined;
  return limits.filter(isFurther).map(hidden);
}

export function narrowedFields(fields: readonly FieldModel[], limits: readonly FieldModel[]): FieldModel[] {
  return [
    ...fields.map((field: FieldModel): FieldModel => narrowedField(field, 0, limits)),
    ...furtherFields(fields, limits),
  ];
}
