// What a form has sent under one key. It has no shape until a type reads it, and then takes one level of that type's.

import type { FieldModel } from '../../registry/fields/field-model.js';
import { isFile } from '../../registry/support/files.js';
import { once } from '../../registry/support/memo.js';
import { ANY } from '../../registry/types/built-ins.js';
import { type Entries, Held, Live, Misfit } from '../parsed/given.js';
import { liveAt } from '../parsed/live.js';
import type { ReadTable } from '../read/contract.js';
import type { Run } from '../read/run.js';
import { isBareRecord } from '../rules/collections.js';
import { type Place, placeOf } from '../rules/place.js';
import { parsedJson } from './json-text.js';
import { type Names, namesAt, namesIn, type Part } from './keys.js';
import { byName, isBlank, isEmptyList, isInRow, isLeaf, leaf, opened, rowsOf, separated, UNNUMBERED } from './parts.js';
import { itemPlace, type Shape, shapeAt, shapeOfField, takesJson } from './shapes.js';

const TRUTHS = new Map([
  ['on', 'true'],
  ['true', 'true'],
  ['off', 'false'],
  ['false', 'false'],
]);

const NO_BRACKETS = 'Send one value under its own key, with no brackets.';

function valueIn({ value }: Part): unknown {
  return value;
}

function initialOf(value: unknown): string | undefined {
  return typeof value === 'string' ? value.trimStart()[0] : undefined;
}

/** A parser has made a list of a repeated key. An input with no file chosen takes none back. */
function lastOf(parts: readonly Part[]): readonly Part[] {
  if (parts.length === 1 && !Array.isArray(parts[0].value)) return parts;
  if (!parts.every(isLeaf)) return parts;
  const all = parts.flatMap(valueIn).map(leaf);
  const last = all.findLast((part: Part): boolean => !(isFile(part.value) && isBlank(part)));
  return last === undefined ? all.slice(-1) : [last];
}

/** Whether a value is as good as none. Of a scalar, the last counts. */
function isNone(parts: readonly Part[], { keepsBlank, takesList, takesObject }: Shape): boolean {
  const counting = takesList || takesObject ? parts : lastOf(parts);
  const isKept = ({ value }: Part): boolean => keepsBlank && typeof value === 'string';
  return counting.every((part: Part): boolean => isBlank(part) && !isKept(part));
}

/** For an item or an entry. It gives `undefined` for one that is left out. */
function sentAs(parts: readonly Part[], shape: Shape, mayBeRows: boolean): unknown {
  if (!isNone(parts, shape)) return new Sent(parts, mayBeRows);
  return shape.holdsNull && !shape.isByValue ? null : undefined;
}

function sentIn(field: FieldModel, parts: readonly Part[], { dialect }: Run, mayBeRows: boolean): unknown {
  const shape = shapeOfField(field);
  const { separator } = field.options;
  // A union looks at its tag without a type. That of a fallback may be blank.
  if (field.tag === null || (field.tag !== undefined && !isNone(parts, shape))) return new Sent(lastOf(parts));
  // What another library converts gets the text as it came.
  if (!isNone(parts, shape) || field.intake !== undefined)
    return new Sent(
      separator === undefined || !shape.takesList
        ? parts
        : separated(parts, separator, placeOf([field.type]).has('tuple')),
      mayBeRows,
    );
  const blank = dialect?.blankIn(field);
  if (blank === 'text') return parts.at(-1)?.value;
  return blank === undefined && field.innerKeys === undefined && field.isNullable() ? null : undefined;
}

/** Whether the values of a scalar have come under more than one key. A hidden `0` before a checkbox is no repeat. */
function isRepeated(parts: readonly Part[], { takesList, takesBoolean }: Shape): boolean {
  return !takesList && !takesBoolean && parts.filter(isLeaf).flatMap(valueIn).length > 1;
}

function entriesOf(parts: readonly Part[], names: Names, run: Run, mayBeRows: boolean): Entries {
  const rejectsDuplicates = run.options?.rejectDuplicateKeys ?? run.options?.strict;
  const keys: string[] = [];
  const values: unknown[] = [];
  for (const [name, own] of byName(parts, names)) {
    const fields = names.fieldsNamed(name);
    const shape = fields.length === 0 ? names.entry : shapeOfField(fields[0]);
    const candidates = fields.map((field: FieldModel): unknown => sentIn(field, own, run, mayBeRows));
    let value = candidates.find((candidate: unknown): boolean => candidate !== undefined);
    if (fields.length === 0) value = shape === undefined ? new Sent(own) : sentAs(own, shape, mayBeRows);
    const repeats = (mayBeRows || rejectsDuplicates) && shape !== undefined && isRepeated(own, shape);
    if (repeats && mayBeRows && !shape.isByValue) value = UNNUMBERED;
    else if (repeats && rejectsDuplicates) {
      // The reader reports the key of a field that comes twice.
      if (fields.length === 0) value = new Misfit('array', 'This key came more than once. Send it once.');
      else [keys[keys.length], values[values.length]] = [name, value];
    }
    if (value === undefined) continue;
    keys.push(name);
    values.push(value);
  }
  return { keys, values };
}

class LateEntries implements Entries {
  readonly #entries: () => Entries;

  constructor(entries: () => Entries) {
    this.#entries = entries;
  }

  get keys(): Entries['keys'] {
    return this.#entries().keys;
  }

  get values(): Entries['values'] {
    return this.#entries().values;
  }
}

/** Its form serves whatever looks at it before a class is chosen, or reads it as a record. */
class SentObject extends Live {
  override readonly entriesFor: (table: ReadTable) => Entries;

  constructor(sent: Sent, parts: readonly Part[], place: Place, run: Run) {
    const entries = once((): Entries => entriesOf(parts, namesAt(place), run, sent.mayBeRows));
    super(sent.value, new LateEntries(entries), false);
    this.entriesFor = (table: ReadTable): Entries => entriesOf(parts, namesIn(table), run, sent.mayBeRows);
    this.source = sent.parts.length === 1 && isLeaf(sent.parts[0]) ? (sent.parts[0].value as object) : undefined;
  }
}

export class Sent extends Held {
  readonly parts: readonly Part[];
  /** It is in the one item of a list and no index is known, so a repeated key may belong to a further item. */
  readonly mayBeRows: boolean;

  constructor(parts: readonly Part[], mayBeRows: boolean = false) {
    super(parts.map(valueIn), ANY);
    this.parts = parts;
    this.mayBeRows = mayBeRows;
  }

  override at(place: Place, run: Run): unknown {
    const shape = shapeAt(place);
    if (this.parts.length === 0) return shape.takesList && !shape.takesObject ? [] : {};
    if (shape.isByValue) return this.#byValue(place, run);
    const parts = opened(this.parts);
    const named = parts.filter((part: Part): boolean => !isLeaf(part) && !isInRow(part));
    if (parts.length === 0) return this.#single(this.parts[0].value, place, run);
    if (parts.every(isLeaf)) return this.#ofLeaves(place, run);
    if (shape.takesObject && (named.length > 0 || !shape.takesList)) return this.#object(parts, place, run);
    if (!shape.takesList) return new Misfit(named.length > 0 ? 'object' : 'array', NO_BRACKETS);
    if (named.length === 0) return this.#list(parts, place);
    const names = namesAt(itemPlace(place, 0));
    const isOfItem = (part: Part): boolean => names.fieldsNamed(names.cut(part)[0]).length > 0;
    const isItem = named.length === parts.length && !place.has('tuple') && (names.entry || named.some(isOfItem));
    if (isItem) return new Live(this.value, [new Sent(parts, true)], false);
    return new Misfit('object', 'Give each item an index, as in [0], and no other key.');
  }

  #single(value: unknown, place: Place, run: Run): unknown {
    const { takesBoolean, takesText } = shapeAt(place);
    if (value instanceof Misfit) return value;
    if (typeof value !== 'string') return liveAt(value, place, run);
    if (takesJson(place, initialOf(value))) return parsedJson(value, run);
    return takesBoolean && !takesText ? (TRUTHS.get(value.toLowerCase()) ?? value) : value;
  }

  #ofLeaves(place: Place, run: Run): unknown {
    const { takesList, takesScalar } = shapeAt(place);
    const [{ value }] = this.parts;
    if (!takesList) return this.#last(place, run);
    const isAlone = this.parts.length === 1 && !Array.isArray(value);
    const isWhole = takesScalar || typeof value !== 'string' || takesJson(place, initialOf(value));
    if (isAlone && isWhole) return this.#single(value, place, run);
    // The reader takes one value for a list, and then names no index that the sender has not given.
    const item = itemPlace(place, 0);
    const isItem = isAlone && !place.has('tuple') && !shapeAt(item).takesList && !shapeAt(item).isByValue;
    return isItem ? this.#single(value, item, run) : this.#list(this.parts, place);
  }

  /** qs makes a list of an object and a blank under its own key, but also of rows. */
  #last(place: Place, run: Run): unknown {
    const [last] = lastOf(this.parts);
    const [{ value }] = this.parts;
    if (!Array.isArray(value) || !value.some((item: unknown): boolean => isBareRecord(item) || Array.isArray(item)))
      return last === undefined ? new Misfit('array', NO_BRACKETS) : this.#single(last.value, place, run);
    const filled = value.map(leaf).filter((part: Part): boolean => !isBlank(part));
    const isOne = filled.length === 1 && value.length > 1 && this.parts.length === 1 && isBareRecord(filled[0].value);
    return isOne ? new Sent(filled).at(place, run) : new Misfit('array', NO_BRACKETS);
  }

  /** A hidden input may have sent a blank under the object's own key. */
  #object(parts: readonly Part[], place: Place, run: Run): unknown {
    const inner = parts.filter((part: Part): boolean => !isBlank(part));
    if (inner.some(isLeaf))
      return new Misfit('array', 'This key has both a value and keys below it. Send one of the two.');
    return new SentObject(this, inner, place, run);
  }

  #list(parts: readonly Part[], place: Place): unknown {
    const { items, isDense } = rowsOf(parts);
    const common = place.has('tuple') ? undefined : shapeAt(itemPlace(place, 0));
    if (common?.keepsBlank && !common.takesList && items.length === 1 && isEmptyList(items[0])) return [];
    // qs makes one row of `rows[][a]=1&rows[][a]=2`.
    const mayBeRows = items.length === 1 && parts.every(isLeaf);
    const values = items.map((item: readonly Part[], at: number): unknown =>
      sentAs(item, common ?? shapeAt(itemPlace(place, at)), mayBeRows),
    );
    const isSent = (value: unknown): boolean => value !== undefined;
    if (common !== undefined) return new Live(this.value, values.filter(isSent), false);
    if (!isDense) return new Misfit('object', 'Each item has its place. Number them from 0, and leave none out.');
    const inPlace = values
      .slice(0, values.findLastIndex(isSent) + 1)
      .map((value: unknown): unknown => (isSent(value) ? value : ''));
    return new Live(this.value, inPlace, false);
  }

  /** Indexes with gaps may be ids, and so stay keys. */
  #byValue(place: Place, run: Run): unknown {
    const { parts } = this;
    if (parts.length === 1 && isLeaf(parts[0])) return this.#single(parts[0].value, place, run);
    const rows = parts.every((part: Part): boolean => isLeaf(part) || isInRow(part)) ? rowsOf(parts) : undefined;
    if (!rows?.isDense) return this.#object(opened(parts), placeOf([ANY]), run);
    return new Live(
      this.value,
      rows.items.map((item: readonly Part[]): Sent => new Sent(item)),
      false,
    );
  }
}
