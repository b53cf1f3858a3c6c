import { expect, test } from 'vitest';
import { run } from '../../support/shell.js';

test('the demo runs', () => {
  const output = run('npm', ['run', 'demo'], '.');
  expect(output).toContain('$.orders[0].placed_at: Expected date');
  expect(output).toMatch(/Writing: [\d.]+× .*\n.*Reading: [\d.]+× /);
});

test('the webhook receiver reads each payload, and writes it back unchanged', () => {
  const lines = run('npm', ['run', '--silent', 'example:webhooks'], '.').trim().split('\n');
  const summaries = [
    'cus_81 paid 19.99 EUR. The next period begins on 2026-04-01.',
    'Example Ltd paid 1200.00 USD. The next period begins on 2027-01-01.',
    'A former customer paid 0.00 GBP. The next period begins on 2026-03-01.',
    'example/site was built in 127.25 s.',
    'Kept an event of the unknown type pod.evicted.',
  ];
  expect(lines).toEqual([
    ...summaries.flatMap((summary) => [summary, '  Written back unchanged.']),
    expect.stringMatching(/^400 {"error":"\$\.total: .*An amount cannot be negative/),
  ]);
});
