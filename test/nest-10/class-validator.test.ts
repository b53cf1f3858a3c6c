import * as real from 'class-validator';
import * as compiled from 'classwire/class-validator';
import { expect, test } from 'vitest';
import { run } from '../support/shell.js';
import { expectSameValidation } from '../support/validator-cases.js';

test('the packed entry does what class-validator 0.14 does', async () => {
  expect(Object.keys(real).filter((name) => !(name in compiled))).toEqual([]);
  await expectSameValidation(real, compiled, 300);
});

test('it can be loaded in the ways that the package can', () => {
  const program = `import whole from 'classwire/class-validator';
    console.log(typeof whole.IsInt, whole.validate.name, whole.__esModule);`;
  expect(run(process.execPath, ['--input-type=module', '-e', program], 'test/nest-10')).toBe(
    'function validate true\n',
  );
});
