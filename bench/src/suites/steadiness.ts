// What an engine decides early in a process can hold for its whole life, so these cases run in several.
import { execFileSync } from 'node:child_process';
import { forWorkloads } from '../contest.js';
import type { Ratio } from '../harness.js';
import type { Row, Suite } from '../report.js';

const PROCESSES = 8;

function readingSpeed(name: string): Ratio {
  const printed = execFileSync(process.execPath, ['--expose-gc', 'build/case.js', 'peers', name], { encoding: 'utf8' });
  const rows: Row[] = JSON.parse(printed);
  return rows.find((row: Row): boolean => row.table === 'Reading')?.cells.classwire as Ratio;
}

async function run(name: string): Promise<Row[]> {
  const speeds = Array.from({ length: PROCESSES }, (): Ratio => readingSpeed(name));
  speeds.sort((a: Ratio, b: Ratio): number => a.median - b.median);
  return [
    { table: `Reading, in ${PROCESSES} processes`, name, cells: { worst: speeds[0], best: speeds[PROCESSES - 1] } },
  ];
}

export const suite: Suite = forWorkloads(/^(canada|generated borders)$/, run);
