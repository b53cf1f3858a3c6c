import type { FieldModel } from '../../registry/field-model.js';
import { isSampling } from '../../registry/instances.js';
import type { ClassModel } from '../../registry/model.js';

const warned = new WeakSet<object>();

/** Without a type, a Date would come back as a string, and no check could notice. */
export function warnOfMissingMetadata({ name, prototype, fields }: ClassModel): void {
  const untyped = fields.filter((field: FieldModel): boolean => field.lacksMetadata && !field.readOnly);
  if (untyped.length === 0 || warned.has(prototype) || isSampling()) return;
  warned.add(prototype);
  const properties = untyped.map((field: FieldModel): string => field.property).join(', ');
  console.warn(
    `classwire: ${name} was compiled without type metadata, so these fields are read unchecked: ${properties}. ` +
      'Give each a type, as in @Json({ type: Date }), or turn on emitDecoratorMetadata.',
  );
}
