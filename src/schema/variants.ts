// Tells the forms of one class apart, and names them.
//
// A name depends on nothing but the class and its form. So tools that merge the definitions of many schemas by name,
// as Swagger does, never put one form in the place of another.
import { viewOf } from '../registry/fields/view.js';
import { Trie } from '../registry/support/memo.js';
import type { TypeNode } from '../registry/types/type-node.js';
import { asName, type Defined, nameOf, SchemaBuilder } from './builder.js';
import type { Dialect, JsonSchema } from './dialect.js';
import { type Form, usualForm } from './form.js';

/** What a class says of its own fields in one form, and the classes that it refers to, each in its form. */
export interface Outline<Type, Shape> {
  readonly text: string;
  readonly referred: readonly (readonly [Type, Shape])[];
}

/** Whether a class, and each one that it leads to, is the same in both forms. `outline` must remember its results. */
export function areAlike<Type, Shape>(
  type: Type,
  a: Shape,
  b: Shape,
  outline: (type: Type, form: Shape) => Outline<Type, Shape>,
): boolean {
  const compared = new Trie<boolean>();
  const pairs = [[outline(type, a), outline(type, b)]];
  for (const [one, other] of pairs) {
    const entry = compared.child(one).child(other);
    if (one === other || entry.value) continue;
    entry.value = true;
    if (one.text !== other.text) return false;
    for (const [index, referred] of one.referred.entries()) {
      if (referred[0] !== other.referred[index]?.[0]) return false;
      pairs.push([outline(...referred), outline(...other.referred[index])]);
    }
  }
  return true;
}

/** Each leads to a form with a plainer name. */
const SIMPLIFICATIONS: readonly ((form: Form) => Form)[] = [
  (form: Form): Form => ({ ...form, partial: false, isInItem: false }),
  (form: Form): Form => ({ ...form, partial: form.partial !== false, isInItem: false }),
  (form: Form): Form => ({ ...form, isInItem: false }),
  (form: Form): Form => ({ ...form, isClosed: false }),
  (form: Form): Form => ({ ...form, rejectsDuplicates: false }),
  (form: Form): Form => ({ ...form, view: viewOf({ ...form.view, groups: undefined }, form.view.keys) }),
  (form: Form): Form => ({ ...form, view: viewOf({ ...form.view, version: undefined }, form.view.keys) }),
  (form: Form): Form => ({ ...form, view: viewOf({ ...form.view, side: undefined }, form.view.keys) }),
  (form: Form): Form => ({ ...form, view: viewOf(form.view) }),
  (form: Form): Form => (form.role === 'instance' ? { ...form, role: 'output', isParsed: true } : form),
];

function wordsFor({ role, partial, isInItem, isClosed, rejectsDuplicates, view }: Form): string[] {
  const extent = partial === 'objects' && (isInItem ? 'item' : partial);
  const words = [
    role,
    partial && 'partial',
    extent,
    isClosed && 'closed',
    rejectsDuplicates && 'unique',
    ...[view.side ?? [], view.keys ?? []].flat(),
    ...view.groups,
  ];
  return [...words, view.version !== undefined && `v${view.version}`].filter(
    (word: string | false): word is string => word !== false,
  );
}

export function detailsOf(type: TypeNode): string[] {
  if (type.kind === 'enum') return [...type.values.map(String), ...(type.fallback === undefined ? [] : ['open'])];
  if (type.kind === 'tuple' && type.least < type.items.length) return [`from${type.least}`];
  if (type.kind === 'temporal') return [type.name];
  if (type.kind === 'date' && type.digits !== undefined) return [`digits${type.digits}`];
  if (type.kind === 'date') return type.form === 'dateTime' ? [] : [type.form];
  return 'range' in type && type.range !== undefined ? [type.range.name] : [];
}

export class Variants {
  readonly #target: Dialect;
  readonly #outlines = new Trie<Outline<Defined, Form>>();

  constructor(target: Dialect) {
    this.#target = target;
  }

  /** Whether the class, and each one that it leads to, has the same schema in both forms. */
  areSame(type: Defined, a: Form, b: Form): boolean {
    return areAlike(type, a, b, this.#outline);
  }

  /** The class's own name where it has one schema for both directions. Otherwise that, and what sets the form apart. */
  nameOf(type: Defined, form: Form): string {
    const isLike = (other: Form): boolean => this.areSame(type, form, other);
    if (isLike(usualForm('input')) && isLike(usualForm('output'))) return nameOf(type, detailsOf);
    const simplest = SIMPLIFICATIONS.reduce(
      (found: Form, simplify: (form: Form) => Form): Form => (isLike(simplify(found)) ? simplify(found) : found),
      form,
    );
    return asName([nameOf(type, detailsOf), ...wordsFor(simplest)]);
  }

  readonly #outline = (type: Defined, form: Form): Outline<Defined, Form> => {
    const entry = this.#outlines.child(JSON.stringify(form)).child(type);
    const referred: [Defined, Form][] = [];
    const refer = (other: Defined, builder: SchemaBuilder): JsonSchema => ({
      $ref: referred.push([other, builder.form]),
    });
    entry.value ??= { text: JSON.stringify(new SchemaBuilder(form, this.#target, refer).definitionOf(type)), referred };
    return entry.value;
  };
}
