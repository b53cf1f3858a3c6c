import { expect, test } from 'vitest';
import { run } from '../support/shell.js';

test('the demo runs', () => {
  const output = run('npm', ['run', 'demo'], '.');
  expect(output).toContain('$.orders[0].placed_at: Expected date');
  expect(output).toMatch(/Writing: [\d.]+× .*\n.*Reading: [\d.]+× /);
});

test('the typed API serves its client over loopback', () => {
  const output = run('npm', ['start'], 'examples/typed-api').replace(/\s+/g, ' ');
  const task = (dueAt) => `Task { taskId: 9007199254740993n, title: 'Write', dueAt: ${dueAt}, history: [] }`;
  expect(output).toContain(`Page { items: [ ${task('2026-03-01T00:00:00.000Z')} ], totalCount: 1 }`);
  expect(output).toContain(`one key: ${task('null')}`);
  expect(output).toContain("[ Rescheduled { kind: 'rescheduled', newDate: 2026-04-01T00:00:00.000Z } ]");
  expect(output).toMatch(/A bad query: 400 .*Expected uint8.*"path":\["page_size"\]/);
  expect(output).toContain('A bad body: 400 {"error":"$.due_at: Expected date');
});
