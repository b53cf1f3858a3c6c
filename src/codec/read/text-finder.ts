// Finds the messages that have a text in the part that they show. The messages are indexed, and no text is kept, so a
// document full of secrets takes no memory here, and its time is not multiplied by the number of messages.

import { LONGEST_REASON } from '../../errors/describe.js';
import { once } from '../../registry/support/memo.js';

/** A shorter text is part of many words, so it counts only as a word of its own. */
const SHORTEST_PART = 4;
/** A longer text is known by its two ends. Where it reaches into what is shown, one of those does too. */
const LONGEST_PART = 200;
/** A message is shown by its ends, so a text further inside is no part of that. */
const REACH = LONGEST_REASON + LONGEST_PART;

function endsOf(text: string, length: number): string[] {
  return text.length <= length ? [text] : [text.slice(0, length), text.slice(-length)];
}

/** No text in lower case has this letter, so it can mark the two sides of a word. */
const MARK = 'W';

interface Piece {
  readonly text: string;
  /** Its place in the list of messages. */
  readonly index: number;
}

/** What follows each place of the message, and each of its words. */
function piecesOf(message: string, index: number): Piece[] {
  return endsOf(message.toLowerCase(), REACH)
    .flatMap((end: string): string[] => [
      ...Array.from({ length: end.length }, (_: unknown, at: number): string => end.slice(at, at + LONGEST_PART)),
      ...end.split(/[^\p{L}\p{N}]+/u).map((word: string): string => MARK + word + MARK),
    ])
    .map((text: string): Piece => ({ text, index }));
}

/** The first piece that is not less than a text is one that starts with it, if any does. */
function pieceWith(text: string, sorted: readonly Piece[]): Piece | undefined {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle].text < text) low = middle + 1;
    else high = middle;
  }
  return sorted[low]?.text.startsWith(text) ? sorted[low] : undefined;
}

export class TextFinder {
  /** The places of the messages that have one of the texts so far. */
  readonly found = new Set<number>();
  /** Those of the other messages. */
  #pieces: () => readonly Piece[];

  constructor(messages: readonly string[]) {
    const byText = (a: Piece, b: Piece): number => (a.text < b.text ? -1 : Number(a.text > b.text));
    this.#pieces = once((): Piece[] => messages.flatMap(piecesOf).sort(byText));
  }

  /** Letter case, space around a text and JSON's escapes make no difference. */
  lookFor(given: string): void {
    const text = (given.trim() || given).toLowerCase();
    if (text.length < SHORTEST_PART && /^[\p{L}\p{N}]+$/u.test(text)) {
      this.#mark(MARK + text + MARK);
      return;
    }
    const escaped = JSON.stringify(text).slice(1, -1);
    for (const form of escaped === text ? [text] : [text, escaped])
      for (const end of endsOf(form, LONGEST_PART)) this.#mark(end);
  }

  #mark(text: string): void {
    for (let piece = pieceWith(text, this.#pieces()); piece; piece = pieceWith(text, this.#pieces())) {
      this.found.add(piece.index);
      const others = this.#pieces().filter(({ index }: Piece): boolean => !this.found.has(index));
      this.#pieces = (): Piece[] => others;
    }
  }
}
