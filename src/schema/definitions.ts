// The named schemas that other schemas refer to.
import { remember } from '../registry/support/memo.js';
import { type TypeNode, withoutLazy } from '../registry/types/type-node.js';
import { type Defined, nameOf, SchemaBuilder } from './builder.js';
import { copyOf, type Dialect, definitionsKey, type JsonSchema, META_SCHEMAS, type Target } from './dialect.js';
import type { Form } from './form.js';
import { Variants } from './variants.js';

interface Named {
  readonly name: string;
  readonly form: Form;
}

/** The way back to a type shares its definition. */
function meaningOf(type: TypeNode): TypeNode {
  return type.kind === 'lazy' && !type.isQuoted ? withoutLazy(type) : type;
}

/** The name, with a number if it is taken. */
export function freeName(wanted: string, taken: Pick<ReadonlySet<string>, 'has'>): string {
  let name = wanted;
  for (let count = 2; taken.has(name); count++) name = `${wanted}${count}`;
  return name;
}

export class Definitions {
  readonly schemas = new Map<string, JsonSchema>();
  readonly #named = new Map<TypeNode, Named[]>();
  readonly #target: Dialect;
  readonly #reference: (name: string) => JsonSchema;
  readonly #variants: Variants | undefined;

  /** `variants` is needed where the definitions will stand beside those of other forms. */
  constructor(target: Dialect, reference: (name: string) => JsonSchema, variants?: Variants) {
    this.#target = target;
    this.#reference = reference;
    this.#variants = variants;
  }

  /** Takes a name, by which that form of the type is then referred to if it is a class or holds itself. */
  reserve(name: string, type: TypeNode, form: Form): void {
    this.schemas.set(name, {});
    remember(this.#named, meaningOf(type), (): Named[] => []).push({ name, form });
  }

  /** Spells the type out, and defines the classes that it refers to. */
  describe(type: TypeNode, form: Form, Builder: typeof SchemaBuilder = SchemaBuilder): JsonSchema {
    const refer = (inner: Defined, builder: SchemaBuilder): JsonSchema =>
      this.#reference(this.#find(inner, builder.form) ?? this.#define(inner, builder));
    return new Builder(form, this.#target, refer).describeRoot(type);
  }

  #find(type: Defined, form: Form): string | undefined {
    const isSame = (other: Named): boolean =>
      other.form === form || this.#variants?.areSame(type, form, other.form) === true;
    return this.#named.get(meaningOf(type))?.find(isSame)?.name;
  }

  #define(type: Defined, builder: SchemaBuilder): string {
    const name = freeName(this.#variants?.nameOf(type, builder.form) ?? nameOf(type), this.schemas);
    // The name is taken before the fields are described, since they may lead back here.
    this.reserve(name, type, builder.form);
    this.schemas.set(name, builder.definitionOf(type));
    return name;
  }
}

/** A schema that carries its definitions with it. */
export function withDefinitions(type: TypeNode, form: Form, target: Target, given?: Variants): JsonSchema {
  // One class may then stand in the schema both partial and whole.
  const variants = given ?? (form.partial === 'objects' ? new Variants(target) : undefined);
  const key = definitionsKey(target);
  const definitions = new Definitions(target, (name: string): JsonSchema => ({ $ref: `#/${key}/${name}` }), variants);
  const root = definitions.describe(type, form);
  const { schemas } = definitions;
  return copyOf({ ...META_SCHEMAS[target], ...root, ...(schemas.size > 0 && { [key]: Object.fromEntries(schemas) }) });
}
