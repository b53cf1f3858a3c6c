// The schema that an output schema publishes, with calls of the reader in place of the keywords of rules.
import { fromPlain } from '../codec/api/plain.js';
import { isKeyword, type Rule } from '../registry/constraints/rule.js';
import { registeredReader, registeredWriter } from '../registry/dispatch/custom.js';
import { ANY, STRING } from '../registry/types/built-ins.js';
import {
  arrayNode,
  containsType,
  intern,
  isByValue,
  recordNode,
  setNode,
  type TypeNode,
  unrefined,
  withRules,
} from '../registry/types/type-node.js';
import { JsonType } from '../registry/types/type-spec.js';
import { type Defined, SchemaBuilder } from './builder.js';
import type { JsonSchema } from './dialect.js';
import type { Form } from './form.js';

export type Read = (value: unknown, context: unknown) => unknown;

const HAS_FORM = /^(bigint|jsonNumber|date|temporal|complex)$/;
const IS_READ_AS_ITSELF = /^(string|number|bigint|boolean|enum|any|nullable|oneOf)$/;

/** `coerce` takes the quotes of `asString`. */
function readAs(type: TypeNode, quoted: boolean): Read {
  const spec = new JsonType((): TypeNode => withRules(unrefined(type), type.rules?.filter(isKeyword)));
  return (value: unknown, context: unknown): unknown =>
    fromPlain(value, spec, { coerce: quoted, context, asyncChecks: 'skip', isNested: true });
}

/** Runs no code of the user's, and leaves out what lies inside the value, which has tests of its own. */
function readAlone(type: TypeNode, quoted: boolean): Read {
  const makesObjects = ({ kind }: TypeNode): boolean => !IS_READ_AS_ITSELF.test(kind);
  let base = unrefined(type);
  // Only the keys of these count.
  if (base.kind === 'record' || base.kind === 'map') base = recordNode(ANY);
  if (base.kind === 'list') base = (base.isSet && !containsType(base.item, makesObjects) ? setNode : arrayNode)(ANY);
  if (registeredReader(base.builtIn))
    base = intern([base, 'unregistered'], { ...base, builtIn: { constructor: base.builtIn?.constructor } });
  const read = readAs(withRules(base, type.rules), quoted);
  const seesInside = type.rules?.some(({ name }: Rule): boolean => name === 'uniqueItems');
  const emptied = (value: unknown): unknown => (Object(value) === value && !seesInside ? {} : value);
  const shallow = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(emptied);
    return Object(value) === value
      ? Object.fromEntries(Object.keys(value as object).map((key: string): [string, 0] => [key, 0]))
      : value;
  };
  return (value: unknown): unknown => read(shallow(value), undefined);
}

class TestedBuilder extends SchemaBuilder {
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
