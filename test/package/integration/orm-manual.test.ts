import { describe } from 'vitest';
import { isBesideOrms, testExamplesBeside } from '../manual-examples.js';

describe("the manual's examples compile, print what they say, and warn of nothing", () => {
  testExamplesBeside(isBesideOrms);
});
