// Reads rjson by printing it as JSON, which the very decoders of `unmarshal` then read.
import type { Decode, ReadPlan } from '../codec/contracts.js';
import { Spare } from '../codec/pool.js';
import { loadDocument, readDocument } from '../codec/read/call.js';
import type { UnmarshalOptions } from '../codec/read/options.js';
import { Reader } from '../codec/read/reader.js';
import { Output } from '../wire/output.js';
import { JsonPrinter } from './json-printer.js';
import { parse } from './parser.js';
import { SourceMap } from './source-map.js';

const readers = new Spare((): Reader => new Reader());
const sources = new Spare((): Reader => new Reader());
const outputs = new Spare((): Output => new Output(4096));

export function withSource<T>(data: unknown, options: UnmarshalOptions, use: (source: Reader) => T): T {
  const source = sources.take();
  try {
    loadDocument(source, data, options);
    return use(source);
  } finally {
    source.context = undefined;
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

export function readRelaxed(source: Reader, decode: Decode, plan: ReadPlan): unknown {
  const reader = readers.take().follow(source);
  try {
    loadAsJson(source, reader);
    reader.coerces = source.coerces;
    reader.replaceInvalidUtf8 = source.replaceInvalidUtf8;
    reader.origin = new SourceMap(source);
    return readDocument(reader, decode, plan);
  } finally {
    reader.context = undefined;
    reader.origin = undefined;
    readers.give(reader);
  }
}
