// The values that a schema shows, as the wire has them: examples and defaults.
import { asText, withDocument } from '../codec/api/marshal.js';
import { parseExactly } from '../codec/api/wire-form.js';
import { wireKinds } from '../codec/kinds/wire-kinds.js';
import { kindOfValue } from '../codec/read/objections.js';
import { isBareRecord } from '../codec/rules/collections.js';
import { constantOf } from '../codec/rules/initial-values.js';
import { writesFields } from '../codec/rules/object-rule.js';
import { Flags } from '../codec/settings/flags.js';
import type { WritePlan } from '../codec/write/contract.js';
import type { WriteState } from '../codec/write/state.js';
import { type FieldModel, isDocumented, isRest, namesOf } from '../registry/fields/field-model.js';
import { hasPath } from '../registry/fields/paths.js';
import { isInView } from '../registry/fields/view.js';
import { type ClassModel, modelOf } from '../registry/model/model.js';
import { admitsTag, isTag } from '../registry/model/tag-field.js';
import { attempt } from '../registry/support/attempt.js';
import { ANY } from '../registry/types/built-ins.js';
import { type ClassNode, hasRules, type TypeNode, withoutLazy, withoutNull } from '../registry/types/type-node.js';
import { JsonType } from '../registry/types/type-spec.js';
import { classesOf, isVariant } from '../registry/types/unions.js';
import { type Form, isPartial } from './form.js';
import { readAlone } from './read-alone.js';

/** Where a value stands. */
type Typed = Pick<FieldModel, 'type' | 'asString'>;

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

/** An example may mix the two forms, as in `{ born_at: new Date() }`. Keys that are not documented are left out. */
function withParts(value: unknown, place: Typed, convert: (part: unknown, place: Typed) => unknown): unknown {
  const type = withoutLazy(withoutNull(place.type));
  const inner = (part: unknown, own: Typed): unknown => withParts(part, own, convert);
  if (Array.isArray(value) && type.kind === 'list')
    return value.map((item: unknown): unknown => inner(item, { ...place, type: type.item }));
  const fields = isBareRecord(value) ? fieldsFor(value as object, type) : [];
  const isKeyed = isBareRecord(value) && (type.kind === 'record' || type.kind === 'map');
  if (fields.length === 0 && !isKeyed) return convert(value, place);
  const entryOf = ([key, part]: [string, unknown]): [string, unknown][] => {
    if (isKeyed) return [[key, inner(part, { ...place, type: type.value })]];
    const sent = fields.filter((field: FieldModel): boolean => namesOf(field).includes(key));
    const field = sent[0] ?? fields.find((own: FieldModel): boolean => own.property === key && !hasPath(own));
    if (field === undefined) return [[key, inner(part, UNTYPED)]];
    if (![field, ...sent].every(isDocumented)) return [];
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

/** JSON data is taken to be on the wire already, unless a codec or `asString` puts another kind of value there. */
export function exampleOf(example: unknown, field: Typed, form: Form): unknown {
  const convert = (value: unknown, place: Typed): unknown => {
    const { kind } = withoutNull(place.type);
    const isOtherKind = (): boolean =>
      place.asString
        ? /number|boolean/.test(typeof value)
        : (kind === 'codec' || kind === 'class') &&
          !wireKinds(place.type).some((own: string): boolean => own === kindOfValue(value));
    const data = isData(value) ? value : undefined;
    if (value === undefined || value === null || (data !== undefined && !isOtherKind())) return value;
    const wire = written(value, place, form, String) ?? data ?? written(value, UNTYPED, form, String);
    return withParts(wire, place, asItIs);
  };
  return attempt((): unknown => withParts(example, field, convert));
}

function refuseLong(): never {
  throw new RangeError('A schema cannot hold this number exactly.');
}

/** What a missing key is read as, where that is a constant which the schema itself would take. */
export function defaultOf(field: FieldModel, model: ClassModel, form: Form): unknown {
  const { view, role } = form;
  if (isPartial(form) || role === 'row' || view.keys !== undefined || !isInView(field, view)) return undefined;
  if (field.required || field.readOnly || field.writeOnly || isTag(field)) return undefined;
  const value = constantOf(field, model, view);
  if (value === null) return field.omitNull || field.omitEmpty ? undefined : value;
  const wire = value === undefined ? undefined : (written(value, field, form, refuseLong) ?? undefined);
  if (wire === undefined) return undefined;
  const type = withoutNull(field.type);
  return attempt((): unknown => {
    if (hasRules(type)) readAlone(type, field.asString)(wire, undefined);
    return withParts(wire, field, asItIs);
  });
}
