// Usage: npm run fuzz -- [--minutes 20] [--seed 1] [--documents 1000]. It stops at the first finding.
import { parseArgs } from 'node:util';
import { check } from './check.js';
import { mutator, randomSource } from './mutate.js';

const text = (fallback) => ({ type: 'string', default: String(fallback) });
const { values } = parseArgs({
  options: { minutes: text(1), seed: text(Date.now() % 2 ** 31), documents: text(Infinity) },
});
const { minutes, seed, documents } = Object.fromEntries(
  Object.entries(values).map(([name, value]) => [name, Number(value)]),
);
if ([minutes, seed, documents].some(Number.isNaN)) throw new Error('Each option takes a number.');

const below = randomSource(seed);
const source = mutator(below);
const deadline = Date.now() + minutes * 60_000;
let count = 0;
let accepted = 0;
for (; count < documents && Date.now() < deadline; count++) {
  const bytes = source.next();
  const isAccepted = await check(bytes, below).catch((error) => {
    console.error(
      `Seed ${seed}, document ${count}: ${JSON.stringify(bytes.toString())}\nAs hex: ${bytes.toString('hex')}`,
    );
    throw error;
  });
  if (!isAccepted) continue;
  accepted++;
  source.keep(bytes);
}
console.log(`Seed ${seed}: ${count} documents, ${accepted} of them valid, and no finding.`);
