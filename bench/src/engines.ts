// The engines that the benchmark runs on. Each case gets a process of its own.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, type Route } from 'playwright-core';
import { build } from 'rolldown';
import type { Row, Suite } from './report.js';

export interface Engine {
  readonly title: string;
  cases(suite: string): Promise<string[]>;
  run(suite: string, name: string): Promise<Row[]>;
}

function output(command: string, ...args: string[]): string {
  return execFileSync(command, args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] }).trim();
}

function runtime(title: string, binary: string): Engine {
  const call = async <T>(...args: string[]): Promise<T> =>
    JSON.parse(output(binary, '--expose-gc', 'build/case.js', ...args));
  return { title, cases: call, run: call };
}

export function node(major: string): Engine {
  const binary = output(process.execPath, '../scripts/node-binary.js', major);
  return runtime(`Node ${output(binary, '-p', 'process.versions.node')}`, binary);
}

export function bun(): Engine {
  // Without its install script, the package leaves the binary in that of the platform.
  const binary = join('node_modules/@oven', readdirSync('node_modules/@oven')[0], 'bin/bun');
  return runtime(`Bun ${output(binary, '--version')}`, binary);
}

function chromiumPath(): string {
  const onPath = (process.env.PATH ?? '').split(delimiter).map((folder: string): string => join(folder, 'chromium'));
  const path = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (path === undefined) throw new Error('Install Chromium, or set CHROMIUM to the path of its binary.');
  return path;
}

/** Runs in the page. */
function runCase(name: string | undefined): unknown {
  const { suite } = Reflect.get(globalThis, 'bench') as { suite: Suite };
  return name === undefined ? Object.keys(suite) : suite[name]();
}

/** Only an isolated page gets a fine clock. */
const ISOLATION = { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' };

async function inBrowser<T>(suite: string, name?: string): Promise<T> {
  const { output: chunks } = await build({
    input: `build/suites/${suite}.js`,
    platform: 'browser',
    external: [/^(node|bun):/, /peers\/fast-json-stringify/, /^@mitata/],
    resolve: { conditionNames: ['module', 'import', 'require', 'default'] },
    logLevel: 'silent',
    write: false,
    output: { format: 'iife', name: 'bench' },
  });
  const browser = await chromium.launch({ executablePath: chromiumPath() });
  try {
    const page = await browser.newPage();
    // The page is answered here, and nothing goes to the network.
    await page.route(
      '**/*',
      (route: Route): Promise<void> => route.fulfill({ headers: ISOLATION, contentType: 'text/html', body: '<body>' }),
    );
    await page.goto('http://localhost/');
    await page.addScriptTag({ content: chunks[0].code });
    return (await page.evaluate(runCase, name)) as T;
  } finally {
    await browser.close();
  }
}

export function browser(): Engine {
  return { title: output(chromiumPath(), '--version').split(' ', 2).join(' '), cases: inBrowser, run: inBrowser };
}
