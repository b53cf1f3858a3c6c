// What a form has sent under one key, and how that falls into the keys or the rows below it.

import { Misfit } from '../parsed/given.js';
import { isIndex } from '../read/single-item.js';
import { isBlankValue } from '../rules/blanks.js';
import { isBareRecord } from '../rules/collections.js';
import { firstStep, type Names, type Part } from './keys.js';

/** multer leaves holes for the indexes that were not sent, and so may make an array of any length. */
function withoutHoles(value: unknown): unknown {
  return Array.isArray(value) && Object.keys(value).length !== value.length ? { ...value } : value;
}

export function leaf(value: unknown): Part {
  return { path: '', value: withoutHoles(value) };
}

/** For the object that a parser has made of a whole form. */
export function parsedForm(value: unknown): Part[] {
  return [{ ...leaf(value), isAtTop: true }];
}

export function isLeaf({ path }: Part): boolean {
  return path === '';
}

export function isBlank({ path, value }: Part): boolean {
  return path === '' && isBlankValue(value);
}

/** `tag[]=` alone, which a parser may have made a list of one empty text. */
export function isEmptyList([{ path, value }, other]: readonly Part[]): boolean {
  const isParsed = path === '' && Array.isArray(value) && value.length === 1 && value[0] === '';
  return other === undefined && (isParsed || (/^\.?\[\]$/.test(path) && value === ''));
}

/** With a part for each key of a parser's object. */
export function opened(parts: readonly Part[]): readonly Part[] {
  const isClosed = (part: Part): boolean => isLeaf(part) && isBareRecord(part.value);
  if (!parts.some(isClosed)) return parts;
  const keysIn = ({ value: object, isAtTop }: Part): Part[] =>
    Object.entries(object as object).flatMap(([key, value]: [string, unknown]): Part[] =>
      value === undefined ? [] : [{ path: `.${key}`, value: withoutHoles(value), isParsed: true, isAtTop }],
    );
  return parts.flatMap((part: Part): Part[] => (isClosed(part) ? keysIn(part) : [part]));
}

/** Most groups have one part, and an array that grows from nothing would take room for 17. */
function gather(groups: Map<string, Part[]>, name: string, part: Part): void {
  if (groups.get(name)?.push(part) === undefined) groups.set(name, [part]);
}

export function byName(parts: readonly Part[], names: Names): Map<string, Part[]> {
  const groups = new Map<string, Part[]>();
  for (const part of parts) {
    const [name, path] = names.cut(part);
    gather(groups, name, { path, value: part.value });
  }
  return groups;
}

/** Whether it belongs to an item, as `[]` and `[0]` do. */
export function isInRow({ path }: Part): boolean {
  if (path === '' || path === '.') return false;
  const [name] = firstStep(path);
  return name === '' || isIndex(name);
}

export interface Rows {
  /** The parts of each item. */
  readonly items: readonly (readonly Part[])[];
  /** No index was left out. */
  readonly isDense: boolean;
}

function isCheckbox(hidden: unknown, ticked: unknown): boolean {
  return typeof hidden === 'string' && /^(0|false|off|)$/i.test(hidden) && /^(1|true|on)$/i.test(String(ticked));
}

const UNPLACED = new Misfit(
  'object',
  'A parser has numbered some of its rows anew, so the other keys or files have no row. Send files outside the list, and write keys as a[0][b].',
);

/** A parser closes the gaps between rows. A key that it has left whole, or a file, may then name another row. */
function hasLostIndexes(parts: readonly Part[]): boolean {
  const holdsRows = (part: Part): boolean => isLeaf(part) && Array.isArray(part.value) && part.value.some(isBareRecord);
  return parts.some(holdsRows) && !parts.every(isLeaf);
}

export const UNNUMBERED = new Misfit('array', 'Give each item an index, as in [0].');

/** By their length first, so that an index of any size is only ever a name. */
function byIndex([a]: [string, unknown], [b]: [string, unknown]): number {
  return a.length - b.length || (a < b ? -1 : 1);
}

/** For parts that are leaves or in rows. Those with an index come first. `tag[]=` alone is a list with no items. */
export function rowsOf(parts: readonly Part[]): Rows {
  if (parts.length === 1 && !isLeaf(parts[0]) && isEmptyList(parts)) return { items: [], isDense: true };
  if (hasLostIndexes(parts)) return { items: [[leaf(UNPLACED)]], isDense: true };
  const indexed = new Map<string, Part[]>();
  const appended: Part[][] = [];
  /** The paths in the last item of `rows[][a]`. One that comes again starts the next. */
  let paths: Set<string> | undefined;
  for (const { path, value } of parts) {
    const [index, rest] = path === '' ? ['', ''] : firstStep(path);
    if (index !== '') gather(indexed, index, { path: rest, value });
    else if (rest === '') {
      for (const item of Array.isArray(value) ? value : [value]) appended.push([leaf(item)]);
      paths = undefined;
    } else {
      const before = paths && appended[appended.length - 1].at(-1);
      // Such a pair may be one checkbox, or two rows.
      const isUnclear = before?.path === rest && !rest.includes('[]') && isCheckbox(before.value, value);
      if (paths === undefined || (paths.has(rest) && !rest.includes('[]') && !isUnclear)) {
        paths = new Set();
        appended.push([]);
      }
      paths.add(rest);
      // A parser that leaves keys whole has gathered the values of each, and so has lost which row has which.
      const isGathered = Array.isArray(value) && !rest.includes('[]');
      appended[appended.length - 1].push({ path: rest, value: isGathered || isUnclear ? UNNUMBERED : value });
    }
  }
  const rows = [...indexed].sort(byIndex);
  return {
    items: [...rows.map(([, item]: [string, Part[]]): Part[] => item), ...appended],
    isDense: rows.every(([index]: [string, Part[]], at: number): boolean => index === String(at)),
  };
}

/** For the field option `separator`. An empty piece holds a place only in a tuple. */
export function separated(parts: readonly Part[], separator: string, isTuple: boolean): readonly Part[] {
  const own = opened(parts);
  if (!own.every((part: Part): boolean => isLeaf(part) || isInRow(part))) return parts;
  const { items } = rowsOf(own);
  if (!items.flat().every(isLeaf)) return parts;
  const pieces = ({ value }: Part): unknown[] =>
    typeof value === 'string'
      ? value.split(separator).filter((piece: string): boolean => isTuple || piece !== '')
      : [value];
  return [leaf(items.flat().flatMap(pieces))];
}
