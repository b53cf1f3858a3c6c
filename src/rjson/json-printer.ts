import type { Input } from '../wire/input/input.js';
import { type Output, writeByte, writeLineBreak } from '../wire/output/output.js';
import { COLON, COMMA, SPACE } from '../wire/text/ascii.js';
import { copyAsJsonString, copyToken } from './copy.js';
import type { Printer } from './parser.js';
import { isQuote } from './tokens.js';

/** Prints rjson as JSON, compact or in the output's layout. */
export class JsonPrinter implements Printer {
  readonly #input: Input;
  readonly #out: Output;
  readonly #isPretty: boolean;
  #isEmpty: boolean = false;

  constructor(input: Input, out: Output, isPretty: boolean) {
    this.#input = input;
    this.#out = out;
    this.#isPretty = isPretty;
  }

  comment(): void {}

  lineEnd(): void {}

  open(at: number): void {
    writeByte(this.#out, this.#input.bytes[at]);
    this.#out.depth++;
    this.#isEmpty = true;
  }

  entry(isFirst: boolean): void {
    if (!isFirst) writeByte(this.#out, COMMA);
    if (this.#isPretty) writeLineBreak(this.#out);
    this.#isEmpty = false;
  }

  key(start: number, end: number): void {
    copyAsJsonString(this.#input, start, end, this.#out);
    writeByte(this.#out, COLON);
    if (this.#isPretty) writeByte(this.#out, SPACE);
  }

  scalar(start: number, end: number): void {
    (isQuote(this.#input.bytes[start]) ? copyAsJsonString : copyToken)(this.#input, start, end, this.#out);
  }

  close(at: number): void {
    this.#out.depth--;
    if (this.#isPretty && !this.#isEmpty) writeLineBreak(this.#out);
    writeByte(this.#out, this.#input.bytes[at]);
    this.#isEmpty = false;
  }
}
