import { closeSync, existsSync, openSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { node, runScript } from './support.js';

/** Corked, the file takes a value at once and fails afterwards, as one does whose disk fills up. */
const withFile = (steps) =>
  runScript(`
    const { Encoder } = require('classwire');
    const file = require('node:fs').createWriteStream('/dev/full');
    const closed = new Promise((resolve) => file.on('close', resolve));
    const report = (error) => console.log(error.code);
    const encoder = new Encoder(file);
    file.cork();
    ${steps}`);

describe.skipIf(!existsSync('/dev/full'))('a full disk', () => {
  test.each([
    ['a plain write', "file.write('1'); file.end();"],
    ['encode', 'await encoder.encode(1); file.end();'],
    ['encode, on a file that stays open', 'await encoder.encode(1); file.uncork();'],
    ['encode and reset', 'await encoder.encode(1); encoder.reset(process.stdout); file.end();'],
    ['a plain write beside an Encoder', "file.end('1');"],
    ['a pipe beside an Encoder', "require('node:stream').Readable.from(['1']).pipe(file);"],
    ['an array that failed', "await encoder.encodeArray([NaN]).catch(() => {}); file.end('1');"],
  ])('ends a process that does not listen, after %s', (_, steps) => {
    expect(withFile(steps)).toMatchObject({ status: 1, stderr: expect.stringContaining('ENOSPC') });
  });

  test.each([
    ['encode', 'file.uncork(); await encoder.encode(1).catch(report);'],
    ['encodeArray', 'file.uncork(); await encoder.encodeArray([1]).catch(report);'],
    ['flush', 'await encoder.encode(1); file.uncork(); await encoder.flush().catch(report);'],
    ['a listener', "file.once('error', report); await encoder.encode(1); file.end();"],
    [
      'the next call, where a listener takes the event',
      "file.on('error', () => {}); await encoder.encode(1); file.uncork(); await closed; await encoder.encode(2).catch(report);",
    ],
  ])('is reported once, to %s', (_, steps) => {
    expect(withFile(steps)).toMatchObject({ status: 0, stdout: 'ENOSPC\n', stderr: '' });
  });

  test.each([[[]], [['--help']]])('fails the command with the arguments %j', (args) => {
    const full = openSync('/dev/full', 'w');
    onTestFinished(() => closeSync(full));
    const result = node(['node_modules/classwire/dist/cjs/cli.js', ...args], {
      input: '1',
      stdio: ['pipe', full, 'pipe'],
    });
    expect(result).toMatchObject({ status: 1, stderr: expect.stringMatching(/^rjson: Cannot write: ENOSPC/) });
  });
});
