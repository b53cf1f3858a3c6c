import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, test } from 'vitest';

const cwd = inject('consumer');
const command = join(cwd, 'node_modules/.bin/rjson');

function rjson(args, input: string | Buffer = '') {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, input });
  return { status, stdout: String(stdout), stderr: String(stderr) };
}

const ok = (stdout) => ({ status: 0, stdout, stderr: '' });
const SOURCE = '// head\n{"z": 1.50, /* é\n */ "a b": [9007199254740993]} // tail\n\n\'x\' 2\n// end\n';
const PRETTY =
  '// head\n{\n\tz: 1.50 /* é\n */\n\t"a b": [\n\t\t9007199254740993\n\t]\n} // tail\n\n\'x\'\n2\n// end\n';

test('it prints rjson with its comments, or JSON', () => {
  expect(rjson([], SOURCE)).toEqual(ok(PRETTY));
  expect(rjson([], PRETTY)).toEqual(ok(PRETTY));
  expect(rjson(['-indent', ''], '{"a": [1, // one\n2]}')).toEqual(ok('{a:[1// one\n,2]}\n'));
  expect(rjson(['-j', '-indent', ''], SOURCE)).toEqual(ok('{"z":1.50,"a b":[9007199254740993]}\n"x"\n2\n'));
  const value = { a: [1, {}], b: [] };
  for (const flags of [
    ['-j', '-indent', '  '],
    ['--json', '--indent', '  '],
    ['-indent=  ', '-j'],
  ]) {
    expect(rjson(flags, '{a: [1, {}], b: []}')).toEqual(ok(`${JSON.stringify(value, null, 2)}\n`));
  }
});

test('it keeps one blank line between sections, values and comments', () => {
  const source = '\n\n// head\n\n\n{\n\na: 1\n \n\nb: 2\n\n}\n\n\n1\n2 /* c */\n\n// end\n\n';
  const pretty = '// head\n\n{\n\ta: 1\n\n\tb: 2\n}\n\n1\n2 /* c */\n\n// end\n';
  for (const text of [source, source.replaceAll('\n', '\r\n'), pretty]) expect(rjson([], text)).toEqual(ok(pretty));
  expect(rjson(['-indent', ''], source)).toEqual(ok('// head\n{a:1,b:2}\n1\n2/* c */\n// end\n'));
  expect(rjson(['-j'], source)).toEqual(ok('{\n\t"a": 1,\n\t"b": 2\n}\n1\n2\n'));
});

test('it reads files as Windows saves them, and standard input as -', () => {
  const windows = `\ufeff${SOURCE.replaceAll('\n', '\r\n')}`;
  writeFileSync(join(cwd, 'bom.rjson'), windows);
  writeFileSync(join(cwd, 'wide.rjson'), windows, 'utf16le');
  expect(rjson(['bom.rjson', '-', 'wide.rjson'], SOURCE.trimEnd())).toEqual(ok(PRETTY.repeat(3)));
});

test('bad input gives its place, its line and a caret, after the values before it', () => {
  writeFileSync(join(cwd, 'bad.rjson'), '1\n{\n\t名: [1 2]\n}');
  const { status, stdout, stderr } = rjson(['bad.rjson']);
  expect([status, stdout]).toEqual([1, '1\n']);
  expect(stderr.split('\n')).toEqual([
    expect.stringMatching(/^bad\.rjson:3:8: Expected ','.*Put a comma/),
    '   名: [1 2]',
    '          ^',
    '',
  ]);

  const [, line, caret] = rjson([], `[${'1,'.repeat(100_000)}oops${',1'.repeat(500)}]`).stderr.split('\n');
  expect(line).toMatch(/^ {2}….{70,80}…$/);
  expect(line.slice(caret.indexOf('^'))).toMatch(/^oops/);
});

test.each([
  ['', /^<stdin>:1:1: .*input is empty/],
  [Buffer.from('"Zoë!"', 'latin1'), /^<stdin>:1:4: .*legacy encoding.*Save it as UTF-8\.\n/],
  ['{a: “b”}', /^<stdin>:1:5: .*curly/],
  ['[\u001b[31m]', /^<stdin>:1:2: .*U\+001B.*\n {2}\[\ufffd\[31m\]/],
  ['['.repeat(5000), /^<stdin>:1:1: .*deeper than 1000 levels\.\n/],
  ['```json\n{}\n```', /^<stdin>:1:1: .*Markdown code fence/],
  ['{a: \u001b[33m1}', /^<stdin>:1:5: .*terminal colour code/],
  ['{a: 0x10}', /^<stdin>:1:6: .*hexadecimal.*not JSON5/],
  ['{a:[1,2}', /^<stdin>:1:8: .*found '}'\. The '\[' at line 1, column 4 is still open/],
])('it exits with 1 on %j', (input, message) => {
  expect(rjson([], input)).toEqual({ status: 1, stdout: '', stderr: expect.stringMatching(message) });
});

test('it explains its use, and exits with 2 on bad usage', () => {
  expect(rjson(['--help'])).toEqual(ok(expect.stringContaining('Usage: rjson')));
  expect(rjson(['--version'])).toEqual(ok(`${JSON.parse(readFileSync('package.json', 'utf8')).version}\n`));
  for (const args of [['-x'], ['-indent'], ['-indent', '2']]) {
    expect(rjson(args)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining('rjson --help') });
  }
  expect(rjson(['absent.json'])).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/^absent\.json: .*no such file/),
  });
});

test('it prints each value as it comes, and ends quietly on a closed pipe', async () => {
  const child = spawn(command, ['-indent', '']);
  const errors = [];
  child.stderr.on('data', (chunk) => errors.push(String(chunk)));
  child.stdin.write('{"a": 1}\n');
  expect(String(await once(child.stdout, 'data'))).toBe('{a:1}\n');
  child.stdout.destroy();
  child.stdin.write('2\n');
  expect([await once(child, 'close'), errors]).toEqual([[0, null], []]);
});
