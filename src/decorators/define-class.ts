import { declarationOf, type FieldDeclaration } from '../registry/declarations/store.js';
import type { ClassOptions } from '../registry/fields/options.js';
import { type FieldDefinition, fieldRequest, nextOrder } from './field-request.js';
import { type AnyClass, recordClass } from './json-class.js';

/** For each property, what `@Json` would be given: a type, options, a name, or `'-'`. */
type FieldDefinitions = { readonly [property: string | symbol]: FieldDefinition };

/** Declares a class without decorator syntax, and returns it. */
export function defineClass<C extends AnyClass>(
  type: C,
  fields: FieldDefinitions,
  options: ClassOptions<C['prototype']> = {},
): C {
  const declared = Reflect.ownKeys(fields).map(
    (property: string | symbol): FieldDeclaration => ({
      property,
      origin: 'defineClass',
      isStored: true,
      order: nextOrder(),
      ...fieldRequest(fields[property]),
    }),
  );
  recordClass(type, options);
  declarationOf(type.prototype).fields.push(...declared);
  return type;
}
