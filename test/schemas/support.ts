import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';

const FOLDER = resolve('test/schemas');

/** Imports a copy of a file, which then finds this folder's classwire. */
export function importBeside(file) {
  const copy = join(FOLDER, 'build', basename(file));
  cpSync(file, copy);
  return import(copy);
}

/** Compiles files beside this folder's packages, and gives the compiler's messages. */
export function compile(name, files, ...flags) {
  const folder = join(FOLDER, 'build', name);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  for (const [file, source] of Object.entries(files)) writeFileSync(join(folder, file), source);
  const types = ['--types', 'node', '--typeRoots', resolve('node_modules/@types'), '--skipLibCheck'];
  const options = ['--strict', '--target', 'es2022', '--module', 'nodenext', '--pretty', 'false', ...types];
  const args = [join(FOLDER, 'node_modules/typescript/bin/tsc'), ...options, ...flags, ...Object.keys(files)];
  const { stdout, stderr } = spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
  return { folder, errors: (stdout + stderr).split(/\n(?=\S)/).filter(Boolean) };
}

/** The errors that a file's comments ask for, as in `wrong(); // TS2322`. */
export const errorsNotedIn = (file, source) =>
  source.split('\n').flatMap((line, index) => {
    const code = /\/\/ (TS\d+)$/.exec(line)?.[1];
    return code === undefined ? [] : [`${file}:${index + 1} ${code}`];
  });

export const placeAndCode = (error) => error.replace(/^(\S+)\((\d+),\d+\): error (TS\d+).*/s, '$1:$2 $3');
