// Whether a value is an instance of one very class. V8 leaves its compiled code for `Object.getPrototypeOf`, unless the
// call has met only a few shapes. So a class that is asked about often gets a test of its own.
import type { OwnTest } from '../write/contract.js';
import { type Code, canGenerate, js, Unit } from './code.js';

/** `v.constructor`. Spelled that way, V8 would pool the shapes of all fields that a function reads into `v`. */
export const CONSTRUCTOR: Code = js`(0, v).constructor`;

/** A subclass may inherit `constructor`. Reading it first still tells the engine the shape, which makes the rest free. */
export function hasPrototype(prototype: object, unit: Unit): Code {
  return js`${CONSTRUCTOR} === ${unit.use(prototype.constructor)} && Object.getPrototypeOf(v) === ${unit.use(prototype)}`;
}

const OFTEN = 200;

export function ownTest(prototype: object): OwnTest {
  let count = 0;
  const test: OwnTest = {
    holds(value: object): boolean {
      if (++count === OFTEN && canGenerate(0)) {
        const unit = new Unit();
        test.holds = unit.build(js`(v) => ${hasPrototype(prototype, unit)}`) ?? test.holds;
      }
      return value.constructor === prototype.constructor && Object.getPrototypeOf(value) === prototype;
    },
  };
  return test;
}
