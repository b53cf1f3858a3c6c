// Usage: npm run bench -- [--on 20|26|chromium|bun] [words]. Only the cases whose "suite: case" name holds one of the words are run.

import { writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { drawChart, fillsChart } from './chart.js';
import { browser, bun, type Engine, node } from './engines.js';
import { formatTables, type Row } from './report.js';

const SUITES = [
  'peers',
  'steadiness',
  'forms',
  'plain',
  'conditions',
  'big-map',
  'features',
  'unions',
  'start-up',
  'streams',
  'rjson',
  'drop-in',
  'validation',
  'nest',
  'growth',
];
const { values, positionals: words } = parseArgs({
  allowPositionals: true,
  options: { on: { type: 'string', multiple: true, default: ['20', '26', 'chromium', 'bun'] } },
});
const OTHER_ENGINES: Record<string, (() => Engine) | undefined> = { chromium: browser, bun };

for (const choice of values.on) {
  const other = OTHER_ENGINES[choice]?.();
  const engine = other ?? node(choice);
  const rows: Row[] = [];
  for (const suite of other === undefined ? SUITES : ['engines']) {
    for (const name of await engine.cases(suite)) {
      const title = `${suite}: ${name}`;
      if (words.length > 0 && !words.some((word: string): boolean => title.includes(word))) continue;
      console.error(title);
      rows.push(...(await engine.run(suite, name)));
    }
  }
  console.log(`\n${engine.title}, ${cpus()[0].model}. Above 1× is faster.\n`);
  console.log(formatTables(rows));
  if (other === undefined && fillsChart(rows))
    writeFileSync(`../docs/speed-node-${choice}.svg`, drawChart(rows, choice));
}
