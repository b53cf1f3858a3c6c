// Describes types by the same models and rules that the codecs follow.

import { optionsByKind } from '../codec/kinds/one-of.js';
import { wireKinds } from '../codec/kinds/wire-kinds.js';
import { isEnvelope } from '../codec/rules/envelopes.js';
import { keyedModel, readModel } from '../codec/rules/in-view.js';
import { isByKeys, rivalsOf } from '../codec/rules/rivals.js';
import { registeredReader, registeredWriter } from '../registry/dispatch/custom.js';
import { readRuleOf, writeRuleOf } from '../registry/dispatch/rules.js';
import type { FieldModel } from '../registry/fields/field-model.js';
import { type ClassModel, modelOf } from '../registry/model/model.js';
import { isFile } from '../registry/support/files.js';
import {
  type ClassNode,
  type EnumNode,
  type EnumValue,
  hasRules,
  innerTypes,
  intern,
  type LazyNode,
  type MapNode,
  type OneOfNode,
  type Tag,
  type TypeNode,
  unrefined,
  withoutLazy,
} from '../registry/types/type-node.js';
import { classesOf } from '../registry/types/unions.js';
import { discriminatingTags, envelopeSchema, unionSchema, withoutRivals } from './choices.js';
import { alternativesOf, anyOf, type Dialect, type JsonSchema, nullSchema, orNull, tupleSchema } from './dialect.js';
import { type Form, formInside, isPartial, itemForm } from './form.js';
import { digest, keywordNames, withKeywords, withoutChecks } from './keywords.js';
import { type Describer, objectSchema, rowSchema } from './object.js';
import {
  BASE64,
  BOOLEAN_FORMS,
  bigintForms,
  type Forms,
  LITERAL_FORMS,
  numberForms,
  temporalSchema,
  unixForms,
} from './scalars.js';

const DECIMAL = '[0-9]+(\\.[0-9]+)?(e[+-][0-9]+)?';

/** Has only the characters that OpenAPI allows in the name of a component. */
export function asName(parts: readonly string[]): string {
  return parts.join('_').replace(/[^\w.-]/g, '_');
}

/** One class may be the fallback of several unions, and the default of only some. */
function wordsForTag({ value, isDefault, otherThan }: Tag): string[] {
  return otherThan === undefined ? [value, ...(isDefault ? ['default'] : [])] : [value, digest(otherThan.join())];
}

/** While a recursion is being named: the ways back that it has led to, itself first. */
let beingNamed: LazyNode[] | undefined;

/** Such a type has no name of its own, so a digest of its structure tells it from others. */
function recursionName(type: LazyNode, named: (type: TypeNode) => string): string {
  if (beingNamed !== undefined) {
    if (!beingNamed.includes(type)) beingNamed.push(type);
    return String(beingNamed.indexOf(type));
  }
  beingNamed = [type];
  try {
    let structure = String(type.isQuoted);
    // The loop also visits what is added on the way.
    for (const lazy of beingNamed) structure += named(withoutLazy(lazy));
    return `Recursive_${digest(structure)}`;
  } finally {
    beingNamed = undefined;
  }
}

/** With `details`, the name also has what sets a type argument apart from others of its kind. */
export function nameOf(type: TypeNode, details?: (type: TypeNode) => string[]): string {
  const named = (inner: TypeNode): string => nameOf(inner, details);
  if (type.kind === 'lazy') return recursionName(type, named);
  if (type.kind !== 'class')
    return [type.kind, ...(details?.(type) ?? []), ...keywordNames(type), ...innerTypes(type).map(named)].join('_');
  return asName([
    isEnvelope(type)
      ? modelOf(type)
          .fields.map(({ key }: FieldModel): string => key)
          .join('_')
      : modelOf(type).schemaName,
    ...type.args.map(named),
    ...type.tags.flatMap(wordsForTag),
  ]);
}

/** What gets a definition of its own: a class that is described by its fields, or a type that holds itself. */
export type Defined = ClassNode | LazyNode;

/** Gives what stands for such a type. */
type Refer = (type: Defined, builder: SchemaBuilder) => JsonSchema;

function isString({ type }: JsonSchema): boolean {
  return type === 'string';
}

export class SchemaBuilder implements Describer {
  readonly form: Form;
  readonly isInput: boolean;
  readonly isPublished: boolean = true;
  readonly target: Dialect;
  /** A validator may act on `default`, or refuse it inside a union, so it is only for OpenAPI's components. */
  readonly showsDefaults: boolean;
  protected readonly discriminates: boolean = false;
  protected readonly refer: Refer;

  constructor(form: Form, target: Dialect, refer: Refer) {
    this.form = form;
    this.isInput = form.role === 'input';
    this.target = target;
    this.showsDefaults = target.startsWith('openapi');
    this.refer = refer;
  }

  inForm(form: Form): SchemaBuilder {
    return form === this.form ? this : new (this.constructor as typeof SchemaBuilder)(form, this.target, this.refer);
  }

  hides(_field: FieldModel, _model: ClassModel): boolean {
    return false;
  }

  /** The schema that a reference stands for. */
  definitionOf(type: Defined): JsonSchema {
    if (type.kind === 'lazy') return this.describe(withoutLazy(type), type.isQuoted ?? false);
    const { role, view } = this.form;
    if (role === 'row') return rowSchema(modelOf(type), this);
    return objectSchema((this.isInput ? readModel : keyedModel)(modelOf(type), view), this);
  }

  /** As `describe`, but a class is spelled out in place. */
  describeRoot(type: TypeNode): JsonSchema {
    return type.kind === 'class' ? (this.#custom(type, false) ?? this.definitionOf(type)) : this.describe(type, false);
  }

  describe(type: TypeNode, quoted: boolean): JsonSchema {
    const registered = (this.isInput ? registeredReader : registeredWriter)(type.builtIn);
    if (registered === undefined) return this.builtIn(type, quoted);
    if (registered.kind !== 'codec' || this.form.role === 'row') return {};
    return this.inForm(itemForm(this.form)).builtIn(registered.node().wire, quoted);
  }

  protected builtIn(type: TypeNode, quoted: boolean): JsonSchema {
    const { role, isParsed } = this.form;
    // The schema of a parsed value that is written is also its test, so it says only what that test can hold it to.
    const isTested = isParsed && !this.isInput;
    const inner = (item: TypeNode): JsonSchema => this.inForm(formInside(type, this.form)).describe(item, quoted);
    const refined = (schema: JsonSchema): JsonSchema =>
      withKeywords(schema, isTested ? withoutChecks(type) : type, this.target);
    const numeric = (forms: Forms): JsonSchema => this.#choose({ ...forms, bare: refined(forms.bare) }, quoted);
    switch (type.kind) {
      case 'string':
        return refined({ type: 'string' });
      case 'boolean':
        return this.#choose(BOOLEAN_FORMS, quoted);
      case 'number':
        return numeric(numberForms(type, this.isInput, isParsed));
      case 'bigint': {
        const forms = bigintForms(type, this.form);
        if (!isParsed) return numeric(forms);
        return role === 'output' ? forms.quoted : anyOf([forms.quoted, refined(forms.bare)]);
      }
      case 'jsonNumber':
        return isParsed && !quoted
          ? anyOf([LITERAL_FORMS.quoted, LITERAL_FORMS.bare])
          : this.#choose(LITERAL_FORMS, quoted);
      case 'date':
        return type.form.startsWith('unix')
          ? numeric(unixForms(type, this.isInput))
          : refined({ type: 'string', format: type.form === 'dateTime' ? 'date-time' : 'date' });
      case 'temporal':
        return temporalSchema(type);
      case 'bytes':
        return {
          type: 'string',
          pattern: BASE64,
          ...(this.target === 'openapi-3.0' ? { format: 'byte' } : { contentEncoding: 'base64' }),
        };
      case 'url':
        // A URL may hold characters that the format forbids, such as the brackets of `?ids[]=1`.
        return refined({ type: 'string', ...(!isTested && { format: 'uri' }) });
      case 'complex':
        return { type: 'string', pattern: `^\\(-?${DECIMAL}[+-]${DECIMAL}i\\)$` };
      case 'enum':
        return this.isInput && type.fallback !== undefined
          ? this.#openEnum(type, quoted)
          : this.#enum(type.values, quoted);
      case 'nullable':
        return orNull(inner(type.inner), this.target);
      case 'list':
        return refined({ type: 'array', items: inner(type.item) });
      case 'tuple':
        return tupleSchema(type.items.map(inner), type.least, this.target);
      case 'record':
        return refined({ type: 'object', additionalProperties: inner(type.value) });
      case 'map':
        return refined({ type: 'object', ...this.#keys(type), additionalProperties: inner(type.value) });
      case 'codec':
        // Those of classwire's own take a row in the form of the wire.
        return role === 'row' && type.refusal === undefined ? {} : inner(type.wire);
      case 'class':
        if (isEnvelope(type)) return envelopeSchema(type, this.definitionOf(type));
        return this.#custom(type, quoted) ?? this.reference(unrefined(type));
      case 'union': {
        // A discriminator leads only to components. That of a partial envelope would not require its content.
        const needsNames = this.discriminates && !isPartial(this.form) && discriminatingTags(type) !== undefined;
        const member = (own: ClassNode): JsonSchema =>
          needsNames && isEnvelope(own) ? this.reference(own) : inner(own);
        return unionSchema(type, classesOf(type).map(member), this.discriminates);
      }
      case 'lazy':
        return this.reference(
          quoted ? intern([unrefined(type), 'quoted'], { ...unrefined(type), isQuoted: true }) : unrefined(type),
        );
      case 'oneOf':
        return this.#oneOf(type, quoted);
      case 'untyped':
        return this.isInput || role === 'row' ? this.#untypedInput() : {};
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

  /** Any value of a member's kind is taken. */
  #openEnum({ values }: EnumNode, quoted: boolean): JsonSchema {
    const kinds = alternativesOf(this.#enum(values, false));
    const open = ({ enum: members, ...kind }: JsonSchema): JsonSchema =>
      kind.type === 'object' ? { ...kind, enum: members } : kind;
    const texts = quoted && !kinds.some(isString) ? alternativesOf(this.#enum(values, true)).filter(isString) : [];
    return anyOf([...kinds.map(open), ...texts]);
  }

  #oneOf(type: OneOfNode, quoted: boolean): JsonSchema {
    const byKind = optionsByKind(type, { wireKinds });
    const [forStrings, forObjects] = [byKind.get('string'), byKind.get('object')];
    // Swagger describes a partial body by the output.
    const isRead = this.isInput || (this.form.role === 'output' && isPartial(this.form));
    const described = (option: TypeNode): JsonSchema => {
      const own = this.describe(option, quoted && forStrings === undefined);
      const schema = isRead && isByKeys(forObjects) ? withoutRivals(own, option, rivalsOf(forObjects), this.form) : own;
      if (forStrings === undefined || forStrings === option || this.form.role === 'output') return schema;
      // Every string goes to the option for strings, so none can stand for a long number.
      const all = alternativesOf(schema);
      const others = all.filter((alternative: JsonSchema): boolean => !isString(alternative));
      return others.length === all.length || others.length === 0 ? schema : anyOf(others);
    };
    return anyOf(type.options.map(described));
  }

  /** A key is the quoted form of its type. OpenAPI 3.0 cannot say so. */
  #keys({ key }: MapNode): JsonSchema {
    const isScalar = wireKinds(key).every((kind: string): boolean => /string|number|boolean/.test(kind));
    if (!isScalar || this.target === 'openapi-3.0') return {};
    const forms = alternativesOf(this.describe(key, true)).filter(isString);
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
    if (this.form.role === 'row') return {};
    if (isFile(prototype) && /^(none|properties)$/.test(rule.kind)) return { type: 'string', format: 'binary' };
    if (rule.kind === 'codec') return this.inForm(itemForm(this.form)).describe(rule.node().wire, quoted);
    if (rule.kind === 'foreign') return { type: 'object' };
    if (rule.kind === 'none') return { not: {} };
    return rule.kind === 'unmarshalText' || (rule.kind === 'hook' && rule.name.endsWith('Text'))
      ? { type: 'string' }
      : {};
  }

  protected reference(type: Defined): JsonSchema {
    return this.refer(type, this.inForm(formInside(type, this.form)));
  }
}

/** Gives tagged unions OpenAPI's `discriminator`, which a strict validator refuses. */
export class DiscriminatingBuilder extends SchemaBuilder {
  protected override readonly discriminates: boolean = true;
}
