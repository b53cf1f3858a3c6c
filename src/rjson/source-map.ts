import type { TextPosition } from '../errors/errors.js';
import type { PathSegment } from '../errors/path.js';
import { once } from '../registry/support/memo.js';
import { type Input, type Origin, START_OF_TEXT } from '../wire/input/input.js';
import { positionsAt } from '../wire/input/locate.js';
import { exactText } from '../wire/input/read-string.js';
import { Output } from '../wire/output/output.js';
import { JsonPrinter } from './json-printer.js';
import { parse } from './parser.js';

/** For each token in order, where it starts in the JSON, and where it starts and ends in the original. */
interface Tokens {
  readonly offsets: number[];
  readonly starts: number[];
  readonly ends: number[];
}

/** Prints the JSON again, since few documents have an error or a hook that needs this. */
function tokensOf(source: Input): Tokens {
  const tokens: Tokens = { offsets: [], starts: [], ends: [] };
  const out = new Output(256);
  out.maxBytes = Infinity;
  const printer = new JsonPrinter(source, out, false);
  const noting =
    (kind: 'open' | 'close' | 'key' | 'scalar') =>
    (start: number, end: number = start + 1): void => {
      tokens.offsets.push(out.length);
      tokens.starts.push(start);
      tokens.ends.push(end);
      JsonPrinter.prototype[kind].call(printer, start, end);
    };
  parse(
    source,
    Object.assign(printer, {
      open: noting('open'),
      close: noting('close'),
      key: noting('key'),
      scalar: noting('scalar'),
    }),
  );
  return tokens;
}

/** The index of the last token that starts at or before the offset. */
function tokenAt({ offsets }: Tokens, offset: number): number {
  let low = 0;
  for (let high = offsets.length; high - low > 1; ) {
    const middle = (low + high) >>> 1;
    if (offsets[middle] <= offset) low = middle;
    else high = middle;
  }
  return low;
}

/** Leads from the JSON that was made of an rjson text back into that text. */
export class SourceMap implements Origin {
  readonly isStream: boolean;
  readonly #source: Input;
  readonly #tokens: () => Tokens;

  constructor(source: Input) {
    this.isStream = source.origin !== undefined;
    this.#source = source;
    this.#tokens = once((): Tokens => tokensOf(source));
  }

  position(): TextPosition {
    return this.#source.origin?.position() ?? START_OF_TEXT;
  }

  segments(): readonly PathSegment[] {
    return this.#source.origin?.segments() ?? [];
  }

  originalPositions(offsets: readonly number[]): TextPosition[] {
    const tokens = this.#tokens();
    const starts = offsets.map((offset: number): number => tokens.starts[tokenAt(tokens, offset)]);
    return positionsAt(this.#source, starts);
  }

  originalText(start: number, end: number): string {
    const tokens = this.#tokens();
    return exactText(this.#source, tokens.starts[tokenAt(tokens, start)], tokens.ends[tokenAt(tokens, end - 1)]);
  }
}
