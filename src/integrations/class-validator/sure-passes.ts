// Tests that let the usual good values past class-validator's slowest checks. They never refuse a value: whatever they
// do not pass goes to the real check.
import type { Package } from './package.js';

export type SureTest = (value: unknown, constraints: readonly unknown[]) => boolean;

export interface SurePass {
  /** A decorator of the package that makes this check. */
  readonly sample: (real: Package) => PropertyDecorator;
  /** Makes the test for one decorator's arguments. The test is given them again, since they may change. */
  readonly testFor: (constraints: readonly unknown[]) => SureTest;
}

const PLAIN_EMAIL = /^[\w+-]+(?:\.[\w+-]+)*@(?:[a-z\d]+(?:-[a-z\d]+)*\.)+[a-z]{2,}$/;
/** No part of an address can be too long within this. */
const SHORT_EMAIL = 64;
const FIRST_SURROGATE = 0xd800;

function isPlainEmail(value: unknown, constraints: readonly unknown[]): boolean {
  return (
    typeof value === 'string' && constraints[0] === undefined && value.length <= SHORT_EMAIL && PLAIN_EMAIL.test(value)
  );
}

/** Units from the surrogates on may count for less than a character. */
function isLongEnough(text: string, min: unknown): boolean {
  if (typeof min !== 'number' || !(text.length >= min)) return false;
  for (let at = 0; at < min; at++) if (text.charCodeAt(at) >= FIRST_SURROGATE) return false;
  return true;
}

function isShortEnough(text: string, max: unknown): boolean {
  return max === undefined || (typeof max === 'number' && text.length <= max);
}

function memberTest([members]: readonly unknown[]): SureTest {
  const entries = Object.entries(Object(members));
  const keys = new Map(entries.map(([key, value]: [string, unknown]): [unknown, string] => [value, key]));
  return (value: unknown, constraints: readonly unknown[]): boolean => {
    const key = value === undefined || constraints[0] !== members ? undefined : keys.get(value);
    return key !== undefined && (members as Record<string, unknown>)[key] === value;
  };
}

/** By the name under which the package records the check. */
export const SURE_PASSES: ReadonlyMap<unknown, SurePass> = new Map<unknown, SurePass>([
  ['isEmail', { sample: (real: Package): PropertyDecorator => real.IsEmail(), testFor: (): SureTest => isPlainEmail }],
  ['isEnum', { sample: (real: Package): PropertyDecorator => real.IsEnum({}), testFor: memberTest }],
  [
    'minLength',
    {
      sample: (real: Package): PropertyDecorator => real.MinLength(0),
      testFor:
        (): SureTest =>
        (value: unknown, limits: readonly unknown[]): boolean =>
          typeof value === 'string' && isLongEnough(value, limits[0]),
    },
  ],
  [
    'maxLength',
    {
      sample: (real: Package): PropertyDecorator => real.MaxLength(0),
      testFor:
        (): SureTest =>
        (value: unknown, limits: readonly unknown[]): boolean =>
          typeof value === 'string' && isShortEnough(value, limits[0]),
    },
  ],
  [
    'isLength',
    {
      sample: (real: Package): PropertyDecorator => real.Length(0),
      testFor:
        (): SureTest =>
        (value: unknown, limits: readonly unknown[]): boolean =>
          typeof value === 'string' && isLongEnough(value, limits[0]) && isShortEnough(value, limits[1]),
    },
  ],
]);
