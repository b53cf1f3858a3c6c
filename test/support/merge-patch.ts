// RFC 7396 on parsed JSON, written from its text and without classwire.

const isObject = (value) =>
  typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
const entriesOf = (value) => new Map(isObject(value) ? Object.entries(value) : []);

export function applied(target, patch) {
  if (!isObject(patch)) return patch;
  const result = entriesOf(target);
  for (const [name, value] of Object.entries(patch)) {
    if (value === null) result.delete(name);
    else result.set(name, applied(result.get(name), value));
  }
  return Object.fromEntries(result);
}

/** The patch that knows no types. It repeats the values that are the same only with `sendsAll`. */
export function naivePatch(before, after, sendsAll = false) {
  if (!isObject(before) || !isObject(after)) return after;
  const [old, next] = [entriesOf(before), entriesOf(after)];
  const changed = [...next].filter(
    ([name, value]) => sendsAll || JSON.stringify(value) !== JSON.stringify(old.get(name)),
  );
  return Object.fromEntries([
    ...changed.map(([name, value]) => [name, naivePatch(old.get(name), value, sendsAll)]),
    ...[...old.keys()].filter((name) => !next.has(name)).map((name) => [name, null]),
  ]);
}
