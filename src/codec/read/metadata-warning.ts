import { emittedType, hasEmittedType } from '../../registry/declarations.js';
import type { FieldModel } from '../../registry/field-model.js';
import { isSampling } from '../../registry/instances.js';
import type { ClassModel } from '../../registry/model.js';

const warned = new WeakSet<object>();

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
  "Type is the property's own: String, Number, Boolean, BigInt, Date, a class, or t.any for any value. " +
    'defineClass takes the same, as in { createdAt: Date }.',
];
const NO_CLASS = ['names classes that did not exist when it loaded', 'Day.js has this type: dayjs.'];

/** Without a type, a Date would come back as a string, and no check could notice. */
export function warnOfMissingMetadata({ name, prototype, fields }: ClassModel): void {
  const untyped = fields.filter(
    (field: FieldModel): boolean => (field.lacksMetadata || namesMissingClass(field)) && !field.readOnly,
  );
  if (untyped.length === 0 || warned.has(prototype) || isSampling()) return;
  warned.add(prototype);
  const properties = untyped.map((field: FieldModel): string => field.property).join(', ');
  const [reason, advice] = untyped.some((field: FieldModel): boolean => field.lacksMetadata) ? NO_METADATA : NO_CLASS;
  console.warn(
    `classwire: ${name} ${reason}, so these fields are read unchecked: ${properties}. ` +
      `Give each its type: ${untyped.map(fixFor).join(', ')}. ${advice}`,
  );
}
