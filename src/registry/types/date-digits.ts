import { DefinitionError } from '../../errors/errors.js';
import { type DateNode, intern } from './type-node.js';

/** A Date holds milliseconds. */
export const ALL_DIGITS = 3;

/** Like every form that a field asks for, it has no `builtIn`, and so comes before a codec for Date. */
export function dateWithDigits(digits: number): DateNode {
  if (!Number.isInteger(digits) || digits < 0 || digits > ALL_DIGITS) {
    throw new DefinitionError('t.date takes { digits } of 0, 1, 2 or 3. For more decimals, use Temporal.Instant.');
  }
  return intern(['date', digits], { kind: 'date', form: 'dateTime', digits });
}
