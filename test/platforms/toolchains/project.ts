// A user's project, in a folder below the packages that all of them share.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import ts from 'typescript';
import { expect, onTestFinished } from 'vitest';
import { nodeBinary } from '../../support/shell.js';
import { installBeside } from '../../support/tarball.js';

const here = import.meta.dirname;
export const PACKAGES = join(here, 'node_modules');
const readJson = (path) => ts.parseConfigFileTextToJson(path, readFileSync(path, 'utf8')).config;

/** Angular, Vitest and jsdom need a newer Node than classwire does, also while npm picks their optional packages. */
export function installToolchains(tarball) {
  process.env.PATH = [dirname(nodeBinary(26)), process.env.PATH].join(delimiter);
  installBeside(here, tarball);
  rmSync(join(here, 'build'), { recursive: true, force: true });
}

function environment(folder) {
  // The projects' own test runners must not take this one's settings.
  const inherited = Object.entries(process.env).filter(([name]) => !/^(VITEST|NODE_ENV$|TEST$|npm_)/.test(name));
  const tools = [folder, here, dirname(here)].map((owner) => join(owner, 'node_modules/.bin'));
  return {
    ...Object.fromEntries(inherited),
    PATH: [...tools, process.env.PATH].join(delimiter),
    NO_COLOR: '1',
    FORCE_COLOR: '0',
    NEXT_TELEMETRY_DISABLED: '1',
    // Next.js would otherwise repair a lockfile from the registry.
    NEXT_IGNORE_INCORRECT_LOCKFILE: '1',
    NG_CLI_ANALYTICS: 'false',
    DO_NOT_TRACK: '1',
    npm_config_update_notifier: 'false',
  };
}

function merged(base, changes) {
  if (typeof changes !== 'object' || Array.isArray(changes)) return changes;
  const entries = Object.entries(changes).map(([key, value]) => [key, merged(base?.[key], value)]);
  return { ...base, ...Object.fromEntries(entries) };
}

export class Project {
  /** `typescript` is the name under which the project's version of the compiler is installed. */
  constructor(name, typescript) {
    this.folder = join(here, 'build', name);
    mkdirSync(this.path('node_modules/.bin'), { recursive: true });
    symlinkSync(join(PACKAGES, typescript), this.path('node_modules/typescript'));
    symlinkSync('../typescript/bin/tsc', this.path('node_modules/.bin/tsc'));
    this.write('package.json', '{ "private": true }');
  }

  path(name) {
    return join(this.folder, name);
  }

  write(name, content) {
    writeFileSync(this.path(name), content);
  }

  copy(source, target = '.') {
    cpSync(source, this.path(target), { recursive: true });
  }

  /** Adds a folder of `projects`. Their imports end in `.js`, and a toolchain may want another `extension`. */
  add(name, target = '.', extension = '.js') {
    const source = join(here, 'projects', name);
    this.copy(source, target);
    for (const file of ts.sys.readDirectory(source, ['.ts'])) {
      const text = readFileSync(file, 'utf8').replace(/(from '\.\/\w+)\.js'/g, `$1${extension}'`);
      this.write(join(target, file.slice(source.length)), text);
    }
  }

  configure(name, changes) {
    this.write(name, JSON.stringify(merged(readJson(this.path(name)), changes)));
  }

  #attempt(command) {
    // Without npx, a tool that is missing is an error and no download.
    const options = { cwd: this.folder, env: environment(this.folder), encoding: 'utf8', shell: true };
    const { status, stdout, stderr } = spawnSync(command.replace(/^npx /, ''), options);
    return { status, output: stdout + stderr };
  }

  /** Runs each line, and gives all that they printed. What a line would install has to be in the lockfile. */
  run(commands) {
    let printed = '';
    for (const command of commands.trim().split('\n')) {
      const wanted = /^npm install --save-dev (.*)/.exec(command)?.[1].split(' ');
      if (wanted === undefined) {
        const { status, output } = this.#attempt(command);
        expect(status, `${command}\n${output}`).toBe(0);
        printed += output;
      }
      for (const [name, major = ''] of wanted?.map((spec) => spec.split(/(?<=.)@/)) ?? []) {
        const folder = name === 'typescript' ? this.path('node_modules') : PACKAGES;
        expect(readJson(join(folder, name, 'package.json')).version).toMatch(new RegExp(`^${major}`));
      }
    }
    return printed;
  }

  /** Gives what a command printed as it failed. */
  fail(command) {
    const { status, output } = this.#attempt(command);
    expect(status, `${command}\n${output}`).not.toBe(0);
    return output;
  }

  /** Starts a server that ends with the test, and gives the address that it prints. */
  serve(command, ...args) {
    const server = spawn(command, args, { cwd: this.folder, env: environment(this.folder) });
    const ended = once(server, 'exit');
    onTestFinished(async () => {
      server.kill();
      await ended;
    });
    return new Promise((resolve, reject) => {
      let printed = '';
      for (const stream of [server.stdout, server.stderr]) {
        stream.on('data', (chunk) => {
          printed += chunk;
          const address = /(http:\/\/127\.0\.0\.1:\d+)\D/.exec(printed)?.[1];
          if (address !== undefined) resolve(address);
        });
      }
      ended.then(() => reject(new Error(`${command} ended:\n${printed}`)), reject);
    });
  }
}
