import { invalidArgument } from '../errors/errors.js';
import { isNumberLiteral, wholeValue } from '../wire/numbers/number-literal.js';

/** A number that is kept as its literal, so that no digit is lost. */
export class JsonNumber {
  readonly text: string;

  constructor(text: string) {
    if (typeof text !== 'string' || !isNumberLiteral(text)) {
      throw invalidArgument("A JsonNumber is made from the text of a JSON number, such as '-12.50' or '1e3'.");
    }
    this.text = text;
  }

  toString(): string {
    return this.text;
  }

  /** The nearest double. */
  toNumber(): number {
    return Number(this.text);
  }

  /** The exact value. It throws if the number is not whole. */
  toBigInt(): bigint {
    const value = wholeValue(this.text);
    if (value === undefined) throw invalidArgument('This JsonNumber is no whole number in range. Use toNumber().');
    return value;
  }
}
