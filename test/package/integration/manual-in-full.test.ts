import { describe } from 'vitest';
import { RUNS, testExamples } from '../manual-examples.js';

describe("the manual's examples compile, print what they say, and warn of nothing", () => {
  testExamples(RUNS);
});
