import * as real from 'class-validator';
import * as compiled from 'classwire/class-validator';
import { expect, test } from 'vitest';
import { expectSameValidation } from '../support/validator-cases.js';

test('the packed entry does what class-validator 0.14 does', async () => {
  expect(Object.keys(real).filter((name) => !(name in compiled))).toEqual([]);
  await expectSameValidation(real, compiled, 300);
});
