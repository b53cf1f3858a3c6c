import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { build } from 'rolldown';
import { quantile, ratioOf } from '../harness.js';
import { formatTime, type Row, type Suite } from '../report.js';

async function firstUse(): Promise<Row[]> {
  const time = (library: string): number =>
    Number(execFileSync(process.execPath, ['build/first-use.js', library])) * 1e6;
  const rounds = Array.from({ length: 15 }, (): number[] => [time('fast-json-stringify'), time('classwire')]);
  const cells = {
    'fast-json-stringify': formatTime(
      quantile(
        rounds.map(([peer]: number[]): number => peer),
        0.5,
      ),
    ),
    classwire: ratioOf(rounds.map(([peer, own]: number[]): number => peer / own)),
  };
  return [{ table: 'Start-up', name: 'load, and first use of 50 classes', cells }];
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
