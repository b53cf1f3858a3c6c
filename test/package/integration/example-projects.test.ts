import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { run } from '../../support/shell.js';

test('the typed API serves its client over loopback', () => {
  const output = run('npm', ['start'], 'examples/typed-api').replace(/\s+/g, ' ');
  const task = (dueAt) => `Task { taskId: 9007199254740993n, title: 'Write', dueAt: ${dueAt}, history: [] }`;
  expect(output).toContain(`Page { items: [ ${task('2026-03-01T00:00:00.000Z')} ], totalCount: 1 }`);
  expect(output).toContain(`one key: ${task('null')}`);
  expect(output).toContain("[ Rescheduled { kind: 'rescheduled', newDate: 2026-04-01T00:00:00.000Z } ]");
  expect(output).toMatch(/A bad query: 400 .*Expected uint8.*"path":\["page_size"\]/);
  expect(output).toContain('A bad body: 400 {"error":"$.due_at: Expected date');
});

test('the Nest application stores, validates and documents books', async () => {
  const cwd = 'examples/nest-app';
  run('npx', ['tsc'], cwd);
  const server = spawn(process.execPath, ['build/main.js'], {
    cwd,
    env: { ...process.env, PORT: '0' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => void server.kill());
  const [greeting] = await Promise.race([once(server.stdout, 'data'), once(server, 'exit')]);
  const [url] = /http:\/\/127\.0\.0\.1:\d+/.exec(String(greeting));
  const send = async (method, path, body?) =>
    (
      await fetch(url + path, { method, body: JSON.stringify(body), headers: { 'content-type': 'application/json' } })
    ).json();

  const book = { id: 1, title: 'Dune', isbn_code: '9780441013593', published_at: '1965-08-01T00:00:00.000Z' };
  expect(await send('POST', '/books', { ...book, id: 9, marginPercent: 0 })).toEqual(book);
  expect(await send('PATCH', '/books/1', { published_at: null })).toEqual({ ...book, published_at: null });
  expect(await send('GET', '/books?page_size=1')).toEqual([{ ...book, published_at: null }]);
  expect((await send('POST', '/books', { title: 5, isbn_code: '1' })).message).toEqual([
    expect.stringMatching(/^title: Expected string/),
    'isbn_code must be an ISBN',
  ]);
  expect(Object.keys((await send('GET', '/docs-json')).components.schemas.Book.properties)).toEqual(Object.keys(book));
});
