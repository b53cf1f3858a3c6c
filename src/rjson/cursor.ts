import type { Reading } from '../codec/calls/read-call.js';
import type { UnmarshalOptions } from '../codec/read/options.js';
import type { Backlog } from '../stream/backlog.js';
import { Cursor, END_OF_INPUT, type Steps } from '../stream/cursor.js';
import type { Adviser } from '../wire/input/fault.js';
import type { JsonKind } from '../wire/input/structure.js';
import { unexpected } from '../wire/input/syntax-error.js';
import { COMMA } from '../wire/text/ascii.js';
import { RELAXED_ADVISER } from './advice.js';
import { type BlankListener, keyEnd, keyText, NO_COLON, NO_COMMA, NO_PRINTER, type Printer, parse } from './parser.js';
import { readRelaxed } from './read.js';
import { RelaxedScanner } from './scanner.js';
import { commentEnd, isQuote, spansLines } from './tokens.js';

/** A place in a stream of rjson. */
export class RelaxedCursor extends Cursor {
  readonly adviser: Adviser = RELAXED_ADVISER;
  /** Hears of what stands between the values. */
  listener: BlankListener = NO_PRINTER;
  protected override readonly scanner: RelaxedScanner;
  #hasLineEnd: boolean = false;

  constructor(backlog: Backlog, options: UnmarshalOptions) {
    super(backlog, { ...options, isRelaxed: true });
    const onLineEnd = (isBlank: boolean): void => {
      this.#hasLineEnd = true;
      this.listener.lineEnd(isBlank);
    };
    this.scanner = new RelaxedScanner((length: number): void => this.#comment(length), onLineEnd);
  }

  /** As `consume`, but the value is printed. */
  print(length: number, printer: Printer): void {
    parse(this.open(length), printer);
    this.backlog.start += length;
  }

  override *nextEntry(closer: number): Steps<boolean> {
    this.#hasLineEnd = false;
    let byte = yield* this.peek();
    if (byte === COMMA) {
      this.backlog.start++;
      byte = yield* this.peek();
    } else if (byte !== closer && (!this.#hasLineEnd || byte === END_OF_INPUT)) {
      throw yield* this.unexpected(`',', a line end or '${String.fromCharCode(closer)}'`, NO_COMMA);
    }
    if (byte === closer) this.stepOut();
    return byte !== closer;
  }

  override takeComma(): boolean {
    // It may be a trailing one.
    return false;
  }

  override kindOf(firstByte: number): JsonKind | undefined {
    return isQuote(firstByte) ? 'string' : super.kindOf(firstByte);
  }

  override *key(): Steps<string> {
    yield* this.peek();
    this.scanner.expectsKey = true;
    const input = this.open(yield* this.frame());
    this.scanner.expectsKey = false;
    const end = keyEnd(input, input.start);
    if (end < input.end) throw unexpected(input, end, "':'", NO_COLON);
    this.backlog.start = end;
    return keyText(input, input.start, end);
  }

  protected override open(length: number): Backlog['reader'] {
    const reader = super.open(length);
    reader.relaxed = this;
    return reader;
  }

  protected override read(length: number, reading: Reading): unknown {
    return readRelaxed(this.open(length), reading);
  }

  protected override checkUnfinished(length: number): void {
    // A key without quotes is no value.
    if (!this.scanner.expectsKey || isQuote(this.backlog.bytes[this.backlog.start])) super.checkUnfinished(length);
  }

  #comment(length: number): void {
    const input = this.open(length);
    const end = commentEnd(input, input.start);
    this.#hasLineEnd ||= spansLines(input.bytes, input.start, end);
    this.listener.comment(input.start, end);
  }
}
