// JSON in the text of one key, as in `meta={"title":"x"}`.

import { JsonSyntaxError, LimitError, UnmarshalTypeError } from '../../errors/errors.js';
import { withoutPath } from '../../errors/path.js';
import { aboutValue } from '../../errors/trail.js';
import { ANY } from '../../registry/types/built-ins.js';
import { isIntegerLiteral } from '../../wire/numbers/number-literal.js';
import { unmarshal } from '../api/unmarshal.js';
import { withDoubles } from '../api/wire-form.js';
import { Held, Live, Misfit } from '../parsed/given.js';
import type { Run } from '../read/run.js';
import type { Place } from '../rules/place.js';
import { shapeAt } from './shapes.js';

/** A number that a double would change. A type for numbers reads its digits, as it does any text of a form. */
class LongNumber extends Held {
  constructor(digits: string) {
    super(digits, ANY);
  }

  override at(place: Place, { bigIntegers, useNumber }: Run): unknown {
    const digits = this.value as string;
    if (!shapeAt(place).takesText) return digits;
    const isBigInt = bigIntegers && !useNumber && isIntegerLiteral(digits);
    return new Live(isBigInt ? BigInt(digits) : digits, Number(digits), isBigInt, digits);
  }
}

export function parsedJson(text: string, { options, maxDepth }: Run): unknown {
  const rejectDuplicateKeys = options?.rejectDuplicateKeys ?? options?.strict;
  try {
    const parsed = unmarshal(text, undefined, { useNumber: true, rejectDuplicateKeys, maxDepth });
    return withDoubles(parsed, (digits: string): Held => new LongNumber(digits));
  } catch (error) {
    // That call knew no type, so its words and its path may show a secret.
    if (error instanceof UnmarshalTypeError) return new Misfit('string', 'This JSON has a key twice. Send it once.');
    if (error instanceof JsonSyntaxError)
      return new Misfit('string', `It starts as JSON, but breaks off or goes wrong at character ${error.offset + 1}.`);
    if (!(error instanceof LimitError)) throw error;
    throw aboutValue(new LimitError(error.code, withoutPath(error.path ?? '$', error.message)));
  }
}
