import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, inject, test } from 'vitest';
import { check, DECORATORS, examplesOf, PAGES, RUNS, testExamples } from './manual-examples.js';

const EXAMPLES = PAGES.flatMap(examplesOf);

/** The integration tests have the other kinds of decorator, and the ORMs, which take long to install. */
const EACH_ONCE = RUNS.filter(({ project, kind }) => project !== 'test/orm' && kind !== 'legacy decorators').map(
  (run) => ({
    ...run,
    examples: run.examples.filter(({ needs }) => run.kind === 'standard decorators' || needs !== undefined),
  }),
);

describe("the manual's examples compile, print what they say, and warn of nothing", () => {
  testExamples(EACH_ONCE);

  test('none is left out of all runs', () => {
    expect(EXAMPLES.filter(({ needs }) => needs !== undefined && !(needs in DECORATORS))).toEqual([]);
  });

  test('those with defineClass use only syntax that Node can strip', () => {
    const examples = EXAMPLES.filter(({ source }) => source.includes('defineClass('));
    expect(examples.filter(({ source }) => /^\s*@/m.test(source))).toEqual([]);
    check(inject('consumer'), examples, { erasableSyntaxOnly: true });
  });
});

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const anchorsOf = (file) =>
    readFileSync(file, 'utf8')
      .match(/^#+ .*/gm)
      .map((heading) =>
        heading
          .toLowerCase()
          .replace(/^#+ |[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
  const broken = [...readFileSync(page, 'utf8').matchAll(/\]\(([^)#]*)(?:#([^)]+))?\)/g)].filter(([, path, anchor]) => {
    const file = path === '' ? page : join(dirname(page), path);
    return !existsSync(file) || (anchor !== undefined && !anchorsOf(file).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
