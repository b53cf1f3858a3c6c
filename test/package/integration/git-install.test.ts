import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { installInto, run } from '../../support/shell.js';
import { compile, MAIN_JOB_OUTPUT } from '../fixtures.js';

test('the package installs from a git URL', () => {
  const repository = join(inject('folder'), 'repository');
  const files = run('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], '.').split('\0');
  const deleted = run('git', ['ls-files', '-z', '--deleted'], '.').split('\0');
  for (const file of files) if (!deleted.includes(file)) cpSync(file, join(repository, file));
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.com'];
  for (const args of [['init'], ['add', '.'], [...identity, 'commit', '-m', 'Snapshot']]) run('git', args, repository);

  const folder = installInto(join(inject('folder'), 'from-git'), `git+file://${repository}`);
  expect(run(process.execPath, [compile(folder, 'main-job', 'm', [])], folder)).toBe(MAIN_JOB_OUTPUT);
});
