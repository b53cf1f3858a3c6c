// Tests that answer for the usual values in place of class-validator's slowest checks. Any other value goes to those.
import type { Package } from './package.js';

/** Gives nothing when in doubt. */
export type SureTest = (value: unknown, constraints: readonly unknown[]) => boolean | undefined;
type Constraints = Parameters<SureTest>[1];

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

function isPlainEmail(value: unknown, constraints: Constraints): true | undefined {
  if (typeof value !== 'string' || constraints[0] !== undefined || value.length > SHORT_EMAIL) return undefined;
  return PLAIN_EMAIL.test(value) || undefined;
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

function hasMinLength(value: unknown, limits: Constraints): true | undefined {
  return (typeof value === 'string' && isLongEnough(value, limits[0])) || undefined;
}

function hasMaxLength(value: unknown, limits: Constraints): true | undefined {
  return (typeof value === 'string' && isShortEnough(value, limits[0])) || undefined;
}

function hasLength(value: unknown, limits: Constraints): true | undefined {
  return (typeof value === 'string' && isLongEnough(value, limits[0]) && isShortEnough(value, limits[1])) || undefined;
}

/** It also refuses, so that a slow pattern runs only once. */
function patternTest([pattern]: Constraints): SureTest {
  const isStateless = pattern instanceof RegExp && !pattern.global && !pattern.sticky;
  return (value: unknown, constraints: Constraints): boolean | undefined =>
    isStateless && typeof value === 'string' && constraints[0] === pattern ? pattern.test(value) : undefined;
}

function memberTest([members]: Constraints): SureTest {
  const entries = Object.entries(Object(members));
  const keys = new Map(entries.map(([key, value]: [string, unknown]): [unknown, string] => [value, key]));
  return (value: unknown, constraints: Constraints): true | undefined => {
    const key = value === undefined || constraints[0] !== members ? undefined : keys.get(value);
    return (key !== undefined && (members as Record<string, unknown>)[key] === value) || undefined;
  };
}

/** By the name under which the package records the check. */
export const SURE_PASSES: ReadonlyMap<unknown, SurePass> = new Map<unknown, SurePass>([
  ['isEmail', { sample: (real: Package): PropertyDecorator => real.IsEmail(), testFor: (): SureTest => isPlainEmail }],
  ['isEnum', { sample: (real: Package): PropertyDecorator => real.IsEnum({}), testFor: memberTest }],
  ['matches', { sample: (real: Package): PropertyDecorator => real.Matches(/./), testFor: patternTest }],
  [
    'minLength',
    { sample: (real: Package): PropertyDecorator => real.MinLength(0), testFor: (): SureTest => hasMinLength },
  ],
  [
    'maxLength',
    { sample: (real: Package): PropertyDecorator => real.MaxLength(0), testFor: (): SureTest => hasMaxLength },
  ],
  ['isLength', { sample: (real: Package): PropertyDecorator => real.Length(0), testFor: (): SureTest => hasLength }],
]);
