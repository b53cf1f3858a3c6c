import type { NodeOf } from '../../registry/types/type-node.js';
import { type JsonKind, readBoolean } from '../../wire/input/structure.js';
import { LOWER_F, LOWER_T } from '../../wire/text/ascii.js';
import type { Decode } from '../read/contract.js';
import { invalid } from '../read/problems.js';
import type { Reader } from '../read/reader.js';
import type { Mark, Run } from '../read/run.js';
import { type Parse, parseNext, QUOTES_ADVICE } from '../read/scalars.js';
import type { Encode, WritePlan } from '../write/contract.js';
import { needsQuotes, writeBoolean } from '../write/scalars.js';
import type { WriteState } from '../write/state.js';
import { strayEncoder } from '../write/stray.js';

/** How databases without a boolean type spell one. */
const SPELLINGS = new Map<unknown, boolean>([
  ...[1, 1n, 'true'].map((spelling: unknown): [unknown, boolean] => [spelling, true]),
  ...[0, 0n, 'false'].map((spelling: unknown): [unknown, boolean] => [spelling, false]),
]);

export function booleanEncoder(type: NodeOf<'boolean'>, flags: number, plan: WritePlan): Encode {
  const quoted = needsQuotes(flags);
  const stray = strayEncoder(type, flags, plan);
  return (writer: WriteState, value: unknown): void => {
    const truth = typeof value === 'boolean' ? value : SPELLINGS.get(value);
    if (truth === undefined) stray(writer, value);
    else writeBoolean(writer, truth, quoted);
  };
}

export function booleanParser(_: NodeOf<'boolean'>, quoted: boolean): Parse {
  return (run: Run, at: Mark, kind: JsonKind | undefined, text: string): unknown => {
    if (kind === 'boolean') return text === 'true';
    if (kind !== 'string' && !(run.coerces && kind === 'number' && text[0] !== '-')) return invalid(run, at, 'boolean');
    const truth = SPELLINGS.get(run.coerces && (text === '0' || text === '1') ? Number(text) : text);
    if (truth === undefined) return invalid(run, at, 'boolean', 'Send true or false.');
    return quoted || run.coerces ? truth : invalid(run, at, 'boolean', QUOTES_ADVICE);
  };
}

export function booleanDecoder(type: NodeOf<'boolean'>, quoted: boolean): Decode {
  const parse = booleanParser(type, quoted);
  return (reader: Reader): unknown => {
    const first = reader.bytes[reader.pos];
    return first === LOWER_T || first === LOWER_F ? readBoolean(reader) : parseNext(reader, parse);
  };
}
