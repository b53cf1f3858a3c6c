#!/usr/bin/env node
import { createReadStream } from 'node:fs';
import { createRequire } from 'node:module';
import { describeThrown } from '../errors/describe.js';
import type { Output } from '../wire/output/output.js';
import { parseRequest, type Request, USAGE } from './arguments.js';
import { convert } from './convert.js';

const BAD_INPUT = 1;
const BAD_USAGE = 2;

function fail(message: string, status: number): number {
  process.stderr.write(message);
  return status;
}

/** It waits until the bytes are written, so that their buffer can be used again. */
function send({ buffer, length }: Output): Promise<unknown> {
  return new Promise((resolve: (error: unknown) => void): unknown =>
    process.stdout.write(buffer.subarray(0, length), resolve),
  );
}

async function run(request: Request): Promise<number> {
  for (const file of request.files) {
    const name = file === '-' ? '<stdin>' : file;
    try {
      const fault = await convert(name, file === '-' ? process.stdin : createReadStream(file), request, send);
      if (fault !== undefined) return fail(fault, BAD_INPUT);
    } catch (error) {
      return fail(`${name}: Cannot read it: ${describeThrown(error)}\n`, BAD_INPUT);
    }
  }
  return 0;
}

async function main(): Promise<number> {
  let request: Request;
  try {
    request = parseRequest(process.argv.slice(2));
  } catch (error) {
    return fail(`rjson: ${describeThrown(error)}\nSee rjson --help.\n`, BAD_USAGE);
  }
  if (!request.help && !request.version) return run(request);
  process.stdout.write(request.help ? USAGE : `${createRequire(import.meta.url)('classwire/package.json').version}\n`);
  return 0;
}

process.stdout.on('error', (error: NodeJS.ErrnoException): void => {
  // A reader such as `head` has all that it wants.
  process.exit(error.code === 'EPIPE' ? 0 : fail(`rjson: Cannot write: ${error.message}\n`, BAD_INPUT));
});

main().then((status: number): void => {
  process.exitCode = status;
});
