/** A quick run passes over the few tests that need a lot of data. `npm run test:integration` runs them all. */
export const isQuick = process.env.IS_QUICK === 'true';

/** How many of a property's seeded cases to try: the first tenth in a quick run. */
export const runs = (count) => (isQuick ? Math.ceil(count / 10) : count);
