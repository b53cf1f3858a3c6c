// Reads rjson by printing it as JSON, which the very decoders of `unmarshal` then read.

import { loadDocument, type Reading, readDocument } from '../codec/calls/read-call.js';
import type { UnmarshalOptions } from '../codec/read/options.js';
import { Reader } from '../codec/read/reader.js';
import { Spare } from '../codec/settings/pool.js';
import { Output } from '../wire/output/output.js';
import { JsonPrinter } from './json-printer.js';
import { parse } from './parser.js';
import { SourceMap } from './source-map.js';

const readers = new Spare((): Reader => new Reader());
const sources = new Spare((): Reader => new Reader());
const outputs = new Spare((): Output => new Output(4096));

export function withSource<T>(data: unknown, options: UnmarshalOptions, use: (source: Reader) => T): T {
  const source = sources.take();
  try {
    loadDocument(source, data, options, true);
    return use(source);
  } finally {
    source.release();
    source.relaxed = undefined;
    sources.give(source);
  }
}

function loadAsJson(source: Reader, reader: Reader): void {
  const out = outputs.take();
  out.length = 0;
  out.maxBytes = Infinity;
  parse(source, new JsonPrinter(source, out, false));
  reader.load(out.buffer.subarray(0, out.length), Infinity);
  outputs.give(out);
}

export function readRelaxed(source: Reader, reading: Reading): unknown {
  // One that waits has to keep its document.
  const { awaits } = reading.plan;
  const reader = (awaits ? new Reader() : readers.take()).follow(source);
  try {
    source.subject = reading;
    loadAsJson(source, reader);
    reader.coerces = source.coerces;
    reader.replaceInvalidUtf8 = source.replaceInvalidUtf8;
    reader.origin = new SourceMap(source);
    return readDocument(reader, reading);
  } finally {
    if (!awaits) {
      reader.release();
      reader.origin = undefined;
      readers.give(reader);
    }
  }
}
