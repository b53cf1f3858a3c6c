// Tells the forms of one class apart, and names them.
//
// A name depends on nothing but the class and its form. So tools that merge the definitions of many schemas by name,
// as Swagger does, never put one form in the place of another.
import { remember } from '../registry/memo.js';
import type { TypeNode } from '../registry/type-node.js';
import { viewOf } from '../registry/view.js';
import { asName, type Defined, nameOf, SchemaBuilder } from './builder.js';
import { type JsonSchema, schemaText, type Target } from './dialect.js';
import { type Form, usualForm } from './form.js';

/** The schema of a class's own fields, and the classes that it refers to. */
interface Outline {
  readonly text: string;
  readonly referred: readonly Defined[];
}

/** Each leads to a form with a plainer name. */
const SIMPLIFICATIONS: readonly ((form: Form) => Form)[] = [
  (form: Form): Form => ({ ...form, isPartial: false }),
  (form: Form): Form => ({ ...form, isClosed: false }),
  (form: Form): Form => ({ ...form, rejectsDuplicates: false }),
  (form: Form): Form => ({ ...form, view: viewOf({ version: form.view.version }) }),
  (form: Form): Form => ({ ...form, view: viewOf({ groups: form.view.groups }) }),
  (form: Form): Form => (form.role === 'instance' ? { ...form, role: 'output', isParsed: true } : form),
];

function wordsFor({ role, isPartial, isClosed, rejectsDuplicates, view }: Form): string[] {
  const words = [role, isPartial && 'partial', isClosed && 'closed', rejectsDuplicates && 'unique', ...view.groups];
  return [...words, view.version !== undefined && `v${view.version}`].filter(
    (word: string | false): word is string => word !== false,
  );
}

function detailsOf(type: TypeNode): string[] {
  if (type.kind === 'enum') return [...type.values.map(String), ...(type.fallback === undefined ? [] : ['open'])];
  if (type.kind === 'tuple' && type.least < type.items.length) return [`from${type.least}`];
  if (type.kind === 'temporal') return [type.name];
  if (type.kind === 'date' && type.digits !== undefined) return [`digits${type.digits}`];
  if (type.kind === 'date') return type.form === 'dateTime' ? [] : [type.form];
  return 'range' in type && type.range !== undefined ? [type.range.name] : [];
}

export class Variants {
  readonly #target: Target;
  readonly #outlines = new Map<string, Map<Defined, Outline>>();

  constructor(target: Target) {
    this.#target = target;
  }

  /** Whether the class, and each one that it leads to, has the same schema in both forms. */
  areSame(type: Defined, a: Form, b: Form): boolean {
    const [inA, inB] = [this.#outliner(a), this.#outliner(b)];
    const reached = new Set([type]);
    for (const next of reached) {
      const [one, other] = [inA(next), inB(next)];
      if (one.text !== other.text) return false;
      for (const [index, referred] of one.referred.entries()) {
        if (referred !== other.referred[index]) return false;
        reached.add(referred);
      }
    }
    return true;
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

  #outliner(form: Form): (type: Defined) => Outline {
    const known = remember(this.#outlines, JSON.stringify(form), (): Map<Defined, Outline> => new Map());
    const outline = (type: Defined): Outline => {
      const referred: Defined[] = [];
      const refer = (other: Defined): JsonSchema => ({ $ref: referred.push(other) });
      return { text: schemaText(new SchemaBuilder(form, this.#target, refer).definitionOf(type)), referred };
    };
    return (type: Defined): Outline => remember(known, type, outline);
  }
}
