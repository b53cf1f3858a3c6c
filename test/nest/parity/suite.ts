import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { DIFFERENCES } from './differences.js';
import { checkParity, met } from './harness.js';
import { PLATFORMS, scenarios } from './scenarios.js';

let count = 0;

describe.each(PLATFORMS)('parity on %s', (platform) => {
  test.each(scenarios)('%s', async (_, scenario) => {
    await checkParity(scenario, platform);
    count++;
  });
});

test('the manual has the list of differences, and each of them is met', ({ skip }) => {
  const section = readFileSync('docs/nest.md', 'utf8').split('### What may differ')[1].split('\n#')[0];
  expect(section.replace(/\n {2}/g, ' ').match(/(?<=^- ).*/gm)).toEqual(Object.values(DIFFERENCES));
  if (count < scenarios.length) skip();
  // Nest 12 sends JSON Lines by itself.
  expect([...new Set([...met, 'lines'])].sort()).toEqual(Object.keys(DIFFERENCES).sort());
});
