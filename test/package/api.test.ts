import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { apiReport, publicNames } from '../../scripts/api-report.js';

test('the public API is the one on record; after adding to it, run `npm run api`', () => {
  expect(apiReport()).toBe(readFileSync('test/released/api.txt', 'utf8'));
});

test('every public name has a doc comment', () => {
  expect(publicNames.length).toBeGreaterThan(100);
  expect(publicNames.filter(({ isOwn, comment }) => isOwn && comment === '').map(({ name }) => name)).toEqual([]);
});

test('the reference has every public name and error code', () => {
  const reference = readFileSync('docs/reference.md', 'utf8');
  const names = publicNames.map(({ name }) => name).filter((name) => !name.includes('.'));
  expect(names.filter((name) => !new RegExp(`\`@?${name}\\b`).test(reference))).toEqual([]);
  const codes = /type JsonErrorCode = (.*);/.exec(apiReport())[1].match(/\w+/g);
  const errors = readFileSync('docs/errors.md', 'utf8');
  expect(codes.filter((code) => !errors.includes(`\`${code}\``))).toEqual([]);
});
