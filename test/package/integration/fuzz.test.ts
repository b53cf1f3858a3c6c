import { expect, test } from 'vitest';
import { run } from '../../support/shell.js';

test('a short, seeded run of the fuzzer finds nothing', () => {
  const report = run(
    process.execPath,
    ['test/fuzz/main.js', '--seed', '1', '--documents', '5000', '--minutes', '5', '--untimed'],
    '.',
  );
  expect(report).toMatch(/5000 documents, [1-9]\d{2,} of them valid/);
  expect(report).toMatch(/20 costly ones used up to [1-9]/);
});
