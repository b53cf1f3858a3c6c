// Follows docs/guide.md to the letter, in an empty folder: saves each file, runs each command, compares each output.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, inject, onTestFinished, test } from 'vitest';
import { run } from '../support/shell.js';

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Gives the first thing that a server prints, and stops the server when the test ends. */
async function start(command, cwd) {
  const shell = spawn('sh', ['-c', command], { cwd, detached: true, stdio: ['ignore', 'pipe', 'inherit'] });
  onTestFinished(() => void process.kill(-shell.pid));
  return String((await Promise.race([once(shell.stdout, 'data'), once(shell, 'exit')]))[0]);
}

test('the guide leads from an empty folder to a typed client', async () => {
  const folder = join(inject('folder'), 'guide');
  mkdirSync(folder);
  const guide = readFileSync('docs/guide.md', 'utf8')
    .replaceAll(/\b3000\b/g, await freePort())
    .replace(/path\/to\/classwire-\S+/, inject('tarball'));
  let printed: string;
  let outputs = 0;
  for (const [, language, file, content] of guide.matchAll(/^```(\w+)(?: title="(.*?)")?\n(.*?)^```/gms)) {
    if (file !== undefined) writeFileSync(join(folder, file), content);
    else if (language === 'text') expect(printed, `output ${++outputs}`).toBe(content);
    else if (content.includes('server.js')) printed = await start(content, folder);
    else printed = run('sh', ['-ec', content], folder);
  }
  expect(outputs).toBe(3);
});
