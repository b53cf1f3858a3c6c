// Compares Swagger documents.
import { Validator } from '@seriousme/openapi-schema-validator';
import { expect } from 'vitest';

/** A reference means the same with or without an `allOf` around it. */
function plain(schema) {
  if (schema.allOf?.length !== 1) return schema;
  const { allOf, type: _, ...others } = schema;
  return { ...others, ...allOf[0] };
}

/** An integer is a number. And Swagger puts a boolean `required` into nested arrays, which is invalid. */
const isNoLoss = (before, after, path) =>
  (before === 'number' && after === 'integer') || path.endsWith('/items/required');

/** The paths of what `before` says and `after` does not. */
export function lostFrom(before, after, path = '') {
  if (typeof before !== 'object' || before === null)
    return before === after || isNoLoss(before, after, path) ? [] : [path];
  if (typeof after !== 'object' || after === null) return [path];
  if (!Array.isArray(before)) {
    const [earlier, later] = [plain(before), plain(after)];
    return Object.keys(earlier).flatMap((key) => lostFrom(earlier[key], later[key], `${path}/${key}`));
  }
  if (!Array.isArray(after)) return [path];
  return before.flatMap((item, index) => {
    if (item?.name === undefined)
      return after.some((other) => lostFrom(item, other).length === 0) ? [] : [`${path}/${index}`];
    return lostFrom(
      item,
      after.find(({ name }) => name === item.name),
      `${path}/${item.name}`,
    );
  });
}

let validator: Validator | undefined;

export async function expectValid(document) {
  validator ??= new Validator();
  expect(await validator.validate(structuredClone(document))).toEqual({ valid: true });
  expect(JSON.stringify(document)).not.toContain('"allOf":[{}]');
}
