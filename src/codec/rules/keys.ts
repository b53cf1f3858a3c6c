// Which field a key names, and which of the keys of an object count.
//
// A field's key and aliases name it. Another letter case names it only in an object that has none of those. Of the
// keys that name one field, or that have one text, the last counts, and the others are as if they had not been sent.

import { type FieldModel, isRest, namesOf } from '../../registry/fields/field-model.js';
import { isUnguarded } from '../../registry/fields/view.js';
import type { ClassModel } from '../../registry/model/model.js';
import { remember } from '../../registry/support/memo.js';
import { Notes } from '../../registry/support/notes.js';
import { takesNull } from '../../registry/types/type-node.js';
import { readDataKey } from '../../wire/input/data-keys.js';
import type { Input } from '../../wire/input/input.js';
import { KeyIndex, type Match } from '../../wire/input/key-index.js';
import { skipAndNote } from '../../wire/input/look-ahead.js';
import { enter, next } from '../../wire/input/structure.js';
import { CLOSE_BRACE, LOWER_N } from '../../wire/text/ascii.js';

/** `null` stands for a field outside the view, whose names lead nowhere else. */
export type FieldKeys<Field> = KeyIndex<Field | null>;

/** Where two fields differ only in case, the one in the view comes first. */
export function fieldKeys<Field>(
  fields: readonly FieldModel[],
  inView: (model: FieldModel) => Field | null,
): FieldKeys<Field> {
  type Name = [string, Field | null];
  const names = fields.flatMap((model: FieldModel): Name[] => {
    if (isRest(model)) return [];
    const field = inView(model);
    return namesOf(model).map((name: string): Name => [name, field]);
  });
  return new KeyIndex(names.sort((a: Name, b: Name): number => Number(a[1] === null) - Number(b[1] === null)));
}

const keysOfModels = new WeakMap<ClassModel, FieldKeys<FieldModel>>();

/** The keys of all the fields of a class, in any view. */
export function keysOfModel(model: ClassModel): FieldKeys<FieldModel> {
  return remember(
    keysOfModels,
    model,
    (): FieldKeys<FieldModel> => fieldKeys(model.fields, (field: FieldModel): FieldModel => field),
  );
}

const hiddenKeys = new WeakMap<ClassModel, KeyIndex<true> | null>();

function indexOfHidden(model: ClassModel): KeyIndex<true> | null {
  const names = model.hiddenKeys();
  return names.length === 0 ? null : new KeyIndex(names.map((name: string): [string, true] => [name, true]));
}

/** Whether the key spells a hidden member of the class, in any letter case. */
export function spellsHidden(model: ClassModel, key: string): boolean {
  return remember(hiddenKeys, model, indexOfHidden)?.find(key, false) !== undefined;
}

/** For an object whose keys are all data. */
export const NO_FIELDS: FieldKeys<never> = new KeyIndex([]);

/** For one key that is looked for: the tag of a union, or a step of the path to an array. */
export function soleKey(name: string): KeyIndex<true> {
  return new KeyIndex([[name, true]]);
}

/** Whether a key takes a field from an earlier one. */
export function outranks(later: Match<unknown>, earlier: Match<unknown> | undefined): boolean {
  return earlier === undefined || later.isExact || !earlier.isExact;
}

/** Whether `null` under the field's key is a value of the field. Otherwise the key has not been sent. */
export function hasNullAsValue(field: FieldModel): boolean {
  return field.innerKeys === undefined && (field.isNullable() || takesNull(field.type));
}

/** A key that counts, and its value. */
export interface Entry<Field> {
  readonly keyStart: number;
  readonly valueStart: number;
  /** Where the first key stands that this one has replaced, or else itself. */
  readonly firstStart: number;
  /** Absent for an unknown key. */
  readonly field: Field | undefined;
  /** What the key would name by itself. An unknown key has one if it has lost to an exact key, or is outside the view. */
  readonly match: Match<Field | null> | undefined;
  /** How many outer objects of paths lie between it and the object that was surveyed, if any do. */
  readonly nesting?: number;
}

export interface Survey<Field> {
  /** In the order of their first keys, as `JSON.parse` has them. */
  readonly entries: readonly Entry<Field>[];
  /** Where the keys stand that spell, in any case, a field that an earlier key has spelled. */
  readonly repeats: readonly number[];
}

/** Stands for the match of a key that has lost to one whose value is `null`. */
export const NO_DATA: Match<null> = { value: null, isExact: false };

export function keyAt(input: Input, keyStart: number): string {
  const { pos } = input;
  input.pos = keyStart;
  const key = readDataKey(input);
  input.pos = pos;
  return key;
}

/** Goes through the object at `input.pos` without reading its values, and leaves the input after it. */
export function surveyObject<Field>(input: Input, keys: FieldKeys<Field>, caseSensitive: boolean): Survey<Field> {
  type Draft = { -readonly [Name in keyof Entry<Field>]: Entry<Field>[Name] };
  const all: Draft[] = [];
  // A class has few fields, and for those two lists are quicker than a Map.
  const named: Field[] = [];
  const winners: Draft[] = [];
  const repeats: number[] = [];
  for (let more = enter(input, CLOSE_BRACE); more; more = next(input, CLOSE_BRACE)) {
    const keyStart = input.pos;
    const match = keys.read(input, caseSensitive);
    const field = match?.value ?? undefined;
    const entry = { keyStart, valueStart: input.pos, firstStart: keyStart, field, match };
    all.push(entry);
    skipAndNote(input);
    if (match === undefined || field === undefined) continue;
    const index = named.indexOf(field);
    if (index < 0) {
      named.push(field);
      winners.push(entry);
    } else {
      repeats.push(keyStart);
      if (outranks(match, winners[index].match)) winners[index] = entry;
    }
  }
  const isEachOnce = repeats.length === 0 && all.length - named.length < 2;
  if (isEachOnce) return { entries: all, repeats };

  const last = new Map<unknown, Entry<Field>>();
  for (const entry of all) {
    const winner = entry.field && winners[named.indexOf(entry.field)];
    if (winner && !outranks(entry.match as Match<unknown>, winner.match)) {
      entry.field = undefined;
      // The exact key may not be written again, and this one would then take its place.
      if (input.bytes[winner.valueStart] === LOWER_N) entry.match = NO_DATA;
    }
    const identity = entry.field ?? keyAt(input, entry.keyStart);
    entry.firstStart = last.get(identity)?.firstStart ?? entry.keyStart;
    last.set(identity, entry);
  }
  return { entries: [...last.values()], repeats };
}

/** From an opening brace: the position of the value of the key, or nothing. `isFirstEnough` stops at any spelling. */
export function findValue(
  input: Input,
  key: KeyIndex<true>,
  caseSensitive: boolean,
  isFirstEnough: boolean,
): number | undefined {
  let best: Match<true> | undefined;
  let valueStart: number | undefined;
  for (let more = enter(input, CLOSE_BRACE); more; more = next(input, CLOSE_BRACE)) {
    const match = key.read(input, caseSensitive);
    if (match !== undefined && outranks(match, best)) {
      best = match;
      valueStart = input.pos;
      if (isFirstEnough) {
        input.depth--;
        break;
      }
    }
    skipAndNote(input);
  }
  return valueStart;
}

/**
 * Whether a key that spells this field may ever be data beside it, in an inlined record. Read back, the key must not
 * set a field that is guarded, nor stand for the outer object of a path.
 */
export function mayBeDataBeside(match: Match<unknown>, field: FieldModel): boolean {
  return !match.isExact && isUnguarded(field) && field.innerKeys === undefined;
}

/** Inlined records that got such a key under `caseSensitive`. Their program reads it back as data, even alone. */
export const readCaseSensitively = new Notes<true>();
