import * as t from '../../decorators/t.js';
import { registerReadingCodec } from '../../registry/dispatch/custom.js';
import { addExtension, type Extension } from '../../registry/dispatch/extensions.js';
import type { WriteRule } from '../../registry/dispatch/rule-contract.js';
import { JsonNumber } from '../../values/json-number.js';
import { plainDigits } from './decimals.js';
import { hasMethods } from './recognize.js';

const DECIMAL: WriteRule = { kind: 'wrapper', unwrap: plainDigits };

const PRISMA: Extension = {
  writeRule: (prototype: object): WriteRule | undefined =>
    hasMethods(prototype, 'toDecimalPlaces', 'toSignificantDigits') ? DECIMAL : undefined,
};

/**
 * From now on, a Decimal is written as text in plain digits, or as a number in a number field that holds it exactly. Given
 * `Prisma`, fields of that class are also read, from a string or from a number's exact digits.
 */
export function usePrisma(prisma?: { readonly Decimal: new (text: string) => object }): void {
  addExtension(PRISMA);
  if (prisma === undefined) return;
  const { Decimal } = prisma;
  const decode = (wire: unknown): object => new Decimal(new JsonNumber(String(wire)).text);
  registerReadingCodec(Decimal, { wire: t.oneOf(String, JsonNumber), encode: plainDigits, decode });
}
