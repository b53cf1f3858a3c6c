// Usage: npm run bench -- [--node 26] [words]. Only the cases whose "suite: case" name holds one of the words are run.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { drawChart } from './chart.js';
import { formatTables, type Row } from './report.js';

const SUITES = [
  'peers',
  'forms',
  'conditions',
  'big-map',
  'features',
  'start-up',
  'streams',
  'rjson',
  'drop-in',
  'nest',
  'growth',
];
const { values, positionals: words } = parseArgs({
  allowPositionals: true,
  options: { node: { type: 'string', multiple: true, default: ['20', '26'] } },
});

function output(node: string, ...args: string[]): string {
  return execFileSync(node, args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] }).trim();
}

for (const major of values.node) {
  const node = output(process.execPath, '../scripts/node-binary.js', major);
  const inProcess = <T>(...args: string[]): T => JSON.parse(output(node, '--expose-gc', 'build/case.js', ...args));
  const rows: Row[] = [];
  for (const suite of SUITES) {
    for (const name of inProcess<string[]>(suite)) {
      const title = `${suite}: ${name}`;
      if (words.length > 0 && !words.some((word: string): boolean => title.includes(word))) continue;
      console.error(title);
      rows.push(...inProcess<Row[]>(suite, name));
    }
  }
  console.log(`\nNode ${output(node, '-p', 'process.versions.node')}, ${cpus()[0].model}. Above 1× is faster.\n`);
  console.log(formatTables(rows));
  if (words.length === 0) writeFileSync(`../docs/speed-node-${major}.svg`, drawChart(rows, major));
}
