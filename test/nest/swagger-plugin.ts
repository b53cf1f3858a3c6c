// Builds an application with Nest's own CLI and Swagger's compiler plugin.
import { execFile } from 'node:child_process';
import { cpSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { expectValid, lostFrom } from './parity/documents.js';

const CLI = resolve('test/nest-cli/node_modules/@nestjs/cli/bin/nest.js');
const beside = (name) => fileURLToPath(new URL(name, import.meta.url));

test.each([
  ['tsc', []],
  ['swc', ['--type-check']],
])(
  "the compiler plugin's notes survive @Json, under %s",
  async (builder, flags) => {
    const cwd = beside(`plugin-${builder}`);
    rmSync(cwd, { recursive: true, force: true });
    cpSync(beside('plugin-app'), cwd, { recursive: true });
    const node = async (...args) => (await promisify(execFile)(process.execPath, args, { cwd })).stdout;
    await node(CLI, 'build', '--builder', builder, ...flags);
    const [before, after] = [
      JSON.parse(await node('dist/main.js')),
      JSON.parse(await node('dist/main.js', 'migrated')),
    ];

    const tag = { $ref: '#/components/schemas/Tag' };
    expect(before.components.schemas.Article.properties).toMatchObject({
      title: { description: 'What it is called' },
      tags: { type: 'array', items: tag },
      level: { enum: [1, 2] },
    });
    expect(Object.keys(after.components.schemas.Article.properties)).toEqual(
      Object.keys(before.components.schemas.Article.properties),
    );
    await expectValid(after);
    expect(lostFrom(before, after)).toEqual([]);

    const sent = (path, verb = 'get', status = 200) =>
      after.paths[`/shelves/${path}`][verb].responses[status].content['application/json'].schema;
    const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
    const books = { type: 'array', items: ref('Book') };
    expect([sent('rows', 'post', 201), sent('page'), sent('stored'), sent('own')]).toEqual([
      books,
      ref('Shelf_Book'),
      ref('Book'),
      ref('Stored'),
    ]);
    expect(['draft', 'drafts', 'label', 'told'].map((path) => sent(path))).toEqual([
      ref('Book'),
      books,
      ref('Book'),
      ref('Stored'),
    ]);
    expect(after.components.schemas.Shelf_Book.properties.items).toEqual(books);
    expect(after.components.schemas.Book.properties).toEqual({
      title: { type: 'string', default: 'Untitled' },
      addedAt: { type: 'string', format: 'date-time' },
      pin: { type: 'string', writeOnly: true },
    });
    expect(after.components.schemas.Case.properties.lock.default).toEqual({ brand: 'Steel' });
    expect(after.components.schemas.Room.properties).toEqual({ path: { type: 'string' } });
    expect(JSON.stringify(after)).not.toContain('hunter');
  },
  120_000,
);
