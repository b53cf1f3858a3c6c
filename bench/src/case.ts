// Runs one case of one suite, and prints its rows as JSON.
import type { Suite } from './report.js';

const [suiteName, caseName] = process.argv.slice(2);
const { suite } = (await import(`./suites/${suiteName}.js`)) as { suite: Suite };
console.log(JSON.stringify(caseName === undefined ? Object.keys(suite) : await suite[caseName]()));
