import { DefinitionError } from '../../errors/errors.js';
import { inherits } from '../../registry/members.js';
import { builtInOf, isBuiltIn, prototypeOf } from '../../registry/rules.js';
import { innerTypes, type OneOfNode, type TypeNode, withoutNull } from '../../registry/type-node.js';
import { type JsonKind, peekKind } from '../../wire/structure.js';
import type { Decode, Encode, Kind, ReadPlan, Shapes, WritePlan } from '../contracts.js';
import { Flags } from '../flags.js';
import { mismatch } from '../read/problems.js';
import type { Reader } from '../read/reader.js';
import { strayEncoder } from '../write/stray.js';
import type { Writer } from '../write/writer.js';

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

/** Whether the value is one of the type's own, by its class. */
function isOfType(type: TypeNode, value: unknown): boolean {
  if (type.kind === 'class') return inherits(value as object, type.prototype);
  if (type.kind === 'date') return value instanceof Date || isBuiltIn(value, Date.prototype);
  if (type.kind === 'enum') return type.values.includes(value as string);
  if (type.kind === 'union' || type.kind === 'oneOf' || type.kind === 'nullable') {
    return innerTypes(type).some((inner: TypeNode): boolean => isOfType(inner, value));
  }
  return prototypeOf(value) === type.builtIn || isBuiltIn(value, type.builtIn);
}

/** The kind of JSON value that something would be if nothing described it. */
function naturalKind(value: unknown): string | undefined {
  if (typeof value !== 'object') return typeof value === 'bigint' ? 'number' : typeof value;
  const builtIn = builtInOf(value);
  if (builtIn === Array.prototype || builtIn === Set.prototype) return 'array';
  return builtIn === undefined || builtIn === Map.prototype ? 'object' : undefined;
}

export const oneOfKind: Kind<OneOfNode> = {
  wireKinds: (type: OneOfNode, shapes: Shapes): JsonKind[] => [...optionsByKind(type, shapes).keys()],

  encoder(type: OneOfNode, given: number, plan: WritePlan): Encode {
    const byKind = optionsByKind(type, plan);
    // A number in quotes would come back as the string.
    const flags = byKind.has('string') ? given & ~Flags.NeedQuotes : given;
    const encoders = new Map(
      type.options.map((option: TypeNode): [unknown, Encode] => [option, plan.encoder(option, flags)]),
    );
    // Nothing says what a codec's values look like, so it gets those that no other type takes.
    const codec = type.options.find((option: TypeNode): boolean => withoutNull(option).kind === 'codec');
    const stray = strayEncoder(type, flags, plan);
    const choose = (value: unknown): TypeNode | undefined =>
      type.options.find((option: TypeNode): boolean => isOfType(option, value)) ??
      byKind.get(naturalKind(value) as JsonKind) ??
      codec;
    return (writer: Writer, value: unknown): void =>
      (encoders.get(value === null ? undefined : choose(value)) ?? stray)(writer, value);
  },

  decoder(type: OneOfNode, quoted: boolean, plan: ReadPlan): Decode {
    const decoders = new Map<JsonKind, Decode>();
    for (const [kind, option] of optionsByKind(type, plan)) decoders.set(kind, plan.decoder(option, quoted));
    const expected = [...decoders.keys()].join(' or ');
    const unquoted = (reader: Reader): Decode | undefined => {
      if (!quoted && !reader.coerces && !reader.isFromPlain) return undefined;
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
  },
};
