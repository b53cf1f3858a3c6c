// Usage: npm run bench -- [words]. Only the cases whose "suite: case" name holds one of the words are run.
import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { formatTables, type Row } from './report.js';

const SUITES = ['peers', 'features', 'big-map', 'streams', 'rjson', 'drop-in', 'nest'];
const words = process.argv.slice(2);

function inProcess<T>(...args: string[]): T {
  const options = { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] } satisfies Parameters<
    typeof execFileSync
  >[2];
  return JSON.parse(execFileSync(process.execPath, ['--expose-gc', 'build/case.js', ...args], options));
}

const rows: Row[] = [];
for (const suite of SUITES) {
  for (const name of inProcess<string[]>(suite)) {
    const title = `${suite}: ${name}`;
    if (words.length > 0 && !words.some((word: string): boolean => title.includes(word))) continue;
    console.error(title);
    rows.push(...inProcess<Row[]>(suite, name));
  }
}
console.log(`\nNode ${process.versions.node}, ${cpus()[0].model}. Above 1× is faster.\n`);
console.log(formatTables(rows));
