import type { PathSegment } from '../../errors/path.js';
import type { NaiveDates } from '../../wire/dates/parse-date.js';
import { Input } from '../../wire/input/input.js';
import { skipAndNote } from '../../wire/input/look-ahead.js';
import { enter, type JsonKind, kindOfByte, next, peekKind, readKey, skipValue } from '../../wire/input/structure.js';
import { CLOSE_BRACE, CLOSE_BRACKET, OPEN_BRACE, OPEN_BRACKET } from '../../wire/text/ascii.js';
import type { Place } from '../rules/place.js';
import { disclose, type Finding, LONGEST_QUOTE, opening, type Subject } from '../rules/secrecy.js';
import type { Dialect } from './dialect.js';
import type { UnmarshalOptions } from './options.js';
import type { Bookmark, Problem, Run, SecretSearch, Sight, Waiting } from './run.js';
import { readAt, readRawNumber, readScalar } from './values.js';

function searchNext(input: Input, place: Place | undefined, search: SecretSearch): void {
  const kind = peekKind(input);
  if ((kind === 'array' || kind === 'object') && search.goesInto(place)) {
    const closer = kind === 'array' ? CLOSE_BRACKET : CLOSE_BRACE;
    for (let index = 0, more = enter(input, closer); more; more = next(input, closer), index++)
      searchNext(input, search.below(place, kind === 'array' ? index : readKey(input)), search);
  } else if (place !== undefined) skipValue(input);
  else search.found(kind === 'number' ? readRawNumber(input) : readScalar(input, kind));
}

/** An input, with the state of the call that is reading it. */
export class Reader extends Input implements Run {
  problems: Problem<number>[] = [];
  waiting: Waiting | undefined = undefined;
  /** What the document is read as, which says where its secrets are. */
  subject: Subject | undefined = undefined;
  options: UnmarshalOptions | undefined = undefined;
  dialect: Dialect | undefined = undefined;
  context: unknown = undefined;
  caseSensitive: boolean = false;
  disallowUnknownFields: boolean = false;
  rejectsNull: boolean = false;
  coerces: boolean = false;
  readonly isParsed: boolean = false;
  /** Where the innermost object begins whose class has intakes. */
  holderStart: number = 0;
  /** The objects that have been parsed for intakes, and their ends, by where they begin. */
  rawObjects: Map<number, [object, number]> | undefined = undefined;
  /** How many of the unions being read have taken their first tag for the one that counts. */
  guesses: number = 0;
  /** One of them was wrong, so this document gets no more guesses. */
  hasGuessedWrong: boolean = false;
  useNumber: boolean = false;
  bigIntegers: boolean = false;
  naiveDates: NaiveDates | undefined = undefined;

  get closing(): number {
    return this.pos - 1;
  }

  sight(start: number): Sight {
    const [kind, end] = [kindOfByte(this.bytes[start]) as JsonKind, this.pos];
    const isQuotable = kind !== 'null' && kind !== 'array' && kind !== 'object';
    const sent = (): string => opening(this.utf8(start, Math.min(end, start + LONGEST_QUOTE + 1)));
    return { received: kind, isNull: kind === 'null', opening: isQuotable ? sent : undefined };
  }

  itemsSent(start: number): number {
    if (this.bytes[start] !== OPEN_BRACKET) return 1;
    let count = 0;
    this.pos = start;
    for (let more = enter(this, CLOSE_BRACKET); more; more = next(this, CLOSE_BRACKET), count++) skipAndNote(this);
    return count;
  }

  itemsAsSent(start: number): unknown[] {
    return JSON.parse(this.roughText(start, this.pos));
  }

  keysOf(start: number, isWanted: (from: number, to: number) => boolean = (): boolean => true): string[] {
    const keys: string[] = [];
    if (this.bytes[start] !== OPEN_BRACE) return keys;
    readAt(this, start, 0, (): void => {
      for (let more = enter(this, CLOSE_BRACE); more; more = next(this, CLOSE_BRACE)) {
        const [from, key] = [this.pos, readKey(this)];
        skipAndNote(this);
        if (isWanted(from, this.pos)) keys.push(key);
      }
    });
    return keys;
  }

  keysAbove(start: number, problems: readonly Problem<number>[]): string[] {
    return this.keysOf(start, (from: number, to: number): boolean =>
      problems.some(({ at }: Problem<number>): boolean => at >= from && at < to),
    );
  }

  bookmark(start: number): Bookmark {
    return { order: start };
  }

  search(start: number, place: Place | undefined, search: SecretSearch): void {
    readAt(this, start, 0, (): void => searchNext(this, place, search));
  }

  override disclose(segments: readonly PathSegment[]): Finding {
    return this.subject === undefined ? super.disclose(segments) : disclose(this.subject, segments);
  }

  /** Takes over the options of another run, to read a text that stands inside its input. */
  follow(outer: Run): this {
    const { context, caseSensitive, disallowUnknownFields, rejectsNull, useNumber, naiveDates } = outer;
    this.options = outer.options;
    this.bigIntegers = outer.bigIntegers;
    this.maxDepth = outer.maxDepth - outer.depth;
    this.startDocument();
    return Object.assign(this, { context, caseSensitive, disallowUnknownFields, rejectsNull, useNumber, naiveDates });
  }

  /** Forgets what was found out about an earlier document. */
  startDocument(): void {
    if (this.problems.length > 0) this.problems = [];
    this.waiting = undefined;
    this.knownEnds = undefined;
    this.rawObjects = undefined;
    this.guesses = 0;
    this.hasGuessedWrong = false;
  }

  /** Lets go of all that belongs to the call, before the reader goes back to its pool. */
  release(): void {
    this.options = undefined;
    this.dialect = undefined;
    this.context = undefined;
    this.subject = undefined;
    this.source = undefined;
    this.startDocument();
  }
}
