// Parses JSON that classwire has written, so that writing the result again gives the same digits.

import { JsonNumber } from '../../values/json-number.js';
import { needsBigInt, survivesDouble } from '../../wire/numbers/number-literal.js';

/** Such as `1.50`. `JSON.stringify` keeps its value, if only as a string. */
class SpelledNumber extends JsonNumber {
  toJSON(): number | string {
    return survivesDouble(this.text) ? this.toNumber() : this.text;
  }
}

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

function exactNumber(literal: string): unknown {
  if (String(Number(literal)) === literal) return Number(literal);
  return needsBigInt(literal) ? BigInt(literal) : new SpelledNumber(literal);
}

/** Only recent runtimes show a reviver the source text, so each number is parsed as its index in a list. */
export function parseKeepingDigits(json: string): unknown {
  const numbers: unknown[] = [];
  const indexed = json.replace(STRING_OR_NUMBER, (token: string): string =>
    token.startsWith('"') ? token : String(numbers.push(exactNumber(token)) - 1),
  );
  return JSON.parse(indexed, (_: string, value: unknown): unknown =>
    typeof value === 'number' ? numbers[value] : value,
  );
}

/** In such a result, a number may be an object too. */
export function isContainer(wire: unknown): wire is object {
  return typeof wire === 'object' && wire !== null && !(wire instanceof JsonNumber);
}
