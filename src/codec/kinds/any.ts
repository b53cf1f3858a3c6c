// Values that no type describes: `t.any`, and fields whose type could not be found.
import { BIGINT, BOOLEAN, NUMBER, STRING } from '../../registry/built-ins.js';
import { prototypeOf } from '../../registry/rules.js';
import type { AnyNode, NodeOf, UntypedNode } from '../../registry/type-node.js';
import { JsonNumber } from '../../values/json-number.js';
import { writeNull } from '../../wire/output.js';
import { readNumberLiteral } from '../../wire/read-number.js';
import { peekKind } from '../../wire/structure.js';
import { type Decode, type Encode, EVERY_KIND, type Kind, only, type ReadPlan, type WritePlan } from '../contracts.js';
import { mismatch } from '../read/problems.js';
import type { Reader } from '../read/reader.js';
import { readScalar } from '../read/scalar.js';
import { ruleEncoder } from '../write/by-rule.js';
import { refuseCode } from '../write/entries.js';
import { isPlainDataUsual, PlainData } from '../write/plain-data.js';
import type { Writer } from '../write/writer.js';
import { readItems } from './list.js';
import { readProperties } from './record.js';

/** Inside `t.any`, a function or symbol is passed over, as `JSON.stringify` does. */
function byValueEncoder(type: NodeOf<'any' | 'untyped'>, flags: number, plan: WritePlan): Encode {
  const strings = plan.encoder(STRING, flags);
  const numbers = plan.encoder(NUMBER, flags);
  const booleans = plan.encoder(BOOLEAN, flags);
  const bigints = plan.encoder(BIGINT, flags);
  const byPrototype = new WeakMap<object, Encode>();
  const compile = (prototype: object): Encode => {
    const encode = ruleEncoder(prototype, type, flags, plan);
    byPrototype.set(prototype, encode);
    return encode;
  };
  const byRule = (prototype: object): Encode => byPrototype.get(prototype) ?? compile(prototype);
  const byValue = (writer: Writer, value: unknown): void => {
    if (typeof value === 'string') strings(writer, value);
    else if (typeof value === 'number') numbers(writer, value);
    else if (typeof value === 'boolean') booleans(writer, value);
    else if (value === null) writeNull(writer);
    else if (typeof value === 'object') {
      if (plainData !== undefined && (Array.isArray(value) || value.constructor === Object))
        plainData.write(writer, value);
      else byRule(prototypeOf(value))(writer, value);
    } else if (typeof value === 'bigint') bigints(writer, value);
    else if (type.kind === 'untyped') refuseCode(value);
  };
  const plainData =
    type.kind === 'any' && isPlainDataUsual(flags, plan) ? new PlainData(flags, byValue, byRule) : undefined;
  return byValue;
}

function readJsonNumber(reader: Reader): JsonNumber {
  return new JsonNumber(readNumberLiteral(reader));
}

export function decodeAny(reader: Reader): unknown {
  const kind = peekKind(reader);
  if (kind === 'object') return readProperties(reader, decodeAny);
  if (kind === 'array') return readItems(reader, decodeAny);
  return kind === 'number' && reader.useNumber ? readJsonNumber(reader) : readScalar(reader, kind);
}

/** As `decodeAny`, but numbers are checked, and objects are refused if there is advice for that. */
function checkingDecoder(plan: ReadPlan, objectAdvice?: string): Decode {
  const numbers = plan.builtInDecoder(NUMBER, false);
  const decode = (reader: Reader): unknown => {
    const kind = peekKind(reader);
    if (kind === 'object') {
      return objectAdvice === undefined
        ? readProperties(reader, decode)
        : mismatch(reader, 'scalar or array', objectAdvice);
    }
    if (kind === 'array') return readItems(reader, decode);
    if (kind !== 'number') return readScalar(reader, kind);
    return reader.useNumber ? readJsonNumber(reader) : numbers(reader);
  };
  return decode;
}

export const anyKind: Kind<AnyNode> = {
  wireKinds: only(...EVERY_KIND),
  encoder: byValueEncoder,
  decoder: ({ isExact }: AnyNode, _: boolean, plan: ReadPlan): Decode => (isExact ? checkingDecoder(plan) : decodeAny),
};

export const untypedKind: Kind<UntypedNode> = {
  wireKinds: only('string', 'number', 'boolean', 'null', 'array'),
  encoder: byValueEncoder,
  decoder: ({ label }: UntypedNode, _: boolean, plan: ReadPlan): Decode =>
    checkingDecoder(
      plan,
      `No type is known for ${label}. Give it one, as in { type: () => TheClass } or { type: t.any }.`,
    ),
};
