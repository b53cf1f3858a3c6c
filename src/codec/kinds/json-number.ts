import { isBuiltIn } from '../../registry/dispatch/rules.js';
import type { NodeOf } from '../../registry/types/type-node.js';
import { JsonNumber } from '../../values/json-number.js';
import { isNumberLiteral, survivesDouble } from '../../wire/numbers/number-literal.js';
import { numberParserOf, type Parse } from '../read/scalars.js';
import type { Encode, WritePlan } from '../write/contract.js';
import { needsQuotes, writeLiteral } from '../write/scalars.js';
import type { WriteState } from '../write/state.js';
import { strayEncoder } from '../write/stray.js';

export function jsonNumberEncoder(type: NodeOf<'jsonNumber'>, flags: number, plan: WritePlan): Encode {
  const quoted = needsQuotes(flags);
  const stray = strayEncoder(type, flags, plan);
  return (writer: WriteState, value: unknown): void => {
    // The text is checked again, since nothing stops plain JavaScript from changing it.
    const text = isBuiltIn(value, type.builtIn) ? (value as JsonNumber).text : value;
    if (typeof text !== 'string' || !isNumberLiteral(text)) stray(writer, text);
    else writeLiteral(writer, text, quoted || (plan.isForPlain && !survivesDouble(text)));
  };
}

export function jsonNumberParser(_: NodeOf<'jsonNumber'>, quoted: boolean): Parse {
  return numberParserOf('number', quoted || 'ifParsed', (literal: string): unknown => new JsonNumber(literal));
}
