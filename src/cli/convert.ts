// Prints the values of one input, as they arrive.
import { JsonError, JsonSyntaxError } from '../errors/errors.js';
import { DEFAULT_MAX_BYTES } from '../errors/limits.js';
import { withoutPath } from '../errors/path.js';
import { RelaxedCursor } from '../rjson/cursor.js';
import { JsonPrinter } from '../rjson/json-printer.js';
import { RelaxedPrinter } from '../rjson/relaxed-printer.js';
import { Backlog } from '../stream/backlog.js';
import { type JsonSource, Pieces } from '../stream/chunks.js';
import { END_OF_INPUT, type Steps } from '../stream/cursor.js';
import { layoutOf } from '../wire/output/layout.js';
import { Output, writeByte } from '../wire/output/output.js';
import { LINE_FEED } from '../wire/text/ascii.js';
import type { Request } from './arguments.js';
import { excerpt, printable } from './excerpt.js';

function* printValues(cursor: RelaxedCursor, out: Output, { json, indent }: Request): Steps {
  const { reader } = cursor.backlog;
  const printer = new (json ? JsonPrinter : RelaxedPrinter)(reader, out, indent !== '');
  // A line of rjson stays open for a comment that follows its value.
  const relaxed = printer instanceof RelaxedPrinter ? printer : undefined;
  const lineEnd = (isBlank: boolean): void => {
    relaxed?.endLine();
    relaxed?.lineEnd(isBlank);
  };
  cursor.listener = { comment: printer.comment.bind(printer), lineEnd };
  let count = 0;
  for (; (yield* cursor.peekDocument()) !== END_OF_INPUT; count++) {
    relaxed?.endLine();
    const length = yield* cursor.frame();
    const before = out.length;
    try {
      cursor.print(length, printer);
    } catch (error) {
      out.length = before;
      throw error;
    }
    if (json) writeByte(out, LINE_FEED);
  }
  relaxed?.endLine();
  if (count === 0) throw yield* cursor.unexpected('a value');
}

function describeFault(name: string, error: JsonError, backlog: Backlog): string {
  const start = backlog.position();
  const { offset, line, column } = error instanceof JsonSyntaxError ? error : start;
  const message = (error.path === undefined ? error.message : withoutPath(error.path, error.message))
    .replace(/ at line \d+, column \d+| \(line \d+, column \d+\)$/, '')
    // These name options of the library, which the command does not have.
    .replace(/, or pass invalidUtf8[^.]*| Raise max\w+ to allow it\./, '');
  const place = backlog.start + offset - start.offset;
  return `${name}:${line}:${column}: ${printable(message)}\n${excerpt(backlog.bytes.subarray(0, backlog.end), place, column)}`;
}

/** Gives the report of a fault in the input, if there is one. The values before it have been sent. */
export async function convert(
  name: string,
  source: JsonSource,
  request: Request,
  send: (out: Output) => unknown,
): Promise<string | undefined> {
  const backlog = new Backlog(new Pieces(source));
  const out = new Output(64 * 1024);
  out.layout = layoutOf('', request.indent);
  out.maxBytes = Infinity;
  const steps = printValues(new RelaxedCursor(backlog, { maxBytes: DEFAULT_MAX_BYTES }), out, request);
  const flush = async (): Promise<void> => {
    if (out.length > 0) await send(out);
    out.length = 0;
  };
  try {
    while (!steps.next().done) {
      await flush();
      await backlog.fill();
    }
    return undefined;
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    return describeFault(name, error, backlog);
  } finally {
    await flush();
    await backlog.pieces.release();
  }
}
