import { DefinitionError } from '../../errors/errors.js';
import { type OneOfNode, type TypeNode, withoutNull } from '../../registry/type-node.js';
import { type JsonKind, peekKind } from '../../wire/input/structure.js';
import type { Decode, ReadPlan } from '../read/contract.js';
import { mismatch } from '../read/problems.js';
import type { Reader } from '../read/reader.js';
import { optionFor } from '../rules/object-rule.js';
import { Flags } from '../settings/flags.js';
import type { Shapes } from '../settings/shapes.js';
import type { Encode, WritePlan } from '../write/contract.js';
import type { WriteState } from '../write/state.js';
import { strayEncoder } from '../write/stray.js';

export function optionsByKind({ options }: OneOfNode, shapes: Shapes): Map<JsonKind, TypeNode> {
  const byKind = new Map<JsonKind, TypeNode>();
  for (const option of options) {
    for (const kind of shapes.wireKinds(option)) {
      if (kind !== 'null' && (byKind.get(kind) ?? option) !== option) {
        const advice = kind === 'object' ? 'Tell classes apart with t.union.' : 'Keep one of them.';
        throw new DefinitionError(
          `Two types of a t.oneOf are both a JSON ${kind}, so neither could be read. ${advice}`,
        );
      }
      byKind.set(kind, option);
    }
  }
  return byKind;
}

export function oneOfEncoder(type: OneOfNode, given: number, plan: WritePlan): Encode {
  const byKind = optionsByKind(type, plan);
  // A number in quotes would come back as the string.
  const flags = byKind.has('string') ? given & ~Flags.NeedQuotes : given;
  const encoders = new Map(
    type.options.map((option: TypeNode): [unknown, Encode] => [option, plan.encoder(option, flags)]),
  );
  const stray = strayEncoder(type, flags, plan);
  return (writer: WriteState, value: unknown): void =>
    (encoders.get(value === null ? undefined : optionFor(type, byKind, value)) ?? stray)(writer, value);
}

export function oneOfDecoder(type: OneOfNode, quoted: boolean, plan: ReadPlan): Decode {
  const decoders = new Map<JsonKind, Decode>();
  const byKind = optionsByKind(type, plan);
  for (const [kind, option] of byKind) decoders.set(kind, plan.decoder(option, quoted));
  const expected = [...decoders.keys()].join(' or ');
  const numberType = byKind.get('number');
  // Among parsed values, a string may stand for a number that a double cannot hold.
  const decodeLong = numberType && withoutNull(numberType).kind !== 'number' ? decoders.get('number') : undefined;
  const unquoted = (reader: Reader): Decode | undefined => {
    if (!quoted && !reader.coerces) return reader.isFromPlain ? decodeLong : undefined;
    const [first, second]: JsonKind[] = /[tf]/.test(String.fromCharCode(reader.bytes[reader.pos + 1]))
      ? ['boolean', 'number']
      : ['number', 'boolean'];
    return decoders.get(first) ?? decoders.get(second);
  };
  return (reader: Reader): unknown => {
    const kind = peekKind(reader);
    const decode = decoders.get(kind) ?? (kind === 'string' ? unquoted(reader) : undefined);
    return decode === undefined ? mismatch(reader, expected) : decode(reader);
  };
}
