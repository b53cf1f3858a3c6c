/** How many of a property's seeded cases to try. `npm run test:core` tries the first tenth, and `npm test` all. */
export const runs = (count) => (process.env.IS_QUICK === 'true' ? Math.ceil(count / 10) : count);
