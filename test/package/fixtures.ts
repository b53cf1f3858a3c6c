import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { run, tool } from '../support/shell.js';

export const MAIN_JOB_OUTPUT = `true true 9007199254740994n secret
{"id":"9007199254740993","name":"Zoë","greeting":"Hello, Zoë","visits":["2026-01-02T00:00:00.000Z"],"address":{"city":"Oslo"}}
$.name
`;

let builds = 0;

/** Compiles a fixture with tsc, as an ES module or as CommonJS, and returns the program's path. */
export function compile(folder, fixture, extension, flags) {
  const name = `${fixture}-${++builds}`;
  cpSync(`test/fixtures/${fixture}.ts`, join(folder, `${name}.${extension}ts`));
  run(
    tool('tsc'),
    ['--strict', '--target', 'es2022', '--module', 'node16', ...flags, `${name}.${extension}ts`],
    folder,
  );
  return `${name}.${extension}js`;
}
