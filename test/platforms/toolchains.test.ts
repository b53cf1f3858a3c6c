// Each project is made by its tool's own generator where that works offline, and then follows docs/toolchains.md.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, inject, test } from 'vitest';
import { nodeBinary } from '../support/shell.js';
import { newPage } from './chromium.js';
import { section } from './toolchains/manual-page.js';
import { installToolchains, PACKAGES, Project } from './toolchains/project.js';
import expected from './toolchains/projects/shared/expected.json';

const SYNTAX_ERROR = 'SyntaxError: Invalid or unexpected token';
const LEGACY = { compilerOptions: { experimentalDecorators: true } };
const KINDS = [
  ['standard', {}],
  ['legacy', LEGACY],
];
const [DECORATED] = section('Toolchains').programs;

beforeAll(() => installToolchains(inject('tarball')));

/** Opens a page in Chromium, and collects its warnings and errors. */
async function visit(address) {
  const page = await newPage();
  const problems = [];
  page.on('pageerror', ({ name, message }) => problems.push(`${name}: ${message}`));
  page.on('console', (message) => message.type() === 'warning' && problems.push(message.text()));
  await page.goto(address);
  return { page, problems };
}

async function expectReportAt(address) {
  const { page, problems } = await visit(address);
  expect(problems).toEqual([]);
  expect(JSON.parse(await page.textContent('#client'))).toEqual(expected);
  expect(problems).toEqual([]);
  return page;
}

const serveFiles = (project, folder) =>
  project.serve('vite', 'preview', '--host', '127.0.0.1', '--port', '0', '--outDir', folder);

/** Runs the page's own program as main.ts, and then the larger one, which must print no warning either. */
function expectPrograms(project, commands, { source, output } = DECORATED, extension = '.js') {
  project.write('main.ts', source);
  expect(project.run(commands)).toBe(output);
  project.add('console', '.', extension);
  expect(JSON.parse(project.run(commands))).toEqual(expected);
}

describe('tsc', () => {
  const { commands, settings, quote, text } = section('tsc');

  test.each(KINDS)('with %s decorators', (kind, setting) => {
    const project = new Project(`tsc-${kind}`, 'typescript-7');
    project.run(commands[0]);
    for (const changes of [settings[0], setting]) project.configure('tsconfig.json', changes);
    project.add('shared');
    expectPrograms(project, commands[1]);
  });

  test('without each change', () => {
    const project = new Project('tsc-unchanged', 'typescript-7');
    project.write('main.ts', DECORATED.source);
    project.run(commands[0]);
    project.run('tsc');
    expect(project.fail('node main.js')).toContain(quote(SYNTAX_ERROR));
    project.run('npm pkg delete type');
    expect(project.fail('tsc')).toContain(/TS\d+/.exec(text)[0]);
  });
});

test.each(KINDS)('tsx, with %s decorators', (kind, setting) => {
  const project = new Project(`tsx-${kind}`, 'typescript-7');
  project.run(section('tsc').commands[0]);
  project.configure('tsconfig.json', setting);
  project.add('shared');
  expectPrograms(project, section('tsx').commands[0]);
  project.run(section('tsx').quote('npx tsc --noEmit'));
});

test.each(KINDS)('Bun, with %s decorators', (kind, setting) => {
  const project = new Project(`bun-${kind}`, 'typescript-7');
  // `bun init` would install packages that no lockfile names, so the project has its settings in a file.
  project.add('bun');
  project.configure('tsconfig.json', setting);
  project.add('shared');
  expectPrograms(project, section('Bun').commands[0]);
  project.run('tsc');
});

describe('Vite and Vitest', () => {
  const { commands, settings, quote } = section('Vite and Vitest');

  function create(name, template) {
    const project = new Project(name, 'typescript-7');
    project.run(`create-vite template --template ${template} --no-interactive`);
    project.run('mv template/* .');
    project.add('shared', 'src');
    project.add('vite');
    return project;
  }

  test('fail without the setting, and work with it', async () => {
    const project = create('vite', 'vanilla-ts');
    project.run('npm run build');
    const address = await serveFiles(project, 'dist');
    expect((await visit(address)).problems).toEqual([quote(SYNTAX_ERROR)]);
    project.run('vite build --target es2020');
    expect((await visit(address)).problems).toEqual([SYNTAX_ERROR]);
    expect(project.fail('vitest run')).toContain(SYNTAX_ERROR);

    project.configure('tsconfig.json', settings[0]);
    project.run(commands[1]);
    expect(project.run(commands[0])).toMatch(/Tests +1 passed/);
    expect(project.run('vitest run --environment jsdom')).toMatch(/Tests +1 passed/);
    await expectReportAt(address);
  });

  test("take the setting from tsconfig.app.json in React's template", () => {
    const project = create('vite-react', 'react-ts');
    // React's plugin is not installed.
    project.run('rm vite.config.ts');
    project.configure(quote('tsconfig.app.json'), settings[0]);
    expect(project.run('vitest run')).toMatch(/Tests +1 passed/);
  });
});

describe('Jest', () => {
  const { commands, settings, quote } = section('Jest');

  function create(name, setting) {
    const project = new Project(name, 'typescript');
    project.run(commands[0]);
    for (const changes of [settings[0], setting]) project.configure('tsconfig.json', changes);
    project.add('shared', 'src', '');
    project.add('jest');
    return project;
  }

  test.each(KINDS)('with %s decorators, without and with jsdom', (kind, setting) => {
    const project = create(`jest-${kind}`, setting);
    const printed = project.run(commands[1]);
    expect(printed.match(/^Tests: +1 passed, 1 total/gm)).toHaveLength(2);
    expect(printed).not.toMatch(/warn/i);
    project.run('tsc --noEmit');
  });

  test('without the target', () => {
    const project = create('jest-unchanged', { compilerOptions: { target: 'esnext' } });
    expect(project.fail('jest')).toContain(quote(SYNTAX_ERROR));
  });
});

test.each([
  ['jest-node', 'jest --env node'],
  ['jest-jsdom', 'jest --env jsdom'],
  ['jest-jsdom-without-buffer', 'jest --env jsdom --setupFiles ./no-buffer.cjs'],
  ['vitest-jsdom', 'vitest run --globals --environment jsdom'],
  ['vitest-jsdom-in-vm', 'vitest run --globals --environment jsdom --pool vmThreads'],
])('every route works in the sandbox of %s', (name, command) => {
  const project = new Project(`sandbox-${name}`, 'typescript');
  project.add('sandbox');
  expect(project.run(command)).toMatch(/Tests:? +24 passed/);
});

describe('Next.js', () => {
  const { commands, settings, quote } = section('Next.js');

  function create(name) {
    const project = new Project(name, 'typescript-5');
    // create-next-app itself would ask the network for a newer version.
    const template = join(PACKAGES, 'create-next-app/dist/templates/app-empty/ts');
    for (const file of ['app', 'tsconfig.json', 'next.config.ts']) project.copy(join(template, file), file);
    project.add('shared', 'app', '');
    project.add('next');
    return project;
  }

  test('runs a server component, a client component and a route handler', async () => {
    const project = create('next');
    project.configure('tsconfig.json', settings[0]);
    expect(project.run(commands[0])).toMatch(/Turbopack.*Finished TypeScript/s);
    const address = await project.serve('next', 'start', '--hostname', '127.0.0.1', '--port', '0');
    const page = await expectReportAt(address);
    expect(JSON.parse(await page.textContent('#server'))).toEqual(expected);
    expect(await page.textContent('#passed')).toBe(expected.written);
    const body = expected.written.replace('<é😀>', 'new');
    const response = await fetch(`${address}/api/order`, {
      method: 'POST',
      body: body.replace('{', '{"secret":"sent",'),
    });
    expect(await response.text()).toBe(body);
  });

  test('names the setting that is missing', () => {
    const printed = create('next-unchanged').fail(commands[0]);
    expect(printed).toContain(quote('This compiler follows the 2018 draft of decorators'));
  });
});

test('Angular', async () => {
  const { commands, settings, quote } = section('Angular');
  const project = new Project('angular', 'typescript');
  project.run('ng new shop --directory template --defaults --no-routing --skip-install --skip-git');
  project.run('mv template/* .');
  project.add('shared', 'src/app');
  project.add('angular');
  expect(project.run(commands[0])).toContain(quote('is not ESM'));
  project.configure('angular.json', settings[0]);
  expect(project.run(commands[0])).not.toMatch(/warning/i);
  await expectReportAt(await serveFiles(project, 'dist/shop/browser'));
});

test.each([22, 24, 26])('Node %i strips the types', (major) => {
  const { commands, settings, programs, quote } = section('Node without a compiler');
  const project = new Project(`node-${major}`, 'typescript-7');
  const withNode = (lines) => lines.replace(/^node /m, `"${nodeBinary(major)}" `);
  project.add('shared', '.', '.ts');
  project.add('node');
  expectPrograms(project, withNode(commands[0]), programs[0], '.ts');
  project.run(quote('npx tsc --init'));
  project.configure('tsconfig.json', settings[0]);
  project.run(quote('npx tsc'));
  project.write('main.ts', DECORATED.source);
  expect(project.fail(withNode('node main.ts'))).toContain(quote('SyntaxError'));
});

test('the page names the versions that are tested', () => {
  const versionOf = (name) => {
    const folder = name === 'bun' ? join(import.meta.dirname, 'node_modules') : PACKAGES;
    return /^\d+\.\d+/.exec(JSON.parse(readFileSync(join(folder, name, 'package.json'), 'utf8')).version)[0];
  };
  const rows = [...section('Tested versions').text.matchAll(/^\| `(.+)` \| (.+) \|$/gm)];
  expect(rows).not.toEqual([]);
  for (const [, name, versions] of rows) {
    const installed = name === 'typescript' ? ['typescript-7', 'typescript', 'typescript-5'] : [name];
    expect(versions.match(/\d+\.\d+/g), name).toEqual(installed.map(versionOf));
  }
});
