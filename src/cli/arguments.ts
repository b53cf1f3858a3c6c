import { parseArgs } from 'node:util';

export const USAGE = `Usage: rjson [-j] [-indent STRING] [FILE...]

Reads JSON or rjson values from the files, or else from standard input, and prints them as rjson.

  -j, --json               print JSON, without comments
  -indent, --indent STRING spaces or tabs for one level (default: a tab); '' puts each value on one line
  -h, --help               print this text
  --version                print the version

It exits with 1 on bad input, and with 2 on bad usage.
`;

export interface Request {
  readonly files: readonly string[];
  readonly json: boolean;
  readonly indent: string;
  readonly help: boolean;
  readonly version: boolean;
}

/** Throws on bad usage. */
export function parseRequest(words: readonly string[]): Request {
  const lastOption = words.includes('--') ? words.indexOf('--') : words.length;
  const { values, positionals } = parseArgs({
    args: words.map((word: string, place: number): string =>
      place < lastOption ? word.replace(/^-(?=indent(=|$))/, '--') : word,
    ),
    allowPositionals: true,
    options: {
      json: { type: 'boolean', short: 'j', default: false },
      indent: { type: 'string', default: '\t' },
      help: { type: 'boolean', short: 'h', default: false },
      version: { type: 'boolean', default: false },
    },
  });
  // Few shells make it easy to type a tab.
  const indent = values.indent.replaceAll('\\t', '\t');
  if (!/^[ \t]*$/.test(indent)) throw new Error("The indent is made of spaces or tabs, as in -indent '  '.");
  return { ...values, indent, files: positionals.length > 0 ? positionals : ['-'] };
}
