// Tells the classes of a `t.oneOf` apart by their required keys.
//
// An object is of the class whose required keys it has. Where it has those of two, it is of the one that also declares
// all that the other requires. So what a class has written is read as that class, and no class is ever tried.

import { DefinitionError } from '../../errors/errors.js';
import { className } from '../../registry/declarations/instances.js';
import { readsFields } from '../../registry/dispatch/rules.js';
import { type FieldModel, fieldValue, isRest, namesOf, topLevelKeys } from '../../registry/fields/field-model.js';
import { isRead, isUnguarded, type ViewOptions } from '../../registry/fields/view.js';
import { modelOf } from '../../registry/model/model.js';
import { isTag, tagShownBy } from '../../registry/model/tag-field.js';
import { remember } from '../../registry/support/memo.js';
import { perRevision } from '../../registry/support/revision.js';
import {
  type ClassNode,
  innerTypes,
  type OneOfNode,
  type TypeNode,
  takesNull,
} from '../../registry/types/type-node.js';
import { byNearestClass } from './nearest-class.js';

export interface Rival {
  readonly option: TypeNode;
  readonly name: string;
  readonly classes: readonly ClassNode[];
  /** The fields that all of its classes require, in every view. */
  readonly required: readonly FieldModel[];
  /** The keys and aliases of all its fields, in lower case. */
  readonly names: ReadonlySet<string>;
}

const CHOICES = new Set<TypeNode['kind']>(['union', 'nullable', 'oneOf', 'lazy']);

/** The classes whose fields read an object here. Where there is one, no other type can take objects as well. */
function objectClassesOf(type: TypeNode): ClassNode[] {
  if (type.kind === 'class') return readsFields(type) ? [type] : [];
  return CHOICES.has(type.kind) ? innerTypes(type).flatMap(objectClassesOf) : [];
}

export function isByFields(type: TypeNode): boolean {
  return objectClassesOf(type).length > 0;
}

function rivalOf(option: TypeNode): Rival {
  const classes = objectClassesOf(option);
  const models = classes.map((type: ClassNode): FieldModel[] =>
    modelOf(type).fields.filter((field: FieldModel): boolean => !isRest(field)),
  );
  // A class that stands alone is read without its tag too.
  const isNeeded = (field: FieldModel): boolean =>
    isTag(field)
      ? option.kind !== 'class' && !field.isDefaultTag
      : field.required && isUnguarded({ ...field, readOnly: false, writeOnly: false });
  const [first = [], ...others] = models.map((fields: FieldModel[]): FieldModel[] => fields.filter(isNeeded));
  const isCommon = ({ key }: FieldModel): boolean =>
    others.every((fields: FieldModel[]): boolean => fields.some((field: FieldModel): boolean => field.key === key));
  return {
    option,
    name: [...new Set(classes.map(({ prototype }: ClassNode): string => className(prototype)))].join(' | '),
    classes,
    required: first.filter(isCommon),
    names: new Set(
      models
        .flat()
        .flatMap(namesOf)
        .map((name: string): string => name.toLowerCase()),
    ),
  };
}

/** Whether the first declares all that the second requires, so that its objects may have those keys too. */
export function covers({ names }: Rival, { required }: Rival): boolean {
  return required.every((field: FieldModel): boolean =>
    namesOf(field).some((name: string): boolean => names.has(name.toLowerCase())),
  );
}

function areTwins(a: Rival, b: Rival): boolean {
  return a.option !== b.option && covers(a, b) && covers(b, a);
}

function twins({ name }: Rival, other: Rival, remark: string = ''): DefinitionError {
  return new DefinitionError(
    `A t.oneOf cannot tell ${name} from ${other.name}${remark}. Make a field required that only one of them has, ` +
      'or tell them apart by a tag, with t.union.',
  );
}

function withWrittenKeys(rival: Rival): Rival {
  const isWritten = ({ writeOnly, omitEmpty, omitNull, isNullable }: FieldModel): boolean =>
    !writeOnly && !omitEmpty && !(omitNull && isNullable());
  return { ...rival, required: rival.required.filter(isWritten) };
}

/** A key that writing may leave out only counts where no other will do, and where its absence chooses no other class. */
function byTellingKeys(all: readonly Rival[]): Rival[] {
  const written = all.map(withWrittenKeys);
  return all.map((rival: Rival, at: number): Rival => {
    const twin = all.find((other: Rival): boolean => areTwins(rival, other));
    if (twin !== undefined) throw twins(rival, twin);
    const chosen = all.find((other: Rival): boolean => areTwins(written[at], other));
    if (chosen !== undefined) throw twins(rival, chosen, ' once it is written without its writeOnly or empty fields');
    return written.some((other: Rival): boolean => areTwins(written[at], other)) ? rival : written[at];
  });
}

export class Rivals {
  readonly all: readonly Rival[];
  readonly #nearest: (object: object) => readonly Rival[];
  readonly #covered = new Map<Rival, ReadonlySet<Rival>>();

  constructor(all: readonly Rival[]) {
    this.all = all;
    this.#nearest = byNearestClass(all, ({ classes }: Rival, link: object): boolean =>
      classes.some(({ prototype }: ClassNode): boolean => prototype === link),
    );
    for (const rival of all) {
      const covered = all.filter((other: Rival): boolean => covers(rival, other));
      this.#covered.set(rival, new Set(covered));
    }
  }

  /** Nothing where the keys fit several. An object that fits none goes to the nearest, which reports what is missing. */
  pick(has: (field: FieldModel) => boolean, options: ViewOptions = {}): Rival | undefined {
    let fitting = this.all.filter(({ required }: Rival): boolean => required.every(has));
    if (fitting.length === 0) {
      const isEnough = (field: FieldModel): boolean => !isRead(field, options) || has(field);
      fitting = this.all.filter(({ required }: Rival): boolean => required.every(isEnough));
    }
    if (fitting.length === 0) return this.#nearestMiss(has);
    return fitting.find((rival: Rival): boolean =>
      fitting.every((other: Rival): boolean => (this.#covered.get(rival) as ReadonlySet<Rival>).has(other)),
    );
  }

  #nearestMiss(has: (field: FieldModel) => boolean): Rival | undefined {
    const counts = this.all.map(({ required }: Rival): number => required.filter(has).length);
    const most = Math.max(...counts);
    return counts.indexOf(most) === counts.lastIndexOf(most) ? this.all[counts.indexOf(most)] : undefined;
  }

  /** The option that has the class of an instance. */
  ofInstance(object: object): TypeNode | undefined {
    return this.#nearest(object)[0]?.option;
  }

  ofRow(row: object): TypeNode | undefined {
    return this.pick((field: FieldModel): boolean => {
      const value = isTag(field) ? tagShownBy(row, field.key, field.property) : fieldValue(field, row);
      return value !== undefined && (value !== null || field.isNullable() || takesNull(field.type));
    })?.option;
  }

  /** For messages. */
  describe(keyed: (field: FieldModel) => FieldModel = (field: FieldModel): FieldModel => field): string {
    const keysOf = ({ required }: Rival): string =>
      topLevelKeys(required.map(keyed))
        .map((key: string): string => JSON.stringify(key))
        .join(', ') || 'none';
    return this.all.map((rival: Rival): string => `${rival.name} (${keysOf(rival)})`).join(' or ');
  }
}

const known = perRevision((): WeakMap<OneOfNode, Rivals> => new WeakMap());

/** For a node that `optionsByKind` has made. */
export function rivalsOf(type: OneOfNode): Rivals {
  return remember(known(), type, (): Rivals => new Rivals(byTellingKeys(type.options.map(rivalOf))));
}

export function isByKeys(type: TypeNode | undefined): type is OneOfNode & { readonly isByKeys: true } {
  return type?.kind === 'oneOf' && type.isByKeys === true;
}
