import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, inject, test } from 'vitest';
import { run, tool } from '../support/shell.js';
import { compile, MAIN_JOB_OUTPUT } from './fixtures.js';

const consumer = inject('consumer');

const LEGACY = ['--experimentalDecorators'];

const node = (...args) => run(process.execPath, args, consumer);

describe('the packed package', () => {
  test('lets a program on Node add a type to t', () => {
    const program = "import { t } from 'classwire'; t.id = t.int64; console.log(t.id === t.int64);";
    expect(node('--input-type=module', '-e', program)).toBe('true\n');
  });

  test.each([
    ['standard decorators, by import', 'm', []],
    ['standard decorators, by require', 'c', []],
    ['legacy decorators with metadata, by import', 'm', [...LEGACY, '--emitDecoratorMetadata']],
    ['legacy decorators without metadata, by require', 'c', LEGACY],
  ])('does the main job under %s, also where making code is forbidden', (_, extension, flags) => {
    const program = compile(consumer, 'main-job', extension, flags);
    expect(node(program)).toBe(MAIN_JOB_OUTPUT);
    expect(node('--disallow-code-generation-from-strings', program)).toBe(MAIN_JOB_OUTPUT);
  });

  test.each([
    ['standard', []],
    ['legacy', ['--experimentalDecorators', '--emitDecoratorMetadata']],
  ])('keeps to rules under %s decorators', (_, flags) => {
    expect(node(compile(consumer, 'rules', 'm', flags))).toBe(
      '$.size minimum,$.names[0] minLength,$.contact undefined\n$ check\n$.names undefined\n',
    );
  });

  test('reaches private fields and accessors under standard decorators, on both engines', () => {
    const program = compile(consumer, 'standard', 'm', []);
    const expected = `21 42 true
{"balance":21,"opened_at":"2026-01-02T00:00:00.000Z","doubled":42,"owner":"Ada"}
{"balance":21,"opened_at":"2026-01-02T00:00:00.000Z","doubled":42,"rate":1}
{"balance":1}
{"doubled":null,"owner":"Bo"}
`;
    expect(node(program)).toBe(expected);
    expect(node('--disallow-code-generation-from-strings', program)).toBe(expected);
  });

  test('gives classes under standard decorators a toJSON, whenever they are defined', () => {
    expect(node(compile(consumer, 'to-json', 'm', []))).toBe('[{"id":1},{"id":2}]\n');
  });

  test('warns once of a field that legacy decorators left without a type', () => {
    const lines = node(compile(consumer, 'no-metadata', 'c', LEGACY)).split('\n');
    expect(lines).toEqual([expect.stringMatching(/Post .* unchecked: title\./), '2026-01-02T00:00:00.000Z', '']);
  });

  test('warns once of the fields that standard decorators left without a type', () => {
    const lines = node(compile(consumer, 'untyped', 'm', [])).split('\n');
    expect(lines).toEqual([expect.stringMatching(/Account .* unchecked: createdAt, id, admin, #pin\./), 'null', '']);
    expect(lines[0]).toContain('@Json(Type) createdAt, @Json(Type) id, @Json(Type) admin, @Json(Type) #pin.');
  });

  test('has one registry and the same names for import and require', () => {
    const program = `
      import { createRequire } from 'node:module';
      import * as imported from 'classwire';
      const required = createRequire(import.meta.url)('classwire');
      const User = required.defineClass(class { id = 1; secret = 2 }, { id: {} });
      const same = Object.keys(required).every((name) => imported[name] === required[name]);
      console.log(imported.marshalToString(new User()), same);`;
    writeFileSync(join(consumer, 'both.mjs'), program);
    expect(node('both.mjs')).toBe('{"id":1} true\n');
  });

  test('depends on reflect-metadata alone', () => {
    const { packages } = JSON.parse(readFileSync(join(consumer, 'package-lock.json'), 'utf8'));
    expect(Object.keys(packages)).toEqual(['', 'node_modules/classwire', 'node_modules/reflect-metadata']);
  });

  test.each([
    ['nest', '@nestjs/common'],
    ['class-transformer', 'class-transformer'],
    ['class-validator', 'class-validator'],
  ])('names the peer that classwire/%s lacks', (entry, peer) => {
    for (const load of ['require', 'import']) {
      expect(() => node('-e', `${load}('classwire/${entry}')`)).toThrow(new RegExp(`Cannot find \\w+ '${peer}['/]`));
    }
  });

  test('passes publint and arethetypeswrong', () => {
    expect(run(tool('publint'), ['--strict', '--level', 'warning', inject('tarball')], consumer)).toContain('All good');
    expect(run(tool('attw'), [inject('tarball')], consumer)).toContain('No problems found');
  });
});
