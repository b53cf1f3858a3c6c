import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, inject, test } from 'vitest';
import { run } from '../../support/shell.js';

const consumer = inject('consumer');
cpSync('test/memory/cases.mjs', join(consumer, 'cases.mjs'));
const result = (name, engine = 'generated') =>
  JSON.parse(run(process.execPath, ['--expose-gc', '--max-old-space-size=512', 'cases.mjs', name, engine], consumer));

test('the default limits hold to the byte, under a 512 MB heap', () => {
  const [refused, works] = ['MAX_BYTES', 'works'];
  expect(result('size')).toEqual([refused, refused, refused, works, works, refused, works, refused]);
  expect(result('depth')).toEqual(Array(4).fill('MAX_DEPTH'));
});

test.each([
  ['a kept string does not pin its body', 'keptStrings'],
  ['nor a body that came as a string', 'keptStringsOfText'],
  ['a huge call leaves no huge buffer behind', 'buffers'],
  ['no cache grows with the input', 'caches'],
])('%s', (_, name) => {
  expect(result(name)).toBeLessThan(5);
});

test.each(['generated', 'table'])('small bodies stay small, on the %s engine', (engine) => {
  expect(Math.max(...result('integerKeys', engine))).toBeLessThan(2);
  const [issueCounts, megabytes] = result('longKeys', engine);
  expect(issueCounts).toEqual([100, 100]);
  expect(megabytes).toBeLessThan(5);
});

test('entries holds one value, and under rejectDuplicateKeys only the keys beside it', () => {
  const [usual, withKeys] = result('entries');
  expect(usual).toBeLessThan(3);
  expect(withKeys).toBeLessThan(15);
});

test('very long strings that start alike are refused in a Set', () => {
  expect(result('longStrings')).toBe('UNSUPPORTED_VALUE');
});

test('classes that are no longer used are collected', () => {
  // An engine may hold the last few for a while, in its own caches.
  expect(result('classes')).toBeLessThan(5);
});

describe.each(['generated', 'table'])('under a 256 MB heap, on the %s engine', (engine) => {
  cpSync('test/memory/small-bodies.mjs', join(consumer, 'small-bodies.mjs'));

  test.each([
    ['checkedItems', 'read'],
    ['checkedLevels', 'read'],
    ['undeclaredState', 'read'],
    ['collidingNumbers', 1],
    ['manySecrets', 100],
    ['secretDates', 1],
    ['nestedSets', 'read'],
    ['parsedItems', 1],
    ['missingFields', 100],
  ])('%s takes little more memory than without its feature', (name, outcome) => {
    const flags = ['--expose-gc', '--max-old-space-size=256'];
    const [without, own] = JSON.parse(run(process.execPath, [...flags, 'small-bodies.mjs', name, engine], consumer));
    expect([without.outcome, own.outcome]).toEqual(['read', outcome]);
    expect(own.megabytes).toBeLessThan(3 * without.megabytes + 5);
  });
});
