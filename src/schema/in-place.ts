// A schema for OpenAPI 3.0 with no references: it has no `$defs` there, and does not know where in a document it stands.
import { modelOf } from '../registry/model/model.js';
import { isTag } from '../registry/model/tag-field.js';
import type { TypeNode } from '../registry/types/type-node.js';
import { type Defined, SchemaBuilder } from './builder.js';
import { copyOf, type JsonSchema } from './dialect.js';
import type { Form } from './form.js';
import { objectSchema } from './object.js';

/** Classes that all refer to one another have more paths than a document can hold. */
const MOST_COPIES = 2000;

class InPlaceBuilder extends SchemaBuilder {
  override readonly showsDefaults: boolean = false;
}

/** Any value, or for a class any object. Its tags stay, since only one member of a union may match. */
function openSchema(type: Defined, builder: SchemaBuilder): JsonSchema {
  if (type.kind === 'lazy') return {};
  const model = modelOf(type);
  const fields = model.fields.filter(isTag);
  return { ...objectSchema({ ...model, fields }, builder), additionalProperties: true };
}

/** Gives nothing if that takes too many copies. */
function spelledOut(root: TypeNode, form: Form, maxDepth: number): JsonSchema | undefined {
  // The root is not among them, so that the first level of a tree shows its fields.
  const enclosing: [Defined, Form][] = [];
  let copies = 0;
  const refer = (type: Defined, builder: SchemaBuilder): JsonSchema => {
    const isSame = ([outer, { isInItem }]: [Defined, Form]): boolean =>
      outer === type && isInItem === builder.form.isInItem;
    if (enclosing.some(isSame) || enclosing.length >= maxDepth || ++copies > MOST_COPIES)
      return openSchema(type, builder);
    enclosing.push([type, builder.form]);
    const schema = builder.definitionOf(type);
    enclosing.pop();
    return schema;
  };
  const schema = new InPlaceBuilder(form, 'openapi-3.0', refer).describeRoot(root);
  return copies > MOST_COPIES ? undefined : schema;
}

/** Recursion ends in any object, and so do the deepest classes where there would be too many. */
export function inPlace(type: TypeNode, form: Form): JsonSchema {
  const whole = spelledOut(type, form, Infinity);
  if (whole !== undefined) return copyOf(whole);
  let depth = 0;
  while (spelledOut(type, form, depth + 1) !== undefined) depth++;
  return copyOf(spelledOut(type, form, depth) as JsonSchema);
}
