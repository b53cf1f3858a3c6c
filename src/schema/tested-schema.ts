// The schema that an output schema publishes, with calls of the reader in place of the keywords of rules.
import { isKeyword } from '../registry/constraints/rule.js';
import { registeredWriter } from '../registry/dispatch/custom.js';
import { STRING } from '../registry/types/built-ins.js';
import { isByValue, type TypeNode, unrefined, withRules } from '../registry/types/type-node.js';
import { type Defined, SchemaBuilder } from './builder.js';
import type { JsonSchema } from './dialect.js';
import type { Form } from './form.js';
import { readAlone, readAs } from './read-alone.js';

const HAS_FORM = /^(bigint|jsonNumber|date|temporal|complex)$/;

class TestedBuilder extends SchemaBuilder {
  override readonly isPublished: boolean = false;

  override describe(type: TypeNode, quoted: boolean): JsonSchema {
    const schema = super.describe(type, quoted);
    // Such rules speak of what the codec makes of its wire value.
    const isConverted = type.rules?.some(isKeyword) && registeredWriter(type.builtIn)?.kind === 'codec';
    return isConverted ? { oneOf: [schema], reads: [readAs(type, quoted)] } : schema;
  }

  protected override builtIn(type: TypeNode, quoted: boolean): JsonSchema {
    const schema = super.builtIn(unrefined(type), quoted);
    if (type.kind === 'map') {
      const key = isByValue(type.key) ? withRules(STRING, type.key.rules) : type.key;
      Object.assign(schema, { propertyNames: this.describe(key, true), jsonKeys: this.describe(key, false) });
    }
    const isNarrow = HAS_FORM.test(type.kind) || 'range' in type || (quoted && /number|boolean/.test(type.kind));
    return isNarrow || type.rules?.some(isKeyword) ? { oneOf: [schema], reads: [readAlone(type, quoted)] } : schema;
  }
}

/** A reference holds its definition itself, so the result may have cycles. */
export function testedSchema(root: TypeNode, form: Form): JsonSchema {
  const definitions = new Map<Defined, JsonSchema[]>();
  const refer = (type: Defined, builder: SchemaBuilder): JsonSchema => {
    if (!definitions.has(type)) definitions.set(type, []).get(type)?.push(builder.definitionOf(type));
    return { oneOf: definitions.get(type) };
  };
  return new TestedBuilder(form, 'draft-2020-12', refer).describe(root, false);
}
