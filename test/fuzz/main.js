// Usage: npm run fuzz -- [--minutes 20] [--seed 1] [--documents 1000] [--untimed].
// It stops at the first finding. With --untimed it watches only the heap, and so finds the same on any machine.
import { parseArgs } from 'node:util';
import { check } from './check.js';
import { checkCost } from './cost.js';
import { costlyDocument } from './costly.js';
import { mutator, randomSource } from './mutate.js';

const text = (fallback) => ({ type: 'string', default: String(fallback) });
const {
  values: { untimed, ...values },
} = parseArgs({
  options: {
    minutes: text(1),
    seed: text(Date.now() % 2 ** 31),
    documents: text(Infinity),
    untimed: { type: 'boolean' },
  },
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
const costs = { count: 0, heap: 0, time: 0 };
/** This many small documents take about as long as a costly one. */
const COSTLY_EVERY = 250;

async function tryCostly() {
  const document = costlyDocument(below);
  const { heap, time } = await checkCost(document, below, !untimed).catch((error) => {
    const { text } = document;
    console.error(
      `Seed ${seed}, before document ${count}, ${text.length} characters: ${text.slice(0, 200)} … ${text.slice(-200)}`,
    );
    throw error;
  });
  Object.assign(costs, { count: costs.count + 1, heap: Math.max(costs.heap, heap), time: Math.max(costs.time, time) });
}

for (; count < documents && Date.now() < deadline; count++) {
  if (count % COSTLY_EVERY === 0) await tryCostly();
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
const percent = (share) => `${Math.round(share * 100)}%`;
console.log(
  `${costs.count} costly ones used up to ${percent(costs.heap)} of the heap and ${percent(costs.time)} of the time allowed.`,
);
