// Finds the values of a stream, or those of one container in it.

import { InvalidUnmarshalError } from '../errors/errors.js';
import { kindOfByte } from '../wire/input/structure.js';
import { closerOf } from '../wire/output/output.js';
import { OPEN_BRACE } from '../wire/text/ascii.js';
import { type Container, type Cursor, END_OF_INPUT, type Steps, type Walk } from './cursor.js';
import { giveUp, giveUpOnMissing, orGiveUp } from './give-up.js';
import { innerValue } from './object-walk.js';
import { Search } from './seek.js';

function* passLeftover(cursor: Cursor): Steps {
  const { leftover } = cursor;
  cursor.leftover = undefined;
  if (leftover !== undefined) yield* leftover;
}

function refuseOpenWalk({ openWalk }: Cursor): void {
  if (openWalk === undefined) return;
  const { kind, method } = openWalk.container;
  throw new InvalidUnmarshalError(`This Decoder is in the middle of an ${kind}. Go on with ${method}().`);
}

/** The first byte of the next document. */
export function* nextDocument(cursor: Cursor): Steps<number> {
  refuseOpenWalk(cursor);
  if (cursor.leftover !== undefined) yield* passLeftover(cursor);
  return yield* cursor.peekDocument();
}

export function* oneValue(cursor: Cursor): Steps {
  if ((yield* nextDocument(cursor)) === END_OF_INPUT) throw yield* cursor.unexpected('a value');
  yield yield* cursor.frame();
}

export function* allValues(cursor: Cursor): Steps {
  while ((yield* nextDocument(cursor)) !== END_OF_INPUT) {
    for (let length = yield* cursor.frame(); length > 0; length = cursor.readyLength()) yield length;
  }
}

/** Steps into a container, and tells whether it has entries. */
function* enter(cursor: Cursor, opener: number): Steps<boolean> {
  const first = yield* cursor.peek();
  if (first !== opener) {
    const kind = cursor.kindOf(first);
    // Reading whatever starts no value gives the best account of it.
    if (kind === undefined) cursor.skip(yield* innerValue(cursor));
    throw giveUp(cursor, String(kindOfByte(opener)), String(kind));
  }
  cursor.stepIn();
  const isEmpty = (yield* cursor.peek()) === closerOf(opener);
  if (isEmpty) cursor.stepOut();
  return !isEmpty;
}

function* descend(cursor: Cursor, path: readonly string[], lastOpener: number): Steps<Search[]> {
  yield* passLeftover(cursor);
  yield* cursor.peekDocument();
  const searches: Search[] = [];
  for (const [index, name] of path.entries()) {
    const search = new Search(cursor, name);
    const opener = index === path.length - 1 ? lastOpener : OPEN_BRACE;
    yield* cursor.peek();
    const start = cursor.position();
    if (!(yield* search.seek(opener, yield* enter(cursor, OPEN_BRACE)))) throw giveUpOnMissing(cursor, name, start);
    searches.push(search);
  }
  return searches;
}

/** It reads on to the next token after the document, so that a source that ends there is let go. */
function* ascend(cursor: Cursor, searches: Search[]): Steps {
  for (const search of searches.reverse()) yield* search.finish();
  const after = yield* cursor.peekDocument();
  if (after !== END_OF_INPUT && cursor.kindOf(after) === undefined)
    throw yield* cursor.unexpected('the end of the input');
}

/** Takes up a walk that a type error interrupted, or starts one. */
export function walkThrough(cursor: Cursor, container: Container, path: readonly string[]): Walk {
  function* steps(): Steps {
    refuseOpenWalk(cursor);
    cursor.openWalk = walk;
    const searches = yield* orGiveUp(cursor, descend(cursor, path, container.opener));
    if (yield* enter(cursor, container.opener)) yield* container.values(cursor);
    yield* orGiveUp(cursor, ascend(cursor, searches));
    cursor.openWalk = undefined;
  }
  const { openWalk } = cursor;
  const walk: Walk = openWalk?.container === container ? openWalk : { container, depth: path.length, steps: steps() };
  return walk;
}
