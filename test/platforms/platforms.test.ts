import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { transformSync } from '@swc/core';
import { buildSync } from 'esbuild';
import { describe, expect, onTestFinished, test } from 'vitest';
import { nodeBinary, run, tool } from '../support/shell.js';
import { newPage } from './chromium.js';
import { BODY, expected } from './expected.js';

const here = import.meta.dirname;
const build = join(here, 'build');
const own = (name) => join(here, 'node_modules/.bin', name);
const CALL = `mainJob(${JSON.stringify(BODY)})`;
mkdirSync(build, { recursive: true });

function write(name, content) {
  writeFileSync(join(build, name), content);
  return join(build, name);
}

function tsc(name, ...flags) {
  const source = write(name, readFileSync(join(here, 'job.ts')));
  run(tool('tsc'), ['--ignoreConfig', '--strict', '--target', 'es2022', '--module', 'node16', ...flags, source], build);
  return name.replace(/ts$/, 'js');
}

/** Runs the compiled job, and gives what it printed. */
function printed(job, command = process.execPath, ...args) {
  const main = write('main.mjs', `import { mainJob } from './${job}';\nconsole.log(await ${CALL});`);
  return JSON.parse(run(command, [...args, main], here));
}

const LEGACY = ['--experimentalDecorators', '--emitDecoratorMetadata'];
const standard = tsc('standard.mts');
const legacy = tsc('legacy.cts', ...LEGACY);

function bundle(contents, options = {}) {
  const stdin = { contents: `import { configure, mainJob } from './${standard}';\n${contents}`, resolveDir: build };
  return buildSync({ stdin, bundle: true, minify: true, format: 'esm', write: false, ...options }).outputFiles[0].text;
}

describe('runtimes', () => {
  test.each([20, 22, 24, 26])('Node %i', (major) => {
    const node = nodeBinary(major);
    expect(run(node, ['--version'], '.')).toMatch(`v${major}.`);
    for (const job of [standard, legacy]) expect(printed(job, node)).toEqual(expected('generated'));
    expect(printed(standard, node, '--disallow-code-generation-from-strings')).toEqual(expected('table'));
  });

  test('Node, where WebAssembly is refused', () => {
    const refuse = `let refusals = 0;
      WebAssembly.Module = class { constructor() { refusals++; throw new WebAssembly.CompileError('refused'); } };
      process.on('exit', () => { if (refusals !== 1) process.exitCode = 1; });`;
    const preload = write('refuse.cjs', refuse);
    expect(printed(standard, process.execPath, '--require', preload)).toEqual(expected('generated'));
  });

  test.each([true, false])('the values that Node 26 adds, with jit: %s', (jit) => {
    const node = nodeBinary(26);
    const script = write('new-values.mjs', readFileSync(join(here, 'new-values.mjs')));
    expect(run(node, [script, String(jit)], here)).toBe('checked\n');
  });

  test.each([true, false])("Node 26's own Temporal beside a minified polyfill, with jit: %s", (jit) => {
    const node = nodeBinary(26);
    const outfile = join(build, 'temporal.mjs');
    const entryPoints = [join(here, 'temporal.mjs')];
    buildSync({ entryPoints, bundle: true, minify: true, format: 'esm', platform: 'node', outfile });
    expect(run(node, [outfile, String(jit)], here)).toBe('checked\n');
  });

  test('Bun', () => {
    for (const job of [standard, legacy])
      expect(printed(job, own('bun'), '--no-install')).toEqual(expected('generated'));
  });

  test('Deno', () => {
    expect(printed(standard, own('deno'), 'run', '--no-lock', '--cached-only', '--node-modules-dir=manual')).toEqual(
      expected('generated'),
    );
  });

  test.each(['', '"nodejs_compat"'])('workerd, with the flags [%s]', (flags) => {
    write('worker.js', bundle(`export default { async test() { console.log(await ${CALL}); } };`));
    const config = `using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (services = [(name = "main", worker = (
        modules = [(name = "worker", esModule = embed "worker.js")], compatibilityDate = "2025-01-01", compatibilityFlags = [${flags}]))]);`;
    const output = run(own('workerd'), ['test', write('worker.capnp', config)], build);
    expect(JSON.parse(/^\{.*/m.exec(output)[0])).toEqual(expected('table'));
  });

  test.each([
    ['no policy', {}, '', 'generated', 0],
    ['a policy against eval', { 'content-security-policy': "script-src 'self'" }, '', 'table', 1],
    [
      'that policy and jit: false',
      { 'content-security-policy': "script-src 'self'" },
      'configure({ jit: false });',
      'table',
      0,
    ],
  ])('Chromium, minified, with %s', async (_, headers, setUp, engine, violations) => {
    const script = bundle(`let violations = 0;
      document.addEventListener('securitypolicyviolation', () => violations++);
      ${setUp}
      const result = await ${CALL}.catch((error) => JSON.stringify(String(error)));
      setTimeout(() => { document.body.innerHTML = '<pre></pre>'; document.body.firstChild.textContent = '[' + result + ',' + violations + ']'; }, 200);`);
    const server = createServer(({ url }, response) => {
      const [type, body] =
        url === '/job.js'
          ? ['text/javascript', script]
          : ['text/html', '<body><script type="module" src="/job.js"></script>'];
      response.writeHead(200, { 'content-type': type, ...headers }).end(body);
    }).listen(0, '127.0.0.1');
    onTestFinished(() => void server.close());
    await once(server, 'listening');
    const page = await newPage();
    await page.goto(`http://127.0.0.1:${server.address().port}`);
    expect(JSON.parse(await page.textContent('pre'))).toEqual([expected(engine), violations]);
  });
});

describe.each([true, false])('compilers, with legacy decorators: %s', (isLegacy) => {
  const source = readFileSync(join(here, 'job.ts'), 'utf8');

  test('SWC', () => {
    const transform = isLegacy ? { legacyDecorator: true, decoratorMetadata: true } : { decoratorVersion: '2022-03' };
    const jsc = { parser: { syntax: 'typescript', decorators: true }, target: 'es2022', transform };
    write('swc.mjs', transformSync(source, { jsc, swcrc: false }).code);
    expect(printed('swc.mjs')).toEqual(expected('generated'));
  });

  test('esbuild, as one minified bundle', () => {
    const tsconfigRaw = { compilerOptions: { experimentalDecorators: isLegacy } };
    const stdin = { contents: source, loader: 'ts', resolveDir: build };
    buildSync({
      stdin,
      tsconfigRaw,
      bundle: true,
      minify: true,
      format: 'esm',
      platform: 'node',
      target: 'es2022',
      outfile: join(build, 'esbuild.mjs'),
    });
    expect(printed('esbuild.mjs')).toEqual(expected('generated'));
  });
});

test('a bundle finds the decorators of class-transformer', () => {
  const contents = `import { Exclude } from 'class-transformer';
    import { instanceToPlain } from 'classwire/class-transformer';
    class User { name = 'Ada'; password = 'secret'; }
    Exclude()(User.prototype, 'password');
    console.log(JSON.stringify(instanceToPlain(new User())));`;
  for (const platform of ['node', 'browser']) {
    const outfile = join(build, 'drop-in.mjs');
    buildSync({ stdin: { contents, resolveDir: build }, bundle: true, minify: true, format: 'esm', platform, outfile });
    expect(run(process.execPath, [outfile], here)).toBe('{"name":"Ada"}\n');
  }
});

test('a bundle validates with the class-validator that its decorators come from', () => {
  const contents = `import { IsEmail, useContainer } from 'class-validator';
    import { MinLength, Validate, ValidatorConstraint, validateSync } from 'classwire/class-validator';
    class Taken {}
    useContainer({ get: (type) => type === Taken && { validate: (name) => name !== 'ada' } }, { fallback: true });
    ValidatorConstraint({ name: 'taken' })(Taken);
    class User {}
    for (const rule of [IsEmail(), MinLength(4), Validate(Taken)]) rule(User.prototype, 'name');
    for (const name of ['a@example.com', 'ada', 'a@example.com'])
      console.log(validateSync(Object.assign(new User(), { name })).flatMap((error) => Object.keys(error.constraints)).join());`;
  for (const platform of ['node', 'browser']) {
    const outfile = join(build, 'validator.mjs');
    buildSync({ stdin: { contents, resolveDir: build }, bundle: true, minify: true, format: 'esm', platform, outfile });
    expect(run(process.execPath, [outfile], here)).toBe('\nisEmail,minLength,taken\n\n');
  }
});

test('a bundle leaves out the features that it does not use', () => {
  const stdin = { contents: "export { Json, marshal, unmarshal } from 'classwire';", resolveDir: build };
  const { metafile } = buildSync({ stdin, bundle: true, format: 'esm', write: false, metafile: true });
  const included = Object.keys(Object.values(metafile.outputs)[0].inputs).join('\n');
  expect(included).toContain('codec/api/marshal.js');
  expect(included).not.toMatch(/esm\/(stream|schema|http|rjson|integrations)\//);
});

test.each([
  ['reads', 'Json, unmarshal', 'codec/read/table.js', /codec\/(write|direct)\//],
  ['writes', 'Json, marshal', 'codec/write/table.js', /codec\/(read|direct)\//],
])('a bundle that only %s leaves the other direction out', (_, names, own, other) => {
  const stdin = { contents: `export { ${names} } from 'classwire';`, resolveDir: build };
  const { metafile } = buildSync({ stdin, bundle: true, format: 'esm', write: false, metafile: true });
  const included = Object.entries(Object.values(metafile.outputs)[0].inputs)
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .map(([path]) => path);
  expect(included.join('\n')).toContain(own);
  expect(included.filter((path) => other.test(path))).toEqual([]);
});

test('Jest', () => {
  const check = `test('the job', async () => expect(JSON.parse(await require('./${legacy}').${CALL})).toEqual(${JSON.stringify(expected('generated'))}));`;
  write('job.spec.cjs', check);
  const config = JSON.stringify({ rootDir: build, testMatch: ['**/*.spec.cjs'], transform: {} });
  expect(JSON.parse(run(own('jest'), ['--json', '--config', config], here))).toMatchObject({
    success: true,
    numPassedTests: 1,
  });
});

test("Jest's fake timers, in place before classwire loads", () => {
  const check = `const { configure, defineClass, marshalToString, unmarshal } = require('classwire');
    test.each([true, false])('jit: %s', (jit) => {
      configure({ jit, jitThreshold: 0 });
      jest.useFakeTimers();
      const Log = defineClass(class { at = new Date(); }, { at: {}, days: { type: [Date] } });
      const json = '{"at":"2026-01-02T00:00:00.000Z","days":["2026-01-03T00:00:00.000Z"]}';
      for (const change of [jest.useFakeTimers, jest.useRealTimers]) {
        change();
        expect(unmarshal('"2026-01-02"', Date).getTime()).toBe(Date.UTC(2026, 0, 2));
        expect(marshalToString(unmarshal(json, Log), { type: Log })).toBe(json);
        expect(marshalToString([new Date(0)], { type: [Date] })).toBe('["1970-01-01T00:00:00.000Z"]');
      }
    });`;
  write('timers.check.cjs', check);
  const config = { rootDir: build, testMatch: ['**/*.check.cjs'], transform: {}, fakeTimers: { enableGlobally: true } };
  expect(JSON.parse(run(own('jest'), ['--json', '--config', JSON.stringify(config)], here))).toMatchObject({
    success: true,
    numPassedTests: 2,
  });
});
