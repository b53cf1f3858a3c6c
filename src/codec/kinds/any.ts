// Values that no type describes: `t.any`, and fields whose type could not be found.

import type { Advice } from '../../errors/issue.js';
import { prototypeOf } from '../../registry/dispatch/rules.js';
import { BIGINT, BOOLEAN, NUMBER, STRING } from '../../registry/types/built-ins.js';
import type { AnyNode, NodeOf, UntypedNode } from '../../registry/types/type-node.js';
import { JsonNumber } from '../../values/json-number.js';
import { readNumber, readNumberLiteral } from '../../wire/input/read-number.js';
import { enter, next, peekKind, readKey } from '../../wire/input/structure.js';
import { writeNull } from '../../wire/output/output.js';
import { CLOSE_BRACE } from '../../wire/text/ascii.js';
import { readBigIntegerOr } from '../read/big-integers.js';
import type { Decode, ReadPlan } from '../read/contract.js';
import { readItems } from '../read/items.js';
import { mismatch } from '../read/problems.js';
import type { Reader } from '../read/reader.js';
import type { Run } from '../read/run.js';
import { CORRECT_IT, noTypeAdvice } from '../read/type-advice.js';
import { readScalar } from '../read/values.js';
import { addEntry } from '../rules/entries.js';
import { passingOn } from '../settings/passing.js';
import { ruleEncoder } from '../write/by-rule.js';
import type { Encode, WritePlan } from '../write/contract.js';
import { refuseCode } from '../write/entries.js';
import { isPlainDataUsual, PlainData } from '../write/plain-data.js';
import type { WriteState } from '../write/state.js';
import { recordReader } from './record.js';

/** Inside `t.any`, a function or symbol is passed over, as `JSON.stringify` does. */
export function byValueEncoder(type: NodeOf<'any' | 'untyped'>, flags: number, plan: WritePlan): Encode {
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
  const isForPlainData = (value: object): boolean =>
    plainData !== undefined && (Array.isArray(value) || value.constructor === Object);
  const byValue = (writer: WriteState, value: unknown): void => {
    if (typeof value === 'string') strings(writer, value);
    else if (typeof value === 'number') numbers(writer, value);
    else if (typeof value === 'boolean') booleans(writer, value);
    else if (value === null) writeNull(writer);
    else if (typeof value === 'object') {
      if (isForPlainData(value)) plainData?.write(writer, value);
      else byRule(prototypeOf(value))(writer, value);
    } else if (typeof value === 'bigint') bigints(writer, value);
    else if (type.kind === 'untyped') refuseCode(value);
  };
  const plainData =
    type.kind === 'any' && isPlainDataUsual(flags, plan) ? new PlainData(flags, plan, byValue, byRule) : undefined;
  return passingOn(byValue, (value: object): Encode | undefined =>
    isForPlainData(value) ? undefined : byRule(prototypeOf(value)),
  );
}

function readJsonNumber(reader: Reader): JsonNumber {
  return new JsonNumber(readNumberLiteral(reader));
}

/** No value fails here, so the last duplicate wins without a survey. */
function readAnyObject(reader: Reader): unknown {
  const object: Record<string, unknown> = {};
  for (let more = enter(reader, CLOSE_BRACE); more; more = next(reader, CLOSE_BRACE)) {
    addEntry(object, readKey(reader), decodeAny(reader));
  }
  return object;
}

export function decodeAny(reader: Reader): unknown {
  const kind = peekKind(reader);
  if (kind === 'object') return readAnyObject(reader);
  if (kind === 'array') return readItems(reader, decodeAny);
  if (kind !== 'number') return readScalar(reader, kind);
  if (reader.useNumber) return readJsonNumber(reader);
  return reader.bigIntegers ? readBigIntegerOr(reader, readNumber) : readNumber(reader);
}

function finiteOr(otherwise: Decode): Decode {
  return (reader: Reader): unknown => {
    const start = reader.pos;
    const value = readNumber(reader);
    if (Number.isFinite(value)) return value;
    reader.pos = start;
    return otherwise(reader);
  };
}

export function noObjectWords(type: UntypedNode, { dialect }: Run): [expected: string, advice: Advice] {
  return ['scalar or array', dialect?.adviceFor(type) ?? [CORRECT_IT, noTypeAdvice(type)]];
}

/** As `decodeAny`, but numbers are checked, and objects are refused in a field with no type. */
function checkingDecoder(plan: ReadPlan, untyped?: UntypedNode): Decode {
  const numbers = plan.builtInDecoder(NUMBER, false);
  // With `bigIntegers`, a point or an exponent asks for a double. Another library may still put it into a Number.
  const besideBigIntegers = untyped === undefined ? numbers : finiteOr(numbers);
  const decode = (reader: Reader): unknown => {
    const kind = peekKind(reader);
    if (kind === 'object') {
      if (untyped === undefined) return readRecord(reader);
      return mismatch(reader, ...noObjectWords(untyped, reader));
    }
    if (kind === 'array') return readItems(reader, decode);
    if (kind !== 'number') return readScalar(reader, kind);
    if (reader.useNumber) return readJsonNumber(reader);
    return reader.bigIntegers ? readBigIntegerOr(reader, besideBigIntegers) : numbers(reader);
  };
  const readRecord = recordReader(decode);
  return decode;
}

export function anyDecoder({ isExact }: AnyNode, _: boolean, plan: ReadPlan): Decode {
  return isExact ? checkingDecoder(plan) : decodeAny;
}

export function untypedDecoder(type: UntypedNode, _: boolean, plan: ReadPlan): Decode {
  return checkingDecoder(plan, type);
}
