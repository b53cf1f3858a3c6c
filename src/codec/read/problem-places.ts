// Finds the text that a problem is about. A decoder reports it where it happens to stand: a missing key at the closing
// brace, and the verdict of a class's check on a field at the start of the object.

import type { TextPosition } from '../../errors/errors.js';
import type { PathSegment } from '../../errors/path.js';
import { remember } from '../../registry/support/memo.js';
import { KeyIndex, type Match } from '../../wire/input/key-index.js';
import { openersAt } from '../../wire/input/locate.js';
import { skipAndNote } from '../../wire/input/look-ahead.js';
import { enter, next, readKey } from '../../wire/input/structure.js';
import { closerOf } from '../../wire/output/output.js';
import { CLOSE_BRACE, OPEN_BRACE, OPEN_BRACKET } from '../../wire/text/ascii.js';
import { outranks } from '../rules/keys.js';
import type { Reader } from './reader.js';
import type { Problem } from './run.js';

/** The way of one problem down its path. */
interface Descent {
  offset: number;
  readonly below: readonly PathSegment[];
}

/** Where the values start that count for these keys or indexes, in the container at `start`. */
function valuesIn(reader: Reader, start: number, names: ReadonlySet<string>): Map<string, number> {
  const opener = reader.bytes[start];
  const starts = new Map<string, number>();
  if (opener !== OPEN_BRACE && opener !== OPEN_BRACKET) return starts;
  const keys = new KeyIndex(Array.from(names, (name: string): [string, string] => [name, name]));
  const taken = new Map<string, Match<string>>();
  const closer = closerOf(opener);
  reader.pos = start;
  for (let index = 0, more = enter(reader, closer); more; more = next(reader, closer), index++) {
    const match = keys.find(opener === OPEN_BRACE ? readKey(reader) : String(index), reader.caseSensitive);
    if (match !== undefined && outranks(match, taken.get(match.value))) {
      taken.set(match.value, match);
      starts.set(match.value, reader.pos);
    }
    skipAndNote(reader);
  }
  return starts;
}

/** Moves each on by the segment at `level`, with one pass over a container. One that the text lacks stays behind. */
function descend(reader: Reader, descents: readonly Descent[], level: number): void {
  const groups = new Map<number, Descent[]>();
  for (const descent of descents)
    if (level < descent.below.length) remember(groups, descent.offset, (): Descent[] => []).push(descent);
  const nameOf = ({ below }: Descent): string => String(below[level]);
  for (const [start, here] of groups) {
    const starts = valuesIn(reader, start, new Set(here.map(nameOf)));
    const moved = here.filter((descent: Descent): boolean => starts.has(nameOf(descent)));
    for (const descent of moved) descent.offset = starts.get(nameOf(descent)) as number;
    descend(reader, moved, level + 1);
  }
}

/** For problems in the order of their offsets. Only a stream and rjson give positions. */
export function positionsOf(reader: Reader, problems: readonly Problem<number>[]): TextPosition[] | undefined {
  const { origin, bytes } = reader;
  if (origin === undefined) return undefined;
  let offsets = problems.map(({ at }: Problem<number>): number => at);
  if (origin.isStream) {
    const openers = openersAt(reader, offsets);
    const descents = problems.map(
      ({ at: offset, below = [] }: Problem<number>, index: number): Descent => ({
        offset: bytes[offset] === CLOSE_BRACE ? (openers[index] as number) : offset,
        below,
      }),
    );
    descend(reader, descents, 0);
    offsets = descents.map(({ offset }: Descent): number => offset);
  }
  const ascending = [...offsets].sort((a: number, b: number): number => a - b);
  const positions = origin.originalPositions(ascending);
  return offsets.map((offset: number): TextPosition => positions[ascending.indexOf(offset)]);
}
