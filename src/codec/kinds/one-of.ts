import { describeValue } from '../../errors/describe.js';
import { DefinitionError, UnsupportedValueError } from '../../errors/errors.js';
import { aboutValue } from '../../errors/trail.js';
import { prototypeOf, writeRuleOf } from '../../registry/dispatch/rules.js';
import { byKeysNode } from '../../registry/types/one-of.js';
import { type OneOfNode, type TypeNode, withoutNull } from '../../registry/types/type-node.js';
import { type JsonKind, peekKind } from '../../wire/input/structure.js';
import { brought } from '../read/brought.js';
import type { Decode, ReadPlan } from '../read/contract.js';
import { mismatch } from '../read/problems.js';
import type { Reader } from '../read/reader.js';
import type { Run } from '../read/run.js';
import { optionFor } from '../rules/object-rule.js';
import { isByFields, isByKeys, rivalsOf } from '../rules/rivals.js';
import { Flags } from '../settings/flags.js';
import { passingOn } from '../settings/passing.js';
import type { Shapes } from '../settings/shapes.js';
import type { Encode, WritePlan } from '../write/contract.js';
import type { WriteState } from '../write/state.js';
import { strayEncoder } from '../write/stray.js';

/** Several classes that take objects stand under that kind as one type, which `isByKeys`. */
export function readersByKind({ options }: OneOfNode, shapes: Shapes): Map<JsonKind, TypeNode> {
  const byKind = new Map<JsonKind, TypeNode>();
  const classes = [...new Set(options)].filter(isByFields);
  const byKeys = classes.length > 1 ? byKeysNode(classes) : undefined;
  const isUnfilled = ({ kind }: TypeNode): boolean => kind === 'untyped';
  for (const option of options.filter((own: TypeNode): boolean => !isUnfilled(own))) {
    for (const kind of shapes.wireKinds(option)) {
      const reader = (kind === 'object' && classes.includes(option) && byKeys) || option;
      if (kind !== 'null' && (byKind.get(kind) ?? reader) !== reader) {
        const advice =
          kind === 'object' ? 'Only classes with declared fields can share that kind.' : 'Keep one of them.';
        throw new DefinitionError(
          `Two types of a t.oneOf are both a JSON ${kind}, so neither could be read. ${advice}`,
        );
      }
      byKind.set(kind, reader);
    }
  }
  // A `t.param` with no argument, as where an instance is written by its own class, takes the kinds that are left.
  for (const option of options.filter(isUnfilled)) {
    for (const kind of shapes.wireKinds(option)) if (!byKind.has(kind)) byKind.set(kind, option);
  }
  return byKind;
}

/** Also refuses classes that cannot be told apart. Reading leaves that to their decoder, which `t.oneOf` brings. */
export function optionsByKind(type: OneOfNode, shapes: Shapes): Map<JsonKind, TypeNode> {
  const byKind = readersByKind(type, shapes);
  const forObjects = byKind.get('object');
  if (isByKeys(forObjects)) rivalsOf(forObjects);
  return byKind;
}

/** An object that may be of several classes is not written by its own rules, since those may show more. */
function unlessRival(forObjects: TypeNode | undefined, otherwise: Encode): Encode {
  if (!isByKeys(forObjects)) return otherwise;
  return (writer: WriteState, value: unknown): void => {
    if (
      typeof value === 'object' &&
      value !== null &&
      /^(fields|properties)$/.test(writeRuleOf(prototypeOf(value)).kind)
    ) {
      const problem = `Expected the required fields of one of ${rivalsOf(forObjects).describe()}, but got ${describeValue(value)}`;
      throw aboutValue(new UnsupportedValueError(`${problem} with those of none or of several. Give an instance.`));
    }
    otherwise(writer, value);
  };
}

export function oneOfEncoder(type: OneOfNode, given: number, plan: WritePlan): Encode {
  const byKind = optionsByKind(type, plan);
  // A number in quotes would come back as the string.
  const flags = byKind.has('string') ? given & ~Flags.NeedQuotes : given;
  const encoders = new Map(
    type.options.map((option: TypeNode): [unknown, Encode] => [option, plan.encoder(option, flags)]),
  );
  const stray = unlessRival(byKind.get('object'), strayEncoder(type, flags, plan));
  const pick = (value: unknown): Encode =>
    encoders.get(value === null ? undefined : optionFor(type, byKind, value)) ?? stray;
  return passingOn((writer: WriteState, value: unknown): void => pick(value)(writer, value), pick);
}

/** The kind that a string stands for where no option takes strings, if any. `initial` is its first character. */
export function kindInQuotes(
  byKind: ReadonlyMap<JsonKind, TypeNode>,
  quoted: boolean,
  run: Run,
  initial: string,
): JsonKind {
  const number = byKind.get('number');
  if (!quoted && !run.coerces)
    return run.isParsed && number && withoutNull(number).kind !== 'number' ? 'number' : 'string';
  return number === undefined || (/[tf]/.test(initial) && byKind.has('boolean')) ? 'boolean' : 'number';
}

export function oneOfDecoder(type: OneOfNode, quoted: boolean, plan: ReadPlan): Decode {
  if (isByKeys(type)) return brought.byKeys(type, quoted, plan);
  const decoders = new Map<JsonKind, Decode>();
  const byKind = readersByKind(type, plan);
  for (const [kind, option] of byKind) decoders.set(kind, plan.decoder(option, quoted));
  const expected = [...byKind.keys()].join(' or ');
  const unquoted = (reader: Reader): Decode | undefined =>
    decoders.get(kindInQuotes(byKind, quoted, reader, String.fromCharCode(reader.bytes[reader.pos + 1])));
  const refuse = (reader: Reader): unknown => mismatch(reader, expected);
  const pick = (reader: Reader): Decode => {
    const kind = peekKind(reader);
    return decoders.get(kind) ?? (kind === 'string' ? unquoted(reader) : undefined) ?? refuse;
  };
  return passingOn((reader: Reader): unknown => pick(reader)(reader), pick);
}
