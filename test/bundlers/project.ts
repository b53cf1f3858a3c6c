// Projects outside the checkout, so that a look-up finds only the packages that a test has installed.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { run } from '../support/shell.js';

export const PACKAGES = join(import.meta.dirname, 'node_modules');
const PRINT_ERROR = join(import.meta.dirname, 'print-error.cjs');
export const NEST = ['classwire', '@nestjs/common', '@nestjs/core', '@nestjs/platform-express', 'rxjs'];
export const MESSAGES = ['@nestjs/microservices', '@nestjs/websockets', '@nestjs/platform-ws'];
export const GRAPHQL = ['@nestjs/graphql', '@nestjs/apollo', '@apollo/server', '@as-integrations/express5', 'graphql'];
export const OLDER = ['class-transformer', 'class-validator'];

/** The packages with all that they depend on. */
function closureOf(names, found = new Set()) {
  for (const name of names) {
    if (found.has(name) || !existsSync(join(PACKAGES, name))) continue;
    found.add(name);
    const { dependencies = {} } = JSON.parse(readFileSync(join(PACKAGES, name, 'package.json'), 'utf8'));
    closureOf(Object.keys(dependencies), found);
  }
  return found;
}

export class Project {
  readonly #root = mkdtempSync(join(tmpdir(), 'classwire-bundlers-'));
  readonly folder = join(this.#root, 'project');

  /** The servers are in `src`, and tsc's output in `dist`. `tools` are only linked. */
  constructor(packages, tools = [], type = 'module') {
    const filter = (path) => !/\.(map|md|d\.ts)$/.test(path);
    for (const name of closureOf(packages))
      cpSync(join(PACKAGES, name), join(this.folder, 'node_modules', name), { recursive: true, filter });
    for (const name of tools) symlinkSync(join(PACKAGES, name), join(this.folder, 'node_modules', name));
    cpSync(join(import.meta.dirname, 'server'), join(this.folder, 'src'), { recursive: true });
    this.write('package.json', JSON.stringify({ type }));
    this.node(join(PACKAGES, 'typescript/bin/tsc'), '--project', 'src', '--outDir', 'dist', '--noResolve');
  }

  write(file, text) {
    mkdirSync(dirname(join(this.folder, file)), { recursive: true });
    writeFileSync(join(this.folder, file), text);
  }

  node(...args) {
    return run(process.execPath, args, this.folder);
  }

  /** What the server answers, or else the error that ends it. `alone` runs it with no node_modules in reach. */
  start(file, place = 'beside') {
    const cwd = place === 'alone' ? mkdtempSync(join(this.#root, 'alone-')) : this.folder;
    if (place === 'alone') cpSync(join(this.folder, dirname(file)), join(cwd, dirname(file)), { recursive: true });
    const options = { cwd, encoding: 'utf8', timeout: 60_000, env: { ...process.env, NODE_PATH: '' } } as const;
    const { status, stdout, stderr } = spawnSync(process.execPath, ['--require', PRINT_ERROR, file], options);
    return status === 0 ? JSON.parse(stdout.trim().split('\n').at(-1)) : stdout + stderr;
  }

  remove() {
    rmSync(this.#root, { recursive: true, force: true });
  }
}
