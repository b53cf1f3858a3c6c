import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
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

test('the Nest application stores, validates and documents books, and signs users up in two languages', async () => {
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
  const send = async (method, path, body?, language = 'en') => {
    const headers = { 'content-type': 'application/json', 'accept-language': language };
    return (await fetch(url + path, { method, body: JSON.stringify(body), headers })).json();
  };

  const book = { id: 1, title: 'Dune', isbn_code: '9780441013593', published_at: '1965-08-01T00:00:00.000Z' };
  expect(await send('POST', '/books', { ...book, id: 9, marginPercent: 0 })).toEqual(book);
  expect(await send('PATCH', '/books/1', { published_at: null })).toEqual({ ...book, published_at: null });
  expect(await send('GET', '/books?page_size=1')).toEqual([{ ...book, published_at: null }]);
  expect((await send('POST', '/books', { title: 5, isbn_code: '1' })).errors).toMatchObject([
    { pointer: '#/title', code: 'type' },
    { pointer: '#/isbn_code', code: 'pattern' },
  ]);
  expect(Object.keys((await send('GET', '/docs-json')).components.schemas.Book.properties)).toEqual(Object.keys(book));

  expect(existsSync(`${cwd}/node_modules/class-validator`)).toBe(false);
  const signUp = { email: ' Ada@Example.com ', name: ' Ada', password: 'analytical', repeat: 'analytical' };
  expect(await send('POST', '/users', signUp)).toEqual({ id: 1, email: 'ada@example.com', name: 'Ada' });
  const again = { email: 'ADA@example.com', name: '  ', password: 'analytical', repeat: 'difference' };
  expect((await send('POST', '/users', again, 'de-CH, en;q=0.5')).errors).toEqual([
    { pointer: '#/email', code: 'taken', detail: 'Zu dieser Adresse gibt es schon ein Konto.' },
    { pointer: '#/name', code: 'minLength', detail: 'Bitte mindestens 2 Zeichen eingeben.' },
    { pointer: '#/repeat', code: 'mismatch', detail: 'Die Passwörter sind verschieden.' },
  ]);
  expect(await send('POST', '/users', signUp)).toMatchObject({
    status: 400,
    errors: [{ detail: 'This address already has an account.' }],
  });
});
