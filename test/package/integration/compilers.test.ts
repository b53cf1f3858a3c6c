import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';

const FOLDER = 'test/compilers';

/** The compiler's messages, by `file:line`. */
function errorsOf(version, flags, files) {
  const compiler = `node_modules/typescript${version}/bin/tsc`;
  const common = ['--noEmit', '--target', 'es2022', '--module', 'node16', '--pretty', 'false'];
  const args = [
    compiler,
    ...common,
    ...(version > 5 ? ['--ignoreConfig'] : ['--types', 'classwire']),
    ...flags,
    ...files,
  ];
  const { stdout, stderr } = spawnSync(process.execPath, args, { cwd: FOLDER, encoding: 'utf8' });
  const errors = {};
  for (const message of (stdout + stderr).split(/\n(?=\S)/).filter(Boolean)) {
    const place = message.replace(/^(\S+)\((\d+),.*/s, '$1:$2');
    errors[place] = (errors[place] ?? '') + message;
  }
  return errors;
}

const expectedErrors = Object.fromEntries(
  readFileSync(`${FOLDER}/mistaken.ts`, 'utf8')
    .split('\n')
    .flatMap((line, index) => {
      const text = /; \/\/ (.*)$/.exec(line)?.[1];
      return text === undefined ? [] : [[`mistaken.ts:${index + 1}`, expect.stringContaining(text)]];
    }),
);

describe.each([5, 6, 7])('TypeScript %i', (version) => {
  test.each([
    ['standard', []],
    ['legacy', ['--experimentalDecorators', '--emitDecoratorMetadata']],
  ])('with %s decorators, accepts correct programs and explains mistakes', (_, flags) => {
    const files = ['correct.ts', 'short.ts', 'inferred.ts', 'mistaken.ts', 'values.ts', 'modelling.ts'];
    expect(errorsOf(version, ['--strict', ...flags], files)).toEqual(expectedErrors);
  });

  test('accepts correct programs without strict checks', () => {
    expect(errorsOf(version, ['--strict', 'false', '--experimentalDecorators'], ['correct.ts', 'short.ts'])).toEqual(
      {},
    );
  });
});
