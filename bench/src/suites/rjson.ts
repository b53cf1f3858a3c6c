import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { unmarshal } from 'classwire/rjson';
import JSON5 from 'json5';
import { race } from '../harness.js';
import { formatMegabytes, MB } from '../memory.js';
import { makeUsers, User } from '../models/users.js';
import { type Row, raceRow, type Suite } from '../report.js';

/** In the syntax that both formats share: comments, bare keys, single quotes and trailing commas. */
function commented(user: User): string {
  const text = JSON5.stringify(user, null, 2);
  return `// The account of ${user.name}\n${text.replace(/(balance: .*)/, '$1 /* in euros */')}`;
}

async function readFile(): Promise<Row[]> {
  const users = makeUsers(5000);
  const file = Buffer.from(`[\n${users.map(commented).join(',\n')},\n]\n`);
  const contenders = {
    json5: (): unknown => JSON5.parse(file.toString()),
    'rjson, untyped': (): unknown => unmarshal(file),
    'rjson, into classes': (): unknown => unmarshal(file, [User]),
  };
  for (const read of Object.values(contenders)) assert.equal(JSON.stringify(read()), JSON.stringify(users));
  return [raceRow('Reading rjson', `a commented file, ${formatMegabytes(file.length)}`, await race(contenders, 5))];
}

const REPORT_MEMORY = 'data:text/javascript,process.on("exit", () => console.error(process.resourceUsage().maxRSS))';

async function convert(flags: string[]): Promise<Row> {
  const chunk = Buffer.from(`${makeUsers(1000).map(commented).join('\n')}\n`);
  const count = Math.ceil((500 * MB) / chunk.length);
  const command = spawn(process.execPath, [
    '--import',
    REPORT_MEMORY,
    'node_modules/classwire/dist/cjs/cli.js',
    ...flags,
  ]);
  let printed = 0;
  command.stdout.on('data', ({ length }: Buffer): void => {
    printed += length;
  });
  const started = performance.now();
  const [[report], [status]] = await Promise.all([
    once(command.stderr, 'data'),
    once(command, 'close'),
    pipeline(Readable.from(Array(count).fill(chunk)), command.stdin),
  ]);
  assert.ok(status === 0 && printed > 0 && printed % count === 0, String(report));
  const cells = {
    'a second': formatMegabytes((count * chunk.length * 1000) / (performance.now() - started)),
    'resident memory': formatMegabytes(Number(report) * 1024),
  };
  return { table: 'The command, 500 MB', name: ['rjson', ...flags].join(' '), cells };
}

export const suite: Suite = {
  file: readFile,
  command: async (): Promise<Row[]> => [await convert([]), await convert(['-j'])],
};
