import { className, isSampling } from '../../registry/declarations/instances.js';
import { emittedType, hasEmittedType } from '../../registry/declarations/store.js';
import type { FieldModel } from '../../registry/fields/field-model.js';
import type { ClassModel } from '../../registry/model/model.js';
import { remember } from '../../registry/support/memo.js';

/** The properties of each class that a warning has named. */
const warned = new WeakMap<object, Set<string>>();

/** The compiler named a class that was not there at run time. Dayjs, for one, is only exported as a type. */
function namesMissingClass({ type, declaredOn, property, intake }: FieldModel): boolean {
  if (type.kind !== 'untyped' || declaredOn === undefined || intake !== undefined) return false;
  return hasEmittedType(declaredOn, property) && emittedType(declaredOn, property) === undefined;
}

function fixFor(field: FieldModel): string {
  if (!field.lacksMetadata) return `@Json(() => TheClass) ${field.property}`;
  return `@Json(${field.isDeclaredNullable() ? 't.nullable(Type)' : 'Type'}) ${field.property}`;
}

const NO_METADATA = [
  'was compiled without type metadata',
  "Type is the property's own: String, Number, Boolean, BigInt, Date, () => TheClass, [Type] for an array, or t.any. " +
    'A class needs that function if two files import each other. defineClass takes the same, as in { at: Date }.',
];
const NO_CLASS = [
  'names classes that did not exist when it loaded',
  'Day.js and Moment export no class, and take { type: dayjs } or { type: moment }.',
];

function warn(prototype: object, fields: readonly FieldModel[]): void {
  const properties = fields.map((field: FieldModel): string => field.property).join(', ');
  const [reason, advice] = fields.some((field: FieldModel): boolean => field.lacksMetadata) ? NO_METADATA : NO_CLASS;
  console.warn(
    `classwire: ${className(prototype)} ${reason}, so these fields are read unchecked: ${properties}. ` +
      `Give each its type: ${fields.map(fixFor).join(', ')}. ${advice}`,
  );
}

/** Without a type, a Date would come back as a string, and no check could notice. The declaring class is named, once. */
export function warnOfMissingMetadata({ prototype, fields }: ClassModel): void {
  if (isSampling()) return;
  const news = new Map<object, FieldModel[]>();
  for (const field of fields) {
    if (field.readOnly || !(field.lacksMetadata || namesMissingClass(field))) continue;
    const owner = field.declaredOn ?? prototype;
    const known = remember(warned, owner, (): Set<string> => new Set());
    if (!known.has(field.property)) remember(news, owner, (): FieldModel[] => []).push(field);
    known.add(field.property);
  }
  for (const [owner, untyped] of news) warn(owner, untyped);
}
