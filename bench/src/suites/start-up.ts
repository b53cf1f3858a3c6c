import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { build } from 'rolldown';
import { quantile, type Ratio, ratioOf } from '../harness.js';
import { formatTime, type Row, type Suite } from '../report.js';

/** Runs a program that prints its milliseconds, with each argument in turn. It gives both medians and their ratio. */
function inNewProcesses(program: string, first: string, second: string): [string, string, Ratio] {
  const time = (argument: string): number =>
    Number(execFileSync(process.execPath, [`build/${program}.js`, argument])) * 1e6;
  const rounds = Array.from({ length: 15 }, (): number[] => [time(first), time(second)]);
  const median = (index: number): string =>
    formatTime(
      quantile(
        rounds.map((round: number[]): number => round[index]),
        0.5,
      ),
    );
  return [median(0), median(1), ratioOf(rounds.map(([a, b]: number[]): number => a / b))];
}

async function firstUse(): Promise<Row[]> {
  const [peer, , classwire] = inNewProcesses('first-use', 'fast-json-stringify', 'classwire');
  return [
    { table: 'Start-up', name: 'load, and first use of 50 classes', cells: { 'fast-json-stringify': peer, classwire } },
  ];
}

async function largeModel(): Promise<Row[]> {
  const [small, large, speed] = inNewProcesses('large-model', '4', '400');
  return [
    {
      table: 'First read and write',
      name: 'one small object',
      cells: { '4 classes': small, '400 classes': large, speed },
    },
  ];
}

async function sizeOf(names: string, index: number): Promise<Row> {
  const input = `build/entry-${index}.js`;
  const imports = names.replace(/t\.\w+/, 't');
  writeFileSync(
    input,
    names === '*' ? "export * from 'classwire';" : `import { ${imports} } from 'classwire'; export default [${names}];`,
  );
  const resolve = { conditionNames: ['module', 'import', 'default'] };
  const { output } = await build({ input, resolve, write: false, output: { minify: true } });
  return {
    table: 'In a bundle',
    name: names === '*' ? 'everything' : names,
    cells: { 'minified and gzipped': `${(gzipSync(output[0].code).length / 1000).toFixed(1)} KB` },
  };
}

export const suite: Suite = {
  'first use': firstUse,
  'large model': largeModel,
  size: (): Promise<Row[]> =>
    Promise.all(
      [
        '*',
        'Json, marshal, unmarshal',
        'Json, marshal',
        'Json, unmarshal',
        'Json, unmarshal, t.union',
        'Json, unmarshal, t.map',
        'Json',
      ].map(sizeOf),
    ),
};
