// The values that a schema shows, as the wire has them: examples and defaults.
import { asText, withDocument } from '../codec/api/marshal.js';
import { parseExactly } from '../codec/api/wire-form.js';
import { wireKinds } from '../codec/kinds/wire-kinds.js';
import { kindOfValue } from '../codec/read/objections.js';
import { isBareRecord } from '../codec/rules/collections.js';
import { writesFields } from '../codec/rules/object-rule.js';
import { Flags } from '../codec/settings/flags.js';
import type { WritePlan } from '../codec/write/contract.js';
import type { WriteState } from '../codec/write/state.js';
import { prototypeOf } from '../registry/dispatch/rules.js';
import { type FieldModel, isDocumented, isRest, keysTo, namesOf } from '../registry/fields/field-model.js';
import { hasPath } from '../registry/fields/paths.js';
import { isUnguarded, isWritten } from '../registry/fields/view.js';
import { type ClassModel, modelOf } from '../registry/model/model.js';
import { admitsTag, isTag } from '../registry/model/tag-field.js';
import { attempt } from '../registry/support/attempt.js';
import { ANY } from '../registry/types/built-ins.js';
import {
  type ClassNode,
  classNode,
  hasRules,
  type TypeNode,
  withoutLazy,
  withoutNull,
} from '../registry/types/type-node.js';
import { JsonType } from '../registry/types/type-spec.js';
import { classesOf, isVariant } from '../registry/types/unions.js';
import { constantInitialOf, mayHoldVariable } from './constants.js';
import { classesIn, contentsOf } from './contents.js';
import { type Form, isPartial } from './form.js';
import { readAlone } from './read-alone.js';

/** Where a value stands. */
type Typed = Pick<FieldModel, 'type' | 'asString'>;

/** The document that a value is shown in. */
export interface Audience {
  readonly form: Form;
  /** Whether it leaves the field out for a reason of its own. */
  hides(field: FieldModel, model: ClassModel): boolean;
}

/** One document serves all readers, so it shows no value that only some of them get. */
function isPublic(field: FieldModel): boolean {
  return isDocumented(field) && isUnguarded({ ...field, readOnly: false });
}

const UNTYPED: Typed = { type: ANY, asString: false };

/** Nothing where writing fails. `long` gives what stands for a number that a double would round. */
function written(value: unknown, { type, asString }: Typed, form: Form, long: (digits: string) => unknown): unknown {
  const { groups, version } = form.view;
  const encode = (writer: WriteState): void => {
    const plan = writer.settings as WritePlan;
    plan.encoder(type, plan.flags | (asString ? Flags.NeedQuotes : 0))(writer, value);
  };
  const options = { type: new JsonType((): TypeNode => type), groups, version, isForPlain: form.isParsed, encode };
  return attempt((): unknown =>
    parseExactly(withDocument(value, Flags.CompactMarshaler, undefined, options, asText), {}, long),
  );
}

/** The fields of the class that a plain object stands for. */
function fieldsFor(object: object, type: TypeNode): readonly FieldModel[] {
  const isChosen = (member: ClassNode): boolean =>
    writesFields(member) &&
    (type.kind === 'class' ||
      modelOf(member).fields.every(
        (own: FieldModel): boolean => !isTag(own) || admitsTag(own, Reflect.get(object, own.key)),
      ));
  const chosen = isVariant(type) ? classesOf(type).find(isChosen) : undefined;
  return chosen === undefined ? [] : modelOf(chosen).fields.filter((field: FieldModel): boolean => !isRest(field));
}

function isOfKind(value: unknown, type: TypeNode): boolean {
  return wireKinds(type).some((own: string): boolean => own === kindOfValue(value));
}

/** An example may mix the two forms, as in `{ born_at: new Date() }`. */
function withParts(
  value: unknown,
  place: Typed,
  keeps: (field: FieldModel) => boolean,
  convert: (part: unknown, place: Typed) => unknown,
): unknown {
  const type = withoutLazy(withoutNull(place.type));
  const inner = (part: unknown, own: Typed): unknown => withParts(part, own, keeps, convert);
  if (Array.isArray(value) && (type.kind === 'list' || type.kind === 'any'))
    return value.map((item: unknown): unknown =>
      inner(item, { ...place, type: type.kind === 'any' ? type : type.item }),
    );
  if (Array.isArray(value) && type.kind === 'tuple')
    return value.map((item: unknown, at: number): unknown => inner(item, { ...place, type: type.items[at] ?? ANY }));
  if (type.kind === 'oneOf' && typeof value === 'object' && isData(value))
    return type.options
      .filter((own: TypeNode): boolean => isOfKind(value, own))
      .reduce((part: unknown, own: TypeNode): unknown => inner(part, { ...place, type: own }), value);
  const fields = isBareRecord(value) ? fieldsFor(value as object, type) : [];
  const isKeyed = isBareRecord(value) && (type.kind === 'record' || type.kind === 'map' || type.kind === 'any');
  if (fields.length === 0 && !isKeyed) return convert(value, place);
  const entryOf = ([key, part]: [string, unknown]): [string, unknown][] => {
    if (isKeyed) return [[key, inner(part, { ...place, type: type.kind === 'any' ? type : type.value })]];
    const sent = fields.filter((field: FieldModel): boolean => namesOf(field).includes(key));
    const field = sent[0] ?? fields.find((own: FieldModel): boolean => own.property === key && !hasPath(own));
    if (field === undefined) return [[key, inner(part, UNTYPED)]];
    if (![field, ...sent].every(keeps)) return [];
    return [[sent.length > 0 ? key : field.key, inner(part, hasPath(field) ? UNTYPED : field)]];
  };
  return Object.fromEntries(Object.entries(value as object).flatMap(entryOf));
}

function isData(value: unknown): boolean {
  if (Array.isArray(value) || isBareRecord(value)) return Object.values(value as object).every(isData);
  return value === null || /string|number|boolean/.test(typeof value);
}

function asItIs(value: unknown): unknown {
  return value;
}

/**
 * Takes the fields that are not public out of `wire`, which was written from `value`. Only a declared type or class tells where
 * they are, so nothing is shown if one of their keys remains anywhere.
 */
function publicPart(wire: unknown, value: unknown, place: Typed, audience: Audience): unknown {
  const isByClass = withoutNull(place.type).kind === 'any' && Object(value) === value;
  const own = isByClass ? { ...place, type: classNode(prototypeOf(value as object)) } : place;
  const shown = withParts(wire, own, isPublic, asItIs);
  const keys = contentsOf(shown).flatMap((part: unknown): string[] =>
    isBareRecord(part) ? Object.keys(part as object) : [],
  );
  const mayShow = (model: ClassModel): boolean =>
    model.fields.some(
      (field: FieldModel): boolean =>
        !field.writeOnly &&
        (!isPublic(field) || audience.hides(field, model)) &&
        (isRest(field) || keysTo(field).every((key: string): boolean => keys.includes(key))),
    );
  return keys.length > 0 && classesIn(value, place.type).some(mayShow) ? undefined : shown;
}

/** JSON data is taken to be on the wire already, unless a codec or `asString` puts another kind of value there. */
export function exampleOf(example: unknown, field: Typed, audience: Audience): unknown {
  const { form } = audience;
  let isWhole = true;
  const convert = (value: unknown, place: Typed): unknown => {
    const { kind } = withoutNull(place.type);
    const isOtherKind = (): boolean =>
      place.asString
        ? /number|boolean/.test(typeof value)
        : (kind === 'codec' || kind === 'class') && !isOfKind(value, place.type);
    const data = isData(value) ? value : undefined;
    if (value === undefined || value === null || (data !== undefined && !isOtherKind())) return value;
    const wire = written(value, place, form, String) ?? data ?? written(value, UNTYPED, form, String);
    const shown = publicPart(wire, value, place, audience);
    // An instance brings along initial values that the example does not spell out.
    isWhole &&= shown !== undefined && (data !== undefined || !mayHoldVariable(value));
    return shown;
  };
  const keeps = (own: FieldModel): boolean => isDocumented(own) && (form.role === 'input' || isWritten(own, form.view));
  const converted = attempt((): unknown => withParts(example, field, keeps, convert));
  return isWhole ? converted : undefined;
}

function refuseLong(): never {
  throw new RangeError('A schema cannot hold this number exactly.');
}

/** A field's constant initial value, as far as all readers may see it. */
export function shownInitial(value: unknown, field: FieldModel, audience: Audience): unknown {
  if (value === undefined || !isPublic(field) || isPartial(audience.form)) return undefined;
  if (value === null) return value;
  const wire = written(value, field, audience.form, refuseLong) ?? undefined;
  return attempt((): unknown => publicPart(wire, value, field, audience));
}

/** What a missing key is read as, where that is a constant which the schema itself would take. */
export function defaultOf(field: FieldModel, model: ClassModel, audience: Audience): unknown {
  const { view, role } = audience.form;
  if (role === 'row' || view.keys !== undefined || field.required || field.readOnly || isTag(field)) return undefined;
  const wire = shownInitial(constantInitialOf(field, model), field, audience);
  if (wire === null) return field.omitNull || field.omitEmpty ? undefined : wire;
  const type = withoutNull(field.type);
  return attempt((): unknown => {
    if (wire !== undefined && hasRules(type)) readAlone(type, field.asString)(wire, undefined);
    return wire;
  });
}
