// Describes types by the same models and rules that the codecs follow.

import { optionsByKind } from '../codec/kinds/one-of.js';
import { wireKinds } from '../codec/kinds/wire-kinds.js';
import { classesOf } from '../registry/compound.js';
import { registeredReader, registeredWriter } from '../registry/custom.js';
import { modelOf } from '../registry/model.js';
import { readRuleOf, writeRuleOf } from '../registry/rules.js';
import {
  type ClassNode,
  type DateNode,
  type EnumValue,
  hasRules,
  innerTypes,
  type MapNode,
  type Tag,
  type TypeNode,
  unrefined,
} from '../registry/type-node.js';
import type { View } from '../registry/view.js';
import { anyOf, definitionsKey, type JsonSchema, nullSchema, orNull, type Target, tupleSchema } from './dialect.js';
import { keywordNames, withKeywords } from './keywords.js';
import { objectSchema } from './object.js';
import { BOOLEAN_FORMS, bigintForms, type Forms, LITERAL_FORMS, numberForms } from './scalars.js';

const BASE64 = '^([A-Za-z0-9+/]{4})*([A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?$';
const DECIMAL = '[0-9]+(\\.[0-9]+)?(e[+-][0-9]+)?';
const LATEST_MILLIS = 8.64e15;

export function nameOf(type: TypeNode): string {
  if (type.kind !== 'class') return [type.kind, ...keywordNames(type), ...innerTypes(type).map(nameOf)].join('_');
  const parts = [
    modelOf(type).schemaName,
    ...type.args.map(nameOf),
    ...type.tags.map(({ value }: Tag): string => value),
  ];
  return parts.join('_').replace(/[^\w.-]/g, '_');
}

export class SchemaBuilder {
  readonly isInput: boolean;
  readonly target: Target;
  readonly view: View;
  readonly definitions = new Map<string, JsonSchema>();
  readonly #names = new Map<ClassNode, string>();

  constructor(isInput: boolean, target: Target, view: View) {
    this.isInput = isInput;
    this.target = target;
    this.view = view;
  }

  /** As `describe`, but a class is spelled out in place. */
  describeRoot(type: TypeNode): JsonSchema {
    return type.kind === 'class'
      ? (this.#custom(type, false) ?? objectSchema(modelOf(type), this))
      : this.describe(type, false);
  }

  describe(type: TypeNode, quoted: boolean): JsonSchema {
    const registered = (this.isInput ? registeredReader : registeredWriter)(type.builtIn);
    if (registered === undefined) return this.#builtIn(type, quoted);
    return registered.kind === 'codec' ? this.#builtIn(registered.node().wire, quoted) : {};
  }

  #builtIn(type: TypeNode, quoted: boolean): JsonSchema {
    const inner = (item: TypeNode): JsonSchema => this.describe(item, quoted);
    const refined = (schema: JsonSchema): JsonSchema => withKeywords(schema, type, this.target);
    const numeric = (forms: Forms): JsonSchema => this.#choose({ ...forms, bare: refined(forms.bare) }, quoted);
    switch (type.kind) {
      case 'string':
        return refined({ type: 'string' });
      case 'boolean':
        return this.#choose(BOOLEAN_FORMS, quoted);
      case 'number':
        return numeric(numberForms(type, this.isInput));
      case 'bigint':
        return numeric(bigintForms(type, this.isInput));
      case 'jsonNumber':
        return this.#choose(LITERAL_FORMS, quoted);
      case 'date':
        return this.#date(type, quoted);
      case 'bytes':
        return {
          type: 'string',
          pattern: BASE64,
          ...(this.target === 'openapi-3.0' ? { format: 'byte' } : { contentEncoding: 'base64' }),
        };
      case 'url':
        return { type: 'string', format: 'uri' };
      case 'complex':
        return { type: 'string', pattern: `^\\(-?${DECIMAL}[+-]${DECIMAL}i\\)$` };
      case 'enum':
        return this.#enum(type.values, quoted);
      case 'nullable':
        return orNull(inner(type.inner), this.target);
      case 'list':
        return refined({ type: 'array', items: inner(type.item) });
      case 'tuple':
        return tupleSchema(type.items.map(inner), this.target);
      case 'record':
        return { type: 'object', additionalProperties: inner(type.value) };
      case 'map':
        return { type: 'object', ...this.#keys(type), additionalProperties: inner(type.value) };
      case 'codec':
        return inner(type.wire);
      case 'class':
        return this.#custom(type, quoted) ?? this.reference(unrefined(type));
      case 'union':
        return { oneOf: classesOf(type).map(inner) };
      case 'oneOf': {
        const isQuoted = quoted && !optionsByKind(type, { wireKinds }).has('string');
        return anyOf(type.options.map((option: TypeNode): JsonSchema => this.describe(option, isQuoted)));
      }
      case 'untyped':
        return this.isInput ? this.#untypedInput() : {};
      case 'any':
        return refined({});
      case 'raw':
        return {};
    }
  }

  #choose(forms: Forms, quoted: boolean): JsonSchema {
    if (!quoted) return forms.bare;
    return this.isInput ? anyOf([forms.quoted, forms.bare]) : forms.quoted;
  }

  #date({ form }: DateNode, quoted: boolean): JsonSchema {
    if (!form.startsWith('unix')) return { type: 'string', format: form === 'dateTime' ? 'date-time' : 'date' };
    const max = form === 'unixSeconds' ? LATEST_MILLIS / 1000 : LATEST_MILLIS;
    return this.#choose(numberForms({ isWhole: true, range: { name: form, min: -max, max } }, this.isInput), quoted);
  }

  #enum(values: readonly EnumValue[], quoted: boolean): JsonSchema {
    const spellings = values.flatMap((value: EnumValue): EnumValue[] =>
      value === null ? [] : !quoted ? [value] : this.isInput ? [String(value), value] : [String(value)],
    );
    const schemas = ['string', 'number', 'boolean'].flatMap((type: string): JsonSchema[] => {
      const members = [...new Set(spellings)].filter((value: EnumValue): boolean => typeof value === type);
      return members.length === 0 ? [] : [{ type, enum: members }];
    });
    if (schemas.length === 0) return nullSchema(this.target);
    return values.includes(null) ? orNull(anyOf(schemas), this.target) : anyOf(schemas);
  }

  /** A key is the quoted form of its type. OpenAPI 3.0 cannot say so. */
  #keys({ key }: MapNode): JsonSchema {
    const isScalar = wireKinds(key).every((kind: string): boolean => /string|number|boolean/.test(kind));
    if (!isScalar || this.target === 'openapi-3.0') return {};
    const schema = this.describe(key, true);
    const forms = ((schema.anyOf as JsonSchema[]) ?? [schema]).filter(
      ({ type }: JsonSchema): boolean => type === 'string',
    );
    return forms.length === 0 || (key.kind === 'string' && !hasRules(key)) ? {} : { propertyNames: anyOf(forms) };
  }

  #untypedInput(): JsonSchema {
    const scalar = orNull(anyOf([{ type: 'string' }, { type: 'number' }, { type: 'boolean' }]), this.target);
    return anyOf([...(scalar.anyOf as JsonSchema[]), { type: 'array', items: scalar }]);
  }

  /** The schema of a class that is not described by its fields. What a hook for JSON does is not known. */
  #custom({ prototype, tags }: ClassNode, quoted: boolean): JsonSchema | undefined {
    const rule = this.isInput ? readRuleOf(prototype) : writeRuleOf(prototype);
    if (rule.kind === 'fields' || tags.length > 0) return undefined;
    if (rule.kind === 'codec') return this.describe(rule.node().wire, quoted);
    if (rule.kind === 'foreign') return { type: 'object' };
    if (rule.kind === 'none') return { not: {} };
    return rule.kind === 'unmarshalText' || (rule.kind === 'hook' && rule.name.endsWith('Text'))
      ? { type: 'string' }
      : {};
  }

  protected reference(type: ClassNode): JsonSchema {
    let name = this.#names.get(type);
    if (name === undefined) {
      const wanted = nameOf(type);
      name = wanted;
      for (let count = 2; this.definitions.has(name); count++) name = `${wanted}${count}`;
      // The name is taken before the fields are described, since they may lead back here.
      this.#names.set(type, name);
      this.definitions.set(name, {});
      this.definitions.set(name, objectSchema(modelOf(type), this));
    }
    return { $ref: `#/${definitionsKey(this.target)}/${name}` };
  }
}
