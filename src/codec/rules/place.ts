// The types that the value at one place of a document may be read as, known from its path alone. Where the path
// does not tell, as in a union, a place has them all.

import type { PathSegment } from '../../errors/path.js';
import { isDeclared } from '../../registry/declarations/store.js';
import { registeredReader } from '../../registry/dispatch/custom.js';
import { readRuleOf } from '../../registry/dispatch/rules.js';
import { type FieldModel, isRest, namesOf } from '../../registry/fields/field-model.js';
import { hasPath, innerField } from '../../registry/fields/paths.js';
import { modelOf } from '../../registry/model/model.js';
import { attempt } from '../../registry/support/attempt.js';
import { once, remember, Trie } from '../../registry/support/memo.js';
import { perRevision } from '../../registry/support/revision.js';
import { EXACT_ANY } from '../../registry/types/built-ins.js';
import { innerTypes, recordNode, type TypeNode } from '../../registry/types/type-node.js';
import { byProperty } from './in-view.js';
import { type FieldKeys, fieldKeys } from './keys.js';

/** From a place to one of its keys or items. */
export interface Step {
  readonly place: Place;
  /** The key spells a declared field, and so is no data. */
  readonly isField: boolean;
  /** What lies there is a `writeOnly` value, or the key may hold one. */
  readonly isSecret: boolean;
}

export const RAW: TypeNode = { kind: 'raw' };

/** Whether the type leaves the reading of a value to another. */
export function passesOn({ kind }: TypeNode): boolean {
  return kind === 'nullable' || kind === 'oneOf' || kind === 'union' || kind === 'codec' || kind === 'lazy';
}

/** The type itself, and all that a value of it is read through. */
function readingsOf(type: TypeNode, found: Set<TypeNode>): void {
  if (found.has(type)) return;
  found.add(type);
  const rule = type.kind === 'class' ? readRuleOf(type.prototype, true) : registeredReader(type.builtIn);
  if (rule?.kind === 'codec') readingsOf(rule.node().wire, found);
  else if (rule?.kind === 'foreign') found.add(recordNode(EXACT_ANY));
  else if (rule?.kind === 'unmarshalJSON' || rule?.kind === 'unmarshalRJSON') found.add(RAW);
  if (passesOn(type)) for (const inner of innerTypes(type)) readingsOf(inner, found);
}

/** The outer object of a path has no type. A node of its own stands for it, with the one field that lies inside. */
const outerTypes = new WeakMap<FieldModel, TypeNode>();
const outerFields = new WeakMap<TypeNode, readonly FieldModel[]>();

/** The type of what stands at the key of a field. */
function typeAtKey(field: FieldModel): TypeNode {
  if (!hasPath(field)) return field.type;
  return remember(outerTypes, field, (): TypeNode => {
    const type: TypeNode = { kind: 'untyped', label: field.label };
    outerFields.set(type, [innerField(field)]);
    return type;
  });
}

function fieldsOf(type: TypeNode): readonly FieldModel[] {
  if (type.kind === 'untyped') return outerFields.get(type) ?? [];
  return type.kind === 'class' && (type.tags.length > 0 || isDeclared(type.prototype)) ? modelOf(type).fields : [];
}

function fieldTypesOf(type: TypeNode): readonly TypeNode[] {
  return fieldsOf(type).map((field: FieldModel): TypeNode => field.type);
}

/** These types, and all that may stand anywhere inside their values. */
export function typesWithin(types: readonly TypeNode[], inFields: typeof fieldTypesOf = fieldTypesOf): TypeNode[] {
  // A Set visits what is added to it on the way, and each type once.
  const found = new Set<TypeNode>();
  for (const type of types) readingsOf(type, found);
  for (const type of found) {
    for (const inner of innerTypes(type)) readingsOf(inner, found);
    for (const inner of inFields(type)) readingsOf(inner, found);
  }
  return [...found];
}

/** A class that is declared wrongly may have one. */
function reachesSecret(types: readonly TypeNode[]): boolean {
  const hasSecret = (type: TypeNode): boolean => fieldsOf(type).some(({ writeOnly }: FieldModel): boolean => writeOnly);
  return attempt((): boolean => typesWithin(types).some(hasSecret)) ?? true;
}

/** Types that stand for their own items. A class does, since a list may have been sent in place of one object. */
const ITEM_STEPS = new Set<TypeNode['kind']>(['any', 'untyped', 'raw', 'class']);

export class Place {
  readonly declared: readonly TypeNode[];
  /** Those, and all that their values are read through. */
  readonly types: readonly TypeNode[];
  /** The keys below it are the names of properties. */
  readonly isByProperty: boolean;
  readonly #kinds: ReadonlySet<TypeNode['kind']>;
  /** Whether a `writeOnly` value may lie anywhere inside. */
  readonly holdsSecret: () => boolean = once((): boolean => reachesSecret(this.types));
  /** The types that may stand here, or anywhere inside. */
  readonly within: () => readonly TypeNode[] = once((): TypeNode[] => typesWithin(this.types));
  /** The fields that an object may have here. */
  readonly fields: () => readonly FieldModel[] = once((): FieldModel[] =>
    this.#objectTypes().flatMap(this.#fieldsOf, this),
  );
  readonly #keys = once((): FieldKeys<() => Step> => this.#indexKeys());
  readonly #dataStep = once((): Step => this.#stepTo([]));
  readonly #itemSteps: Step[] = [];
  readonly #longestTuple: number;

  constructor(declared: readonly TypeNode[], isByProperty: boolean) {
    const found = new Set<TypeNode>();
    for (const type of declared) readingsOf(type, found);
    const types = [...found];
    this.declared = declared;
    this.isByProperty = isByProperty;
    this.types = types;
    this.#kinds = new Set(types.map(({ kind }: TypeNode): TypeNode['kind'] => kind));
    this.#longestTuple = Math.max(
      0,
      ...types.map((type: TypeNode): number => ('items' in type ? type.items.length : 0)),
    );
  }

  has(kind: TypeNode['kind']): boolean {
    return this.#kinds.has(kind);
  }

  /** Whether the class is declared here, or anywhere inside. */
  reaches(prototype: object): boolean {
    return this.within().some((type: TypeNode): boolean => type.kind === 'class' && type.prototype === prototype);
  }

  below(segment: PathSegment): Step {
    if (typeof segment === 'string') return this.#keys().find(segment, false)?.value?.() ?? this.#dataStep();
    const index = Math.min(segment, this.#longestTuple);
    this.#itemSteps[index] ??= this.#itemStep(index);
    return this.#itemSteps[index];
  }

  #fieldsOf(type: TypeNode): readonly FieldModel[] {
    return this.isByProperty && type.kind === 'class' ? fieldsOf(type).map(byProperty) : fieldsOf(type);
  }

  #itemStep(index: number): Step {
    const types = this.types.flatMap((type: TypeNode): readonly TypeNode[] => {
      if (type.kind === 'list') return [type.item];
      if (type.kind === 'tuple') return type.items.slice(index, index + 1);
      return ITEM_STEPS.has(type.kind) ? [type] : [];
    });
    return { place: placeOf(types, this.isByProperty), isField: false, isSecret: false };
  }

  /** Under `coerce`, one object may stand for a list of them. */
  #objectTypes(): TypeNode[] {
    const found = new Set(this.types);
    for (const type of found) if (type.kind === 'list') readingsOf(type.item, found);
    return [...found];
  }

  /** A name leads to every field that it spells in any case. */
  #indexKeys(): FieldKeys<() => Step> {
    const fields = this.fields();
    return fieldKeys(fields, (field: FieldModel): (() => Step) =>
      once((): Step => {
        const keys = fieldKeys([field], (): true => true);
        const isAlike = (other: FieldModel): boolean =>
          !isRest(other) && namesOf(other).some((name: string): boolean => keys.find(name, false) !== undefined);
        return this.#stepTo(fields.filter(isAlike));
      }),
    );
  }

  /** A key that spells a field may still be data: beside an exact key, or in another member of a union. */
  #stepTo(named: readonly FieldModel[]): Step {
    const rests = this.fields().filter(isRest);
    const types = named.map(typeAtKey);
    let isSecret = [...named, ...rests].some((field: FieldModel): boolean => field.writeOnly && !hasPath(field));
    for (const type of [...this.#objectTypes(), ...rests.map(({ type: record }: FieldModel): TypeNode => record)]) {
      if (type.kind === 'record' || type.kind === 'map') types.push(type.value);
      else if (type.kind === 'any' || type.kind === 'raw') types.push(type);
      if (type.kind === 'map') isSecret ||= reachesSecret([type.key]);
    }
    return { place: placeOf(types, this.isByProperty), isField: named.length > 0, isSecret };
  }
}

const places = perRevision((): Trie<Place> => new Trie());

/** Equal places are one object, so a recursive type has a finite number of them. */
export function placeOf(types: readonly TypeNode[], isByProperty: boolean = false): Place {
  let entry = isByProperty ? places().child('properties') : places();
  for (const type of new Set(types)) entry = entry.child(type);
  entry.value ??= new Place(types, isByProperty);
  return entry.value;
}
