import type { Input } from '../wire/input/input.js';
import { type Output, writeByte, writeLineBreak } from '../wire/output/output.js';
import { CARRIAGE_RETURN, COLON, COMMA, isSpace, LINE_FEED, SPACE } from '../wire/text/ascii.js';
import { copyAsJsonString, copyToken } from './copy.js';
import type { Printer } from './parser.js';
import { isQuote, isWrittenBare, SLASH } from './tokens.js';

type Printed = 'nothing' | 'opener' | 'colon' | 'value' | 'lineComment' | 'blockComment';

/** Prints rjson: one entry a line in the output's layout, or else all on one line. */
export class RelaxedPrinter implements Printer {
  readonly #input: Input;
  readonly #out: Output;
  readonly #isPretty: boolean;
  #isLineEmpty: boolean = true;
  /** A line has ended in the input since the last thing that was printed. */
  #isAfterLineEnd: boolean = false;
  /** So has a blank one, which is kept unless a closing bracket or the end comes next. */
  #owesBlankLine: boolean = false;
  #last: Printed = 'nothing';

  constructor(input: Input, out: Output, isPretty: boolean) {
    this.#input = input;
    this.#out = out;
    this.#isPretty = isPretty;
  }

  comment(start: number, end: number): void {
    const { bytes } = this.#input;
    this.#keepBlankLine();
    if (this.#last === 'lineComment' || (this.#isPretty && this.#isAfterLineEnd)) this.#newLine();
    else if (this.#isPretty && !this.#isLineEmpty) writeByte(this.#out, SPACE);
    let from = start;
    for (let at = start; at < end; at++) {
      if (bytes[at] !== CARRIAGE_RETURN || bytes[at + 1] !== LINE_FEED) continue;
      copyToken(this.#input, from, at, this.#out);
      from = at + 1;
    }
    copyToken(this.#input, from, end, this.#out);
    this.#printed(bytes[start + 1] === SLASH ? 'lineComment' : 'blockComment');
  }

  lineEnd(isBlank: boolean): void {
    const last = this.#last;
    this.#isAfterLineEnd = true;
    this.#owesBlankLine ||= isBlank && this.#isPretty && last !== 'nothing' && last !== 'opener' && last !== 'colon';
  }

  open(at: number): void {
    this.#beforeValue();
    writeByte(this.#out, this.#input.bytes[at]);
    this.#out.depth++;
    this.#printed('opener');
  }

  entry(isFirst: boolean): void {
    this.#keepBlankLine();
    if (this.#isPretty || this.#last === 'lineComment') this.#newLine();
    if (!this.#isPretty && !isFirst) writeByte(this.#out, COMMA);
    this.#last = 'opener';
  }

  key(start: number, end: number): void {
    const input = this.#input;
    const margin = isQuote(input.bytes[start]) ? 1 : 0;
    if (isWrittenBare(input.bytes, start + margin, end - margin))
      copyToken(input, start + margin, end - margin, this.#out);
    else (margin === 0 ? copyAsJsonString : copyToken)(input, start, end, this.#out);
    writeByte(this.#out, COLON);
    this.#printed('colon');
  }

  scalar(start: number, end: number): void {
    this.#beforeValue();
    copyToken(this.#input, start, end, this.#out);
    this.#printed('value');
  }

  close(at: number): void {
    this.#out.depth--;
    if (this.#last === 'lineComment' || (this.#isPretty && this.#last !== 'opener')) this.#newLine();
    writeByte(this.#out, this.#input.bytes[at]);
    this.#printed('value');
  }

  /** Between documents. */
  endLine(): void {
    if (this.#isLineEmpty) return;
    writeByte(this.#out, LINE_FEED);
    this.#isLineEmpty = true;
    this.#last = 'value';
  }

  #beforeValue(): void {
    this.#keepBlankLine();
    const last = this.#last;
    if (last === 'lineComment' || (last === 'blockComment' && this.#isPretty && this.#isAfterLineEnd)) this.#newLine();
    else if (this.#isPretty && (last === 'colon' || last === 'blockComment')) writeByte(this.#out, SPACE);
  }

  /** Comes before the break that starts the next line. */
  #keepBlankLine(): void {
    if (!this.#owesBlankLine) return;
    this.#owesBlankLine = false;
    const out = this.#out;
    const { depth, length } = out;
    // The line has the prefix, as every line does, but no white space at its end.
    out.depth = 0;
    writeLineBreak(out);
    out.depth = depth;
    while (out.length > length + 1 && isSpace(out.buffer[out.length - 1])) out.length--;
  }

  #newLine(): void {
    if (this.#isLineEmpty) return;
    if (this.#isPretty) writeLineBreak(this.#out);
    else writeByte(this.#out, LINE_FEED);
    this.#isLineEmpty = true;
  }

  #printed(what: Printed): void {
    this.#last = what;
    this.#isLineEmpty = false;
    this.#isAfterLineEnd = false;
    this.#owesBlankLine = false;
  }
}
