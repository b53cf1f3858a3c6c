// Takes the keys of a form apart, one level at a time. The type says where: a name may itself have a dot or brackets.
//
// A path is what is left of a key, such as `[0][lat]` or `.lat`. A whole key is a path with a dot before it.

import { type FieldModel, isRest, namesOf } from '../../registry/fields/field-model.js';
import { remember } from '../../registry/support/memo.js';
import type { TypeNode } from '../../registry/types/type-node.js';
import type { ReadField, ReadTable } from '../read/contract.js';
import { isBareRecord } from '../rules/collections.js';
import { type Place, placeOf } from '../rules/place.js';
import { entryTypes, type Shape, shapeAt, shapeOfField } from './shapes.js';

export interface Part {
  readonly path: string;
  /** Text or a file, or whatever a query parser has made. */
  readonly value: unknown;
  /** The path is a whole key of such a parser's object. */
  readonly isParsed?: boolean;
  /** Nothing of its key has been cut off. */
  readonly isAtTop?: boolean;
}

type Cut = readonly [name: string, rest: string];

/** `[name]`, if the path starts with that, and another path or nothing follows. */
function inBrackets(path: string): Cut | undefined {
  const start = path.startsWith('.[') ? 2 : 1;
  const end = path[start - 1] === '[' ? path.indexOf(']', start) : -1;
  return end >= 0 && isBoundary(path, end + 1) ? [path.slice(start, end), path.slice(end + 1)] : undefined;
}

function isBoundary(path: string, at: number): boolean {
  return at === path.length || path[at] === '.' || path[at] === '[';
}

function upTo(path: string, delimiter: RegExp): Cut {
  delimiter.lastIndex = 2;
  const end = delimiter.test(path) ? delimiter.lastIndex - 1 : path.length;
  return [path.slice(1, end), path.slice(end)];
}

const BRACKET = /\[/g;
const BRACKET_OR_DOT = /[[.]/g;

/** The first step of a path, where no name is known. */
export function firstStep(path: string): Cut {
  return inBrackets(path) ?? (path[0] === '.' ? upTo(path, BRACKET_OR_DOT) : [path, '']);
}

/** The names that one object may have. */
export class Names {
  /** Nothing where a key that names no field is skipped. */
  readonly entry: Shape | undefined;
  readonly #byLowerCase = new Map<string, FieldModel[]>();
  /** Those with a dot or a bracket, the longest first. */
  readonly #unusual: readonly string[];

  constructor(types: readonly TypeNode[], fields: readonly FieldModel[]) {
    const values = entryTypes(types, fields);
    const keyed = fields.filter((field: FieldModel): boolean => !isRest(field));
    for (const field of keyed) {
      for (const name of namesOf(field))
        remember(this.#byLowerCase, name.toLowerCase(), (): FieldModel[] => []).push(field);
    }
    this.entry = values.length === 0 ? undefined : shapeAt(placeOf(values));
    this.#unusual = keyed
      .flatMap(namesOf)
      .filter((name: string): boolean => /[.[\]]/.test(name))
      .sort((a: string, b: string): number => b.length - a.length);
  }

  /** The fields that the name may stand for. Several classes of a union may have one. */
  fieldsNamed(name: string): readonly FieldModel[] {
    const alike = this.#byLowerCase.get(name.toLowerCase()) ?? [];
    const exact =
      alike.length < 2 ? alike : alike.filter((field: FieldModel): boolean => namesOf(field).includes(name));
    return exact.length > 0 ? exact : alike;
  }

  /** A parser's key that names no field stays as it is, wherever its value can be read so. */
  cut({ path, value, isParsed, isAtTop }: Part): Cut {
    for (const name of this.#unusual) {
      const start = path[0] === '.' ? `.${name}` : `[${name}]`;
      if (path.startsWith(start) && isBoundary(path, start.length)) return [name, path.slice(start.length)];
    }
    // Code that looks for the key `role` would miss `[role]`.
    if (isAtTop && path.startsWith('.[')) return [path.slice(1), ''];
    const step = firstStep(path);
    if (path[0] === '[' || this.#leadsInto(step)) return step;
    const { isByValue, takesList, takesObject } = this.entry ?? {};
    if ((isParsed && (isByValue || isBareRecord(value))) || !(takesList || takesObject)) return [path.slice(1), ''];
    return inBrackets(path) ?? upTo(path, takesObject && !isByValue ? BRACKET_OR_DOT : BRACKET);
  }

  /** An image button sends `go.x`, which says nothing of a field `go`. A field with no type takes no object. */
  #leadsInto([name, rest]: Cut): boolean {
    return this.fieldsNamed(name).some((field: FieldModel): boolean => {
      if (field.type.kind === 'untyped' && field.innerKeys === undefined) return /^(\[\d*\])*$/.test(rest);
      return rest[0] !== '.' || shapeOfField(field).takesObject || shapeOfField(field).takesList;
    });
  }
}

const known = new WeakMap<Place | ReadTable, Names>();

export function namesAt(place: Place): Names {
  return remember(known, place, (): Names => new Names(place.types, place.fields()));
}

export function namesIn(table: ReadTable): Names {
  return remember(known, table, (): Names => {
    const fields = table.rest === undefined ? table.fields : [...table.fields, table.rest];
    return new Names(
      [],
      fields.map(({ model }: ReadField): FieldModel => model),
    );
  });
}
